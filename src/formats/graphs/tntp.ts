// TNTP's _net and _trips files.
import { MAX_ITEMS } from "../../problem/checks.js";
import { counted, show } from "../../text.js";
import type { Source } from "../source.js";
import type { Draft, DraftDemand, DraftLink } from "../types.js";

type Metadata = Map<string, { text: string; line: number }>;
type Line = [text: string, line: number];

export function readTntp(source: Source): Draft {
  const metadata: Metadata = new Map();
  const body: Line[] = [];
  let inBody = false;
  for (const [index, raw] of source.text.split("\n").entries()) {
    const comment = raw.indexOf("~");
    const text = (comment < 0 ? raw : raw.slice(0, comment)).trim();
    if (text === "") continue;
    if (inBody) {
      body.push([text, index + 1]);
      continue;
    }
    const [, key, value] =
      /^<([^>]*)>(.*)/s.exec(text) ??
      source.fail(index + 1, `expected "<KEY> value" or <END OF METADATA>, but found ${show(text)}.`);
    metadata.set(key.trim().toUpperCase(), { text: value.trim(), line: index + 1 });
    inBody = metadata.has("END OF METADATA");
  }
  if (!inBody) source.fail(source.lastLine, "has no <END OF METADATA>. The file is cut short: get the whole file.");
  const isTrips =
    !metadata.has("NUMBER OF LINKS") && (metadata.has("TOTAL OD FLOW") || /^origin/i.test(body[0]?.[0] ?? ""));
  return isTrips ? readTrips(source, metadata, body) : readNet(source, metadata, body);
}

function countOf(source: Source, metadata: Metadata, key: string): number | undefined {
  const entry = metadata.get(key);
  const count = entry && source.whole(entry.text, entry.line, `<${key}>`);
  if (count !== undefined && count > MAX_ITEMS)
    source.fail(entry?.line, `<${key}> is ${count}; the limit is ${MAX_ITEMS}.`);
  return count;
}

function numberedFromOne(source: Source, text: string, line: number, what: string, most: number | undefined): number {
  const id = source.whole(text, line, what);
  if (id >= 1 && id <= (most ?? MAX_ITEMS)) return id;
  source.fail(line, `${what} ${id} is outside 1 to ${most ?? MAX_ITEMS}. Correct it, or the count in the metadata.`);
}

function readNet(source: Source, metadata: Metadata, body: Line[]): Draft {
  const [nodeCount, linkCount, firstThrough = 1] = ["NUMBER OF NODES", "NUMBER OF LINKS", "FIRST THRU NODE"].map(
    (key) => countOf(source, metadata, key),
  );
  const fieldsOf = (text: string): string[] => text.replace(/;$/, "").trim().split(/\s+/);
  const least = Math.max(3, Math.min(5, body.length > 0 ? fieldsOf(body[0][0]).length : 0));
  let highest = 0;
  const links = body.map(([text, line]): DraftLink => {
    const fields = fieldsOf(text);
    if (fields.length < least)
      source.fail(line, `has only ${counted(fields.length, "field")}. Mend the row, or get the whole file.`);
    const [from, to] = [0, 1].map((i) => numberedFromOne(source, fields[i], line, "node", nodeCount));
    highest = Math.max(highest, from, to);
    return { from, to, capacity: source.number(fields[2], line, "capacity"), directed: true, where: line };
  });
  if (linkCount !== undefined && linkCount !== links.length) {
    const reason = `<NUMBER OF LINKS> is ${linkCount}, but ${links.length} follow. Correct the count, or get the whole file.`;
    source.fail(metadata.get("NUMBER OF LINKS")?.line, reason);
  }
  const nodes = Array.from({ length: nodeCount ?? highest }, (_, n) => ({
    id: n + 1,
    ...(n + 1 < firstThrough && { transit: false }),
    where: 1,
  }));
  return { nodes, links };
}

function readTrips(source: Source, metadata: Metadata, body: Line[]): Draft {
  const zones = countOf(source, metadata, "NUMBER OF ZONES");
  const demands: DraftDemand[] = [];
  let origin: number | undefined;
  let total = 0;
  for (const [text, line] of body) {
    if (/^origin/i.test(text)) {
      origin = numberedFromOne(source, text.slice(6).trim(), line, "origin", zones);
      continue;
    }
    if (origin === undefined) source.fail(line, `expected "Origin" and a zone, but found ${show(text)}.`);
    for (const entry of text.split(";")) {
      const colon = entry.indexOf(":");
      if (colon < 0 && entry.trim() === "") continue;
      if (colon < 0)
        source.fail(
          line,
          `expected "destination : flow;", but found ${show(entry.trim())}. Mend it, or get the whole file.`,
        );
      const destination = numberedFromOne(source, entry.slice(0, colon).trim(), line, "destination", zones);
      const value = source.number(entry.slice(colon + 1).trim(), line, "flow");
      demands.push({ source: origin, destination, value, where: line });
      total += value;
    }
  }
  checkTotal(source, metadata, total, body);
  return { demands };
}

/** The stated total is the only sign that a file was cut between two lines. */
function checkTotal(source: Source, metadata: Metadata, total: number, body: Line[]): void {
  const entry = metadata.get("TOTAL OD FLOW");
  if (!entry) {
    const [last, line] = body[body.length - 1];
    if (last.includes(":") && !last.endsWith(";"))
      source.fail(line, 'the last entry has no ";". Add it, or get the whole file.');
    return;
  }
  const stated = source.number(entry.text, entry.line, "<TOTAL OD FLOW>");
  // It is trusted to half of its last digit, and to the rounding noise of a long sum.
  const [, decimals = "", exponent = "0"] = /(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(entry.text) ?? [];
  if (Math.abs(total - stated) <= 0.5 * 10 ** (Number(exponent) - decimals.length) + 1e-7 * stated) return;
  const reason = `<TOTAL OD FLOW> is ${stated}, but the entries sum to ${Number(total.toPrecision(12))}.`;
  source.fail(entry.line, `${reason} Get the whole file, or correct or remove this line.`);
}
