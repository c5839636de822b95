// Arrays end to end in one stretch of bytes, so that they can cross between threads.

/** Small stretches are cut from a shared slab, because a buffer of its own costs a tenth of a small solve. */
const SLAB = 32_768;
/** A stretch of up to this many bytes is small. */
const SMALL = 8192;
const NO_FLOATS = new Float64Array(0);
const NO_INTS = new Int32Array(0);

/** Cuts arrays from a buffer, one after another. Without a buffer it only counts their bytes. */
export class Cutter {
  constructor(
    readonly buffer?: ArrayBuffer,
    public offset = 0,
  ) {}

  /** Cut these first, for their alignment. */
  floats(length: number): Float64Array {
    const start = this.offset;
    this.offset += 8 * length;
    return this.buffer && length > 0 ? new Float64Array(this.buffer, start, length) : NO_FLOATS;
  }

  ints(length: number): Int32Array {
    const start = this.offset;
    this.offset += 4 * length;
    return this.buffer && length > 0 ? new Int32Array(this.buffer, start, length) : NO_INTS;
  }
}

export type Packed<Shape, Arrays> = Readonly<Arrays & { shape: Shape; bytes: Uint8Array }>;

export interface Packing<Shape, Arrays> {
  size(shape: Shape): number;
  /** Arrays of zeros, or a copy of those in `bytes`. */
  create(shape: Shape, bytes?: Uint8Array): Packed<Shape, Arrays>;
}

let slab = new ArrayBuffer(0);
let used = 0;

function takeBytes(count: number): Uint8Array<ArrayBuffer> {
  if (count > SMALL) return new Uint8Array(count);
  if (used + count > slab.byteLength) {
    slab = new ArrayBuffer(SLAB);
    used = 0;
  }
  used += count;
  return new Uint8Array(slab, used - count, count);
}

export function packing<Shape, Arrays>(arraysOf: (cut: Cutter, shape: Shape) => Arrays): Packing<Shape, Arrays> {
  function size(shape: Shape): number {
    const counter = new Cutter();
    arraysOf(counter, shape);
    return counter.offset + (-counter.offset & 7);
  }
  return {
    size,
    create(shape, source) {
      const bytes = takeBytes(size(shape));
      if (source) bytes.set(source);
      const packed = arraysOf(new Cutter(bytes.buffer, bytes.byteOffset), shape) as Arrays & {
        shape: Shape;
        bytes: Uint8Array;
      };
      packed.shape = shape;
      packed.bytes = bytes;
      return packed;
    },
  };
}
