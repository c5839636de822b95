// One page that needs no other file, and runs no script.
import { version } from "../../../package.json";
import { badOption } from "../../errors.js";
import { readProblem } from "../../problem/read.js";
import { withLists } from "../../problem/rows.js";
import type { ProblemInput, ReadonlyProblem } from "../../problem/types.js";
import type { Solution } from "../../solver/types.js";
import { counted } from "../../text.js";
import { drawMap, LEGEND, type MapOptions } from "../drawing/map.js";
import { type Markup, markup } from "../drawing/markup.js";
import { type Layout, layOut, listNodes } from "../drawing/placement.js";
import { ecmpOf, offeredRates } from "../ecmp.js";
import type { Failure, Failures } from "../findings.js";
import { atFullDemand } from "../growth.js";
import { classesSection } from "../sections/classes.js";
import { failuresSection } from "../sections/failures.js";
import { planSection } from "../sections/plan.js";
import { upgradesSection } from "../sections/upgrades.js";
import { linksTable, sessionsTable } from "../tables.js";
import { type Reading, readingOf, shortSessions, verdictOf } from "../verdict.js";
import { routingOf } from "../words.js";
import { basisPart } from "./basis.js";
import { compareWithEcmp } from "./comparison.js";
import { type ReportOptions, readStudies } from "./options.js";
import { foldedTable, MANY, type Part, paragraphs, partOf } from "./parts.js";
import { STYLE } from "./style.js";

/** A plan is of use only whole, so this many of its rows are in view. */
const PLAN_ROWS = 100;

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

function mapFigure(problem: ReadonlyProblem, layout: Layout, caption: string, options: MapOptions): Markup {
  return markup`<figure><svg viewBox="0 0 ${layout.width} ${layout.height}" role="img" aria-label="${caption}">${drawMap(problem, layout, options)}</svg>
<figcaption>${caption}</figcaption></figure>`;
}

async function upgradesPart(upgrades: NonNullable<ReportOptions["upgrades"]>, own: Reading): Promise<Part> {
  const isOther = upgrades.base.objective === "least-utilisation" && own.solution.objective !== "least-utilisation";
  const reading = isOther ? await readingOf(atFullDemand(own.problem), upgrades.base, { unit: own.unit }) : own;
  return partOf("Best upgrades", (most) => upgradesSection(upgrades, reading, most));
}

/** Failures that were stored without ECMP's figures get them here. */
function failuresPart({ of, failures }: Failures, reading: Reading): Part {
  const { model } = readProblem(reading.problem);
  const offered = offeredRates(model.maxRate, reading.solution.rates);
  const withEcmp = (failure: Failure): Failure => {
    const capacity = model.capacity.map((own, l) => (failure.links.includes(l) ? 0 : own));
    const { utilisation, fullestLink } = ecmpOf({ ...model, capacity }, offered);
    return { ...failure, ecmpUtilisation: utilisation, fullestLink };
  };
  const found = { of, failures: failures.map((own) => (own.ecmpUtilisation === undefined ? withEcmp(own) : own)) };
  const heading = `Worst failures of ${of === "risks" ? "shared risks" : of}`;
  return partOf(heading, (most) => failuresSection(found, reading, most));
}

export async function composeReport(
  problem: ReadonlyProblem,
  solution: Solution,
  options: ReportOptions,
): Promise<{ page: string; headline: string }> {
  const { links, sessions } = readProblem(problem).model.shape;
  const { title = "Network report", unit = problem.unit, warnings = [], upgrades, plan, timeLimit } = options;
  if (solution?.rates?.length !== sessions || solution.loads?.length !== links)
    badOption("solution", "must be what a solve of this problem returned, with its rates and loads.");
  const studies = readStudies(options);
  const reading = await readingOf(problem, solution, { unit, timeLimit });
  const comparison = await compareWithEcmp(reading, timeLimit);
  const parts = studies.map((found) => failuresPart(found, reading));
  if (solution.classes?.[1])
    parts.unshift(
      partOf("Priorities", (most) => ({ ...classesSection(reading, shortSessions(reading), most), sentences: [] })),
    );
  if (plan) parts.push(partOf("Capacity plan", (most) => planSection(plan, problem, unit, most), PLAN_ROWS));
  if (upgrades) parts.push(await upgradesPart(upgrades, reading));
  const basis = basisPart(options, unit, verdictOf(reading).proof, version);
  const { kind, headline, details } = verdictOf(
    reading,
    [...parts, comparison, basis].flatMap(({ alarms }) => alarms),
  );

  const layout = layOut(problem);
  const map = (caption: string, loads: Float64Array, pixel: number): Markup | undefined =>
    layout && mapFigure(problem, layout, caption, { loads, unit, pixel });
  const routing = routingOf(solution.objective);
  const caption = `Load on each link, ${routing}. A line's width shows its capacity, and each half the traffic that leaves the nearer node.`;
  const [wide, narrow] = [WHOLE_PIXEL, HALF_PIXEL].map((pixel) => map(caption, solution.loads, pixel));
  const legend = layout && markup`<p class="legend">${LEGEND}</p>`;
  const size = [counted(listNodes(problem).nodes.length, "node"), counted(links, "link"), counted(sessions, "session")];
  const page = markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,"><title>${title}</title><style>${STYLE}</style></head><body>
<header><h1>${title}</h1><p>${size.join(", ")}. ${GOALS[problem.objective ?? "utility"]}</p></header>
<section class="verdict ${kind}"><p><strong>${headline}</strong></p>${paragraphs(details)}</section>
${warnings.map((warning) => markup`<p class="warning">Check the input: ${warning}</p>`)}
${layout ? markup`<div class="wide">${wide}</div><div class="narrow">${narrow}</div>` : markup`<p>The network is too large to draw.</p>`}${legend}
<section class="whole"><h2>ECMP beside the optimum</h2>${paragraphs(comparison.sentences)}
<div class="pair">${map("ECMP, by link cost", comparison.ecmp, HALF_PIXEL)}${map("Routed for least utilisation", comparison.best, HALF_PIXEL)}</div>${legend}</section>
${parts.map((part) => part.markup)}
<section><h2>Sessions</h2>${foldedTable((most) => sessionsTable(reading, most, most === MANY))}</section>
<section><h2>Links</h2><p>Loads are with no failure, ${routing}.</p>${foldedTable((most) => linksTable(reading, most, ["With ECMP", comparison.ecmp]))}</section>
${basis.markup}
</body></html>
`.text;
  return { page, headline };
}

/** The page's HTML: the verdict, a map, ECMP beside the optimum, any studies that are given, the tables, and what it all rests on. */
export async function writeReport(
  problem: ProblemInput,
  solution: Solution,
  options: ReportOptions = {},
): Promise<string> {
  return (await composeReport(withLists(problem), solution, options)).page;
}
