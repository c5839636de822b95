// One predictor-corrector step, after Mehrotra.
import type { WasmKernels } from "../../../build/bindings.js";
import type { Run } from "../../kernel/slices.js";
import type { PathEngine } from "./engine.js";

/** After a step, no product is left under this share of its aim if holding back one of its factors can help it. */
const LEAST_PRODUCT = 0.14;
/** The error that conjugate gradients may leave in the predictor, as a share of the complementarity. */
const PREDICTOR_ERROR = 0.36;
/** The same in the corrector. */
const CORRECTOR_ERROR = 0.07;
/** For those, the complementarity counts as at least this share of the gap. */
const OF_GAP = 0.45;
/** In a wide system only this share as many unknowns may pass 0. */
const WIDE_PASSING = 0.3;
/** Beside conjugate gradients, the barrier waits this many times as long for missing paths. */
const ITERATED_SAVING = 5;

/** Returns false if the budget interrupts it. */
export function* takeStep(engine: PathEngine, run: WasmKernels, net: Net): Run<boolean> {
  const { state, system, master, policy } = engine;
  let isWhole = yield* system.build(master, engine.gapScale);
  engine.mu = state.complementarity / state.weightSum;
  const error = Math.max(state.complementarity, OF_GAP * engine.absoluteGap);
  let target = 0;
  for (let isCorrector = false, secondOrder = 0; isWhole; isCorrector = true) {
    run.writeRightSide(net, state.ref, master.ref, system.block.ref, target, secondOrder);
    if (system.isFactored) system.solve();
    else isWhole = yield* system.iterate((isCorrector ? CORRECTOR_ERROR : PREDICTOR_ERROR) * error);
    run.readDirection(net, state.ref, master.ref, system.block.ref);
    run.surveyDirection(
      net,
      state.ref,
      master.ref,
      system.congested,
      (system.isCostlyToFactor ? WIDE_PASSING : 1) * policy.passing,
    );
    if (isCorrector) break;
    target = barrierTarget(engine);
    // After a short predictor, its second-order term describes a point far out of reach.
    secondOrder = Math.min(state.primalLimit, state.dualLimit);
  }
  if (isWhole) advance(engine, run, net, target);
  system.release();
  return isWhole;
}

/** From the direction towards products of 0. It is held back while the master lacks paths, or the certified gap lags behind the products. */
function barrierTarget({ mu, state, system, policy, saving, absoluteGap }: PathEngine): number {
  const affine = muAfter(state, state.primalLimit, state.dualLimit);
  const savingShare = (system.isFactored ? 1 : ITERATED_SAVING) * policy.savingShare;
  const lag = Math.max(0, absoluteGap - state.complementarity);
  const floor = (savingShare * saving + policy.gapShare * lag) / state.weightSum;
  return Math.min(mu, Math.max(affine * (affine / mu), policy.fall * mu, floor));
}

/** Steps almost to the boundary, the primal and the dual unknowns each as far as they can. */
function advance(engine: PathEngine, run: WasmKernels, net: Net, target: number): void {
  const { state, policy, master } = engine;
  const primal = policy.fractionToBoundary * state.primalLimit;
  const dual = policy.fractionToBoundary * state.dualLimit;
  const least = LEAST_PRODUCT * Math.min(engine.mu, Math.max(muAfter(state, primal, dual), target));
  engine.mu = run.advanceInterior(net, state.ref, master.ref, primal, dual, least) / state.weightSum;
}

function muAfter(state: PathEngine["state"], primal: number, dual: number): number {
  const { complementarity, weightSum, primalSlope, dualSlope, cross } = state;
  return Math.max(0, complementarity + primal * primalSlope + dual * dualSlope + primal * dual * cross) / weightSum;
}
