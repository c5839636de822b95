/** Whether the demands fit these capacities, by link, with those links down. */
export interface Trial {
  capacity: Float64Array;
  down: number[];
  /**
   * Whether to solve the trial as a concurrent flow. Otherwise only detours are tried, which may leave the question
   * open.
   */
  isExact: boolean;
}

/** The metric inequality Σ price × capacity ≥ `demandValue`. All capacities that carry the demands over these links meet it. */
export interface Metric {
  links: number[];
  prices: number[];
  /** Σ demand × cheapest price. */
  demandValue: number;
  /**
   * Whether the links are a cutset of the intact network. The inequality then holds after any failure that cuts no
   * session off.
   */
  isIntactCutset?: boolean;
}

export interface Routed {
  /** By link: the load under a routing of all the demands that have a path. Loads may exceed the capacities. */
  loads: Float64Array;
  /** Inequalities that the trial's capacities do not meet. */
  metrics: Metric[];
}

/** A load that passes its capacity by no more than this share fits. */
export const ROUNDING = 1e-10;
