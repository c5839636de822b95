// Utilities that the user gives as functions: calling them safely, and checking that they belong together.
import { SUM_ROUNDING } from "../../assembly/problem/rounding.js";
import { show } from "../text.js";
import { invalid } from "./checks.js";
import type { Model } from "./model.js";
import type { Utility } from "./types.js";

/** A session's own utility (order 0) or its derivative, in the kernel's units. The network block carries one. */
export type UserUtility = (session: number, order: number, rate: number) => number;

const TINY = 1e-150;
/** The shape is checked over a rise of the rate by this factor. */
const RISE = 1.05;
/** It may be off by this share of the change. */
const LENIENCE = 1e-3;

const ORDERS = ["value", "derivative", "secondDerivative"] as const;
const RULES = [
  "a finite number",
  "a finite number, not negative (U increases)",
  "a number, not positive (U is concave)",
];

export function evaluate(model: Model, f: number, order: number, rate: number): number {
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
export function checkShape(model: Model, f: number, rate: number): void {
  evaluate(model, f, 2, rate);
  const further = RISE * rate;
  const [low, high] = [rate, further].map((at) => evaluate(model, f, 0, at));
  const [steep, flat] = [rate, further].map((at) => evaluate(model, f, 1, at) * (further - rate));
  const slack = LENIENCE * steep + SUM_ROUNDING * Math.abs(low);
  if (high - low <= steep + slack && high - low >= flat - slack) return;
  invalid(
    `sessions[${f}].utility`,
    `from rate ${rate} to ${further} its value rises by ${high - low}, but its derivative says ${flat} to ${steep}. ` +
      "They must be those of one concave function.",
  );
}
