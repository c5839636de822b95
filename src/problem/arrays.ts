// Flat arrays whose lengths follow from a few counts.

export interface ArraySpec<Type = Float64ArrayConstructor | Int32ArrayConstructor> {
  type: Type;
  /** Bytes in an element. */
  width: number;
  length(counts: Record<string, number>): number;
}

type Length = ArraySpec["length"];

export function floats(length: Length): ArraySpec<Float64ArrayConstructor> {
  return { type: Float64Array, width: 8, length };
}

export function ints(length: Length): ArraySpec<Int32ArrayConstructor> {
  return { type: Int32Array, width: 4, length };
}

export const per =
  (count: string): Length =>
  (counts) =>
    counts[count];
export const [perNode, perLink, perSession, perPath] = ["nodes", "links", "sessions", "pathCapacity"].map(per);

type Specs = Record<string, ArraySpec>;

export type Views<Arrays extends Specs> = {
  readonly [Name in keyof Arrays]: Arrays[Name]["type"] extends Float64ArrayConstructor ? Float64Array : Int32Array;
};

/** The arrays, and the stretch of bytes that holds them all. */
export type Packed<Shape, Arrays extends Specs> = Views<Arrays> & { readonly shape: Shape; readonly bytes: Uint8Array };

export interface Packing<Shape, Arrays extends Specs> {
  size(shape: Shape): number;
  /** Arrays of zeros, or a copy of those in `bytes`. */
  create(shape: Shape, bytes?: Uint8Array): Packed<Shape, Arrays>;
}

/** Small stretches are cut from a shared slab, because a buffer of its own costs a tenth of a small solve. */
const SLAB = 16_384;
/** A stretch of up to this many bytes is small. */
const SMALL = 2048;
let slab = new ArrayBuffer(0);
let used = 0;

/** Arrays end to end, so that they can cross between threads as bytes. List the floats first, for their alignment. */
export function packing<Shape extends object, Arrays extends Specs>(arrays: Arrays): Packing<Shape, Arrays> {
  const [names, specs] = [Object.keys(arrays), Object.values(arrays)];
  const blank = Object.fromEntries(["shape", "bytes", ...names].map((name) => [name, undefined]));
  const empties = specs.map(({ type }) => new type(0));
  const lengths = specs.map(() => 0);
  const size = (shape: Shape): number => {
    let sum = 0;
    for (let i = 0; i < specs.length; i++) {
      lengths[i] = specs[i].length(shape as Record<string, number>);
      sum += specs[i].width * lengths[i];
    }
    return 8 * Math.ceil(sum / 8);
  };
  return {
    size,
    create(shape, source) {
      const count = size(shape);
      if (count <= SMALL && used + count > slab.byteLength) [slab, used] = [new ArrayBuffer(SLAB), 0];
      const buffer = count <= SMALL ? slab : new ArrayBuffer(count);
      let offset = count <= SMALL ? used : 0;
      if (count <= SMALL) used += count;
      const bytes = new Uint8Array(buffer, offset, count);
      if (source) bytes.set(source);
      const packed: Record<string, unknown> = { ...blank };
      packed.shape = shape;
      packed.bytes = bytes;
      for (let i = 0; i < specs.length; i++) {
        const { type, width } = specs[i];
        packed[names[i]] =
          lengths[i] === 0
            ? empties[i]
            : type === Float64Array
              ? new Float64Array(buffer, offset, lengths[i])
              : new Int32Array(buffer, offset, lengths[i]);
        offset += lengths[i] * width;
      }
      return packed as Packed<Shape, Arrays>;
    },
  };
}
