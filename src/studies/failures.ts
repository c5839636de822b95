// Every failure of one link, one node or one shared-risk group.
import { offeredRates } from "../analysis/ecmp.js";
import type { Failure, FailureKind, Failures } from "../analysis/findings.js";
import { withLists } from "../problem/rows.js";
import type { Objective, ProblemInput } from "../problem/types.js";
import type { Solution } from "../solver/types.js";
import { advantage } from "./advantage.js";
import { casesOf, readKind } from "./cases.js";
import type { Change } from "./change.js";
import { Study, type StudyOptions } from "./study.js";
import { utilisationsOf } from "./utilisation.js";

export interface FailureOptions extends StudyOptions {
  /** What fails. Default `links`: each link with its reverse. */
  of?: FailureKind;
}

/** The intact network's solution, and the failures, worst first: by sessions cut off, then by the objective. */
export async function solveFailures<O extends Objective = Objective>(
  given: ProblemInput<O>,
  options: FailureOptions = {},
): Promise<{ base: Solution<O> } & Failures<O>> {
  const { of: asked, ...shared } = options;
  const of = readKind(asked);
  const problem = withLists(given);
  const study = await Study.open(problem, shared);
  const cases = casesOf(study.named, of);
  const { rate, load, shape } = study.answer;
  // A failure of links without load leaves the routing and its proof as they are. It could still cut off a session without rate.
  const isAllSending = rate.filter((own) => own === 0).length === shape.unreachable.length;
  const isIdle = ({ links }: Change): boolean => isAllSending && links.every((l) => load[l] === 0);
  const outcomes = await study.solveAll(cases, isIdle, offeredRates(study.named.model.maxRate, rate));
  const utilisations = await utilisationsOf(problem, cases, outcomes, shared);
  const intact = study.outcome;
  const order = [...cases.keys()].sort(
    (i, j) => outcomes[j].unreachable - outcomes[i].unreachable || advantage(outcomes[i], outcomes[j]),
  );
  const failures = order.map((i): Failure => {
    const { status, objective, value, bound, gap, unreachable, traffic, ecmp } = outcomes[i];
    const classes = outcomes[i].classes.map((own, k) => ({
      priority: own.priority,
      cutOff: own.unreachable - intact.classes[k].unreachable,
      trafficLost: intact.classes[k].traffic - own.traffic,
    }));
    return {
      ...cases[i],
      cutOff: unreachable - intact.unreachable,
      trafficLost: intact.traffic - traffic,
      ...(shape.classes && { classes }),
      utilisation: utilisations[i],
      ecmpUtilisation: ecmp?.utilisation as number,
      ...(ecmp?.fullestLink !== undefined && { fullestLink: ecmp.fullestLink }),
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
  return { base: study.base, of, failures };
}
