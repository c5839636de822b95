// A list of links, with GMNS's lanes and AequilibraE's capacities by direction.
import { show } from "../../text.js";
import { readRisks, takeCosts, takeUpgradeCosts, type Values } from "../fields/extras.js";
import type { Draft, DraftLink } from "../types.js";
import { ASKED, type Column, listHeadings } from "./header.js";
import type { CsvList } from "./list.js";
import type { Row } from "./rows.js";

function flagOf(list: CsvList, row: Row, column: Column, blank: boolean): boolean {
  const text = list.cell(row, column);
  if (/^(true|yes|y|1(\.0)?|false|no|n|0(\.0)?)$/i.test(text)) return /^[ty1]/i.test(text);
  if (text !== "") list.source.fail(row.line, `${show(column.heading)} is ${show(text)}. Write true or false.`);
  list.source.tally(`read # with a blank ${show(column.heading)} as one-way.`, "link");
  return blank;
}

/** Which ways each row runs: 1 forwards, −1 backwards, 0 both. Nothing if no column says. */
function waysOf(list: CsvList, isRoad: boolean): ((row: Row) => number) | undefined {
  const [directed, bidirectional] = [
    list.column("directed"),
    list.header.columns.directed ? undefined : list.column("bidirectional"),
  ];
  if (directed) return (row) => Number(flagOf(list, row, directed, true));
  if (bidirectional) return (row) => Number(!flagOf(list, row, bidirectional, false));
  const { direction } = list.header.columns;
  const isCoded =
    direction &&
    (isRoad || direction.rank === 0) &&
    list.rows.every((row) => /^(-?1|0)$/.test(list.cell(row, direction)));
  return isCoded ? (row) => Number(list.cell(row, list.column("direction"))) : undefined;
}

/** The column of lanes, if the capacity is that of one lane. */
function lanesOf(list: CsvList, capacity: Column): Column | undefined {
  const { lanes, from } = list.header.columns;
  if (!lanes) return undefined;
  if (
    lanes.rank === ASKED ||
    (/^from.?node.?id$/i.test(from?.heading ?? "") && !/total/i.test(capacity.heading)) ||
    /lane|phpl/i.test(capacity.heading)
  ) {
    list.source.note(`multiplied each capacity by ${show(lanes.heading)}.`);
    return list.column("lanes");
  }
  list.source.warn(
    `took ${show(capacity.heading)} for the whole link's. If it is for each lane, add --column lanes=${lanes.heading}.`,
  );
  return undefined;
}

export function readLinkList(list: CsvList): Draft {
  const { source, header, rows, options } = list;
  list.checkAsked("capacity", "cost", "upgradeCost", "risks", "lanes");
  const [from, to, capacity, back] = (["from", "to", "capacity", "capacityBack"] as const).map((role) =>
    list.column(role),
  );
  if (!capacity && options.defaultCapacity === undefined) {
    const remedy = "Name the column with --column capacity=HEADING, or set one for all with --default-capacity C.";
    source.fail(header.row.line, `no capacity is given by any of the headings ${listHeadings(header.row)}. ${remedy}`);
  }
  const [forwards, backwards, lanes] = list.numbers([capacity, back, capacity && lanesOf(list, capacity)], 2);
  const wayOf = waysOf(list, Boolean(back) || /^a.?node$/i.test(from?.heading ?? ""));
  const [cost, risks] = [list.column("cost", true) ?? list.column("weight", true), list.column("risks", true)];
  const links: DraftLink[] = [];
  const origins: Row[] = [];
  for (const row of rows) {
    const [a, b, own] = [list.cell(row, from), list.cell(row, to), forwards.at(row)];
    const way = wayOf?.(row) ?? (back ? 0 : 1);
    const { id, label } = list.tags(row);
    const add = (start: string, end: string, each: number | undefined, directed: boolean): void => {
      const link = {
        from: start,
        to: end,
        capacity: each && each * (lanes.at(row) ?? 1),
        directed,
        id,
        label,
        risks: readRisks(list.cell(row, risks)),
        where: row.line,
      };
      links.push(link);
      origins.push(row);
    };
    if (way >= 0) add(a, b, own, way === 1 || Boolean(back));
    if (way < 0 || (way === 0 && back)) add(b, a, back ? backwards.at(row) : own, true);
  }
  const valuesOf = (column: Column): Values => ({
    name: column.heading,
    values: origins.map((row) => list.cell(row, column)),
    style: list.styleOf([capacity, column]),
  });
  const price = list.column("upgradeCost");
  if (cost) takeCosts(source, links, valuesOf(cost), options);
  if (price) takeUpgradeCosts(source, links, valuesOf(price), options, forwards.factor());
  if (capacity?.isGuess && !forwards.hasUnit())
    source.warn(
      `took the capacities from ${show(capacity.heading)}. If they are elsewhere, add --column capacity=HEADING.`,
    );
  list.noteIgnored();
  return { links, hasCapacityUnit: forwards.hasUnit(), hasNoDirection: !wayOf };
}
