// A capacity plan, told as what to buy.
import type { ReadonlyProblem } from "../../problem/types.js";
import { counted } from "../../text.js";
import type { Addition, Plan } from "../findings.js";
import { sumOf } from "../totals.js";
import { amount, figure, percent, type Section, tableOf, type Unit } from "../words.js";
import { FAILURE_NOUNS } from "./columns.js";

/** The failures that a sentence names. */
const MOST_NAMED = 3;

/** Without prices, the cost of a plan is its capacity. */
function proofOf({ status, value, bound, gap, step }: Plan, cost: (value: number) => string): string {
  if (status === "optimal")
    return gap < 1e-8 ? "No plan is cheaper." : `No plan is cheaper by more than ${percent(gap)}.`;
  const claim = `No plan costs less than ${cost(bound)}, against this one's ${cost(value)}`;
  if (status === "rounded" && step) return `${claim}. That bound leaves the steps out, so it may be out of reach.`;
  return `${claim}. The planning stopped early (${status}), so a cheaper plan may exist.`;
}

export function planSection(plan: Plan, { links }: ReadonlyProblem, unit: Unit, most: number): Section {
  const { additions, unsurvivable, unreachable, step, value } = plan;
  const hasPrices = links.some(({ upgradeCost }) => upgradeCost !== undefined);
  const cost = (own: number): string => (hasPrices ? figure(own, 4) : amount(own, unit));
  const all = counted(plan.failures, FAILURE_NOUNS[plan.of]);
  const what = unsurvivable.length + unreachable > 0 ? "all the demand that has a path" : "all of the demand";
  const fits = `${what} fits, as the network is and after any one of ${all}`;
  const total = amount(sumOf(additions.map(({ add }) => add)), unit);
  const terms = `${step ? `, in steps of ${amount(step, unit)}` : ""}${hasPrices ? `, at a cost of ${cost(value)}` : ""}`;
  const sentences =
    additions.length > 0
      ? [`Add ${total} on ${counted(additions.length, "link")}${terms}. Then ${fits}.`, proofOf(plan, cost)]
      : [`Nothing needs to be added: ${fits}.`];
  const names = unsurvivable
    .slice(0, MOST_NAMED)
    .map(({ name }) => name)
    .join(", ");
  const others = unsurvivable.length > MOST_NAMED ? ` and ${figure(unsurvivable.length - MOST_NAMED)} more` : "";
  const alarms = [];
  if (unsurvivable.length > 0)
    alarms.push(
      `Sessions are cut off in ${unsurvivable.length} of ${all}, whatever capacity is added: ${names}${others}.`,
    );
  if (unreachable > 0) sentences.push(`The plan leaves out ${counted(unreachable, "session")} with no path at all.`);
  const sizes = (own: Addition, add: number): string =>
    [...new Set(own.links.map((l) => amount(links[l].capacity + add, unit)))].join(" / ");
  const table = tableOf(additions, most, [
    ["Link", ({ name }) => name],
    ["Capacity", (own) => sizes(own, 0)],
    ["Add", ({ add }) => amount(add, unit)],
    ["Then", (own) => sizes(own, own.add)],
    hasPrices && ["Cost", (own) => cost(own.cost)],
  ]);
  const key = "The plan assumes the best rerouting after each failure. With ECMP, links may still be overloaded.";
  const needs =
    additions.length > 0 ? [`The plan adds ${total}, to carry ${what} after any one ${FAILURE_NOUNS[plan.of]}.`] : [];
  return { sentences: [...sentences, ...alarms], alarms: [...needs, ...alarms], table, key };
}
