import type { Status } from "../kernel/budget.js";
import type { Method } from "../methods/settings.js";
import { linkEnds, type NamedModel, tagsAt } from "../problem/model.js";
import type { LinearObjective, NetworkNode } from "../problem/types.js";
import type { Answer } from "./answer.js";
import { type Paths, pathsOf } from "./strip.js";
import type {
  ClassResult,
  EngineResult,
  LinkResult,
  PathResult,
  SessionResult,
  Solution,
  SolutionJSON,
  Summary,
} from "./types.js";

type Inspect = (value: unknown, options: object) => string;

/** The entries of each list that `console.log` shows. */
const MOST_SHOWN = 20;

export class LazySolution implements Solution {
  readonly status: Status;
  readonly method: Method;
  readonly iterations: number;
  declare readonly sweeps?: number;
  readonly threads: number;
  declare readonly objective?: LinearObjective;
  declare readonly utility: number;
  declare readonly levels?: number;
  declare readonly unsettled?: number;
  declare readonly classes?: ClassResult[];
  readonly value: number;
  readonly bound: number;
  readonly gap: number;
  readonly rates: Float64Array;
  readonly loads: Float64Array;
  readonly prices: Float64Array;
  declare readonly sessions: SessionResult[];
  declare readonly links: LinkResult[];
  declare readonly nodes?: NetworkNode[];
  readonly #problem: NamedModel;
  readonly #answer: Answer;
  #sessions: SessionResult[] | undefined;
  #links: LinkResult[] | undefined;
  #nodes: NetworkNode[] | undefined;

  /** The lists are built on first use, yet are the solution's own, so that a spread or a clone of it has them. */
  static readonly #LISTS: Record<string, PropertyDescriptor> = {
    sessions: {
      enumerable: true,
      get(this: LazySolution) {
        this.#sessions ??= Array.from(listSessions(this.#problem, this.#answer));
        return this.#sessions;
      },
    },
    links: {
      enumerable: true,
      get(this: LazySolution) {
        this.#links ??= listLinks(this.#problem, this.#answer);
        return this.#links;
      },
    },
    nodes: {
      enumerable: true,
      get(this: LazySolution) {
        this.#nodes ??= this.#problem.names.nodes?.map((node) => ({ ...node }));
        return this.#nodes;
      },
    },
  };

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
    this.threads = shape.threads ?? 1;
    if (shape.objective) this.objective = shape.objective;
    else this.utility = shape.value;
    this.value = shape.value;
    this.bound = shape.bound;
    this.gap = shape.gap;
    if (shape.levels !== undefined) this.levels = shape.levels;
    if (shape.unsettled) this.unsettled = shape.unsettled;
    if (shape.classes) this.classes = shape.classes;
    this.rates = new Float64Array(answer.rate);
    this.loads = new Float64Array(answer.load);
    this.prices = new Float64Array(answer.price);
    this.#problem = problem;
    this.#answer = answer;
    Object.defineProperty(this, "sessions", LazySolution.#LISTS.sessions);
    Object.defineProperty(this, "links", LazySolution.#LISTS.links);
    if (problem.names.nodes) Object.defineProperty(this, "nodes", LazySolution.#LISTS.nodes);
  }

  get engines(): EngineResult[] {
    return (this.#answer.shape.turns ?? []).map(({ work, ...shown }) => shown);
  }

  toJSON(): SolutionJSON {
    const { sessions, links, nodes } = this;
    return { ...summaryOf(this), sessions, links, ...(nodes && { nodes }) };
  }

  /** For Node's `console.log`, which would show "[Getter]", and no paths at its usual depth. */
  [Symbol.for("nodejs.util.inspect.custom")](depth: number, options: object, inspect: Inspect): string {
    if (depth < 0) return "[Solution]";
    const { rates, loads, prices, links, nodes } = this;
    const sessions = [...eachSession(this, [...rates.subarray(0, MOST_SHOWN).keys()])];
    sessions.length = rates.length;
    const shown = { ...summaryOf(this), rates, loads, prices, sessions, links, ...(nodes && { nodes }) };
    return `Solution ${inspect(shown, { ...options, depth: 5, maxArrayLength: MOST_SHOWN })}`;
  }
}

/** What comes before the lists in a solution's JSON. */
export function summaryOf(solution: Omit<Summary, "utility"> & { value: number }): Summary {
  const { status, method, iterations, sweeps, threads = 1, objective, value, bound, gap, levels, unsettled } = solution;
  return {
    status,
    method,
    iterations,
    ...(sweeps !== undefined && { sweeps }),
    ...(threads > 1 && { threads }),
    ...((objective ? { objective, value } : { utility: value }) as Pick<Summary, "utility">),
    bound,
    gap,
    ...(levels !== undefined && { levels }),
    ...(unsettled ? { unsettled } : {}),
    ...(solution.classes && { classes: solution.classes }),
  };
}

/** A solution's sessions one by one, all or those `chosen`, without holding them. */
export function eachSession(solution: SolutionJSON, chosen?: number[]): Iterable<SessionResult> {
  const parts = LazySolution.partsOf(solution);
  if (parts) return listSessions(parts.problem, parts.answer, chosen);
  return chosen?.map((f) => solution.sessions[f]) ?? solution.sessions;
}

function listLinks(problem: NamedModel, answer: Answer): LinkResult[] {
  const { model, names } = problem;
  return Array.from(answer.load, (load, l) => ({
    ...tagsAt(names.linkTags, l),
    ...linkEnds(problem, l),
    capacity: model.capacity[l],
    load,
    price: answer.price[l],
    ...(answer.linkLevel[l] >= 0 && { level: answer.linkLevel[l] }),
  }));
}

function* listSessions({ model, names }: NamedModel, answer: Answer, chosen?: number[]): Generator<SessionResult> {
  const { ids, sessionEnds, sessionTags } = names;
  const paths = pathsOf(model, answer, chosen && new Set(chosen.map((f) => model.destination[f])));
  const [unreachable, starved] = [new Set(answer.shape.unreachable), new Set(answer.shape.starved)];
  const { priority } = model.shape;
  for (const f of chosen ?? answer.rate.keys()) {
    yield {
      ...tagsAt(sessionTags, f),
      source: sessionEnds?.[2 * f] ?? ids[model.source[f]],
      destination: sessionEnds?.[2 * f + 1] ?? ids[model.destination[f]],
      rate: answer.rate[f],
      ...(unreachable.has(f) && { unreachable: true }),
      ...(priority && { priority: priority[f] }),
      ...(starved.has(f) && { starved: true }),
      ...(answer.sessionLevel[f] >= 0 && { level: answer.sessionLevel[f] }),
      paths: sessionPaths(paths, f),
    };
  }
}

/** Session f's paths, heaviest first. */
function sessionPaths({ pathRange, pathRate, firstHop, hop }: Paths, f: number): PathResult[] {
  const paths: PathResult[] = [];
  for (let p = pathRange[2 * f]; p < pathRange[2 * f + 1]; p++) {
    const links: number[] = [];
    for (let k = firstHop[p]; k < firstHop[p + 1]; k++) links.push(hop[k]);
    paths.push({ links, rate: pathRate[p] });
  }
  return paths.sort((a, b) => b.rate - a.rate);
}
