// The engines: when each suits, and what it takes from the one before.
import type { Run } from "../kernel/slices.js";
import type { ConcurrentFlow, MinCost } from "../kernel/subproblem.js";
import { bushNewton } from "../methods/bush/bush-newton.js";
import type { Bushes } from "../methods/bush/bushes.js";
import type { Ending, Job, WarmPoint } from "../methods/job.js";
import { methodOfMultipliers } from "../methods/multipliers/multipliers.js";
import { distributedNewton } from "../methods/paper/distributed-newton.js";
import { subgradient } from "../methods/paper/subgradient.js";
import { fromCold, fromNear, fromWarm } from "../methods/path/path-newton.js";
import { routeAlone, routeAtLimits } from "../methods/path/relaxations.js";
import { BOLD, CAREFUL, FOR_DEMANDS, FROM_BUSHES, WARM } from "../methods/path/step-policy.js";
import { writeRoutes, writeWarmPoint } from "../methods/path/warm-point.js";
import type { Method } from "../methods/settings.js";
import { raiseDemands } from "../methods/simplex/concurrent-flow.js";
import { type Levels, raiseLevels } from "../methods/simplex/max-min.js";
import { lowerCost } from "../methods/simplex/min-cost.js";
import type { Simplex } from "../methods/simplex/simplex.js";
import { withPaths } from "../proof/cycles.js";
import type { Certified } from "../proof/routes.js";
import * as suits from "./suitability.js";

/** At this gap the bushes have found the routes, and paths find the last digits sooner. */
const ROUGH_GAP = 0.01;

/** What an engine leaves for the next, of this subproblem or of a later one. */
export interface Handover extends Partial<Ending> {
  /** A point to go on from that need not fit the capacities. */
  last?: Certified;
  bushes?: Bushes;
  simplex?: Simplex;
  levels?: Levels;
  /** The caller's earlier solution. */
  warm?: WarmPoint;
}

export interface Engine {
  /** If the caller names a method, only its engines run, and those that have none. */
  method?: Method;
  suits(job: Job, from: Handover): boolean;
  run(job: Job, from: Handover): Run<Ending & Handover>;
}

const isNamed = ({ settings }: Job): boolean => settings.method !== undefined;
const pointOf = ({ last, point }: Handover): Certified => (last ?? point) as Certified;
const hasRoom = ({ subproblem }: Job): boolean => subproblem.kind !== "min-cost" || subproblem.ceiling > subproblem.aim;
/** Paths take over from bushes only where they fit in memory. */
const mayFollow = ({ network }: Job, { point }: Handover): boolean => !point?.flows || suits.pathsFit(network);

function runPaths(job: Job, from: Handover): Run<Ending> {
  if (job.subproblem.kind !== "utility") return fromCold(job, FOR_DEMANDS);
  return fromCold(job, BOLD, from.reason === "overloaded" ? from.point?.routes : undefined);
}

function runSimplex(job: Job, from: Handover): Run<Ending & Handover> {
  if (job.subproblem.kind === "min-cost") return lowerCost(job as Job<MinCost>, pointOf(from), from.simplex);
  if (job.subproblem.kind === "concurrent-flow") return raiseDemands(job as Job<ConcurrentFlow>, from.point);
  return raiseLevels(job);
}

export const ENGINES = {
  limits: { method: "path-newton", suits: ({ network }) => suits.limitsMayFit(network), run: routeAtLimits },
  "maximum-flows": { method: "path-newton", suits: ({ network }) => suits.hasFewSessions(network), run: routeAlone },
  paths: { method: "path-newton", suits: mayFollow, run: runPaths },
  "careful-paths": { method: "path-newton", suits: mayFollow, run: (job) => fromCold(job, CAREFUL) },
  "warm-paths": {
    method: "path-newton",
    suits: (_, { warm }) => warm !== undefined,
    run: (job, { warm }) => fromWarm(job, WARM, (master) => writeWarmPoint(job.network, warm as WarmPoint, master)),
  },
  "paths-from-multipliers": {
    method: "path-newton",
    suits: hasRoom,
    run: (job, from) => fromNear(job, FOR_DEMANDS, pointOf(from).routes, pointOf(from).gap),
  },
  "paths-from-bushes": {
    method: "path-newton",
    suits: ({ network }, { point }) => point !== undefined && suits.pathsFit(network),
    run(job, from) {
      const routes = withPaths(job.prover, pointOf(from));
      return fromWarm(job, FROM_BUSHES, (master) => writeRoutes(job.network, routes, master));
    },
  },
  bushes: {
    method: "bush-newton",
    suits: (job, { warm, simplex }) =>
      !simplex && hasRoom(job) && (isNamed(job) || suits.prefersBushes(job, warm !== undefined)),
    run: (job, { bushes }) => bushNewton(job, bushes),
  },
  "rough-bushes": {
    method: "bush-newton",
    suits: ({ network }) => suits.isSmoothEnough(network) && suits.bushesFit(network),
    run: (job, from) =>
      bushNewton(job, undefined, suits.canListPaths(job.network, pointOf(from).routes) ? ROUGH_GAP : 0),
  },
  multipliers: {
    suits: ({ network }, from) => !suits.prefersSimplex(network, pointOf(from).routes),
    run: (job) => methodOfMultipliers(job as Job<MinCost>),
  },
  simplex: { suits: () => true, run: runSimplex },
  "distributed-newton": { method: "distributed-newton", suits: isNamed, run: (job) => distributedNewton(job) },
  subgradient: { method: "subgradient", suits: isNamed, run: subgradient },
} satisfies Record<string, Engine>;

export type EngineName = keyof typeof ENGINES;
