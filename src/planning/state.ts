// What is known of the additions that survive: a routing for each failure, and cuts that every plan must meet.
import { runInSlices } from "../kernel/slices.js";
import { Covering } from "./covering.js";
import { type Metric, ROUNDING, type Routed, type Trial } from "./types.js";

export interface Planning {
  /** By link. */
  capacity: Float64Array;
  /** The links that gain capacity together, and the price of a unit of that. */
  circuits: number[][];
  costs: Float64Array;
  /** The links that go down together. The first list is empty, for the intact network. */
  failures: number[][];
  /** By failure: whether it leaves every session a path. */
  isSurvivable: boolean[];
  /** The sum of the demands, which no link's load need pass. */
  demand: number;
  /** Whether sessions may take any path, as detours do. */
  mayDetour: boolean;
  /** Routes each trial, unless the planning is stopped. */
  routeAll(trials: Trial[]): AsyncIterable<[Trial, Routed]>;
  isStopped(): boolean;
}

/** The capacity to add, by circuit. */
export type Additions = Float64Array;

export class BendersState {
  /** The master problem. Its unknowns are the cost of the addition on each circuit. */
  readonly covering: Covering;
  /** The number of trials that took a concurrent-flow solve. */
  solves = 0;
  /** For each failure, the additions with which its last routing fits. */
  private readonly needs: Additions[];
  /** By link: its circuit, or −1. */
  private readonly circuitOf: Int32Array;
  /** By link: the survivable failures that take it down. */
  private readonly failuresOf: number[][];
  /** Keys of the cutsets that the master already has. Many failures find the same cutset. */
  private readonly knownCutsets = new Set<string>();

  /** `loads` are the intact network's. A failure's traffic can take any path that is left, and adds no more than itself to a link. */
  constructor(
    readonly planning: Planning,
    loads: Float64Array,
  ) {
    const { failures, circuits, demand } = planning;
    this.covering = new Covering(circuits.length);
    this.circuitOf = new Int32Array(loads.length).fill(-1);
    for (const [c, links] of circuits.entries()) for (const l of links) this.circuitOf[l] = c;
    this.failuresOf = Array.from(loads, () => []);
    for (const [k, down] of failures.entries())
      for (const l of planning.isSurvivable[k] ? down : []) this.failuresOf[l].push(k);
    this.needs = failures.map((down) => {
      const moved = down.reduce((sum, l) => sum + loads[l], 0);
      const most = loads.map((load) => Math.min(demand, load + moved));
      for (const l of down) most[l] = 0;
      return this.needOf(most);
    });
  }

  costOf(additions: Additions): number {
    return additions.reduce((sum, add, c) => sum + add * this.planning.costs[c], 0);
  }

  /** The least additions with which the last routing of every failure fits. They survive. */
  get needed(): Additions {
    const most = this.needs[0].slice();
    for (const need of this.needs) for (let c = 0; c < most.length; c++) most[c] = Math.max(most[c], need[c]);
    return most;
  }

  /** The cheapest additions that meet these cuts. A circuit that is free gets all that it could use. */
  async relax(covering = this.covering): Promise<Additions> {
    const { costs, demand, isStopped } = this.planning;
    await runInSlices(covering.solve(isStopped));
    return covering.x.map((cost, c) => (costs[c] > 0 ? Math.max(0, cost) / costs[c] : demand));
  }

  /** The shortfall from the addition `add` on circuit c that counts as rounding. */
  roundingOf(add: number, c: number): number {
    const { capacity, circuits } = this.planning;
    return ROUNDING * (add + Math.min(...circuits[c].map((l) => capacity[l])));
  }

  /** Whether detours show that these additions survive. */
  async survivesByDetours(additions: Additions): Promise<boolean> {
    if (this.planning.mayDetour) await this.reroute(additions, false);
    return this.violatedScenarios(additions).length === 0;
  }

  /**
   * Whether these additions are shown to survive every failure. Solves are costly, so they are skipped when detours
   * find a new violated cutset, unless `isThorough`.
   */
  async survives(additions: Additions, isThorough = false): Promise<boolean> {
    const cutsets = this.knownCutsets.size;
    if (await this.survivesByDetours(additions)) return true;
    if (isThorough || this.knownCutsets.size === cutsets) await this.reroute(additions, true);
    return this.violatedScenarios(additions).length === 0;
  }

  /** The failures whose last routing does not fit with these additions. */
  private violatedScenarios(additions: Additions): number[] {
    const most = additions.map((add, c) => add + this.roundingOf(add, c));
    return [...this.needs.keys()].filter((k) => this.needs[k].some((need, c) => need > most[c]));
  }

  /** Routes the violated scenarios afresh with these additions, and records their routings and cuts. */
  private async reroute(additions: Additions, isExact: boolean): Promise<void> {
    const { planning, circuitOf } = this;
    const capacity = planning.capacity.map((own, l) => own + (additions[circuitOf[l]] ?? 0));
    const trials = new Map<Trial, number>(
      this.violatedScenarios(additions).map((k) => [{ capacity, down: planning.failures[k], isExact }, k]),
    );
    if (isExact) this.solves += trials.size;
    for await (const [trial, { loads, metrics }] of planning.routeAll([...trials.keys()])) {
      const k = trials.get(trial) as number;
      this.needs[k] = this.needOf(loads);
      for (const metric of metrics) isExact ? this.addCut(metric, trial.down) : this.addCutset(metric, k);
    }
  }

  /** The same demand must cross a cutset after any failure that cuts nothing off, so each on it gives a cut. */
  private addCutset(metric: Metric, failure: number): void {
    const { failures } = this.planning;
    const key = `${metric.links} ${metric.demandValue} ${metric.isIntactCutset || failure}`;
    if (this.knownCutsets.has(key)) return;
    this.knownCutsets.add(key);
    const others = metric.isIntactCutset ? metric.links.flatMap((l) => this.failuresOf[l]) : [];
    for (const k of new Set([failure, ...others])) this.addCut(metric, failures[k]);
  }

  private needOf(loads: Float64Array): Additions {
    const { circuits, capacity } = this.planning;
    const need = new Float64Array(circuits.length);
    for (let l = 0; l < loads.length; l++) {
      const c = this.circuitOf[l];
      if (c >= 0 && loads[l] > capacity[l] * (1 + ROUNDING)) need[c] = Math.max(need[c], loads[l] - capacity[l]);
    }
    return need;
  }

  private addCut({ links, prices, demandValue }: Metric, down: number[]): void {
    const { costs, capacity, demand } = this.planning;
    const entries = new Map<number, number>();
    let least = demandValue;
    for (const [i, l] of links.entries()) {
      if (down.includes(l)) continue;
      const c = this.circuitOf[l];
      least -= prices[i] * (capacity[l] + (costs[c] > 0 ? 0 : demand));
      if (costs[c] > 0 && prices[i] > 0) entries.set(c, (entries.get(c) ?? 0) + prices[i] / costs[c]);
    }
    this.covering.add({ index: Int32Array.from(entries.keys()), value: Float64Array.from(entries.values()), least });
  }
}
