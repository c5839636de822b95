// What a solution means for the network's operator.
import { carriesDemands } from "../problem/objective.js";
import type { ReadonlyProblem } from "../problem/types.js";
import type { SolveOptions } from "../solver/options.js";
import { LazySolution } from "../solver/solution.js";
import type { Solution } from "../solver/types.js";
import { counted } from "../text.js";
import { findHeadroom, findMostTraffic, type Headroom } from "./growth.js";
import { classesSection } from "./sections/classes.js";
import { sumOf, utilisationOf } from "./totals.js";
import { amount, capitalised, FITS, figure, percent, routingOf, type Unit, usage } from "./words.js";

/** A solution without its lists. */
export type Figures = Omit<Solution, "utility" | "sessions" | "links" | "nodes" | "toJSON">;

export interface Reading {
  problem: ReadonlyProblem;
  solution: Figures;
  /** The sessions that have no path. */
  unreachable: readonly number[];
  headroom?: Headroom;
  /** Where fair rates fall short of the demand: the total that other rates would reach. */
  mostTraffic?: number;
  unit?: Unit;
}

export interface Verdict {
  /** `open`: some session has no demand to compare with. `fragile`: no demand falls short, but the page has an alarm. */
  kind: "fits" | "fragile" | "short" | "open";
  headline: string;
  details: string[];
  proof: string;
}

/** A rate at this share of its limit has reached it. */
const MET = 1 - 1e-3;
/** Fairness is said to cost traffic from this share of the demand up, which is what shows in three digits. */
const NOTABLE = 1e-3;

/** The verdict speaks for so many classes, as many as DiffServ has. */
const MOST_CLASSES = 8;

const VALUES = {
  utility: "utility",
  "max-min": "lowest level",
  "least-utilisation": "greatest utilisation",
  "least-cost": "cost",
};

/** Milliseconds for the solve that finds the room to grow, or the cost of fairness. Cut short, it still proves some. */
const HEADROOM_TIME = 3000;

export async function readingOf(
  problem: ReadonlyProblem,
  solution: Solution,
  {
    unit = problem.unit,
    signal,
    timeLimit = HEADROOM_TIME,
  }: Pick<Reading, "unit"> & Pick<SolveOptions, "signal" | "timeLimit"> = {},
): Promise<Reading> {
  const unreachable =
    LazySolution.partsOf(solution)?.answer.shape.unreachable ??
    solution.sessions.flatMap((session, f) => (session.unreachable ? [f] : []));
  const headroom = await findHeadroom(problem, solution, { signal, timeLimit });
  const reading = { problem, solution, unreachable, unit, headroom };
  const mayBeFairness =
    !carriesDemands(solution.objective) &&
    problem.sessions.every(({ maxRate = Infinity }) => maxRate < Infinity) &&
    shortSessions(reading).length > unreachable.length;
  return mayBeFairness ? { ...reading, mostTraffic: await findMostTraffic(problem, { signal, timeLimit }) } : reading;
}

function workOf({ method, iterations, sweeps, levels }: Figures): string {
  const counts = [sweeps && counted(sweeps, "sweep"), levels && counted(levels, "level")];
  return [method, counted(iterations, "iteration"), ...counts].filter(Boolean).join(", ");
}

function proofOf(figures: Figures): string {
  const { status, gap, objective, value, bound, classes } = figures;
  const claim = classes?.[1]
    ? `that is the worst of ${classes.length} classes, each with a proof of its own`
    : `${VALUES[objective ?? "utility"]} ${figure(value, 8)}, and no routing can beat ${figure(bound, 8)}`;
  return `${status}: gap ${figure(gap, 2)}; ${claim} (${workOf(figures)})`;
}

function growthOf({ value, bound }: Headroom): string {
  // A routing that was found proves that much growth. The bound says whether there could be more.
  const least = bound < value * (1 - 1e-3) ? "at least " : "";
  const growth = 1 / value >= 10 ? `${least}${figure(1 / value)} times` : `by ${least}${percent(1 / value - 1)}`;
  if (value > 1 - 1e-4)
    return least ? "No room to grow was found." : "It cannot grow: some link is full however it is routed.";
  return `Traffic can grow ${growth}: routed for least utilisation, the fullest link is at ${percent(value)}.`;
}

/** The tables are of the solution's own routing, which may fill a link further than it must. */
function ownUtilisation({ problem, solution }: Reading, least: number): string[] {
  const capacities = problem.links.map(({ capacity }) => capacity);
  const own = usage(utilisationOf(capacities, solution.loads));
  const routing = capitalised(routingOf(solution.objective));
  return own === usage(least) ? [] : [`${routing}, as in this solution, the fullest link is at ${own}.`];
}

export function shortSessions({ problem, solution, headroom, unreachable }: Reading): number[] {
  if (headroom && headroom.value <= FITS) return [...unreachable];
  const isShort = (f: number, limit = Infinity): boolean => limit < Infinity && solution.rates[f] < MET * limit;
  return [...problem.sessions.keys()].filter((f) => isShort(f, problem.sessions[f].maxRate));
}

function judge(reading: Reading): Pick<Verdict, "kind" | "headline" | "details"> {
  const { problem, solution, headroom, mostTraffic = 0, unit, unreachable } = reading;
  const { rates, objective, value, bound } = solution;
  const limited = problem.sessions.flatMap(({ maxRate = Infinity }, f) =>
    maxRate < Infinity ? [[maxRate, rates[f]]] : [],
  );
  const [demand, carried] = [0, 1].map((side) => sumOf(limited.map((pair) => pair[side])));
  const short = shortSessions(reading).length;
  if (limited.length < rates.length || demand === 0) {
    const least = rates.reduce((low, rate) => Math.min(low, rate), Infinity);
    const headline = `${counted(rates.length, "session")} ${rates.length === 1 ? "gets" : "get"} ${amount(sumOf(rates), unit)} in all${rates.length > 1 ? `, and the least gets ${amount(least, unit)}` : ""}.`;
    const details =
      demand > 0
        ? [
            `Of the demand of ${counted(limited.length, "session")} with a limit, ${percent(carried / demand)} is carried.`,
          ]
        : [];
    return { kind: "open", headline, details };
  }
  if (objective === "least-utilisation" && value > FITS) {
    const headline = `${bound > 1 ? "The demand does not fit" : "No routing was found that fits the demand"}: routed for least utilisation, the fullest link would be at ${usage(value)}.`;
    return {
      kind: "short",
      headline,
      details: [`Every demand must shrink by a factor of ${figure(value, 4)}, to ${percent(1 / value)} of its size.`],
    };
  }
  if (short === 0 && (!headroom || headroom.bound <= FITS)) {
    const details =
      headroom && headroom.value <= FITS ? [growthOf(headroom), ...ownUtilisation(reading, headroom.value)] : [];
    return {
      kind: "fits",
      headline: `All of the demand is carried (100%): ${amount(demand, unit)} in ${counted(rates.length, "session")}.`,
      details,
    };
  }
  const share = carried / demand < 0.9995 ? percent(carried / demand) : "Over 99.9%";
  const headline = `${share} of the demand is carried: ${amount(carried, unit)} of ${amount(demand, unit)}.`;
  const falls = `${figure(short)} of ${counted(rates.length, "session")} ${short === 1 ? "falls" : "fall"} short.`;
  const details = short > unreachable.length ? [falls] : [];
  if (mostTraffic - carried > NOTABLE * demand)
    details.push(
      `The rates are chosen for ${solution.classes?.[1] ? "priority and " : ""}fairness, which costs traffic. Rates chosen for throughput alone would carry ${percent(mostTraffic / demand)}.`,
    );
  return { kind: "short", headline, details };
}

/** The `alarms` are those of the rest of the page. The first joins a headline that would otherwise reassure. */
export function verdictOf(reading: Reading, alarms: string[] = []): Verdict {
  const { solution, unreachable } = reading;
  const { details, ...verdict } = judge(reading);
  const classes = solution.classes ? classesSection(reading, shortSessions(reading), 0).sentences : [];
  details.unshift(...classes.slice(0, MOST_CLASSES));
  if (classes.length > MOST_CLASSES)
    details.splice(MOST_CLASSES, 0, `${figure(classes.length - MOST_CLASSES)} lower priorities follow.`);
  if (unreachable.length > 0)
    details.push(`${counted(unreachable.length, "session")} ${unreachable.length === 1 ? "is" : "are"} unreachable.`);
  if (solution.unsettled)
    details.push(
      `The rates of ${counted(solution.unsettled, "session")} are unsettled: at this alpha the gap says too little of them.`,
    );
  if (solution.status !== "optimal" && solution.status !== "infeasible")
    details.push("The solve stopped early, so a better answer may exist.");
  const proof = proofOf(solution);
  const [first, ...others] = alarms;
  if (verdict.kind === "short" || first === undefined) return { ...verdict, details: [...details, ...alarms], proof };
  const headline = `${verdict.headline} But ${first[0].toLowerCase()}${first.slice(1)}`;
  return { kind: "fragile", headline, details: [...others, ...details], proof };
}
