// What more capacity on each link would give, found by solving again. A price holds only for the first small step.
import { pairLinks } from "../analysis/circuits.js";
import type { Upgrade, Upgrades } from "../analysis/findings.js";
import { circuitName, namer } from "../analysis/words.js";
import { badOption } from "../errors.js";
import { isWeight, WEIGHT } from "../problem/checks.js";
import { linkEnds } from "../problem/model.js";
import type { ReadonlyProblem } from "../problem/types.js";
import type { Solution } from "../solver/types.js";
import { show } from "../text.js";
import { advantage, type Outcome, outcomeOf, type Solved } from "./change.js";
import { Study, type StudyOptions } from "./study.js";

export interface UpgradeOptions extends StudyOptions {
  /** The capacity that a link and its reverse each gain. */
  add: number;
}

/** Rounds of adding the links that fill next. */
const MOST_ROUNDS = 16;
/** The size of a set that is still worth thinning out one by one. */
const MOST_THINNED = 64;
/** A link counts as full from this share of the greatest utilisation. */
const FULL = 0.999;

/** A test for links that hold the objective back. By the prices, the others can gain no more than the tolerance. */
function bottlenecks({ model, answer }: Solved, add: number, tolerance: number): (links: number[]) => boolean {
  const { capacity } = model;
  const { price, load, shape } = answer;
  const { demand, traffic, utilisation } = outcomeOf({ model, answer });
  if (!shape.objective?.startsWith("least-") && traffic >= demand * (1 - tolerance)) return () => false;
  // Its prices speak of the lowest level alone.
  if (shape.objective === "max-min") return (links) => links.some((l) => load[l] >= FULL * utilisation * capacity[l]);
  const worth = price.reduce((sum, own, l) => sum + own * capacity[l], 0);
  return (links) => add * links.reduce((sum, l) => sum + price[l], 0) > tolerance * worth;
}

/** Under `max-min`, a gain at a higher level shows only in the traffic. */
function helps(changed: Outcome, intact: Outcome, tolerance: number): boolean {
  const open = Math.abs(intact.bound - intact.value) + 1e-12 * Math.abs(intact.value);
  const gain = advantage(changed, intact);
  const isHigher = intact.objective === "max-min" && gain >= -open - tolerance * intact.value;
  return gain > open || (isHigher && changed.traffic > intact.traffic * (1 + 100 * tolerance));
}

/** Upgrades all the bottlenecks, and those that take their place, until that helps. Then drops each that is not needed. */
async function findTogether(
  study: Study,
  circuits: number[][],
  add: number,
): Promise<[number[][], Outcome] | undefined> {
  const { tolerance } = study.terms.settings;
  const tryOut = (chosen: number[][]): Promise<Solved> => study.solve({ links: chosen.flat(), add }, true);
  let solved: Solved = { model: study.named.model, answer: study.answer };
  let chosen: number[][] = [];
  for (let round = 0; !helps(outcomeOf(solved), study.outcome, tolerance); round++) {
    const more = new Set([...chosen, ...circuits.filter(bottlenecks(solved, add, tolerance))]);
    if (more.size === chosen.length || round === MOST_ROUNDS) return undefined;
    chosen = [...more];
    solved = await tryOut(chosen);
  }
  for (const circuit of chosen.length <= MOST_THINNED ? chosen : []) {
    const fewer = chosen.filter((other) => other !== circuit);
    const trial = await tryOut(fewer);
    if (helps(outcomeOf(trial), study.outcome, tolerance)) [chosen, solved] = [fewer, trial];
  }
  return [chosen, outcomeOf(solved)];
}

/** The network's solution as it is, and an upgrade for each link with its reverse, best in the objective first. */
export async function rankUpgrades(
  problem: ReadonlyProblem,
  options: UpgradeOptions,
): Promise<{ base: Solution } & Upgrades> {
  const { add, ...shared } = options ?? {};
  if (!isWeight(add)) badOption("add", `must be the capacity to add, ${WEIGHT}, but is ${show(add)}.`);
  const study = await Study.open(problem, shared);
  const { named, answer, outcome: intact, base } = study;
  const { model, names } = named;
  const { tolerance } = study.terms.settings;
  const circuits = pairLinks(model.tail, model.head, (l) => model.capacity[l] > 0);
  const mayGain = bottlenecks({ model, answer }, add, tolerance);
  const outcomes = await study.solveAll(
    circuits.map((links) => ({ links, add })),
    ({ links }) => !mayGain(links),
  );

  const nameOf = namer(names.nodes);
  const upgradeOf = (chosen: number[][], outcome: Outcome): Upgrade => {
    const { status, value, bound, gap, traffic, utilisation } = outcome;
    const name = chosen.map((links) => circuitName(nameOf, linkEnds(named, links[0]), links)).join(", ");
    const gains = { helps: helps(outcome, intact, tolerance), trafficGained: traffic - intact.traffic };
    return {
      name,
      links: chosen.flat(),
      ...linkEnds(named, chosen[0][0]),
      ...gains,
      utilisation,
      status,
      value,
      bound,
      gap,
    };
  };
  // Under `max-min`, lowest levels that agree to the tolerance are a tie, which the traffic decides.
  const rank = (outcome: Outcome): number => Math.round(advantage(outcome, intact) / (10 * tolerance * intact.value));
  const order = [...circuits.keys()].sort((i, j) => {
    const [a, b] = [outcomes[i], outcomes[j]];
    return a.objective === "max-min" ? rank(b) - rank(a) || b.traffic - a.traffic : advantage(b, a);
  });
  const upgrades = order.map((i) => upgradeOf([circuits[i]], outcomes[i]));
  const together = upgrades.some((upgrade) => upgrade.helps) ? undefined : await findTogether(study, circuits, add);
  return { base, upgrades, ...(together && { together: upgradeOf(...together) }) };
}
