// fairflow/kernel: the paper's kernels on flat arrays, for study and for microbenchmarks.
import { badOption } from "../../errors.js";
import { loadKernel } from "../../kernel/kernel.js";
import { runToEnd } from "../../kernel/slices.js";
import type { Backend, BackendOptions } from "../../kernel/types.js";
import { refuseLargeSystem } from "../../linear/cholesky.js";
import { CAPACITY, expected, invalid, isRecord, isWeight } from "../../problem/checks.js";
import { show } from "../../text.js";
import { type ArcNetwork, createArcBlock, type FlatNetwork, refuseManyPairs } from "./arc-block.js";
import { solveDualDirectly } from "./direct.js";

export type { FlatNetwork };

/**
 * One network's unknowns, and the kernels over them. The arrays are live: write to them, call a kernel, and read
 * them again. Take them afresh after `solveDual`, which can move the memory.
 */
export interface Kernels {
  readonly backend: Backend;
  /** The length of a row: the sessions, padded to an even number. */
  readonly width: number;
  /** x and Δx, at `link * width + session`. A flow that starts at 0 lies on no useful walk, and must stay 0. */
  readonly flow: Float64Array;
  readonly flowStep: Float64Array;
  /** w, and 1 / (Λ + α Ω̄), at `node * width + session`. Both are 0 where w is not an unknown. */
  readonly potential: Float64Array;
  readonly gain: Float64Array;
  /** By session: s and Δs, and the caller's t U′(s) + 1/s and 1 / (1/s² − t U″(s)). */
  readonly rate: Float64Array;
  readonly rateStep: Float64Array;
  readonly sourcePull: Float64Array;
  readonly sourceInverse: Float64Array;
  /** Forms every link's closed-form X⁻¹ from `flow`. Call it after writing to `flow`. */
  invertLinks(): void;
  /** flowStep ← X⁻¹ flowStep */
  applyLinkInverses(): void;
  /** Forms the dual system and its splitting, and clears the momentum. */
  split(alpha: number): void;
  /** Improves `potential`. Momentum 0 is the paper's scheme. */
  sweep(count: number, momentum?: number): void;
  /** Solves for `potential` exactly, by dense Cholesky. It overwrites the direction. */
  solveDual(): void;
  /** Sets `flowStep` and `rateStep` from `potential`. Returns the step at which a flow or a link's room reaches 0. */
  direction(): number;
  /** The squared Newton decrement of the last direction. */
  decrement(): number;
  /** The line search's sum: Σ ln(1 + step Δx / x) + Σ ln(1 + step Δδ / δ). */
  barrierGain(step: number): number;
  /** Takes a step along the last direction, and inverts the links again. */
  advance(step: number): void;
}

function checkNetwork(network: FlatNetwork): ArcNetwork {
  if (!isRecord(network)) expected("network", "an object of flat arrays", network);
  const { nodes, tail, head, capacity, source, destination } = network;
  if (!Number.isInteger(nodes) || nodes < 2) expected("nodes", "a whole number, 2 or more", nodes);
  const isNode = (value: number): boolean => Number.isInteger(value) && value >= 0 && value < nodes;
  for (const [name, values] of Object.entries({ tail, head, capacity, source, destination })) {
    const like = name === "source" || name === "destination" ? source : tail;
    if (!(values?.length > 0) || values.length !== like.length)
      invalid(name, "must be an array with one entry for each link or session, and at least one.");
    const [test, rule] =
      name === "capacity" ? [isWeight, CAPACITY.slice(5)] : [isNode, `a node from 0 to ${nodes - 1}`];
    for (let i = 0; i < values.length; i++) if (!test(values[i])) expected(`${name}[${i}]`, rule, values[i]);
  }
  for (let l = 0; l < tail.length; l++)
    if (tail[l] === head[l]) invalid(`head[${l}]`, "is also the tail. Leave self loops out.");
  for (let f = 0; f < source.length; f++)
    if (source[f] === destination[f]) invalid(`destination[${f}]`, "is also the source.");
  refuseManyPairs(nodes, tail.length, source.length, "sessions");
  return { nodes, tail, head, capacity, source, destination, commodity: Array.from(source, (_, f) => f) };
}

function checkArgument(name: string, value: number, isValid: boolean, what: string): void {
  if (typeof value !== "number" || !isValid) badOption(name, `must be ${what}, but is ${show(value)}.`);
}

/** The kernels for one network, at the start x = C / (sessions + 1), with logarithmic utilities and t = 1. */
export async function createKernels(network: FlatNetwork, options?: BackendOptions): Promise<Kernels> {
  const checked = checkNetwork(network);
  const kernel = await loadKernel(options);
  const { run, store } = kernel;
  const arc = createArcBlock(store, checked);
  const { ref } = arc;
  for (let f = 0; f < arc.sessions; f++) {
    if (arc.rate[f] === 0) invalid(`destination[${f}]`, `cannot be reached from node ${checked.source[f]}.`);
    arc.sourcePull[f] = 2 / arc.rate[f];
    arc.sourceInverse[f] = arc.rate[f] ** 2 / 2;
  }
  run.invertLinks(ref);
  let sourceDecrement = 0;
  const checkStep = (step: number): void =>
    checkArgument("step", step, step >= 0 && step < arc.stepLimit, "0 or more, and less than direction() returned");

  const kernels = {
    backend: kernel.backend,
    width: arc.width,
    invertLinks: (): void => run.invertLinks(ref),
    applyLinkInverses: (): void => run.applyLinkInverses(ref),
    split(alpha: number): void {
      checkArgument("alpha", alpha, alpha > 0.5 && alpha < Infinity, "a number above 0.5");
      arc.velocity.fill(0);
      run.splitDual(ref, alpha);
    },
    sweep(count: number, momentum = 0): void {
      checkArgument("count", count, count >= 0 && count === (count | 0), "a whole number, 0 or more");
      checkArgument("momentum", momentum, momentum >= 0 && momentum < 1, "a number from 0 to below 1");
      run.sweep(ref, count, momentum, 1);
    },
    solveDual(): void {
      refuseLargeSystem(arc.nodes * arc.sessions, "nodes × sessions");
      runToEnd(solveDualDirectly(kernel, arc, () => run.findDirection(ref)));
    },
    direction(): number {
      run.findDirection(ref);
      sourceDecrement = run.findRateSteps(ref);
      return arc.stepLimit;
    },
    decrement: (): number => sourceDecrement + run.linkDecrement(ref),
    barrierGain(step: number): number {
      checkStep(step);
      return run.linkBarrierGain(ref, step);
    },
    advance(step: number): void {
      checkStep(step);
      run.advanceFlows(ref, step);
      run.invertLinks(ref);
    },
  };
  const lengths = {
    flow: arc.links * arc.width,
    flowStep: arc.links * arc.width,
    rate: arc.sessions,
    rateStep: arc.sessions,
    sourcePull: arc.sessions,
    sourceInverse: arc.sessions,
    potential: undefined,
    gain: undefined,
  };
  for (const [name, length] of Object.entries(lengths)) {
    Object.defineProperty(kernels, name, {
      enumerable: true,
      get: () => arc[name as keyof typeof lengths].subarray(0, length),
    });
  }
  return kernels as Kernels;
}
