// Upgrades, told in traffic and utilisation.
import { carriesDemands } from "../../problem/objective.js";
import { counted } from "../../text.js";
import type { Upgrades } from "../findings.js";
import { sumOf } from "../totals.js";
import { type Reading, verdictOf } from "../verdict.js";
import { amount, percent, routingOf, type Section, tableOf, usage } from "../words.js";
import { isOverloaded, notable, valueColumn } from "./columns.js";

export function upgradesSection(
  { upgrades, together, add }: Upgrades & { add: number },
  reading: Reading,
  most: number,
): Section {
  const { unit, solution } = reading;
  const helping = upgrades.filter(({ helps }) => helps);
  const [more, column, traffic] = [amount(add, unit), valueColumn(reading), sumOf(solution.rates)];
  const isCarryingAll = carriesDemands(solution.objective);
  const sentences = [
    `Adding ${more} helps on ${helping.length > 0 ? `${helping.length} of ${counted(upgrades.length, "link")}` : "no single link"}.`,
  ];
  if (together) sentences.push(`These are full together, and help only if all are upgraded: ${together.name}.`);
  else if (helping.length === 0 && !isCarryingAll && verdictOf(reading).kind === "fits")
    sentences.push(
      "All of the demand is carried already. The objective least-utilisation ranks upgrades by the room that they give.",
    );
  else if (helping.length > 1 && !isCarryingAll)
    sentences.push("They rank by the objective, in which traffic for a session that has little counts for more.");
  const rows = together ? [{ ...together, name: "All of these" }] : helping;
  const headings = isCarryingAll
    ? ["Utilisation", column.heading[0] ?? "Room to grow"]
    : ["Traffic gained", "Share", ...column.heading];
  const table = tableOf(["Best upgrades", ...headings], rows, most, (upgrade) => {
    const { name, trafficGained, utilisation } = upgrade;
    const gained = notable(trafficGained, solution, traffic);
    if (!isCarryingAll) return [name, amount(gained, unit), percent(gained / traffic || 0), ...column.cell(upgrade)];
    const room = isOverloaded(upgrade) ? "none" : percent(Math.max(0, 1 / utilisation - 1));
    return [name, usage(utilisation), column.cell(upgrade)[0] ?? room];
  });
  const least = solution.objective === "least-cost" ? " Utilisation is the least that any routing has." : "";
  return {
    sentences,
    alarms: [],
    table,
    key: `Each row assumes no failure, and all traffic ${routingOf(solution.objective)}.${least}`,
  };
}
