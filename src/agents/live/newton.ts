// The Newton steps of a live node. They are those of the primal-dual scheme, and differ only in what steers them:
// a step is a fixed number of sweeps, and each node sets its own barrier. So no node waits for a sum over the network.
import { KEPT_SHARE } from "../../../assembly/paper/primal-dual/local-step.js";
import * as run from "../../kernel/twin/index.js";
import { chebyshevSweeps } from "../../methods/paper/primal-dual/chebyshev.js";
import { FAR } from "../../methods/paper/site.js";
import type { Census, Offer } from "./census.js";
import { mendLinks, respondToPrice, startMultipliers } from "./interior.js";
import type { Local, OwnLink, OwnSession } from "./local.js";
import type { Routes } from "./routes.js";
import { Schedule } from "./schedule.js";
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
/** A flow that runs uphill pays a toll. As a share of its node's price, that is the last proved gap, but at most this. */
const MOST_TOLL = 0.01;
/** The toll rises by this share of the price for each flow scale that runs uphill. That drains a large cycle quickly. */
const TOLL_PER_FLOW = 0.3;
/** A node's flow scale for a destination is at most this many times the traffic that it has for it. */
const MOST_SCALE_OF_TRAFFIC = 5;
/** A rate grows by at most this factor in a step. */
const MOST_GROWTH = 3;
/** A node's price rises by at most this many price scales in a step. */
const MOST_RISE = 3;
/** A session is not served if weight × rate^−alpha lies beyond 2 to plus or minus this power. */
const MOST_EXPONENT = 900;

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

  /** Whether the session's marginal utility is within the range of floating point. */
  isInRange(session: OwnSession): boolean {
    const rate = this.routes.guessRate(session);
    return !(rate > 0) || Math.abs(Math.log2(session.weight) - session.alpha * Math.log2(rate)) < MOST_EXPONENT;
  }

  /** The sessions that can have a rate. */
  servable(): OwnSession[] {
    const { local, routes } = this;
    return [...local.sessions.values()].filter((own) => routes.guessRate(own) > 0 && this.isInRange(own));
  }

  offers(): Offer[] {
    const { graph, routes } = this;
    // A first census of only the nearest sessions would set the scales far too low.
    const known = this.servable().filter((session) => routes.wasComplete || graph.indexOf(session) !== undefined);
    return known.map((session) => {
      const { destination, weight, alpha } = session;
      const f = graph.indexOf(session);
      const rate = (f !== undefined && graph.arc.rate[f]) || routes.guessRate(session);
      const offered = f !== undefined && graph.duals.marginal[f] + graph.duals.floorPrice[f];
      return { destination, rate, price: offered || weight * rate ** -alpha };
    });
  }

  /** Whether the subgraph holds the node's links and sessions as they are now. */
  isUpToDate(graph: Subgraph): boolean {
    const { links, sessions } = graph.members;
    return sameItems(sessions, this.servable()) && links.every((link) => link === this.local.links.get(link.neighbour));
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
      const inflows = yield* notes.exchangeLinks(graph);
      if (mu !== undefined) this.completeSystem(inflows, mu);
      arc.potential.fill(0);
      const sweeps = chebyshevSweeps(LOWEST_EIGENVALUE);
      for (let i = 0; i < SWEEPS; i++) {
        run.sweep(arc, 1, ...sweeps.next().value);
        this.limitPriceSteps();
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
    const sessions = this.servable().filter(({ destination }) => wanted.has(String(destination)));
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
      else if (prices[k] === FAR) prices[k] = (firstMu * route.distance) / 2;
      duals.nodePrice[k] = route ? prices[k] : 0;
      [arc.commodityRate[k], arc.commoditySpend[k], duals.commodityRatePerPrice[k]] = census.sums[k];
    }
    const changed = [...members.sessions.keys()].filter((f) => duals.marginal[f] === 0);
    for (const f of changed) {
      arc.rate[f] ||= routes.guessRate(members.sessions[f]);
      respondToPrice(graph, f);
    }
    arc.free.fill(1, 0, arc.commodities);
    run.setScales(arc, duals, census.gapScale, census.links, census.sessions);
    for (const f of changed) startMultipliers(graph, f, mu);
    mendLinks(graph, mu, (k) => local.is(members.destinations[k]));
    this.limitFlowScales();
    this.priceHops();

    run.measureFlows(arc, duals);
    run.measureSources(net, arc, duals);
    const aim = duals.totalWeight > 0 ? (CENTRING * duals.complementarity) / duals.totalWeight : 0;
    mu = Math.max(this.schedule.leastBarrier * firstMu, Math.min(firstMu, aim));
    run.lineariseSources(net, arc, duals, mu);
    this.dampSources();
    run.lineariseFlows(arc, duals, mu, PROXIMAL_WEIGHT, 0);
    return mu;
  }

  /**
   * A destination's flow scale is that of all its sessions. At a node that passes far less, it would tie the node's
   * price so firmly to its neighbours' that a small session could not move them.
   */
  private limitFlowScales(): void {
    const { graph } = this;
    const { arc, duals } = graph;
    const arriving = graph.members.destinations.map((_, k) => graph.sumIn(arc.flow, k));
    for (const [f, k] of arc.commodity.entries()) arriving[k] += arc.rate[f];
    for (const [k, own] of arriving.entries()) {
      let leaving = 0;
      for (let l = 0; l < arc.links; l++) leaving += arc.flow[l * arc.width + k];
      duals.flowScale[k] = Math.min(duals.flowScale[k], MOST_SCALE_OF_TRAFFIC * Math.max(own, leaving));
    }
  }

  /** A utility that is flatter than the logarithm gets a proximal term for the curvature that it lacks. */
  private dampSources(): void {
    const { arc, duals, net } = this.graph;
    for (const [f, k] of arc.commodity.entries()) {
      if (net.alpha[f] >= 1) continue;
      const size = Math.max(arc.rate[f], Math.min(duals.flowScale[k], net.maxRate[f]));
      const proximal = (PROXIMAL_WEIGHT * (1 - net.alpha[f]) * duals.priceScale[k]) / size;
      arc.sourceInverse[f] = 1 / (1 / arc.sourceInverse[f] + proximal);
    }
  }

  /** Sets the neighbours' prices as the kernels see them: with the toll for a flow that runs uphill. */
  private priceHops(): void {
    const { arc, duals, prices, heads, isUphill } = this.graph;
    const { links, commodities, width, flow } = arc;
    const toll = Math.min(MOST_TOLL, this.schedule.gap);
    for (let l = 0; l < links; l++) {
      for (let k = 0, at = l * width, head = (1 + heads[l]) * width; k < commodities; k++, at++, head++) {
        const size = Math.max(flow[at], Math.min(arc.capacity[l], duals.flowScale[k]));
        const share = isUphill[at] * (toll + (TOLL_PER_FLOW * flow[at]) / size);
        duals.nodePrice[head] = flow[at] > 0 ? prices[head] + share * duals.priceScale[k] : 0;
      }
    }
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

  /** At a node with almost no traffic, the least imbalance would throw the price far off. That would draw traffic in, or drive it out. */
  private limitPriceSteps(): void {
    const { arc, duals, prices } = this.graph;
    const { commodities, potential: step } = arc;
    for (let k = 0; k < commodities; k++)
      step[k] = Math.max((KEPT_SHARE - 1) * prices[k], Math.min(MOST_RISE * duals.priceScale[k], step[k]));
  }

  /** Takes the step. With the dual system solved so roughly, a rate needs a limit on how far it grows. */
  private move(mu: number): void {
    const { arc, duals, net, prices } = this.graph;
    run.findRateSteps(arc);
    run.findFlowSteps(arc, duals);
    const outCapacity = arc.capacity.reduce((sum, capacity) => sum + capacity, 0);
    for (const [f, rate] of arc.rate.entries()) {
      const most = Math.min(MOST_GROWTH * rate, Math.max(rate, MOST_GROWTH * outCapacity));
      arc.rateStep[f] = Math.min(arc.rateStep[f], most - rate);
    }
    run.moveSources(net, arc, duals, mu);
    run.moveFlows(arc, duals, mu);
    for (let at = 0; at < prices.length; at++) if (prices[at] < FAR) prices[at] += arc.potential[at];
  }
}
