// The kernel works in units that bring capacities and spends near 1. Both are powers of two, so scaling is exact.
import type { UserUtility } from "../kernel/block.js";
import { show } from "../text.js";
import { invalid } from "./checks.js";
import type { Model } from "./model.js";
import type { Utility } from "./types.js";

export interface Units {
  rate: number;
  utility: number;
}

/** Marginal utilities must stay within 2^±RANGE, which leaves room to compute with them. */
const RANGE = 920;
const TINY = 1e-150;

/** Chooses the units for the sessions to be served, and refuses utilities that doubles cannot hold. */
export function chooseUnits(model: Model, served: ArrayLike<number>, narrowest: number, widest: number): Units {
  if (served.length === 0) return { rate: 1, utility: 1 };
  const rate = 2 ** Math.round(Math.log2(narrowest * widest) / 2);
  let largest = 0;
  for (let i = 0; i < served.length; i++) {
    const f = served[i];
    const alpha = model.alpha[f];
    const typical = Math.min(rate, model.maxRate[f]);
    let spend = model.weight[f];
    if (alpha < 0) {
      checkShape(model, f, typical / 2);
      spend *= typical * evaluate(model, f, 1, typical);
    } else if (alpha !== 1) {
      checkRange(model, f, Math.min(narrowest / served.length, model.maxRate[f]), rate);
      checkRange(model, f, Math.min(widest, model.maxRate[f]), rate);
      spend *= typical ** (1 - alpha);
    }
    if (spend > largest) largest = spend;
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

export function scaledWeight(weight: number, alpha: number, units: Units): number {
  return (alpha === 1 || alpha < 0 ? weight : weight * units.rate ** (1 - alpha)) / units.utility;
}

const ORDERS = ["value", "derivative", "secondDerivative"] as const;
const RULES = [
  "a finite number",
  "a finite number, not negative (U increases)",
  "a number, not positive (U is concave)",
];

function evaluate(model: Model, f: number, order: number, rate: number): number {
  const utility = model.shape.utilities?.get(f) as Utility;
  const result = utility[ORDERS[order]](rate);
  const signed = order === 0 || (order === 1 ? result >= 0 : result <= 0);
  // At rate 0 a utility such as the logarithm is rightly infinite.
  const finite = Number.isFinite(result) || (rate === 0 && Math.abs(result) === Infinity);
  if (signed && finite) return result;
  invalid(
    `sessions[${f}].utility.${ORDERS[order]}`,
    `gave ${show(result)} at rate ${rate}. It must give ${RULES[order]}.`,
  );
}

/** The users' utilities, without their weights, as functions of the rate in the kernel's unit. */
export function scaledUtilities(model: Model, served: ArrayLike<number>, unit: number): UserUtility {
  return (session, order, rate) => {
    const f = served[session];
    const result = evaluate(model, f, order, Math.min(rate * unit, model.maxRate[f])) * unit ** order;
    // A derivative that underflows would otherwise read as a utility that has stopped increasing.
    return order === 1 ? Math.max(result, TINY) : result;
  };
}

/** The proof rests on the three functions belonging together, so a slip in one of them must not pass. */
function checkShape(model: Model, f: number, rate: number): void {
  evaluate(model, f, 2, rate);
  const further = 1.05 * rate;
  const [low, high] = [rate, further].map((at) => evaluate(model, f, 0, at));
  const [steep, flat] = [rate, further].map((at) => evaluate(model, f, 1, at) * (further - rate));
  const slack = 1e-3 * steep + 1e-13 * Math.abs(low);
  if (high - low <= steep + slack && high - low >= flat - slack) return;
  invalid(
    `sessions[${f}].utility`,
    `from rate ${rate} to ${further} its value rises by ${high - low}, but its derivative says ${flat} to ${steep}. ` +
      "They must be those of one concave function.",
  );
}
