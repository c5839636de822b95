// A block is a record of numbers and flat arrays that a kernel takes as one argument. Each layout.ts states
// its folder's blocks once, and the build makes the classes of both languages from them.
// A `first…` array is a CSR index: item i owns the entries from first[i] up to first[i + 1].

import type { ArraySpec, Views } from "../problem/arrays.js";
import type { UserUtility } from "../problem/custom-utility.js";

export interface Layout {
  numbers: readonly string[];
  /** The integers that size the arrays. */
  counts: readonly string[];
  /** Integers that start at 0, for anyone to change. */
  tallies?: readonly string[];
  arrays: Record<string, ArraySpec>;
}

export type Counts<L extends Layout> = Record<L["counts"][number], number>;

type Tally<L> = L extends { tallies: readonly (infer Name extends string)[] } ? Name : never;

export type Fields<L extends Layout> = Record<L["numbers"][number] | L["counts"][number] | Tally<L>, number> &
  Views<L["arrays"]> &
  ("rateBound" extends L["numbers"][number] ? { userUtility: UserUtility } : unknown);

/**
 * The fields as TypeScript sees them. Kernels take `ref`: an address on the wasm back end, the block itself on
 * the other. Do not hold one of its arrays across an allocation, which can move the memory.
 */
export type Block<L extends Layout> = Fields<L> & { readonly ref: Fields<L> };

/** Where blocks live. New arrays are zero. */
export interface Store {
  create<L extends Layout>(layout: L, counts: Counts<L>): Block<L>;
  /** A copy of a block that shares its arrays, but for those that are to be its `own`. These start at zero. */
  derive<L extends Layout>(layout: L, block: Block<L>, own: readonly (keyof L["arrays"])[]): Block<L>;
  /** Raises some counts. The arrays that depend on them grow and keep their contents. */
  grow<L extends Layout>(layout: L, block: Block<L>, counts: Partial<Counts<L>>): void;
  /** A position to `release` back to, which frees all that was created or grown since. */
  mark(): number;
  release(mark: number): void;
}
