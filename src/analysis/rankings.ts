// Failures and upgrades, told in traffic and utilisation.
import { counted } from "../text.js";
import type { Failure, FailureKind, Finding, Upgrades } from "./findings.js";
import { sumOf } from "./totals.js";
import { type Figures, type Reading, verdictOf } from "./verdict.js";
import { amount, figure, percent, type Table, tableOf } from "./words.js";

export interface Ranking {
  sentences: string[];
  table: Table;
}

/** A change of less than this share of the traffic is within what the proofs leave open. */
const noiseOf = ({ gap, rates }: Figures): number => Math.max(1e-5, 3 * gap) * sumOf(rates);

const isOverloaded = ({ utilisation }: Finding): boolean => utilisation > 1 + 1e-5;

/** A column for the objective's own value, where that is neither traffic nor utilisation. */
function valueColumn({ problem, unit }: Reading): { heading: string[]; cell(finding: Finding): string[] } {
  if (problem.objective === "max-min") return { heading: ["Lowest level"], cell: ({ value }) => [amount(value, unit)] };
  if (problem.objective !== "least-cost") return { heading: [], cell: () => [] };
  return {
    heading: ["Cost"],
    cell: ({ status, value }) => [status === "infeasible" ? "does not fit" : figure(value, 5)],
  };
}

/** Those that cut sessions off come first, and then it goes by traffic lost and by utilisation. Ties keep their order. */
export function byHarm(failures: Failure[], base: Figures): Failure[] {
  const noise = noiseOf(base);
  const lost = ({ cutOff, trafficLost }: Failure): number =>
    cutOff > 0 || Math.abs(trafficLost) > noise ? trafficLost : 0;
  const fullness = ({ utilisation }: Failure): number => Math.round(1e4 * utilisation);
  return failures.toSorted(
    (a, b) => Math.sign(b.cutOff) - Math.sign(a.cutOff) || lost(b) - lost(a) || fullness(b) - fullness(a),
  );
}

export function rankingOfFailures(failures: Failure[], of: FailureKind, reading: Reading, most: number): Ranking {
  const { unit, solution } = reading;
  const [noise, traffic, column] = [noiseOf(solution), sumOf(solution.rates), valueColumn(reading)];
  const noun = { links: "link", nodes: "node", risks: "shared-risk" }[of];
  const loses = ({ cutOff, trafficLost }: Failure): boolean => cutOff > 0 || trafficLost > noise;
  const ranked = byHarm(failures, solution);
  const [losing, cutting, overloading] = [loses, ({ cutOff }: Failure) => cutOff > 0, isOverloaded].map(
    (test) => failures.filter(test).length,
  );
  const all = counted(failures.length, `${noun} failure`);
  const fullest = failures.reduce((high, { utilisation }) => Math.max(high, utilisation), 0);
  const sentences = [
    losing > 0
      ? `Traffic is lost in ${losing} of ${all}${cutting > 0 ? `, and sessions are cut off in ${cutting}` : ""}.`
      : `No traffic is lost in ${all}.`,
  ];
  if (overloading > 0)
    sentences.push(`The demand does not fit in ${overloading}: the fullest link would reach ${percent(fullest)}.`);
  else if (losing === 0 && failures.length > 0) sentences.push(`The fullest link reaches ${percent(fullest)}.`);
  const heading = { links: "Link down", nodes: "Node down", risks: "Risk" }[of];
  const table = tableOf(
    [heading, "Traffic lost", "Share", "Cut off", "Utilisation", ...column.heading],
    ranked,
    most,
    (failure) => {
      const { name, cutOff, trafficLost, utilisation } = failure;
      const lost = cutOff > 0 || Math.abs(trafficLost) > noise ? trafficLost : 0;
      return [
        name,
        amount(lost, unit),
        percent(lost / traffic || 0),
        figure(cutOff),
        percent(utilisation),
        ...column.cell(failure),
      ];
    },
  );
  return { sentences, table };
}

export function rankingOfUpgrades(
  { upgrades, together }: Upgrades,
  add: number,
  reading: Reading,
  most: number,
): Ranking {
  const { unit, solution } = reading;
  const helping = upgrades.filter(({ helps }) => helps);
  const [more, column] = [amount(add, unit), valueColumn(reading)];
  const isCarryingAll = solution.objective?.startsWith("least-");
  const sentences = [
    `Adding ${more} helps on ${helping.length > 0 ? `${helping.length} of ${counted(upgrades.length, "link")}` : "no single link"}.`,
  ];
  if (together) sentences.push(`These are full together, and help only if all are upgraded: ${together.name}.`);
  else if (helping.length === 0 && !isCarryingAll && verdictOf(reading).kind === "fits")
    sentences.push(
      "All of the demand is carried already. The objective least-utilisation ranks upgrades by the room that they give.",
    );
  else if (helping.length > 1 && !solution.objective)
    sentences.push("They rank by utility, in which traffic for a session that has little counts for more.");
  const rows = together ? [{ ...together, name: "All of these" }] : helping;
  const headings = isCarryingAll
    ? ["Utilisation", column.heading[0] ?? "Room to grow"]
    : ["Traffic gained", "Share", ...column.heading];
  const table = tableOf(["Best upgrades", ...headings], rows, most, (upgrade) => {
    const { name, trafficGained, utilisation } = upgrade;
    const gained = Math.abs(trafficGained) > noiseOf(solution) ? trafficGained : 0;
    if (!isCarryingAll)
      return [name, amount(gained, unit), percent(gained / sumOf(solution.rates) || 0), ...column.cell(upgrade)];
    const room = isOverloaded(upgrade) ? "none" : percent(Math.max(0, 1 / utilisation - 1));
    return [name, percent(utilisation), column.cell(upgrade)[0] ?? room];
  });
  return { sentences, table };
}
