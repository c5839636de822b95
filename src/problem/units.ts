// The kernel works in units that bring capacities and spends near 1. Both are powers of two, so scaling is exact.
import { CUSTOM, LOGARITHM } from "../../assembly/problem/utility.js";
import { invalid } from "./checks.js";
import { checkShape, evaluate } from "./custom-utility.js";
import type { Model } from "./model.js";

export interface Units {
  rate: number;
  utility: number;
}

/** Marginal utilities must stay within 2^±RANGE, which leaves room to compute with them. */
const RANGE = 920;

/** Chooses the units for the sessions to be served, and refuses utilities that doubles cannot hold. */
export function chooseUnits(model: Model, served: ArrayLike<number>, narrowest: number, widest: number): Units {
  if (served.length === 0) return { rate: 1, utility: 1 };
  const rate = 2 ** Math.round(Math.log2(narrowest * widest) / 2);
  let largest = 0;
  for (let i = 0; i < served.length; i++) {
    const f = served[i];
    const alpha = model.alpha[f];
    const typical = Math.min(rate, model.maxRate[f]);
    let gapScale = model.weight[f];
    if (model.shape.utilities?.has(f)) {
      checkShape(model, f, typical / 2);
      gapScale *= typical * evaluate(model, f, 1, typical);
    } else if (alpha !== 1) {
      checkRange(model, f, Math.min(narrowest / served.length, model.maxRate[f]), rate);
      checkRange(model, f, Math.min(widest, model.maxRate[f]), rate);
      gapScale *= typical ** (1 - alpha);
    }
    if (gapScale > largest) largest = gapScale;
  }
  return { rate, utility: largest > 0 ? 2 ** Math.round(Math.log2(largest)) : 1 };
}

function checkRange(model: Model, f: number, rate: number, unit: number): void {
  const alpha = model.alpha[f];
  const exponent = Math.log2(model.weight[f]) - alpha * Math.log2(rate);
  if (Math.abs(exponent) < RANGE && Math.abs(alpha * Math.log2(rate / unit)) < RANGE) return;
  invalid(
    `sessions[${f}].alpha`,
    `at alpha ${alpha} and a rate of ${rate.toPrecision(3)}, weight × rate^-alpha is beyond the range of ` +
      "floating point. Use a unit in which the capacities are near 1, or a smaller alpha.",
  );
}

export function scaledWeight(weight: number, form: number, alpha: number, units: Units): number {
  return (form === LOGARITHM || form === CUSTOM ? weight : weight * units.rate ** (1 - alpha)) / units.utility;
}
