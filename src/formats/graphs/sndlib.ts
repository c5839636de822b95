// SNDlib's native format, and the rules that it shares with SNDlib XML.
import { show } from "../../text.js";
import { haveReverses } from "../fields/direction.js";
import { statedFactor } from "../fields/units.js";
import type { Source } from "../text/source.js";
import type { Draft, DraftLink } from "../types.js";
import { Tokens } from "./tokens.js";

/** The pre-installed capacity, else the largest module that could be bought. */
export function sndlibCapacity(
  source: Source,
  installed: number,
  modules: number[],
): Pick<DraftLink, "capacity" | "isModule"> {
  if (installed !== 0 || modules.length === 0) return { capacity: installed || undefined };
  source.tally("used the largest module as the capacity of # with none pre-installed.", "link");
  return { capacity: modules.reduce((a, b) => Math.max(a, b)), isModule: true };
}

/** The file does not give direction. If it lists every link's reverse too, its links are directed. */
export function settleDirection(source: Source, links: DraftLink[]): void {
  if (!haveReverses(links)) return;
  for (const link of links) link.directed = true;
  source.note("lists every link in both directions, so its links were read as directed.");
}

/** Converts the capacities and the demands by the unit that the file states for both. */
export function applyUnit(source: Source, draft: Draft, unit: string | undefined): Draft {
  const factor = unit === undefined ? undefined : statedFactor(unit);
  if (!factor) return draft;
  for (const link of draft.links ?? []) link.capacity &&= link.capacity * factor;
  for (const demand of draft.demands ?? []) demand.value &&= demand.value * factor;
  if (factor !== 1) source.note(`converted its values from ${show(unit)} to bit/s.`);
  return { ...draft, hasCapacityUnit: true, hasDemandUnit: true, unitFactor: factor };
}

export const HOP_LIMITS = "ignored the hop limit of #.";
export const ADMISSIBLE = "ignored the admissible paths of #: any path may be used.";

export function readSndlib(source: Source): Draft {
  const tokens = new Tokens(source, /[#?][^\n]*|[()]|[^\s()#]+/, /^[#?]/);
  const draft: Draft = {};
  const entries = <Entry>(read: () => Entry): Entry[] => {
    const list: Entry[] = [];
    while (!tokens.accept(")")) list.push(read());
    return list;
  };
  const word = (what: string): string => {
    const token = tokens.take(what);
    if (token === "(" || token === ")")
      source.fail(tokens.line, `expected ${what}, but found "${token}". Mend this entry.`);
    return token;
  };
  const heading = (what: string): { id: string; where: number; from: string; to: string } => {
    const id = word(`a ${what} or ")"`);
    const where = tokens.line;
    tokens.expect("(");
    const [from, to] = [word("its source"), word("its target")];
    tokens.expect(")");
    return { id, where, from, to };
  };

  let unit: string | undefined;
  const seen = new Set<string>();
  while (tokens.peek() !== undefined) {
    const section = word("a section name").toUpperCase();
    if (seen.has(section)) source.fail(tokens.line, `section ${show(section)} appears twice. Merge the two.`);
    seen.add(section);
    tokens.expect("(");
    if (section === "NODES") {
      draft.nodes = entries(() => {
        const node = { id: word('a node or ")"'), where: tokens.line };
        if (!tokens.accept("(")) return node;
        const [x, y] = [tokens.number("longitude"), tokens.number("latitude")];
        tokens.expect(")");
        return { ...node, x, y };
      });
    } else if (section === "LINKS") {
      draft.links = entries(() => {
        const link = heading("link");
        const installed = tokens.number("pre-installed capacity");
        for (const what of ["capacity cost", "routing cost", "setup cost"]) tokens.number(what);
        tokens.expect("(");
        const modules = entries(() => [tokens.number("module capacity"), tokens.number("module cost")][0]);
        return { ...link, ...sndlibCapacity(source, installed, modules), directed: false };
      });
      settleDirection(source, draft.links);
    } else if (section === "DEMANDS") {
      draft.demands = entries(() => {
        const { id, where, from, to } = heading("demand");
        const value = tokens.number("routing unit") * tokens.number("demand value");
        const limit = word("the hop limit");
        if (limit.toUpperCase() !== "UNLIMITED" && source.whole(limit, tokens.line, "hop limit") > 0)
          source.tally(HOP_LIMITS, "demand");
        return { id, source: from, destination: to, value, where };
      });
    } else if (section === "META") unit = readUnit(tokens);
    else if (section === "ADMISSIBLE_PATHS") source.tally(ADMISSIBLE, "demand", skipNested(source, tokens));
    else
      source.fail(
        tokens.line,
        `${show(section)} is not a section. They are META, NODES, LINKS, DEMANDS and ADMISSIBLE_PATHS.`,
      );
  }
  return applyUnit(source, draft, unit);
}

/** The values of META are free text, with parentheses that need not balance, so it is read by lines. */
function readUnit(tokens: Tokens): string | undefined {
  let unit: string | undefined;
  for (let line = tokens.take('")" to close META'); line !== ")"; line = tokens.take('")" to close META')) {
    while (tokens.lineGoesOn) line += tokens.take("");
    unit ??= /^unit=(.+)/i.exec(line)?.[1];
  }
  return unit;
}

/** Skips to the end of a section, and returns how many bracketed entries it has. */
function skipNested(source: Source, tokens: Tokens): number {
  let entries = 0;
  for (let depth = 1; depth > 0; ) {
    const token = tokens.take('")"');
    if (token === "(" && ++depth === 2) entries++;
    if (token === ")") depth--;
    source.refuseDepth(tokens.line, depth);
  }
  return entries;
}
