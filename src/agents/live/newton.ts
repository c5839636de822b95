// The Newton steps of a live node. They are those of the primal-dual scheme, and differ only in what steers them:
// a step is a fixed number of sweeps, and each node sets its own barrier. So no node waits for a sum over the network.
import * as run from "../../kernel/twin/index.js";
import { chebyshevSweeps } from "../../methods/paper/primal-dual/chebyshev.js";
import { FAR } from "../../methods/paper/site.js";
import type { Census } from "./census.js";
import { addTolls, dampSources, limitFlowScales, limitPriceSteps, limitRateSteps } from "./damping.js";
import { mendLinks, respondToPrice, startMultipliers } from "./interior.js";
import type { Local, OwnLink } from "./local.js";
import type { Routes } from "./routes.js";
import { Schedule } from "./schedule.js";
import { servable } from "./sources.js";
import { StepNotes } from "./step-notes.js";
import { Subgraph } from "./subgraph.js";
import type { Rounds, Tree } from "./tree.js";

/** The sweeps in a step. The imbalance that they leave goes into the next step. */
const SWEEPS = 8;
/** The sweeps' Chebyshev polynomial is least on the eigenvalues from this one up. With a lower one the steps oscillate. */
const LOWEST_EIGENVALUE = 0.05;
/** The proximal weight ρ. With a smaller one, so few sweeps leave too much imbalance. */
const PROXIMAL_WEIGHT = 0.8;
/** A node's barrier parameter aims at this share of its own complementarity. A change raises that, and so the barrier. */
const CENTRING = 0.3;
const sameItems = <Item>(a: readonly Item[], b: readonly Item[]): boolean =>
  a.length === b.length && a.every((item, i) => item === b[i]);

export class Newton {
  graph = new Subgraph({ links: [], destinations: [], sessions: [] });
  /** The latest census. The next step takes it up. */
  census: Census | undefined;
  /** The census that the present step rests on. */
  censusInUse: Census | undefined;
  /** The epoch's, which follows its surveys. */
  schedule = new Schedule();
  steps = 0;
  /** The barrier parameter. There is none while the node has no flows. */
  private mu: number | undefined;

  constructor(
    private readonly local: Local,
    private readonly routes: Routes,
  ) {}

  /** Whether the subgraph holds the node's links and sessions as they are now. */
  isUpToDate(graph: Subgraph): boolean {
    const { links, sessions } = graph.members;
    return (
      sameItems(sessions, servable(this.local, this.routes)) &&
      links.every((link) => link === this.local.links.get(link.neighbour))
    );
  }

  *run(tree: Tree, neighbours: readonly OwnLink[]): Rounds<never> {
    const notes = new StepNotes(this.local, tree);
    this.layOut(neighbours);
    yield* notes.exchangePrices(this.graph);
    for (; ; this.steps++) {
      this.layOut(neighbours);
      const { graph, censusInUse: census } = this;
      const { arc } = graph;
      const mu = census && arc.commodities > 0 ? this.linearise(census) : undefined;
      const incomingOffset = yield* notes.exchangeLinks(graph);
      if (mu !== undefined) this.completeSystem(incomingOffset, mu);
      arc.potential.fill(0);
      const sweeps = chebyshevSweeps(LOWEST_EIGENVALUE);
      for (let i = 0; i < SWEEPS; i++) {
        run.sweep(arc, 1, ...sweeps.next().value);
        limitPriceSteps(graph);
        yield* notes.exchangeSteps(graph);
      }
      this.mu = mu;
      if (mu !== undefined) this.move(mu);
    }
  }

  /** Lays the subgraph out anew if its members have changed. */
  private layOut(neighbours: readonly OwnLink[]): void {
    const { graph: earlier, local, census } = this;
    const destinations = census?.destinations ?? [];
    const wanted = new Set(destinations.map(String));
    const links = neighbours.map((link) => local.links.get(link.neighbour) ?? link);
    const sessions = servable(this.local, this.routes).filter(({ destination }) => wanted.has(String(destination)));
    const { members } = earlier;
    this.censusInUse = census;
    if (
      sameItems(links, members.links) &&
      sameItems(destinations, members.destinations) &&
      sameItems(sessions, members.sessions)
    )
      return;
    this.graph = new Subgraph({ links, destinations, sessions });
    if (destinations.length > 0) this.graph.takeOver(earlier);
  }

  /** Mends the point, and forms this node's part of the dual system. Returns the barrier parameter. */
  private linearise(census: Census): number {
    const { graph, local, routes } = this;
    const { arc, duals, net, prices, members } = graph;
    // At first each link's capacity is worth this much, and a node's price is half its distance at those prices.
    const firstMu = census.gapScale / census.links;
    let mu = this.mu ?? firstMu;
    for (const [k, destination] of members.destinations.entries()) {
      const route = routes.to(destination);
      if (!route) prices[k] = FAR;
      else if (prices[k] === FAR || route.distance === 0) prices[k] = (firstMu * route.distance) / 2;
      duals.nodePrice[k] = route ? prices[k] : 0;
      [arc.commodityRate[k], arc.commodityGapScale[k], duals.commodityRatePerPrice[k]] = census.sums[k];
    }
    // A session that is new or changed has no marginal utility yet.
    const changed = [...members.sessions.keys()].filter((f) => duals.marginal[f] === 0);
    for (const f of changed) {
      arc.rate[f] ||= routes.guessRate(members.sessions[f]);
      respondToPrice(graph, f);
    }
    // Until the links are mended, any destination may need a price scale.
    arc.free.fill(1, 0, arc.commodities);
    run.setScales(arc, duals, census.gapScale, census.links, census.sessions);
    for (const f of changed) startMultipliers(graph, f, mu);
    mendLinks(graph, mu, (k) => local.is(members.destinations[k]));
    limitFlowScales(graph);
    addTolls(graph, this.schedule.gap);

    run.measureFlows(arc, duals);
    run.measureSources(net, arc, duals);
    const aim = duals.totalWeight > 0 ? (CENTRING * duals.complementarity) / duals.totalWeight : 0;
    mu = Math.max(this.schedule.leastBarrier * firstMu, Math.min(firstMu, aim));
    run.lineariseSources(net, arc, duals, mu);
    dampSources(graph, PROXIMAL_WEIGHT);
    run.lineariseFlows(arc, duals, mu, PROXIMAL_WEIGHT, 0);
    return mu;
  }

  /**
   * Adds the incoming links to this node's row of the dual system. The node also injects a trickle of each commodity,
   * worth its share of the barrier. That keeps an interior at a node which no traffic reaches.
   */
  private completeSystem(incomingOffset: Float64Array, mu: number): void {
    const { graph } = this;
    const { arc, duals } = graph;
    for (let k = 0; k < arc.commodities; k++) {
      if (!arc.free[k]) continue;
      const trickle = (duals.commodityWeight[k] * mu) / duals.priceScale[k];
      const response = trickle / duals.priceScale[k];
      arc.gain[k] = 1 / (1 / arc.gain[k] + graph.sumIn(arc.scaling, k) + response);
      arc.sourceDiagonal[k] += response;
      arc.offset[k] += incomingOffset[k] - trickle;
    }
  }

  private move(mu: number): void {
    const { arc, duals, net, prices } = this.graph;
    run.findRateSteps(arc);
    run.findFlowSteps(arc, duals);
    limitRateSteps(this.graph);
    run.moveSources(net, arc, duals, mu);
    run.moveFlows(arc, duals, mu);
    for (let at = 0; at < prices.length; at++) if (prices[at] < FAR) prices[at] += arc.potential[at];
  }
}
