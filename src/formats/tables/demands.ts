// A list of demands.
import { show } from "../../text.js";
import { isQuantity } from "../fields/quantity.js";
import type { CostKind, Draft, DraftDemand } from "../types.js";
import type { CsvList } from "./list.js";
import { readMaxCosts, readPriorities } from "./rules.js";
import { refuseTimes } from "./times.js";

export function readDemandList(list: CsvList, costs?: CostKind): Draft {
  const { source, header, rows } = list;
  list.checkAsked("demand", "maxRate", "alpha", "priority", "maxCost");
  refuseTimes(list);
  const [priorities, maxCosts] = [readPriorities(list), readMaxCosts(list, costs)];
  const [from, to, weight, maxRate, alpha] = (["from", "to", "weight", "maxRate", "alpha"] as const).map((role) =>
    list.column(role),
  );
  const value = list.column("demand") ?? list.column("capacity");
  if (!(value ?? weight ?? maxRate)) {
    const { id, label, priority, maxCost, time } = header.columns;
    const tags = [id, label, priority, maxCost, time, from, to, alpha].map((column) => column?.index);
    const stray = header.row.cells.find(
      (_, i) => !tags.includes(i) && i > (from?.index ?? 0) && rows.every(({ cells }) => isQuantity(cells[i] ?? "")),
    );
    if (stray !== undefined)
      source.fail(
        header.row.line,
        `column ${show(stray)} may hold the demands. If so, add --column demand=HEADING; else remove it.`,
      );
  }
  if (value?.isGuess)
    source.warn(`took the demands from ${show(value.heading)}. If they are elsewhere, add --column demand=HEADING.`);
  else if (value && value.rank >= 2) source.note(`took the demands from ${show(value.heading)}.`);
  const [values, maxRates, weights, alphas] = list.numbers([value, maxRate, weight, alpha], 2);
  const demands = rows.map((row, i): DraftDemand => {
    const amount = values.at(row);
    if (value && amount === undefined)
      source.fail(
        row.line,
        `${show(value.heading)} has no value. Write one, or 0 for no demand; or the file is cut short.`,
      );
    const { id, label } = list.tags(row);
    return {
      source: list.cell(row, from),
      destination: list.cell(row, to),
      value: amount,
      weight: weights.at(row),
      maxRate: maxRates.at(row),
      alpha: alphas.at(row),
      priority: priorities?.[i],
      maxCost: maxCosts?.[i],
      id,
      label,
      where: row.line,
    };
  });
  list.noteIgnored("demands");
  const heading = from?.heading ?? "";
  return {
    demands,
    hasDemandUnit: values.hasUnit() || maxRates.hasUnit(),
    byZone: /zone.?id|taz/i.test(heading) ? true : /node/i.test(heading) ? false : undefined,
  };
}
