// Answers trials, on any thread: with a routing that fits, or prices that prove that none does.
import { SUM_ROUNDING } from "../../assembly/problem/rounding.js";
import { Budget } from "../kernel/budget.js";
import type { Kernel } from "../kernel/kernel.js";
import { compile, type Network } from "../kernel/network.js";
import type { Run } from "../kernel/slices.js";
import type { Settings } from "../methods/settings.js";
import type { WarmPoint } from "../methods/warm-point.js";
import { MODEL, type Model } from "../problem/model.js";
import { dot } from "../problem/vectors.js";
import { defaultIterations } from "../solver/methods.js";
import { solveConcurrentFlow } from "../subproblems/kinds.js";
import { Detours } from "./detours.js";
import type { Routed, Trial } from "./types.js";

/** A solve ends once its prices prove this share of its routing's overload. */
const PROVEN_SHARE = 0.95;
/** A trial's solve ends at this gap, if the overload is too small for `PROVEN_SHARE` to end it first. */
const TOLERANCE = 1e-9;

export class Router {
  /** The detours that trials of the same capacities share. They last until the kernel's memory is emptied. */
  private shared: { capacity: Float64Array; detours: Detours } | undefined;

  /** The model has the objective `least-utilisation`. */
  constructor(
    private readonly kernel: Kernel,
    private readonly model: Pick<Model, "shape" | "bytes">,
    /** Each solve starts from this routing of the intact network. */
    private readonly warm: WarmPoint,
    /** If given, a solve pauses for other work, and stops once this aborts. */
    private readonly signal?: Settings["signal"],
  ) {}

  *route(trial: Trial): Run<Routed> {
    const { store } = this.kernel;
    const { capacity, down, isExact } = trial;
    if (isExact || this.shared?.capacity !== capacity) {
      this.shared = undefined;
      store.release(0);
    }
    if (isExact) return yield* this.solve(this.networkOf(capacity, down));
    this.shared ??= { capacity, detours: new Detours(this.networkOf(capacity, []), true) };
    const mark = store.mark();
    // Where the failed links' flow has no detour, as when sessions are cut off, the routing starts afresh.
    const routed = this.shared.detours.route(down) ?? new Detours(this.networkOf(capacity, down), false).route([]);
    store.release(mark);
    return routed as Routed;
  }

  private networkOf(capacity: Float64Array, down: number[]): Network {
    const model = MODEL.create(this.model.shape, this.model.bytes);
    model.capacity.set(capacity);
    for (const l of down) model.capacity[l] = 0;
    return compile(model, this.kernel);
  }

  private *solve(network: Network): Run<Routed> {
    const { net, model, linkOrigin, units } = network;
    const loads = new Float64Array(model.shape.links);
    if (net.sessions === 0) return { loads, metrics: [] };
    const settings = { tolerance: TOLERANCE, signal: this.signal };
    const budget = new Budget(settings, 0, this.signal !== undefined, defaultIterations(model));
    const question = { kind: "concurrent-flow", endsAtFit: true, provenShare: PROVEN_SHARE } as const;
    const { incumbent } = (yield* solveConcurrentFlow({ network, settings, budget }, question, {
      from: { warm: this.warm },
    })).job;
    const { load } = incumbent.best.routes;
    const { prices: price } = incumbent;
    for (let l = 0; l < load.length; l++) loads[linkOrigin[l]] = load[l] * units.rate;
    const bound = incumbent.bound * (1 - SUM_ROUNDING);
    const metric = {
      links: linkOrigin,
      prices: [...price],
      demandValue: bound * dot(price, net.capacity) * units.rate,
    };
    return { loads, metrics: bound > 1 ? [metric] : [] };
  }
}
