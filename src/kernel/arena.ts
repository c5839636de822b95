import type { WasmKernels } from "../../build/bindings.js";
import { fail } from "../errors.js";
import { ArenaBlock, aligned, HEADER, shapeOf, type Views } from "./arena-block.js";
import type { Block, Counts, Layout, Store } from "./block.js";

/** Just under all that 32-bit addresses reach. They are stored as signed words, so every shift here is unsigned. */
const MEMORY_LIMIT = 4000 * 2 ** 20;
/** A prime, so that addresses spread over the slots. */
const VIEWS = 1021;
const PAGE = 2 ** 16;
/** Growing the memory rebuilds every view and can start a collection, so it takes twice the need, or this much more. */
const MOST_GROWTH = 2 ** 30;

export function refuseBeyondMemoryLimit(bytes: number): void {
  if (bytes <= MEMORY_LIMIT) return;
  const needed = Math.ceil(bytes / 2 ** 20).toLocaleString("en-US");
  fail("too-large", "problem", `needs at least ${needed} MiB of working memory; the limit is 4,000 MiB.`);
}

/** A bump allocator over the instance's memory, and the one place that rebuilds views when the memory grows. */
export class Arena implements Store {
  buffer: ArrayBuffer;
  words: Int32Array;
  numbers: Float64Array;
  readonly views: Views["views"] = new Array(VIEWS).fill(undefined);
  private readonly base: number;
  private top: number;
  /** From here on the memory is zero, and costs nothing until it is touched. */
  private unused = 0;
  /** What arrays left behind when they grew, for others to grow into. */
  private holes: { start: number; end: number }[] = [];

  constructor(
    private readonly memory: WebAssembly.Memory,
    private readonly run: Pick<WasmKernels, "heapBase" | "clearMemory">,
  ) {
    this.top = this.base = aligned(run.heapBase());
    this.buffer = memory.buffer;
    this.words = new Int32Array(this.buffer);
    this.numbers = new Float64Array(this.buffer);
  }

  create<L extends Layout>(layout: L, counts: Counts<L>): Block<L> {
    const shape = shapeOf(layout);
    const { firstCount, groups } = shape;
    let bytes = shape.size;
    for (const group of groups) {
      group.length = group.spec.length(counts);
      bytes += group.pointers.length * (HEADER + aligned(group.length * group.spec.width));
    }
    const ref = this.allocate(bytes);
    const { words } = this;
    const fields = ref >>> 2;
    for (let i = 0; i < layout.counts.length; i++)
      words[fields + firstCount + i] = counts[layout.counts[i] as keyof Counts<L>];
    let at = (ref + shape.size) >>> 2;
    for (const { spec, pointers, length } of groups) {
      const stride = (HEADER + aligned(length * spec.width)) >>> 2;
      for (let i = 0; i < pointers.length; i++, at += stride) {
        words[at] = length;
        words[fields + pointers[i]] = (at << 2) + HEADER;
      }
    }
    return new ArenaBlock(this, shape, ref) as unknown as Block<L>;
  }

  derive<L extends Layout>(layout: L, block: Block<L>, own: readonly (keyof L["arrays"])[]): Block<L> {
    const shape = shapeOf(layout);
    const { specs, firstPointer } = shape;
    const names = Object.keys(layout.arrays);
    const from = (block as unknown as ArenaBlock).ref >>> 2;
    const ref = this.allocate(shape.size);
    this.words.copyWithin(ref >>> 2, from, from + firstPointer + specs.length);
    for (const name of own) {
      const i = names.indexOf(name as string);
      const length = this.words[(this.words[from + firstPointer + i] >>> 2) - HEADER / 4];
      const at = this.allocate(HEADER + aligned(length * specs[i].width));
      this.words[at >>> 2] = length;
      this.words[(ref >>> 2) + firstPointer + i] = at + HEADER;
    }
    return new ArenaBlock(this, shape, ref) as unknown as Block<L>;
  }

  grow<L extends Layout>(layout: L, block: Block<L>, changes: Partial<Counts<L>>): void {
    const { specs, firstCount, firstPointer } = shapeOf(layout);
    const target = block as unknown as ArenaBlock;
    const fields = target.ref >>> 2;
    const counts: Record<string, number> = {};
    layout.counts.forEach((name, i) => {
      counts[name] = changes[name as keyof Counts<L>] ?? this.words[fields + firstCount + i];
      this.words[fields + firstCount + i] = counts[name];
    });
    specs.forEach((spec, i) => {
      const from = this.words[fields + firstPointer + i] >>> 2;
      const held = this.words[from - HEADER / 4];
      const length = spec.length(counts);
      if (length <= held) return;
      const size = spec.width;
      const bytes = HEADER + aligned(length * size);
      const at = this.reuse(bytes) ?? this.allocate(bytes);
      this.words[at >>> 2] = length;
      this.words.copyWithin((at + HEADER) >>> 2, from, from + (held * size) / 4);
      this.words[fields + firstPointer + i] = at + HEADER;
      this.vacate(4 * from - HEADER, 4 * from + aligned(held * size));
    });
  }

  mark(): number {
    return this.top;
  }

  release(mark: number): void {
    this.top = Math.max(mark, this.base);
    if (this.holes.length > 0) this.holes = this.holes.filter(({ end }) => end <= this.top);
  }

  private vacate(start: number, end: number): void {
    const before = this.holes.find((hole) => hole.end === start);
    const after = this.holes.find((hole) => hole.start === end);
    this.holes = this.holes.filter((hole) => hole !== before && hole !== after);
    this.holes.push({ start: before?.start ?? start, end: after?.end ?? end });
  }

  private reuse(bytes: number): number | undefined {
    const hole = this.holes.find(({ start, end }) => end - start >= bytes);
    if (!hole) return undefined;
    hole.start += bytes;
    this.run.clearMemory(hole.start - bytes, bytes);
    return hole.start - bytes;
  }

  private allocate(bytes: number): number {
    const start = this.top;
    const end = start + bytes;
    const size = this.words.length * 4;
    if (end > size) this.growMemory(end, size);
    if (start < this.unused) this.run.clearMemory(start, Math.min(end, this.unused) - start);
    this.unused = Math.max(this.unused, end);
    this.top = end;
    return start;
  }

  private tryGrowth(bytes: number): boolean {
    try {
      this.memory.grow(Math.ceil(bytes / PAGE));
      return true;
    } catch {
      return false;
    }
  }

  private growMemory(needed: number, size: number): void {
    refuseBeyondMemoryLimit(needed);
    const wanted = Math.min(MEMORY_LIMIT, needed + Math.min(needed, MOST_GROWTH));
    // A small device may refuse the spare part.
    if (!(this.tryGrowth(wanted - size) || this.tryGrowth(needed - size)))
      fail("too-large", "problem", `needs ${Math.ceil(needed / 2 ** 20)} MiB of working memory, which was refused.`);
    this.views.fill(undefined);
    this.buffer = this.memory.buffer;
    this.words = new Int32Array(this.buffer);
    this.numbers = new Float64Array(this.buffer);
  }
}
