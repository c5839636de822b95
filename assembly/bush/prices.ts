// The passes over the links: first prices, and Newton's step on G − μ Σ ln λ.
import { marginalAt } from "../problem/utility";

/** Within these, the price of any path is positive and finite. */
const LEAST_PRICE = 1e-300;
const MOST_PRICE = 1e300;

export function seedBushPrices(net: Net, b: Bush): void {
  let spend: f64 = 0;
  for (let f = 0; f < net.sessions; f++) {
    b.rate[f] = Lanes.min(1, net.maxRate[f]);
    spend += b.rate[f] * marginalAt(net, f, b.rate[f]);
  }
  b.spend = spend;
  for (let l = 0; l < net.links; l++) b.price[l] = spend / (net.capacity[l] * net.links);
}

/** Writes the right side, the barrier's curvature and the residual's weights. Returns the weighted residual.
 * An overload thins whole paths, whatever its link's price, so it also counts at `flat` times a typical one. */
export function lineariseBushes(net: Net, b: Bush, system: System, mu: f64, regularisation: f64, flat: f64): f64 {
  let residual: f64 = 0;
  for (let l = 0; l < b.links; l++) {
    const price = b.price[l];
    const slack = net.capacity[l] - b.load[l];
    const pull = mu / price - slack;
    system.vector[l] = pull;
    system.weight[l] = price;
    system.margin[l] = mu / price;
    system.penalty[l] = flat * b.spend * (1 / b.totalRate + 1 / (net.capacity[l] * b.links));
    b.barrierCurvature[l] = (Lanes.max(mu / price, slack) + regularisation * Math.abs(pull)) / price;
    system.diagonal[l] = b.bushDiagonal[l] + b.barrierCurvature[l];
    b.basePrice[l] = price;
    b.basePull[l] = pull;
    residual += system.weight[l] * Math.abs(pull) + system.penalty[l] * Lanes.max(0, -slack);
  }
  return residual;
}

/** Sets the prices a `step` along the solved direction. Returns the slope of G − μ Σ ln λ where that move began. */
export function stepPrices(b: Bush, system: System, step: f64, floor: f64): f64 {
  let slope: f64 = 0;
  for (let l = 0; l < b.links; l++) {
    const price = Lanes.max(floor * b.basePrice[l], b.basePrice[l] + step * system.vector[l]);
    b.price[l] = Lanes.min(MOST_PRICE, Lanes.max(LEAST_PRICE, price));
    slope -= b.basePull[l] * (b.price[l] - b.basePrice[l]);
  }
  return slope;
}

/** The slope where the move ends, once that is evaluated. */
export function slopeAtEnd(net: Net, b: Bush, mu: f64): f64 {
  let slope: f64 = 0;
  for (let l = 0; l < b.links; l++)
    slope += (net.capacity[l] - b.load[l] - mu / b.price[l]) * (b.price[l] - b.basePrice[l]);
  return slope;
}
