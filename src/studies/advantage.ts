// Which of two outcomes is better in the objective.
import { TIE_ROUNDING } from "../../assembly/problem/rounding.js";
import { carriesDemands } from "../problem/objective.js";
import type { ClassOutcome, Outcome } from "./change.js";

/**
 * Two max-min levels count as equal if their relative difference is within this many times the gap, plus
 * `LEVEL_ROUNDING`.
 */
const LEVEL_SLACK = 10;
/** The relative difference between two max-min levels that counts as rounding. */
const LEVEL_ROUNDING = 1e-7;

/** Under `max-min` the lowest level that differs decides. */
function compareLevels(own: Float64Array, other: Float64Array, gap: number): number {
  const slack = LEVEL_ROUNDING + LEVEL_SLACK * gap;
  const first = own.findIndex((level, i) => Math.abs(level - other[i]) > slack * Math.min(level, other[i]));
  return first < 0 ? 0 : own[first] - other[first];
}

/** By how much a's value passes b's, or 0 if the proof of the lesser leaves that open. */
function compareClasses(a: ClassOutcome, b: ClassOutcome, sign: number): number {
  if (a.levels && b.levels) return compareLevels(a.levels, b.levels, Math.max(a.gap, b.gap));
  const gain = sign * (a.value - b.value);
  const { value, bound } = gain > 0 ? b : a;
  return (
    b.starved - a.starved || (Math.abs(gain) > Math.abs(bound - value) + TIE_ROUNDING * Math.abs(value) ? gain : 0)
  );
}

/** Above 0 if `a` is surely better than `b`. The highest class that differs decides. Demands that do not fit are worse than any that do. */
export function sureAdvantage(a: Outcome, b: Outcome): number {
  const aFits = a.status !== "infeasible";
  const bFits = b.status !== "infeasible";
  if (aFits !== bFits) return aFits ? Infinity : -Infinity;
  const sign = carriesDemands(a.objective) ? -1 : 1;
  return a.classes.reduce((found, own, k) => found || compareClasses(own, b.classes[k], sign), 0);
}

/** Above 0 if `a` ranks before `b`. Where `sureAdvantage` leaves that open, the objective values decide. */
export function advantage(a: Outcome, b: Outcome): number {
  return sureAdvantage(a, b) || (carriesDemands(a.objective) ? b.value - a.value : a.value - b.value);
}
