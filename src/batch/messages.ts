// What crosses between threads, or through a queue.
import { type ErrorCode, FairflowError } from "../errors.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Backend } from "../kernel/types.js";
import type { Settings } from "../methods/settings.js";
import { messageOf } from "../text.js";

/** An error as data, which keeps its parts between threads. */
export interface Fault {
  fault: [code: ErrorCode, place: string, reason: string];
}

export function faultOf(error: unknown): Fault {
  return {
    fault:
      error instanceof FairflowError
        ? [error.code, error.place, error.reason]
        : ["worker-failed", "worker", messageOf(error)],
  };
}

export function isFault(value: object): value is Fault {
  return "fault" in value;
}

/** Models, answers or lines, end to end in one buffer that can be moved between threads. */
export interface Packed<Shape> {
  shapes: Shape[];
  buffer: ArrayBuffer;
}

export function pack<Shape extends object>(
  items: (Fault | { shape: Shape; bytes: Uint8Array })[],
): Packed<Shape | Fault> {
  const bytes = new Uint8Array(items.reduce((sum, item) => sum + (isFault(item) ? 0 : item.bytes.length), 0));
  let offset = 0;
  const shapes = items.map((item) => {
    if (isFault(item)) return item;
    bytes.set(item.bytes, offset);
    offset += item.bytes.length;
    return item.shape;
  });
  return { shapes, buffer: bytes.buffer };
}

export function unpack<Shape extends object, Item>(
  { shapes, buffer }: Packed<Shape | Fault>,
  kind: { size(shape: Shape): number; create(shape: Shape, bytes: Uint8Array): Item },
): (Item | Fault)[] {
  let offset = 0;
  return shapes.map((shape) => {
    if (isFault(shape)) return shape;
    const start = offset;
    offset += kind.size(shape);
    return kind.create(shape, new Uint8Array(buffer, start, offset - start));
  });
}

/** The stretches, with those that follow each other in one buffer as one. */
export function joinAdjacent(stretches: Uint8Array[]): Uint8Array[] {
  const joined: Uint8Array[] = [];
  for (const next of stretches) {
    const last = joined.at(-1);
    if (last?.buffer !== next.buffer || last.byteOffset + last.length !== next.byteOffset) joined.push(next);
    else joined[joined.length - 1] = new Uint8Array(last.buffer, last.byteOffset, last.length + next.length);
  }
  return joined;
}

export function attempt<Result>(work: () => Result): Result | Fault {
  try {
    return work();
  } catch (error) {
    return faultOf(error);
  }
}

/** A line's bytes, as `unpack` takes them. */
export const LINE = {
  size: ({ size }: { size: number }): number => size,
  create: <Shape>(shape: Shape, bytes: Uint8Array): { shape: Shape; bytes: Uint8Array } => ({ shape, bytes }),
};

/** Work that a thread knows by name. `common` is what all the requests to one pool share. */
export type Task = (kernel: Kernel, settings: Settings, input: never, common: never) => object;

export interface Request<Input = object> {
  name: string;
  backend: Backend;
  settings: Settings;
  input: Input;
}

export interface Reply<Output = object> {
  output: Output;
  milliseconds: number;
}

/** Where requests run: threads on this machine, or workers behind a queue. */
export interface Executor {
  /** How many chunks to keep under way, and the milliseconds of work to put in each. */
  readonly window: number;
  readonly chunkTime: number;
  run(request: Request, signal?: AbortSignal): Promise<Reply>;
  close(): Promise<void>;
}

/** Runs a request for a task of that type. */
export function runTask<Work extends Task>(
  executor: Executor,
  request: Request<Parameters<Work>[2] & object>,
): Promise<Reply<Awaited<ReturnType<Work>>>> {
  return executor.run(request) as Promise<Reply<Awaited<ReturnType<Work>>>>;
}
