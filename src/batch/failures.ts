// Every failure of one link, one node or one shared-risk group.
import { pairLinks } from "../analysis/circuits.js";
import { FAILURE_KINDS, type Failure, type FailureKind } from "../analysis/findings.js";
import { atFullDemand } from "../analysis/growth.js";
import { mayFit } from "../analysis/totals.js";
import { circuitName, namer } from "../analysis/words.js";
import { badOption } from "../errors.js";
import { linkEnds, type NamedModel } from "../problem/model.js";
import type { ReadonlyProblem } from "../problem/types.js";
import type { Solution } from "../solver/types.js";
import { show } from "../text.js";
import { advantage, type Change, type Outcome } from "./change.js";
import { Study, type StudyOptions } from "./study.js";

export interface FailureOptions extends StudyOptions {
  /** What fails. Default `links`: each link with its reverse. */
  of?: FailureKind;
}

type Case = Pick<Failure, "name" | "links" | "from" | "to">;

function casesOf(named: NamedModel, of: FailureKind): Case[] {
  const { model, names } = named;
  const { tail, head, capacity } = model;
  const nameOf = namer(names.nodes);
  const groupBy = <Key>(keysOf: (link: number) => Key[]): [Key, number[]][] => {
    const groups = new Map<Key, number[]>();
    for (let l = 0; l < capacity.length; l++)
      for (const key of new Set(capacity[l] > 0 ? keysOf(l) : [])) if (!groups.get(key)?.push(l)) groups.set(key, [l]);
    return [...groups];
  };
  if (of === "risks")
    return groupBy((l) => names.linkRisks?.get(l) ?? []).map(([name, links]) => ({
      name,
      links,
      ...linkEnds(named, links[0]),
    }));
  if (of === "nodes")
    return groupBy((l) => [names.ids[tail[l]], names.ids[head[l]]]).map(([id, links]) => ({
      name: nameOf(id),
      links,
      from: id,
      to: id,
    }));
  return pairLinks(tail, head, (l) => capacity[l] > 0).map((links) => ({
    name: circuitName(nameOf, linkEnds(named, links[0]), links),
    links,
    ...linkEnds(named, links[0]),
  }));
}

/** A failure of links without load leaves the routing and its proof as they are. It could still cut off a session without rate. */
function solveCases(study: Study, cases: Change[]): Promise<Outcome[]> {
  const { rate, load, shape } = study.answer;
  const isAllSending = rate.filter((own) => own === 0).length === shape.unreachable.length;
  return study.solveAll(cases, ({ links }) => isAllSending && links.every((l) => load[l] === 0));
}

/** Where all the demand fits, a utility is as great at any load. The utilisation to tell is then the least that carries it. */
async function leastUtilisations(
  problem: ReadonlyProblem,
  cases: Case[],
  outcomes: Outcome[],
  options: StudyOptions,
): Promise<Map<Case, number>> {
  const fitting = cases.filter(
    (_, i) => !outcomes[i].objective?.startsWith("least-") && mayFit(outcomes[i], outcomes[i].gap),
  );
  if (fitting.length === 0 || problem.sessions.some(({ maxRate = Infinity }) => maxRate === Infinity)) return new Map();
  const { workers, signal, onProgress, tolerance, timeLimit } = options;
  const study = await Study.open(atFullDemand(problem), {
    workers,
    signal,
    onProgress,
    tolerance,
    timeLimit,
    shortest: false,
  });
  const least = await solveCases(study, fitting);
  return new Map(fitting.map((each, i) => [each, least[i].value]));
}

/** The intact network's solution, and the failures, worst first: by sessions cut off, then by the objective. */
export async function solveFailures(
  problem: ReadonlyProblem,
  options: FailureOptions = {},
): Promise<{ base: Solution; failures: Failure[] }> {
  const { of = "links", onProgress, ...shared } = options;
  if (!FAILURE_KINDS.includes(of)) badOption("of", `must be one of ${FAILURE_KINDS.join(", ")}, but is ${show(of)}.`);
  const study = await Study.open(problem, { ...shared, onProgress });
  const cases = casesOf(study.named, of);
  if (of === "risks" && cases.length === 0)
    badOption(
      "of",
      'no link is in a shared-risk group. Give the links "risks", or a column or attribute such as srlg.',
    );
  const outcomes = await solveCases(study, cases);
  const least = await leastUtilisations(problem, cases, outcomes, shared);
  const intact = study.outcome;
  const order = [...cases.keys()].sort(
    (i, j) => outcomes[j].unreachable - outcomes[i].unreachable || advantage(outcomes[i], outcomes[j]),
  );
  const failures = order.map((i): Failure => {
    const { status, objective, value, bound, gap, unreachable, traffic, utilisation } = outcomes[i];
    return {
      ...cases[i],
      cutOff: unreachable - intact.unreachable,
      trafficLost: intact.traffic - traffic,
      utilisation: Math.min(utilisation, least.get(cases[i]) ?? Infinity),
      ...((objective ? {} : { utilityLost: intact.value - value, utility: value }) as Pick<
        Failure,
        "utility" | "utilityLost"
      >),
      status,
      value,
      bound,
      gap,
    };
  });
  return { base: study.base, failures };
}
