// A block is a record of numbers and flat arrays that a kernel takes as one argument.

export interface ArraySpec<Type = Float64ArrayConstructor | Int32ArrayConstructor> {
  type: Type;
  /** Bytes in an element. */
  width: number;
  length(counts: Record<string, number>): number;
}

export interface Layout {
  numbers: readonly string[];
  counts: readonly string[];
  arrays: Record<string, ArraySpec>;
}

export type Counts<L extends Layout> = Record<L["counts"][number], number>;

export type Fields<L extends Layout> = Record<L["numbers"][number] | L["counts"][number], number> & {
  readonly [K in keyof L["arrays"]]: L["arrays"][K]["type"] extends Float64ArrayConstructor ? Float64Array : Int32Array;
} & ("reach" extends L["numbers"][number] ? { userUtility: UserUtility } : unknown);

/** A session's own utility (order 0) or its derivative, in the kernel's units. The network block carries one. */
export type UserUtility = (session: number, order: number, rate: number) => number;

/**
 * The fields as TypeScript sees them. Kernels take `ref`: an address on the wasm back end, the block itself on
 * the other. Do not hold one of its arrays across an allocation, which can move the memory.
 */
export type Block<L extends Layout> = Fields<L> & { readonly ref: Fields<L> };

/** Where blocks live. New arrays are zero. */
export interface Store {
  create<L extends Layout>(layout: L, counts: Counts<L>): Block<L>;
  /** Raises some counts. The arrays that depend on them grow and keep their contents. */
  grow<L extends Layout>(layout: L, block: Block<L>, counts: Partial<Counts<L>>): void;
  /** A position to `release` back to, which frees all that was created or grown since. */
  mark(): number;
  release(mark: number): void;
}

type Length = ArraySpec["length"];

export function floats(length: Length): ArraySpec<Float64ArrayConstructor> {
  return { type: Float64Array, width: 8, length };
}

export function ints(length: Length): ArraySpec<Int32ArrayConstructor> {
  return { type: Int32Array, width: 4, length };
}
