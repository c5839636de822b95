// Which engine solves a subproblem, and which goes on when it ends short. docs/engines.md says the same in words.
import type { Subproblem } from "../kernel/subproblem.js";
import type { Termination } from "../methods/job.js";
import type { EngineName } from "./engines.js";

/** Of each list, the first engine runs that suits the subproblem and has not run yet. If there is none, the subproblem ends. */
type Choice = readonly EngineName[];

type Rows = { start: Choice } & { [After in EngineName]?: { [Why in Termination]?: Choice } };

export const TABLE: Record<Subproblem["kind"], Rows> = {
  utility: {
    start: [
      "distributed-newton",
      "subgradient",
      "warm-limits",
      "warm-paths",
      "bushes",
      "limits",
      "maximum-flows",
      "paths",
    ],
    "warm-limits": { overloaded: ["warm-paths", "bushes"] },
    "warm-paths": { "tailing-off": ["bushes"], stalled: ["bushes", "limits", "maximum-flows", "paths"] },
    limits: { overloaded: ["maximum-flows", "paths"] },
    "maximum-flows": { overloaded: ["paths"] },
    paths: { "tailing-off": ["rough-bushes"], stalled: ["careful-paths"] },
    "rough-bushes": { "tailing-off": ["paths-from-bushes"], stalled: ["paths-from-bushes", "careful-paths"] },
    bushes: { stalled: ["paths-from-bushes", "paths"] },
    "paths-from-bushes": { stalled: ["paths", "careful-paths"] },
  },
  "concurrent-flow": {
    start: ["warm-simplex", "bushes", "paths"],
    "warm-simplex": { "tailing-off": ["bushes", "paths"], stalled: ["paths"] },
    bushes: { stalled: ["simplex"], undecided: ["simplex"] },
    paths: { stalled: ["careful-paths"], undecided: ["simplex"] },
    "careful-paths": { stalled: ["simplex"], undecided: ["simplex"], "too-large": ["simplex"] },
  },
  "min-cost": {
    start: ["warm-simplex", "bushes", "multipliers", "simplex"],
    "warm-simplex": { "tailing-off": ["bushes", "multipliers", "simplex"], stalled: ["multipliers", "simplex"] },
    bushes: { stalled: ["simplex"], undecided: ["simplex"] },
    multipliers: { "tailing-off": ["paths-from-multipliers", "simplex"] },
    "paths-from-multipliers": { stalled: ["simplex"], undecided: ["simplex"], "too-large": ["simplex"] },
  },
  "max-min": {
    start: ["filling", "warm-limits", "warm-simplex", "simplex"],
    "warm-limits": { overloaded: ["warm-simplex"] },
  },
  vertex: {
    start: ["crossover"],
  },
};
