// Failures, told in traffic and utilisation: with the best rerouting, and as routers would meet them.
import { carriesDemands } from "../../problem/objective.js";
import { counted } from "../../text.js";
import type { Failure, Failures } from "../findings.js";
import { sumOf } from "../totals.js";
import { type Figures, type Reading, verdictOf } from "../verdict.js";
import {
  amount,
  type Column,
  capitalised,
  FITS,
  figure,
  linkName,
  namer,
  percent,
  routingOf,
  type Section,
  tableOf,
  usage,
} from "../words.js";
import { FAILURE_NOUNS, isOverloaded, notable, valueColumn } from "./columns.js";

/** The highest classes get a column each. */
const MOST_CLASSES = 8;

const HEADINGS = { links: "Link down", nodes: "Node down", risks: "Risk" };

type Loss = Pick<Failure, "cutOff" | "trafficLost">;

function lossOf(base: Figures): (loss: Loss) => number {
  const total = sumOf(base.rates);
  return ({ cutOff, trafficLost }) => (cutOff > 0 ? trafficLost : notable(trafficLost, base, total));
}

/** Those that cut sessions off come first, and then it goes by traffic lost and by utilisation. Ties keep their order. */
export function byHarm(failures: Failure[], base: Figures): Failure[] {
  const lost = lossOf(base);
  const fullness = ({ utilisation }: Failure): number => Math.round(1e4 * utilisation);
  return failures.toSorted(
    (a, b) => Math.sign(b.cutOff) - Math.sign(a.cutOff) || lost(b) - lost(a) || fullness(b) - fullness(a),
  );
}

/** For each of several classes: what a failure costs it, and whether that counts as a loss. */
function classLosses(base: Figures) {
  const { classes = [] } = base;
  const notableLoss = lossOf(base);
  return (classes.length > 1 ? classes.slice(0, MOST_CLASSES) : []).map(({ priority }, k) => {
    const own = (failure: Failure): Loss => failure.classes?.[k] ?? { cutOff: 0, trafficLost: 0 };
    const lost = (failure: Failure): number => notableLoss(own(failure));
    return { priority, lost, loses: (failure: Failure): boolean => own(failure).cutOff > 0 || lost(failure) > 0 };
  });
}

function sumUp({ of, failures }: Failures, reading: Reading): Pick<Section, "sentences" | "alarms"> {
  const all = counted(failures.length, FAILURE_NOUNS[of]);
  if (failures.length === 0) return { sentences: ["There is no link that could fail."], alarms: [] };
  const lost = lossOf(reading.solution);
  const count = (test: (failure: Failure) => boolean): number => failures.filter(test).length;
  const [losing, cutting] = [count((own) => own.cutOff > 0 || lost(own) > 0), count(({ cutOff }) => cutOff > 0)];
  const [overloading, overloadingEcmp] = [count(isOverloaded), count((own) => own.ecmpUtilisation > FITS)];
  const best = usage(failures.reduce((most, { utilisation }) => Math.max(most, utilisation), 0));
  const worst = failures.reduce((most, own) => (own.ecmpUtilisation > most.ecmpUtilisation ? own : most));
  const fullest = worst.fullestLink === undefined ? "the fullest link" : linkName(reading.problem, worst.fullestLink);
  const ecmp = `${fullest} reaches ${usage(worst.ecmpUtilisation)} when ${worst.name} fails`;
  const isShort = verdictOf(reading).kind === "short";

  const alarms: string[] = [];
  if (losing > 0)
    alarms.push(
      `${isShort ? "More traffic" : "Traffic"} is lost in ${losing} of ${all}${cutting > 0 ? `, and sessions are cut off in ${cutting}` : ""}.`,
    );
  if (overloading > 0)
    alarms.push(
      `The demand does not fit in ${overloading} of ${all}: with the best rerouting, the fullest link would reach ${best}.`,
    );
  const classes = classLosses(reading.solution).map(({ priority, loses }) => [priority, count(loses)]);
  if (classes.some(([, losses]) => losses > 0))
    alarms.push(
      `${capitalised(classes.map(([priority, losses], k) => `priority ${priority}${k === 0 ? " loses traffic" : ""} in ${losses}`).join(", "))} of ${all}.`,
    );
  const calm = `With the best rerouting, no ${isShort ? "more " : ""}traffic is lost in ${all}, and the fullest link reaches ${best}.`;
  const sentences = alarms.length > 0 ? [...alarms] : [calm];
  const routers = `With ECMP, ${overloadingEcmp > 0 ? `a link is overloaded in ${overloadingEcmp} of ${all}` : "no link is overloaded"}: ${ecmp}.`;
  return { sentences: [...sentences, routers], alarms: overloadingEcmp > 0 ? [...alarms, routers] : alarms };
}

export function failuresSection(found: Failures, reading: Reading, most: number): Section {
  const { problem, solution, unit } = reading;
  const [lost, traffic, nameOf] = [lossOf(solution), sumOf(solution.rates), namer(problem.nodes)];
  const byClass = classLosses(solution).map(
    (own): Column<Failure> => [`Of priority ${own.priority}`, (failure) => amount(own.lost(failure), unit)],
  );
  const table = tableOf(byHarm(found.failures, solution), most, [
    [HEADINGS[found.of], ({ name }) => name],
    ["Traffic lost", (failure) => amount(lost(failure), unit)],
    ["Share", (failure) => percent(lost(failure) / traffic || 0)],
    ...byClass,
    ["Cut off", ({ cutOff }) => figure(cutOff)],
    ["Utilisation", ({ utilisation }) => usage(utilisation)],
    valueColumn(reading),
    ["With ECMP", ({ ecmpUtilisation }) => usage(ecmpUtilisation)],
    ["Fullest with ECMP", ({ fullestLink: l }) => (l === undefined ? "" : linkName(problem, l, nameOf))],
  ]);
  const offered = problem.sessions.some(({ maxRate = Infinity }) => maxRate === Infinity)
    ? "the intact network's rates"
    : "the full demand";
  const losses = carriesDemands(solution.objective)
    ? "Only traffic that is cut off is lost."
    : `Losses assume that all traffic is then ${routingOf(solution.objective)}.`;
  const key = `${losses} Utilisation is with the best rerouting of what is carried. ECMP splits ${offered} over shortest paths.`;
  return { ...sumUp(found, reading), table, key };
}
