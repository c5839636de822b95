// Split ratios as routers take them: small whole weights.
import { badOption } from "../../errors.js";
import { eachSplit, type Flows, flowsOf, type Split } from "../../formats/write/splits.js";
import { readProblem } from "../../problem/read.js";
import type { ProblemInput } from "../../problem/types.js";
import type { Solution, SolutionJSON } from "../../solver/types.js";
import { show } from "../../text.js";
import { utilisationOf } from "../totals.js";
import { type Router, routersOf } from "./forwarding.js";
import { WeightSearch } from "./search.js";

export interface RoundedSplits {
  /** The weights at a node sum to at most `parts`. Links that get no traffic are left out. */
  splits: (Split & { weight: number })[];
  /** By link, when the solution's rates are forwarded by the weights. They may pass the capacities. */
  loads: Float64Array;
  /** The greatest load over capacity. */
  utilisation: number;
}

const MAX_PARTS = 1_000_000;

export function checkParts(parts: unknown): void {
  if (!(Number.isInteger(parts) && (parts as number) >= 1 && (parts as number) <= MAX_PARTS))
    badOption("parts", `must be a whole number from 1 to ${MAX_PARTS}, but is ${show(parts)}.`);
}

const divisorOf = (a: number, b: number): number => (b === 0 ? a : divisorOf(b, a % b));

/** The traffic that the routers forward, with their weights in lowest terms. */
function weighedFlows(routers: Router[]): Pick<Flows, "link" | "rate" | "weight"> {
  const [link, rate, weight]: number[][] = [[], [], []];
  for (const { links, weights, shares, traffic } of routers) {
    const divisor = weights.reduce(divisorOf);
    for (const [a, l] of links.entries()) {
      if (traffic === 0 || weights[a] === 0) continue;
      link.push(l);
      rate.push(traffic * shares[a]);
      weight.push(weights[a] / divisor);
    }
  }
  return { link, rate, weight };
}

/** Whole weights for each node and destination, chosen to keep the greatest utilisation low, and the loads that they give. */
export function roundSplits(
  problem: ProblemInput,
  solution: Solution | SolutionJSON,
  options: { parts: number },
): RoundedSplits {
  checkParts(options?.parts);
  const { model, names } = readProblem(problem);
  const rates = (solution as Solution)?.rates ?? solution?.sessions?.map(({ rate }) => rate);
  if (rates?.length !== model.shape.sessions || solution.links?.length !== model.shape.links)
    badOption("solution", "must be what a solve of this problem returned, or its JSON.");
  const sent = new Map<string, Map<number, number>>();
  for (const [f, rate] of rates.entries()) {
    const key = `${model.shape.priority?.[f]} ${names.ids[model.destination[f]]}`;
    const own = sent.get(key) ?? new Map();
    sent.set(key, own.set(model.source[f], (own.get(model.source[f]) ?? 0) + rate));
  }
  const numbers = new Map(names.ids.map((id, n) => [String(id), n]));
  const flows = flowsOf(solution);
  const destinations = flows.map((own) =>
    routersOf(
      model,
      own,
      numbers.get(String(own.destination)) as number,
      sent.get(`${own.priority} ${own.destination}`) ?? new Map(),
    ),
  );
  const loads = new WeightSearch(destinations, model.capacity, options.parts).run();
  const weighed = flows.map((own, k) => ({ ...own, ...weighedFlows(destinations[k]) }));
  const splits = [...eachSplit(solution, weighed)] as RoundedSplits["splits"];
  return { splits, loads, utilisation: utilisationOf(model.capacity, loads) };
}
