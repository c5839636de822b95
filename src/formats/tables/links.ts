// A list of links, with their directions, counts of lanes or circuits, and capacities by direction.
import { show } from "../../text.js";
import { areListedBothWays, readWays, type Way } from "../fields/direction.js";
import { readRisks, takeCosts, takeUpgradeCosts, type Values } from "../fields/extras.js";
import type { Draft, DraftLink } from "../types.js";
import { ASKED, type Column, listHeadings } from "./header.js";
import type { CsvList } from "./list.js";
import type { Row } from "./rows.js";

/** Which way each row runs. Nothing if no column says. */
function waysOf(list: CsvList, isRoad: boolean): Way[] | undefined {
  const { source, rows } = list;
  const { from, to } = list.header.columns;
  for (const role of ["directed", "bidirectional", "direction"] as const) {
    const column = list.header.columns[role];
    if (!column) continue;
    const texts = rows.map((row) => list.cell(row, column));
    const ways = readWays(source, {
      ...column,
      name: column.heading,
      texts,
      whereOf: (i) => rows[i].line,
      isCoded: isRoad,
    });
    if (ways || column.rank < 2) list.column(role, column.rank >= 1);
    if (!ways) continue;
    // OpenStreetMap leaves the flag of a two-way street blank.
    const blank = role === "directed" && column.rank >= 1 ? 0 : 1;
    const blanks = ways.filter((way) => way === undefined).length;
    source.tally(`read # with a blank ${show(column.heading)} as ${blank ? "one" : "two"}-way.`, "link", blanks);
    const whole = ways.map((way) => way ?? blank);
    const ends = rows.map((row) => ({ from: list.cell(row, from), to: list.cell(row, to) }));
    if (!areListedBothWays(column, ends, whole)) return whole;
    source.note("lists each two-way link in both directions, so each row is one of them.");
    return whole.map((way) => way || 1);
  }
  return undefined;
}

/** The column of lanes or circuits, if the capacity is that of one. */
function lanesOf(list: CsvList, capacity: Column): Column | undefined {
  const { from } = list.header.columns;
  const lanes = list.column("lanes", true);
  if (!lanes) return undefined;
  const isGmns = lanes.rank < 1 && /^from.?node.?id$/i.test(from?.heading ?? "") && !/total/i.test(capacity.heading);
  if (lanes.rank === ASKED || isGmns || /lane|phpl|(per|\/).?(circuit|member)|each/i.test(capacity.heading)) {
    list.source.note(`multiplied each capacity by ${show(lanes.heading)}.`);
    return list.column("lanes");
  }
  if (list.rows.some((row) => !/^(1(\.0)?)?$/.test(list.cell(row, lanes))))
    list.source.warn(
      `took ${show(capacity.heading)} for the whole link's. If it is for each of ${show(lanes.heading)}, add --column lanes=${lanes.heading}.`,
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
  const ways = waysOf(list, Boolean(back) || /^a.?node$/i.test(from?.heading ?? ""));
  const [cost, risks] = [list.column("cost", true) ?? list.column("weight", true), list.column("risks", true)];
  const costBack = cost && (back || ways) ? list.column("costBack", true) : undefined;
  const links: DraftLink[] = [];
  const origins: [Row, isBack: boolean][] = [];
  for (const [i, row] of rows.entries()) {
    const [a, b] = [list.cell(row, from), list.cell(row, to)];
    const way = ways?.[i] ?? (back ? 0 : 1);
    const isTwoLinks = Boolean(back ?? costBack);
    const { id, label } = list.tags(row);
    const add = (isBack: boolean, each: number | undefined): void => {
      // pgRouting marks a direction that is closed with a negative number.
      if (back && each !== undefined && each < 0) {
        source.tally("left out # with a negative capacity.", "direction");
        return;
      }
      links.push({
        from: isBack ? b : a,
        to: isBack ? a : b,
        capacity: each && each * (lanes.at(row) ?? 1),
        directed: way !== 0 || isTwoLinks,
        id,
        label,
        risks: readRisks(list.cell(row, risks)),
        where: row.line,
      });
      origins.push([row, isBack]);
    };
    if (way >= 0) add(false, forwards.at(row));
    if (way < 0 || (way === 0 && isTwoLinks)) add(true, (back ? backwards : forwards).at(row));
  }
  const valuesOf = (column: Column, backColumn = column): Values => ({
    name: column.heading,
    values: origins.map(([row, isBack]) => list.cell(row, isBack ? backColumn : column)),
    style: list.styleOf([capacity, column]),
  });
  const price = list.column("upgradeCost");
  if (cost) takeCosts(source, links, valuesOf(cost, costBack), options);
  if (cost?.rival && options.required?.includes("cost"))
    source.warn(
      `took the costs from ${show(cost.heading)}, not ${show(cost.rival.heading)}. Choose with --column cost=HEADING.`,
    );
  if (price) takeUpgradeCosts(source, links, valuesOf(price), options, forwards.factor());
  if (capacity?.isGuess && !forwards.hasUnit())
    source.warn(
      `took the capacities from ${show(capacity.heading)}. If they are elsewhere, add --column capacity=HEADING.`,
    );
  list.noteIgnored("links");
  return { links, hasCapacityUnit: forwards.hasUnit() || backwards.hasUnit(), hasNoDirection: !ways && !back };
}
