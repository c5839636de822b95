// The sessions and links that a person looks at first.
import { utilisationOf } from "./totals.js";
import { type Reading, shortSessions } from "./verdict.js";
import { amount, FITS, figure, linkName, namer, percent, type Table, tableOf, type Unit, usage } from "./words.js";

/** The sessions that fall shortest. If none does, all of them, and of many the largest or, without demands, the smallest. */
export function sessionsTable(reading: Reading, most: number, isAll = false): Table {
  const { problem, solution, unit } = reading;
  const { rates } = solution;
  const [nameOf, unreachable] = [namer(problem.nodes), new Set(reading.unreachable)];
  const limitOf = (f: number): number => problem.sessions[f].maxRate ?? Infinity;
  const hasDemands = problem.sessions.some((_, f) => limitOf(f) < Infinity);
  const short = isAll || rates.length <= most ? [] : shortSessions(reading);
  let [heading, order] = ["Session", [...rates.keys()]];
  if (short.length > 0)
    [heading, order] = [
      "Sessions that fall shortest",
      short.sort((f, g) => limitOf(g) - rates[g] - (limitOf(f) - rates[f])),
    ];
  else if (rates.length > most && hasDemands)
    [heading, order] = ["Largest sessions", order.sort((f, g) => rates[g] - rates[f])];
  else if (rates.length > most) [heading, order] = ["Smallest sessions", order.sort((f, g) => rates[f] - rates[g])];
  const hasClasses = solution.classes?.[1] !== undefined;
  const headings = [heading, ...(hasClasses ? ["Priority"] : []), "Rate", ...(hasDemands ? ["Demand", "Carried"] : [])];
  return tableOf(headings, order, most, (f) => {
    const { source, destination, priority = 0 } = problem.sessions[f];
    const demand =
      limitOf(f) < Infinity
        ? [amount(limitOf(f), unit), percent(limitOf(f) > 0 ? rates[f] / limitOf(f) : 1)]
        : ["any", ""];
    return [
      `${nameOf(source)} → ${nameOf(destination)}`,
      ...(hasClasses ? [String(priority)] : []),
      unreachable.has(f) ? "unreachable" : amount(rates[f], unit),
      ...(hasDemands ? demand : []),
    ];
  });
}

/** Prices for each bit/s that are all under this are hard to read, so they are told for each Gbit/s. */
const SMALL_PRICE = 1e-4;

function priceColumn(prices: Float64Array, unit: Unit): [heading: string, cell: (link: number) => string] {
  const most = prices.reduce((high, price) => Math.max(high, price), 0);
  const scale = unit && most > 0 && most < SMALL_PRICE ? 1e9 : 1;
  return [scale > 1 ? "Price of 1 Gbit/s" : "Price", (l) => figure(scale * prices[l])];
}

/** Links that are equally full to the digits shown rank by price. `others` are the loads of another routing. */
export function linksTable({ problem, solution, unit }: Reading, most: number, others?: [string, Float64Array]): Table {
  const { loads, prices } = solution;
  const nameOf = namer(problem.nodes);
  const used = (load: number, l: number): number => utilisationOf([problem.links[l].capacity], [load]);
  const rank = (l: number): number => Number(used(loads[l], l).toPrecision(3));
  const order = [...loads.keys()].filter((l) => loads[l] > 0 || others?.[1][l]);
  order.sort(
    (k, l) =>
      rank(l) - rank(k) || Number(used(loads[l], l) > FITS) - Number(used(loads[k], k) > FITS) || prices[l] - prices[k],
  );
  const [heading, lastOf] = others
    ? [others[0], (l: number) => usage(used(others[1][l], l))]
    : priceColumn(prices, unit);
  return tableOf(["Fullest links", "Load", "Capacity", "Used", heading], order, most, (l) => {
    const { capacity } = problem.links[l];
    return [
      linkName(problem, l, nameOf),
      amount(loads[l], unit),
      amount(capacity, unit),
      usage(used(loads[l], l)),
      lastOf(l),
    ];
  });
}
