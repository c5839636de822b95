// One predictor-corrector step, after Mehrotra.
import type { WasmKernels } from "../../../build/bindings.js";
import type { Run } from "../../kernel/slices.js";
import type { PathEngine } from "./engine.js";

/**
 * After a step, a complementary product is kept at this share of its target or more, as far as shortening the step of
 * one of its two factors can do so.
 */
const LEAST_PRODUCT = 0.14;
/** The error that conjugate gradients may leave in the predictor, as a share of the complementarity or the gap, whichever is greater. */
const PREDICTOR_ERROR = 0.36;
/** The error that conjugate gradients may leave in the corrector, as a share of the complementarity or the gap, whichever is greater. */
const CORRECTOR_ERROR = 0.07;
/** Where the system is too costly to factor, the policy's `overshootShare` is multiplied by this. */
const COSTLY_OVERSHOOT = 0.3;

/** Takes one predictor-corrector step. Returns false if the budget interrupts it. */
export function* takeStep(engine: PathEngine, run: WasmKernels, net: Net): Run<boolean> {
  const { state, system, master, policy } = engine;
  let isCompleted = yield* system.build(master, engine.gapScale);
  engine.mu = state.complementarity / state.weightSum;
  const error = Math.max(state.complementarity, engine.absoluteGap);
  let target = 0;
  let secondOrder = 0;
  // Two passes: the predictor, then the corrector.
  for (let isCorrector = false; isCompleted; isCorrector = true) {
    run.writeRightSide(net, state.ref, master.ref, system.block.ref, target, secondOrder);
    if (system.isFactored) system.solve();
    else isCompleted = yield* system.iterate((isCorrector ? CORRECTOR_ERROR : PREDICTOR_ERROR) * error);
    run.readDirection(net, state.ref, master.ref, system.block.ref);
    run.surveyDirection(
      net,
      state.ref,
      master.ref,
      system.congested,
      (system.isCostlyToFactor ? COSTLY_OVERSHOOT : 1) * policy.overshootShare,
    );
    if (isCorrector) break;
    target = barrierTarget(engine);
    // After a short predictor, its second-order term describes a point far out of reach.
    secondOrder = Math.min(state.primalLimit, state.dualLimit);
  }
  if (isCompleted) advance(engine, run, net, target);
  system.release();
  return isCompleted;
}

/**
 * The corrector's target for μ, by Mehrotra's rule from the affine direction. The target is kept higher while the
 * master lacks paths, or while the certified gap exceeds the complementarity.
 */
function barrierTarget({ mu, state, policy, saving, absoluteGap }: PathEngine): number {
  const affine = muAfter(state, state.primalLimit, state.dualLimit);
  const lag = Math.max(0, absoluteGap - state.complementarity);
  const floor = (policy.savingShare * saving + policy.gapShare * lag) / state.weightSum;
  return Math.min(mu, Math.max(affine * (affine / mu), policy.leastTargetShare * mu, floor));
}

/** Steps almost to the boundary, the primal and the dual unknowns each as far as they can. */
function advance(engine: PathEngine, run: WasmKernels, net: Net, target: number): void {
  const { state, policy, master } = engine;
  const primal = policy.fractionToBoundary * state.primalLimit;
  const dual = policy.fractionToBoundary * state.dualLimit;
  const least = LEAST_PRODUCT * Math.min(engine.mu, Math.max(muAfter(state, primal, dual), target));
  engine.mu = run.advanceInterior(net, state.ref, master.ref, primal, dual, least) / state.weightSum;
}

/** The value of μ after primal and dual steps of these lengths along the present direction. */
function muAfter(state: PathEngine["state"], primal: number, dual: number): number {
  const { complementarity, weightSum, primalSlope, dualSlope, cross } = state;
  return Math.max(0, complementarity + primal * primalSlope + dual * dualSlope + primal * dual * cross) / weightSum;
}
