// Results for a person to read.

import type { Failure } from "../batch/index.js";
import type { NodeId, Solution } from "../index.js";
import { eachSession, LazySolution } from "../solver/solution.js";
import { counted, printable } from "../text.js";

const MOST_ROWS = 12;

export function figure(value: number, digits = 5): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e7))
    return value.toExponential(Math.min(digits, 8) - 1).replace(/\.?0+e/, "e");
  return String(Number(value.toPrecision(Math.max(digits, Math.ceil(Math.log10(size + 1))))));
}

/** The first column is text, and the others are numbers. */
function table(headings: string[], rows: string[][], more = 0): string {
  const all = [headings, ...rows];
  const widths = headings.map((_, i) => all.reduce((width, row) => Math.max(width, row[i].length), 0));
  const lines = all.map((row) =>
    row.map((cell, i) => (i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i]))).join("  "),
  );
  return `${lines.join("\n")}\n${more > 0 ? `… and ${more.toLocaleString("en-US")} more\n` : ""}`;
}

/** A node's label, with its id if the label is not its alone. */
function namer({ nodes = [] }: Solution): (id: NodeId) => string {
  const uses = new Map<string | undefined, number>();
  for (const { label } of nodes) uses.set(label, (uses.get(label) ?? 0) + 1);
  const names = new Map(
    nodes.map(({ id, label }) => [String(id), label && (uses.get(label) === 1 ? label : `${label} (${id})`)]),
  );
  return (id) => {
    const name = names.get(String(id)) || String(id);
    return printable(name.length > 32 ? `${name.slice(0, 31)}…` : name);
  };
}

function headline({ status, gap, method, iterations, sweeps, utility, bound }: Solution): string {
  const work = counted(iterations, "iteration") + (sweeps === undefined ? "" : `, ${counted(sweeps, "sweep")}`);
  return `${status}: gap ${figure(gap, 2)} (${method}, ${work})\nutility ${figure(utility, 10)}; no routing can beat ${figure(bound, 10)}\n`;
}

export function describeSolution(solution: Solution): string {
  const { rates, links } = solution;
  const name = namer(solution);
  const unreachable = LazySolution.partsOf(solution)?.answer.shape.unreachable.length;
  const total = rates.reduce((sum, rate) => sum + rate, 0);
  const order = [...rates.keys()];
  if (rates.length > MOST_ROWS) order.sort((f, g) => rates[g] - rates[f]);
  const shown = [...eachSession(solution, order.slice(0, MOST_ROWS))];
  // Links that are full to the digits shown rank by price.
  const fullness = ({ load, capacity }: { load: number; capacity: number }): number =>
    Math.round((1000 * load) / capacity) / 10;
  const fullest = links.filter(({ load }) => load > 0).sort((a, b) => fullness(b) - fullness(a) || b.price - a.price);
  return [
    `${headline(solution)}${counted(rates.length, "session")}${unreachable ? `, ${unreachable} unreachable` : ""}; total rate ${figure(total)}\n`,
    table(
      [rates.length <= MOST_ROWS ? "Session" : "Largest sessions", "Rate", "Paths"],
      shown.map((s) => [
        `${name(s.source)} → ${name(s.destination)}`,
        s.unreachable ? "unreachable" : figure(s.rate),
        String(s.paths.length),
      ]),
      rates.length - shown.length,
    ),
    table(
      ["Fullest links", "Load", "Capacity", "Used", "Price"],
      fullest
        .slice(0, MOST_ROWS)
        .map((l) => [
          `${name(l.from)} → ${name(l.to)}`,
          figure(l.load),
          figure(l.capacity),
          `${fullness(l).toFixed(1)}%`,
          figure(l.price, 4),
        ]),
      fullest.length - MOST_ROWS,
    ),
  ].join("\n");
}

export function describeFailures(base: Solution, failures: Failure[]): string {
  const name = namer(base);
  const rows = failures.map(({ from, to, links, cutOff, utilityLost, bound, utility, status }) => {
    // A loss inside the two proofs' slack is no loss.
    const isNone = cutOff === 0 && Math.abs(utilityLost) <= Math.max(bound - utility, base.bound - base.utility);
    return [
      `${name(from)} ${links.length > 1 ? "↔" : "→"} ${name(to)}`,
      links.join(" "),
      String(cutOff),
      isNone ? "0" : figure(utilityLost),
      status,
    ];
  });
  return `intact network: ${headline(base)}\n${table(["Link down", "Index", "Sessions cut off", "Utility lost", "Status"], rows)}`;
}
