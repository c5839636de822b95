import { refuseBeyondMemoryLimit } from "../arena.js";
import type { Block, Counts, Layout, Store } from "../block.js";

type Plain = Record<string, unknown>;

/** Blocks as plain objects of typed arrays, for the TypeScript back end. It keeps the arena's limit on size. */
export class HeapStore implements Store {
  private bytes = 0;

  create<L extends Layout>(layout: L, counts: Counts<L>): Block<L> {
    const specs = Object.entries(layout.arrays);
    this.claim(specs.reduce((sum, [, spec]) => sum + spec.length(counts) * spec.width, 0));
    const block: Plain = Object.fromEntries([
      ["ref", undefined],
      ...[...layout.numbers, ...(layout.tallies ?? [])].map((name) => [name, 0]),
      ...Object.entries(counts),
      ...specs.map(([name, spec]) => [name, new spec.type(spec.length(counts))]),
    ]);
    block.ref = block;
    return block as Block<L>;
  }

  derive<L extends Layout>(layout: L, block: Block<L>, own: readonly (keyof L["arrays"])[]): Block<L> {
    const copy: Plain = { ...block };
    copy.ref = copy;
    for (const name of own as string[]) {
      const { length, byteLength } = copy[name] as Float64Array;
      this.claim(byteLength);
      copy[name] = new layout.arrays[name].type(length);
    }
    return copy as Block<L>;
  }

  grow<L extends Layout>(layout: L, block: Block<L>, counts: Partial<Counts<L>>): void {
    const fields: Plain = Object.assign(block, counts);
    for (const [name, spec] of Object.entries(layout.arrays)) {
      const held = fields[name] as Float64Array;
      const length = spec.length(fields as Record<string, number>);
      if (length <= held.length) continue;
      this.claim(length * spec.width);
      const larger = new spec.type(length);
      larger.set(held);
      fields[name] = larger;
    }
  }

  mark(): number {
    return this.bytes;
  }

  release(mark: number): void {
    this.bytes = mark;
  }

  private claim(bytes: number): void {
    refuseBeyondMemoryLimit(this.bytes + bytes);
    this.bytes += bytes;
  }
}
