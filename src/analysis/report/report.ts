// One page that needs no other file, and runs no script.
import { badOption } from "../../errors.js";
import { readProblem } from "../../problem/read.js";
import type { ReadonlyProblem } from "../../problem/types.js";
import type { Solution } from "../../solver/types.js";
import { counted } from "../../text.js";
import { drawMap, LEGEND, type MapOptions } from "../drawing/map.js";
import { type Markup, markup } from "../drawing/markup.js";
import { type Layout, layOut, listNodes } from "../drawing/placement.js";
import type { Failure, FailureKind, Upgrades } from "../findings.js";
import { atFullDemand } from "../growth.js";
import { type Ranking, rankingOfFailures, rankingOfUpgrades } from "../rankings.js";
import { linksTable, sessionsTable } from "../tables.js";
import { type Reading, readingOf, verdictOf } from "../verdict.js";
import { figure, type Table, type Unit } from "../words.js";
import { compareWithEcmp } from "./comparison.js";
import { STYLE } from "./style.js";

export interface ReportOptions {
  title?: string;
  /** As `readNetwork` gives them. */
  unit?: Unit;
  warnings?: string[];
  /** From `solveFailures`, by what failed. */
  failures?: Partial<Record<FailureKind, Failure[]>>;
  /** The result of `rankUpgrades`, with the capacity that it added. */
  upgrades?: Upgrades & { base: Solution; add: number };
  /** For the solves that the report itself makes: milliseconds for each. */
  timeLimit?: number;
}

/** The rows in view. */
const FEW = 10;
/** The rows in the table that opens below them. */
const MANY = 2000;

/** The drawing's units in a pixel, across the page. */
const WHOLE_PIXEL = 1.1;
/** The same across half of it, or a phone. */
const HALF_PIXEL = 2.3;

const GOALS = {
  utility: "Rates and routes are those of greatest total utility.",
  "max-min": "Rates are max-min fair.",
  "least-utilisation": "Routes keep the fullest link as low as can be.",
  "least-cost": "Routes are those of least total cost.",
};

function tableMarkup({ headings, rows, more }: Table): Markup {
  const body = rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`);
  return markup`<div class="scroll"><table><thead><tr>${headings.map((heading) => markup`<th>${heading}</th>`)}</tr></thead>
<tbody>${body}</tbody></table></div>${more > 0 && markup`<p class="faint">… and ${figure(more)} more.</p>`}`;
}

function foldedTable(tableOf: (most: number) => Table): Markup {
  const few = tableOf(FEW);
  if (few.more === 0) return markup`${few.rows.length > 0 && tableMarkup(few)}`;
  const many = tableOf(MANY);
  const summary = many.more > 0 ? `The first ${figure(MANY)}` : `All ${figure(many.rows.length)}`;
  return markup`${tableMarkup({ ...few, more: 0 })}<details><summary>${summary}</summary>${tableMarkup(many)}</details>`;
}

const paragraphs = (sentences: string[]): Markup[] => sentences.map((sentence) => markup`<p>${sentence}</p>`);

function rankingSection(heading: string, rank: (most: number) => Ranking): Markup {
  return markup`<h2>${heading}</h2>${paragraphs(rank(0).sentences)}${foldedTable((most) => rank(most).table)}`;
}

function mapFigure(problem: ReadonlyProblem, layout: Layout, caption: string, options: MapOptions): Markup {
  return markup`<figure><svg viewBox="0 0 ${layout.width} ${layout.height}" role="img" aria-label="${caption}">${drawMap(problem, layout, options)}</svg>
<figcaption>${caption}</figcaption></figure>`;
}

async function upgradesSection(upgrades: NonNullable<ReportOptions["upgrades"]>, own: Reading): Promise<Markup> {
  const isOther = upgrades.base.objective === "least-utilisation" && own.solution.objective !== "least-utilisation";
  const reading = isOther ? await readingOf(atFullDemand(own.problem), upgrades.base, { unit: own.unit }) : own;
  return rankingSection("Best upgrades", (most) => rankingOfUpgrades(upgrades, upgrades.add, reading, most));
}

/** The page's HTML: the verdict, a map, ECMP beside the optimum, any failures and upgrades that are given, and the tables. */
export async function writeReport(
  problem: ReadonlyProblem,
  solution: Solution,
  options: ReportOptions = {},
): Promise<string> {
  const { title = "Network report", unit, warnings = [], failures = {}, upgrades, timeLimit } = options;
  const { links, sessions } = readProblem(problem).model.shape;
  if (solution?.rates?.length !== sessions || solution.loads?.length !== links)
    badOption("solution", "must be what a solve of this problem returned, with its rates and loads.");
  const reading = await readingOf(problem, solution, { unit, timeLimit });
  const { kind, headline, details, proof } = verdictOf(reading);
  const { ecmp, best, sentences } = await compareWithEcmp(reading, timeLimit);
  const layout = layOut(problem);
  const map = (caption: string, loads: Float64Array, pixel: number): Markup | undefined =>
    layout && mapFigure(problem, layout, caption, { loads, unit, pixel });
  const caption =
    "Load on each link. A line's width shows its capacity, and each half the traffic that leaves the nearer node.";
  const [wide, narrow] = [WHOLE_PIXEL, HALF_PIXEL].map((pixel) => map(caption, solution.loads, pixel));
  const legend = layout && markup`<p class="legend">${LEGEND}</p>`;
  const size = [counted(listNodes(problem).nodes.length, "node"), counted(links, "link"), counted(sessions, "session")];
  const failureSections = Object.entries(failures).map(([of, list]) =>
    rankingSection(`Worst failures of ${of === "risks" ? "shared risks" : of}`, (most) =>
      rankingOfFailures(list, of as FailureKind, reading, most),
    ),
  );
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,"><title>${title}</title><style>${STYLE}</style></head><body>
<header><h1>${title}</h1><p>${size.join(", ")}. ${GOALS[problem.objective ?? "utility"]}</p></header>
<section class="verdict ${kind}"><p><strong>${headline}</strong></p>${paragraphs(details)}</section>
${warnings.map((warning) => markup`<p class="warning">Check the input: ${warning}</p>`)}
${layout ? markup`<div class="wide">${wide}</div><div class="narrow">${narrow}</div>` : markup`<p>The network is too large to draw.</p>`}${legend}
<h2>ECMP beside the optimum</h2>${paragraphs(sentences)}
<div class="pair">${map("ECMP, by link cost", ecmp, HALF_PIXEL)}${map("Routed for least utilisation", best, HALF_PIXEL)}</div>${legend}
${failureSections}
${upgrades && (await upgradesSection(upgrades, reading))}
<h2>Sessions</h2>${foldedTable((most) => sessionsTable(reading, most, most === MANY))}
<h2>Links</h2>${foldedTable((most) => linksTable(reading, most, ["With ECMP", ecmp]))}
<h2>Proof</h2><p class="faint">${proof}</p>
</body></html>
`.text;
}
