// An epoch is a stretch of time with the same neighbours everywhere. All nodes run its tasks in lockstep, from round 0.
//
// A node starts a new epoch when it gains or loses a neighbour, or when something changes in a calm or settled network.
// The news spreads, and each node's parent in the epoch's tree is the neighbour that it first heard it from. So no root
// has to be elected or replaced: when one dies, its neighbours start the next epoch.
import { type Census, takeCensus } from "./census.js";
import { type EpochName, type Frame, TASKS, type Task } from "./frame.js";
import type { Local, OwnLink } from "./local.js";
import type { Newton } from "./newton.js";
import type { Routes } from "./routes.js";
import { Schedule } from "./schedule.js";
import { offersOf } from "./sources.js";
import { type Forwarding, Survey } from "./survey.js";
import { type Notes, type Rounds, Tree } from "./tree.js";

export const isLater = (a: EpochName, b: EpochName): boolean =>
  a.number > b.number || (a.number === b.number && String(a.root) > String(b.root));

/** What a node keeps from one epoch to the next. */
export interface Memory {
  local: Local;
  routes: Routes;
  newton: Newton;
}

export class Epoch {
  /** What to install, once the network has settled. The epoch then has no more rounds. */
  settled: Forwarding | undefined;
  /** Whether this node changed during the last survey, too late to tell the others. */
  isOutdated = false;
  private readonly tree: Tree;
  private readonly tasks: Record<Task, Rounds<unknown>>;
  /** The census of an earlier epoch, which other nodes may not share. */
  private readonly inherited: Census | undefined;
  private round = 0;

  constructor(
    readonly name: EpochName,
    private readonly memory: Memory,
    /** One for each neighbour that takes part. */
    readonly links: readonly OwnLink[],
    parent: number | undefined,
  ) {
    const { routes, newton } = memory;
    this.tree = new Tree(links.length, parent);
    this.inherited = newton.census;
    newton.schedule = new Schedule();
    this.tasks = {
      routes: routes.run(this.tree, links),
      census: this.takeCensuses(),
      step: newton.run(this.tree, links),
      survey: this.survey(),
    };
  }

  /** Takes the neighbours' frames of the last round, and gives this node's for the next. It gives none once settled. */
  advance(heard: Frame[]): Frame[] {
    const { tree, links, name } = this;
    if (this.round === 1) for (const [n, { epoch }] of heard.entries()) if (epoch?.isParent) tree.children.push(n);
    const frames = links.map(
      (_, n): Frame => (this.round > 0 ? {} : { epoch: { ...name, isParent: n === tree.parent } }),
    );
    this.round++;
    for (const task of TASKS) {
      const { done, value } = this.tasks[task].next(heard.map((frame) => frame[task]));
      if (done) return [];
      for (let n = 0; n < frames.length; n++) if (value[n]) frames[n][task] = (value as Notes)[n];
    }
    return frames;
  }

  private *takeCensuses(): Rounds<never> {
    const { local, routes, newton } = this.memory;
    const links = this.links.filter(({ capacity }) => capacity > 0).length;
    for (;;) {
      // In the first round the children become known. Later, it lets a node with no neighbours run its other tasks.
      yield [];
      newton.census = yield* takeCensus(this.tree, links, offersOf(local, routes, newton.graph));
    }
  }

  private *survey(): Rounds<void> {
    const { local, routes, newton } = this.memory;
    // All nodes must have the same destinations, in the same order.
    do yield [];
    while (newton.censusInUse === this.inherited || newton.censusInUse === undefined);
    for (;;) {
      const survey = new Survey(newton.graph, local, this.tree, newton.censusInUse.gapScale);
      const hadRoutes = routes.isComplete;
      const isBehind = (): boolean => !(hadRoutes && routes.isComplete && newton.isUpToDate(survey.graph));
      yield* survey.order();
      newton.graph.copyByLink(newton.graph.isUphill, survey.graph, survey.isUphill);
      yield* survey.fit();
      newton.schedule.takeIn(yield* survey.prove(isBehind), this.round);
      if (!newton.schedule.isSettled) continue;
      this.settled = survey;
      this.isOutdated = isBehind();
      return;
    }
  }
}
