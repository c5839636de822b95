// NumPy's .npy files: a header that gives the type and the shape, and then the numbers.
import { refuseFile } from "../text/source.js";

export const NPY = "\x93NUMPY";

export interface NpyHeader {
  shape: number[];
  /** Where the numbers begin, and the bytes in each. */
  start: number;
  width: number;
  /** Whether the first index runs fastest. */
  isFortran: boolean;
  decode(bytes: Uint8Array): Float64Array;
}

const GETTERS: Record<string, (view: DataView, at: number, isLittle: boolean) => number> = {
  f8: (view, at, isLittle) => view.getFloat64(at, isLittle),
  f4: (view, at, isLittle) => view.getFloat32(at, isLittle),
  i8: (view, at, isLittle) => Number(view.getBigInt64(at, isLittle)),
  u8: (view, at, isLittle) => Number(view.getBigUint64(at, isLittle)),
  i4: (view, at, isLittle) => view.getInt32(at, isLittle),
  u4: (view, at, isLittle) => view.getUint32(at, isLittle),
  i2: (view, at, isLittle) => view.getInt16(at, isLittle),
  u2: (view, at, isLittle) => view.getUint16(at, isLittle),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  b1: (view, at) => view.getUint8(at),
};

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export function readNpyHeader(name: string, bytes: Uint8Array): NpyHeader {
  if (bytes.length < 16) refuseFile(name, "is cut short. Get the whole file.");
  const start = bytes[6] === 1 ? 10 + viewOf(bytes).getUint16(8, true) : 12 + viewOf(bytes).getUint32(8, true);
  const header = new TextDecoder().decode(bytes.subarray(10, Math.min(start, 4096)));
  const [, order, type = ""] = /'descr':\s*'([<>|=])(\w+)'/.exec(header) ?? [];
  if (!Object.hasOwn(GETTERS, type)) {
    const what = type === "O" ? "pickled Python objects, which are never loaded" : "something other than plain numbers";
    refuseFile(name, `holds ${what}. Save it with astype(float).`);
  }
  const shape = (/'shape':\s*\(([^)]*)\)/.exec(header)?.[1].match(/\d+/g) ?? []).map(Number);
  const width = Number(type[1]);
  const decode = (numbers: Uint8Array): Float64Array => {
    const view = viewOf(numbers);
    return new Float64Array(numbers.length / width).map((_, i) => GETTERS[type](view, width * i, order !== ">"));
  };
  return { shape, start, width, isFortran: /'fortran_order':\s*True/.test(header), decode };
}

/** The shape, and the numbers with the last index fastest. */
export function readNpy(name: string, bytes: Uint8Array): { shape: number[]; values: Float64Array } {
  const { shape, start, width, isFortran, decode } = readNpyHeader(name, bytes);
  const wanted = start + width * shape.reduce((product, size) => product * size, 1);
  if (wanted !== bytes.length)
    refuseFile(
      name,
      `has ${bytes.length} bytes, but its shape (${shape.join(", ")}) takes ${wanted}. Get the whole file.`,
    );
  const stored = decode(bytes.subarray(start));
  const placeOf = (index: number): number => {
    let [place, rest] = [0, index];
    for (let axis = shape.length - 1; axis >= 0; axis--)
      [place, rest] = [place * shape[axis] + (rest % shape[axis]), Math.floor(rest / shape[axis])];
    return place;
  };
  return { shape, values: isFortran ? stored.map((_, i) => stored[placeOf(i)]) : stored };
}
