// Whole weights that keep the greatest utilisation low: a local search, one router at a time.
//
// The greatest utilisation seldom changes with one router, so the search lowers Σ utilisation^power, at rising powers.
import { sumOf, utilisationOf } from "../totals.js";
import { follow, forward, type Router } from "./forwarding.js";

/** Each power is 2 to one of these. A low one balances all the links, and a high one sees only the fullest. */
const SQUARINGS = [4, 6, 8];
/** The most passes over the routers at one power. */
const MOST_PASSES = 6;
/** The search ends after so many loads have been tried, which takes some seconds. */
const MOST_WORK = 4e8;
/** A router's weights are tried at so many totals, from `parts` down. */
const MOST_TOTALS = 32;
/** A move must lower the sum by this much. The fullest link adds 1 to it. */
const LEAST_GAIN = 1e-9;

/** Weights that sum to `total`, by largest remainders. */
export function apportion(shares: number[], total: number): number[] {
  const weights = shares.map((share) => Math.floor(share * total));
  const remainderOf = (a: number): number => shares[a] * total - weights[a];
  const order = [...shares.keys()].sort((a, b) => remainderOf(b) - remainderOf(a));
  for (const a of order.slice(0, total - sumOf(weights))) weights[a]++;
  return weights;
}

function sharesOf(weights: number[]): number[] {
  const total = sumOf(weights);
  return weights.map((weight) => weight / total);
}

export class WeightSearch {
  private readonly loads: Float64Array;
  private best: { utilisation: number; weights: number[][][] } = { utilisation: Infinity, weights: [] };
  private work = 0;

  constructor(
    private readonly destinations: Router[][],
    private readonly capacity: Float64Array,
    private readonly parts: number,
  ) {
    this.loads = new Float64Array(capacity.length);
  }

  /** Leaves the best weights in the routers, and returns their loads. */
  run(): Float64Array {
    const { parts } = this;
    this.take(({ ideal }) => apportion(ideal, parts));
    this.take(({ ideal }) => {
      const nearest = ideal.map((share) => Math.round(share * parts));
      return sumOf(nearest) > 0 && sumOf(nearest) <= parts ? nearest : apportion(ideal, parts);
    });
    this.take((router) => this.closest(router));
    for (const squarings of SQUARINGS) {
      this.takeBest();
      for (let pass = 0; pass < MOST_PASSES && this.improveAll(squarings); pass++) this.take(({ weights }) => weights);
    }
    this.takeBest();
    return this.loads;
  }

  /** Gives each router those weights, and keeps them if they are the best so far. */
  private take(weightsOf: (router: Router, k: number, i: number) => number[]): void {
    this.loads.fill(0);
    for (const [k, routers] of this.destinations.entries()) {
      for (const [i, router] of routers.entries()) {
        router.weights = weightsOf(router, k, i);
        router.shares = sharesOf(router.weights);
      }
      forward(routers, this.loads);
    }
    const utilisation = utilisationOf(this.capacity, this.loads);
    if (utilisation < this.best.utilisation)
      this.best = { utilisation, weights: this.destinations.map((routers) => routers.map(({ weights }) => weights)) };
  }

  private takeBest(): void {
    const { weights } = this.best;
    this.take((_, k, i) => weights[k][i]);
  }

  /** The solution's shares, apportioned at each total. */
  private roundings({ ideal }: Router): number[][] {
    const totals = ideal.length > 1 ? Math.min(this.parts, MOST_TOTALS) : 1;
    return Array.from({ length: totals }, (_, i) => apportion(ideal, this.parts - i));
  }

  private closest(router: Router): number[] {
    const roundings = this.roundings(router);
    const errors = roundings.map((own) => sumOf(sharesOf(own).map((share, a) => Math.abs(share - router.ideal[a]))));
    return roundings[errors.indexOf(Math.min(...errors))];
  }

  /** The roundings, and the weights with one part added, dropped or moved. */
  private candidates(router: Router): number[][] {
    const { weights } = router;
    const places = [-1, ...weights.keys()];
    const moves = places.flatMap((from) =>
      places.map((to) => weights.map((weight, a) => weight + Number(a === to) - Number(a === from))),
    );
    const isValid = (own: number[]): boolean => Math.min(...own) >= 0 && sumOf(own) >= 1 && sumOf(own) <= this.parts;
    return [...this.roundings(router), ...moves.filter(isValid)];
  }

  /** One pass. Returns whether any weight changed. */
  private improveAll(squarings: number): boolean {
    const unit = utilisationOf(this.capacity, this.loads);
    let hasChanged = false;
    for (const routers of this.destinations) {
      for (let i = routers.length - 1; i >= 0 && this.work < MOST_WORK; i--) {
        if (routers[i].links.length < 2 || routers[i].traffic === 0 || !this.improve(routers, i, unit, squarings))
          continue;
        forward(routers);
        hasChanged = true;
      }
    }
    return hasChanged;
  }

  /** Gives router i its best candidate, if that beats its weights. Utilisations are measured in that `unit`. */
  private improve(routers: Router[], i: number, unit: number, squarings: number): boolean {
    const { loads, capacity } = this;
    const router = routers[i];
    const count = router.links.length;
    // For each link downstream: its load if all the router's traffic took link a.
    const reach = new Map<number, number[]>();
    for (let a = 0; a < count; a++) {
      follow(routers, i, a, (link, share) => {
        if (!reach.has(link)) reach.set(link, new Array(count).fill(0));
        (reach.get(link) as number[])[a] += share * router.traffic;
      });
    }
    const loadOf = (link: number, added: number[], shares: number[]): number => {
      let load = loads[link];
      for (let a = 0; a < count; a++) load += (shares[a] - router.shares[a]) * added[a];
      return load;
    };
    const scoreOf = (shares: number[]): number => {
      let score = 0;
      for (const [link, added] of reach) {
        let term = loadOf(link, added, shares) / (unit * capacity[link]);
        for (let k = 0; k < squarings; k++) term *= term;
        score += term;
      }
      this.work += reach.size * (count + squarings);
      return score;
    };
    let [best, least] = [router.weights, scoreOf(router.shares) - LEAST_GAIN];
    for (const weights of this.candidates(router)) {
      const score = scoreOf(sharesOf(weights));
      if (score < least) [best, least] = [weights, score];
    }
    if (best === router.weights) return false;
    const shares = sharesOf(best);
    for (const [link, added] of reach) loads[link] = loadOf(link, added, shares);
    [router.weights, router.shares] = [best, shares];
    return true;
  }
}
