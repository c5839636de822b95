// Finds a table's heading row, and what its columns mean.
import { show } from "../../text.js";
import { unitFactor } from "../quantity.js";
import type { Source } from "../source.js";
import type { Row } from "./rows.js";

/** Each role's headings, in groups from the surest down. Two columns from the same group are ambiguous. */
const HEADINGS = {
  from: ["source from src origin", "tail start init a u s o node1 1 ingress"],
  to: ["destination target to dst dest", "head end term sink b z v t d node2 2 egress"],
  capacity: ["capacity", "bandwidth bw cap linkspeedraw", "speed linkspeed"],
  value: ["demand demandvalue", "traffic volume trips flow", "value amount rate mbps gbps"],
  weight: ["weight"],
  maxRate: ["maxrate", "limit ratelimit"],
  alpha: ["alpha"],
  directed: ["directed"],
  bidirectional: ["undirected bidirectional"],
  id: ["id", "link edge session"],
  label: ["label", "name"],
};

export type Role = keyof typeof HEADINGS;

export interface Column {
  index: number;
  heading: string;
  /** Bits a second in the unit that the heading names. */
  factor?: number;
}

export interface Header {
  row: Row;
  columns: Partial<Record<Role, Column>>;
  /** Headings that two columns could fill. */
  clash?: [Column, Column];
}

const ROLES = new Map(
  Object.entries(HEADINGS).flatMap(([role, groups]) =>
    groups.flatMap((group, rank) => group.split(" ").map((word) => [word, { role: role as Role, rank }] as const)),
  ),
);

const FILLERS = /^(node|router|site|zone|link|edge|id|name|city)$/;

function meaningOf(heading: string): { role: Role; rank: number; factor?: number } | undefined {
  const text = heading.slice(0, 80).normalize("NFKC");
  const unit = /(?:[([]\s*(?:in )?([^()[\]]*)[)\]]|[\s_](?:in[\s_])?([kmgt]?(?:bps|b(?:it|yte)?s?\/s|bit)))$/i.exec(
    text,
  );
  const factor = unit ? unitFactor(unit[1] ?? unit[2]) : /^[mg]bps$/i.test(text) ? unitFactor(text) : Number.NaN;
  const name = text.slice(0, unit?.index).replace(/([a-z])([A-Z])/g, "$1 $2");
  const words = name.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
  const exact = ROLES.get(words.join(""));
  // "Source node" and "link_capacity" count too, but give way to a plain "source" or "capacity".
  const loose = exact ? undefined : ROLES.get(words.filter((word) => !FILLERS.test(word)).join(""));
  const found = exact ?? (loose && { ...loose, rank: loose.rank + (words.some((word) => word === "id") ? 0.25 : 0.5) });
  if (found) return { ...found, factor: factor || undefined };
  return /^(link|edge|session|demand)id$/.test(words.join("")) ? { role: "id", rank: 0.5 } : undefined;
}

function headerOf(row: Row): Header | undefined {
  const header: Header = { row, columns: {} };
  const best = new Map<Role, { rank: number; rival?: Column }>();
  row.cells.forEach((heading, index) => {
    // A number is data, never a heading.
    const meaning = /^\d+$/.test(heading) ? undefined : meaningOf(heading);
    if (!meaning) return;
    const { role, rank, factor } = meaning;
    const held = best.get(role);
    if (held?.rank === rank) held.rival = { index, heading };
    if (held && held.rank <= rank) return;
    best.set(role, { rank });
    header.columns[role] = { index, heading, factor };
  });
  const { from, to, capacity, value, weight, maxRate } = header.columns;
  if (!from || !to) return undefined;
  // Letters such as A and B head a matrix, or are data, unless a named column stands beside them.
  if (
    from.heading.length === 1 &&
    !(capacity ?? value ?? weight ?? maxRate) &&
    !/^(u,v|s,t|o,d)$/i.test(`${row.cells}`)
  )
    return undefined;
  for (const [role, { rival }] of best) {
    if (rival && role !== "id" && role !== "label") header.clash = [header.columns[role] as Column, rival];
  }
  return header;
}

export function findHeader(rows: Row[]): Header | undefined {
  for (const row of rows) {
    const header = headerOf(row);
    if (header) return header;
  }
  return undefined;
}

export function refuseClash(source: Source, { clash, row }: Header): void {
  if (!clash) return;
  const [a, b] = clash.map(({ heading, index }) => `${show(heading)} (column ${index + 1})`);
  source.fail(row.line, `${a} and ${b} could mean the same. Rename or remove one.`);
}
