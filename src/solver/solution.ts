import type { Status } from "../kernel/budget.js";
import type { Method } from "../methods/settings.js";
import type { NamedModel } from "../problem/model.js";
import type { NetworkNode } from "../problem/types.js";
import type { Answer } from "./answer.js";
import type { LinkResult, PathResult, SessionResult, Solution, SolutionJSON } from "./types.js";

export class LazySolution implements Solution {
  readonly status: Status;
  readonly method: Method;
  readonly iterations: number;
  declare readonly sweeps?: number;
  readonly utility: number;
  readonly bound: number;
  readonly gap: number;
  readonly rates: Float64Array;
  readonly loads: Float64Array;
  readonly prices: Float64Array;
  readonly #problem: NamedModel;
  readonly #answer: Answer;
  #sessions: SessionResult[] | undefined;
  #links: LinkResult[] | undefined;
  #nodes: NetworkNode[] | undefined;

  /** The numbers behind a solution of this library's making. */
  static partsOf(solution: object): { problem: NamedModel; answer: Answer } | undefined {
    return #answer in solution ? { problem: solution.#problem, answer: solution.#answer } : undefined;
  }

  constructor(problem: NamedModel, answer: Answer) {
    const { shape } = answer;
    this.status = shape.status;
    this.method = shape.method;
    this.iterations = shape.iterations;
    if (shape.sweeps !== undefined) this.sweeps = shape.sweeps;
    this.utility = shape.utility;
    this.bound = shape.bound;
    this.gap = shape.gap;
    this.rates = answer.rate.slice();
    this.loads = answer.load.slice();
    this.prices = answer.price.slice();
    this.#problem = problem;
    this.#answer = answer;
  }

  get sessions(): SessionResult[] {
    const { sessionEnds, sessionTags } = this.#problem.names;
    const answer = this.#answer;
    if (this.#sessions) return this.#sessions;
    const unreachable = new Set(answer.shape.unreachable);
    this.#sessions = Array.from(answer.rate, (rate, f) => ({
      ...sessionTags?.get(f),
      source: sessionEnds[2 * f],
      destination: sessionEnds[2 * f + 1],
      rate,
      ...(unreachable.has(f) && { unreachable: true }),
      paths: pathsOf(answer, f),
    }));
    return this.#sessions;
  }

  get links(): LinkResult[] {
    const { model, names } = this.#problem;
    this.#links ??= Array.from(this.#answer.load, (load, l) => ({
      ...names.linkTags?.get(l),
      from: names.linkEnds[2 * l],
      to: names.linkEnds[2 * l + 1],
      capacity: model.capacity[l],
      load,
      price: this.#answer.price[l],
    }));
    return this.#links;
  }

  get nodes(): NetworkNode[] | undefined {
    this.#nodes ??= this.#problem.names.nodes?.map((node) => ({ ...node }));
    return this.#nodes;
  }

  toJSON(): SolutionJSON {
    const { status, method, iterations, sweeps, utility, bound, gap, sessions, links, nodes } = this;
    const counts = sweeps === undefined ? { iterations } : { iterations, sweeps };
    return { status, method, ...counts, utility, bound, gap, sessions, links, ...(nodes && { nodes }) };
  }
}

/** Session f's paths, heaviest first. */
function pathsOf({ pathRange, pathRate, firstHop, hop }: Answer, f: number): PathResult[] {
  const paths: PathResult[] = [];
  for (let p = pathRange[2 * f]; p < pathRange[2 * f + 1]; p++) {
    const links: number[] = [];
    for (let k = firstHop[p]; k < firstHop[p + 1]; k++) links.push(hop[k]);
    paths.push({ links, rate: pathRate[p] });
  }
  return paths.sort((a, b) => b.rate - a.rate);
}
