// A block in the kernel's memory, as TypeScript reaches it.
//
//   block:  | numbers f64… | counts and tallies i32… | array addresses u32… |
//   array:  | length i32, padded to 16 bytes | elements, padded to 16 bytes |
import type { Layout } from "./block.js";

export const HEADER = 16;

export const aligned = (bytes: number): number => bytes + (-bytes & 15);

/** Views of the whole memory. They are replaced when it grows. */
export interface Views {
  buffer: ArrayBuffer;
  words: Int32Array;
  numbers: Float64Array;
  /** Arrays that were viewed lately, by a hash of their address. A solve of the same size finds them again. */
  views: ({ address: number; length: number; type: unknown; view: Float64Array | Int32Array } | undefined)[];
}

/** What is worked out once for a layout. Places are in 4-byte words from the block's start. */
export interface Shape {
  specs: Layout["arrays"][string][];
  /** By the number of a field's name. */
  places: number[];
  firstCount: number;
  firstPointer: number;
  /** The bytes of the fields. */
  size: number;
  groups: Group[];
}

/** The arrays of a layout that are always the same size. */
interface Group {
  spec: Layout["arrays"][string];
  /** The places of their addresses. */
  pointers: number[];
  /** In the block that is being made. */
  length: number;
}

/** One class serves every layout, with an accessor for every name. Engines then compile each access to a load. */
export class ArenaBlock {
  constructor(
    readonly arena: Views,
    readonly shape: Shape,
    readonly ref: number,
  ) {}
}

type Accessor = (name: number) => PropertyDescriptor & ThisType<ArenaBlock>;

const wordOf = ({ ref, shape }: ArenaBlock, name: number): number => (ref >>> 2) + shape.places[name];

const number: Accessor = (name) => ({
  get(): number {
    return this.arena.numbers[wordOf(this, name) >>> 1];
  },
  set(value: number): void {
    this.arena.numbers[wordOf(this, name) >>> 1] = value;
  },
});

const integer: Accessor = (name) => ({
  get(): number {
    return this.arena.words[wordOf(this, name)];
  },
  set(value: number): void {
    this.arena.words[wordOf(this, name)] = value;
  },
});

const array: Accessor = (name) => ({
  get(): Float64Array | Int32Array {
    const { words, buffer, views } = this.arena;
    const address = words[wordOf(this, name)] >>> 0;
    const length = words[(address - HEADER) >>> 2];
    const slot = (address >>> 4) % views.length;
    const { places, firstPointer, specs } = this.shape;
    const { type } = specs[places[name] - firstPointer];
    const known = views[slot];
    if (known?.address === address && known.length === length && known.type === type) return known.view;
    const view = new type(buffer, address, length);
    views[slot] = { address, length, type, view };
    return view;
  },
});

const names = new Map<string, { index: number; accessor: Accessor }>();

function numberOfName(name: string, accessor: Accessor): number {
  const known = names.get(name);
  if (known?.accessor === accessor) return known.index;
  // This throws if two layouts give one name to fields of different kinds.
  Object.defineProperty(ArenaBlock.prototype, name, accessor(names.size));
  return names.set(name, { index: names.size, accessor }).size - 1;
}

const shapes = new Map<Layout, Shape>();

export function shapeOf(layout: Layout): Shape {
  const known = shapes.get(layout);
  if (known) return known;
  const { numbers, counts, tallies = [], arrays } = layout;
  const firstCount = 2 * numbers.length;
  const firstPointer = firstCount + counts.length + tallies.length;
  const places: number[] = [];
  for (const [i, name] of numbers.entries()) places[numberOfName(name, number)] = 2 * i;
  for (const [i, name] of [...counts, ...tallies].entries()) places[numberOfName(name, integer)] = firstCount + i;
  for (const [i, name] of Object.keys(arrays).entries()) places[numberOfName(name, array)] = firstPointer + i;
  const specs = Object.values(arrays);
  const groups: Group[] = [];
  for (const [i, spec] of specs.entries()) {
    const same = groups.find((group) => group.spec.length === spec.length && group.spec.width === spec.width);
    if (same) same.pointers.push(firstPointer + i);
    else groups.push({ spec, pointers: [firstPointer + i], length: 0 });
  }
  const shape = { specs, places, firstCount, firstPointer, size: aligned(4 * (firstPointer + specs.length)), groups };
  shapes.set(layout, shape);
  return shape;
}
