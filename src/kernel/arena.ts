import { FairflowError } from "../errors.js";
import type { Block, Counts, Layout, Store } from "./block.js";

/** Just under all that 32-bit addresses reach. They are stored as signed words, so every shift here is unsigned. */
const MEMORY_LIMIT = 4000 * 2 ** 20;
const PAGE = 2 ** 16;
const HEADER = 16;

export function refuseBeyondMemoryLimit(bytes: number): void {
  if (bytes <= MEMORY_LIMIT) return;
  const needed = Math.ceil(bytes / 2 ** 20).toLocaleString("en-US");
  throw new FairflowError(
    "too-large",
    "problem",
    `needs at least ${needed} MiB of working memory; the limit is 4,000 MiB.`,
  );
}

const aligned = (bytes: number): number => Math.ceil(bytes / 16) * 16;

class ArenaBlock {
  views: (Float64Array | Int32Array | undefined)[] = [];
  viewed: Int32Array | undefined;

  constructor(
    readonly arena: Arena,
    readonly ref: number,
  ) {}
}

/** What is worked out once for a layout: its class of blocks, and where the fields lie (in 4-byte words). */
interface Shape {
  Class: typeof ArenaBlock;
  specs: Layout["arrays"][string][];
  firstCount: number;
  firstPointer: number;
  /** The last block's counts, and its arrays' lengths and byte offsets. The next block is often the same size. */
  lastCounts: number[];
  lengths: number[];
  offsets: number[];
}

function measure({ specs, firstPointer, lengths, offsets }: Shape, counts: Record<string, number>): void {
  offsets[0] = aligned(4 * (firstPointer + specs.length)) + HEADER;
  for (let i = 0; i < specs.length; i++) {
    lengths[i] = specs[i].length(counts);
    offsets[i + 1] = offsets[i] + aligned(lengths[i] * specs[i].width) + HEADER;
  }
}

const shapes = new Map<Layout, Shape>();

function shapeOf(layout: Layout): Shape {
  const known = shapes.get(layout);
  if (known) return known;
  const Class = class extends ArenaBlock {};
  const define = (name: string, access: PropertyDescriptor & ThisType<ArenaBlock>): void => {
    Object.defineProperty(Class.prototype, name, access);
  };
  const firstCount = 2 * layout.numbers.length;
  const firstPointer = firstCount + layout.counts.length;
  layout.numbers.forEach((name, i) => {
    define(name, {
      get(): number {
        return this.arena.numbers[(this.ref >>> 3) + i];
      },
      set(value: number): void {
        this.arena.numbers[(this.ref >>> 3) + i] = value;
      },
    });
  });
  layout.counts.forEach((name, i) => {
    define(name, {
      get(): number {
        return this.arena.words[(this.ref >>> 2) + firstCount + i];
      },
    });
  });
  Object.entries(layout.arrays).forEach(([name, { type }], i) => {
    define(name, {
      get(): Float64Array | Int32Array {
        const { words, buffer } = this.arena;
        if (this.viewed !== words) [this.views, this.viewed] = [[], words];
        const address = words[(this.ref >>> 2) + firstPointer + i] >>> 0;
        this.views[i] ??= new type(buffer, address, words[(address - HEADER) >>> 2]);
        return this.views[i];
      },
    });
  });
  const shape = {
    Class,
    specs: Object.values(layout.arrays),
    firstCount,
    firstPointer,
    lastCounts: layout.counts.map(() => -1),
    lengths: [],
    offsets: [],
  };
  shapes.set(layout, shape);
  return shape;
}

/**
 * A bump allocator over the instance's memory, and the one place that rebuilds views when the memory grows.
 *
 *   block:  | numbers f64… | counts i32… | array addresses u32… |
 *   array:  | length i32, padded to 16 bytes | elements, padded to 16 bytes |
 */
export class Arena implements Store {
  buffer: ArrayBuffer;
  words: Int32Array;
  numbers: Float64Array;
  private top: number;
  /** What arrays left behind when they grew, for others to grow into. */
  private holes: { start: number; end: number }[] = [];

  constructor(
    private readonly memory: WebAssembly.Memory,
    private readonly base: number,
  ) {
    this.top = aligned(base);
    this.buffer = memory.buffer;
    this.words = new Int32Array(this.buffer);
    this.numbers = new Float64Array(this.buffer);
  }

  create<L extends Layout>(layout: L, counts: Counts<L>): Block<L> {
    const shape = shapeOf(layout);
    const { Class, firstCount, firstPointer, lastCounts, lengths, offsets } = shape;
    let changed = false;
    for (let i = 0; i < lastCounts.length; i++) {
      const count = counts[layout.counts[i] as keyof Counts<L>];
      changed ||= count !== lastCounts[i];
      lastCounts[i] = count;
    }
    if (changed) measure(shape, counts);
    const ref = this.allocate(offsets[lengths.length] - HEADER);
    const { words } = this;
    for (let i = 0; i < lastCounts.length; i++) words[(ref >>> 2) + firstCount + i] = lastCounts[i];
    for (let i = 0; i < lengths.length; i++) {
      words[(ref + offsets[i] - HEADER) >>> 2] = lengths[i];
      words[(ref >>> 2) + firstPointer + i] = ref + offsets[i];
    }
    return new Class(this, ref) as unknown as Block<L>;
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
    target.viewed = undefined;
  }

  mark(): number {
    return this.top;
  }

  release(mark: number): void {
    this.top = Math.max(mark, aligned(this.base));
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
    this.words.fill(0, (hole.start - bytes) >>> 2, hole.start >>> 2);
    return hole.start - bytes;
  }

  private allocate(bytes: number): number {
    const start = this.top;
    const end = start + bytes;
    const size = this.words.length * 4;
    if (end > size) this.growMemory(end, size);
    // Pages that the memory just gained are zero already, and cost nothing until they are touched.
    this.words.fill(0, start >>> 2, Math.min(end, size) / 4);
    this.top = end;
    return start;
  }

  private growMemory(needed: number, size: number): void {
    refuseBeyondMemoryLimit(needed);
    const wanted = Math.min(MEMORY_LIMIT, Math.max(needed, 1.25 * size));
    try {
      this.memory.grow(Math.ceil((wanted - size) / PAGE));
    } catch {
      const mebibytes = Math.ceil(wanted / 2 ** 20);
      throw new FairflowError("too-large", "problem", `needs ${mebibytes} MiB of working memory, which was refused.`);
    }
    this.buffer = this.memory.buffer;
    this.words = new Int32Array(this.buffer);
    this.numbers = new Float64Array(this.buffer);
  }
}
