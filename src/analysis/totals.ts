// The figures in which an operator reads a routing.

export interface Totals {
  /** The sum of the sessions' limits: `Infinity` if one has none. */
  demand: number;
  /** The sum of the rates. */
  traffic: number;
  /** The greatest load over capacity. */
  utilisation: number;
}

type Numbers = ArrayLike<number>;

export function sumOf(values: Numbers): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

export function utilisationOf(capacity: Numbers, load: Numbers): number {
  let most = 0;
  for (let l = 0; l < load.length; l++) if (load[l] > 0) most = Math.max(most, load[l] / capacity[l]);
  return most;
}

export function totalsOf(
  given: { capacity: Numbers; maxRate: Numbers },
  found: { rate: Numbers; load: Numbers },
): Totals {
  return {
    demand: sumOf(given.maxRate),
    traffic: sumOf(found.rate),
    utilisation: utilisationOf(given.capacity, found.load),
  };
}

/** Whether the demand may fit, for all that a solve to this gap shows. Only `least-utilisation` can prove that it does. */
export function mayFit({ demand, traffic }: Omit<Totals, "utilisation">, gap: number): boolean {
  return demand < Infinity && traffic >= demand * (1 - Math.max(1e-3, 10 * gap));
}
