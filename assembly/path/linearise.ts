// The coefficients of the Newton system, and the choice of the links that enter its matrix.
import { addAlong } from "../proof/routing";
import { curvatureAt, marginalAt } from "../proof/utility";
import { scatterLoads } from "./stems";

/** Keeps d under s / (DRAG y), so that the matrix holds the sessions' compliance beside their paths' ease. */
const DRAG = 1e-11;

/**
 * The right side of Δy + (α y / s) Δs. Beyond α = 1 it linearises y^(1/α) s = constant, because U′(s) − y itself
 * can be off by many orders of magnitude.
 */
function driftOf(marginal: f64, target: f64, alpha: f64): f64 {
  return alpha > 1 ? alpha * marginal * (Math.pow(target / marginal, 1 / alpha) - 1) : target - marginal;
}

/**
 * Adds session f's part of the diagonal of Σ R Θ Rᵀ to `linkSum`. With a = Σ d over the paths that use a link, it is
 * a (D − a) / D + c (a / D)².
 */
function addDiagonal(s: Interior, pool: Routing, f: i32): void {
  const first = pool.firstPath[f];
  const end = pool.firstPath[f + 1];
  const compliance = s.compliance[f];
  const diagonal = s.linkSum;
  const carried = s.blockMean;
  const inverseEase = s.inverseEase[f];
  const hop = pool.hop;
  for (let p = first; p < end; p++) addAlong(pool, p, s.ease[p], carried);
  for (let k = pool.firstHop[first], last = pool.firstHop[end]; k < last; k++) {
    const l = hop[k];
    const share = carried[l] * inverseEase;
    diagonal[l] += carried[l] * Math.abs(1 - share) + compliance * share * share;
    carried[l] = 0;
  }
}

/**
 * Sets the sessions' and paths' coefficients and `products`. Gives a row of the matrix to each link whose
 * diagonal is at least `coupling` δ / λ, and returns the number of rows.
 */
export function linearise(net: Net, s: Interior, pool: Routing, coupling: f64): i32 {
  let products: f64 = 0;
  let mass: f64 = 0;
  for (let l = 0; l < net.links; l++) {
    mass += s.linkEmphasis[l];
    s.linkSum[l] = 0;
    products += s.room[l] * s.price[l];
  }
  for (let f = 0; f < net.sessions; f++) {
    let heaviest = pool.firstPath[f];
    const drag = (DRAG * s.marginal[f]) / s.total[f];
    let most: f64 = 0;
    let sum: f64 = 0;
    for (let p = heaviest, end = pool.firstPath[f + 1]; p < end; p++) {
      const ease = pool.flow[p] / (pool.slack[p] + drag * pool.flow[p]);
      s.ease[p] = ease;
      sum += ease;
      products += pool.flow[p] * pool.slack[p];
      heaviest += (p - heaviest) & -i32(ease > most);
      most = Lanes.max(most, ease);
    }
    const rate = s.total[f];
    const alpha = curvatureAt(net, f, rate);
    const target = marginalAt(net, f, rate);
    // At a high alpha, U′(s) can rise by many decades in one step. Left behind, y would let the session starve.
    if (alpha > 1) s.marginal[f] = Lanes.max(s.marginal[f], Lanes.min(target, s.held[f]));
    let stiffness = (alpha * s.marginal[f]) / rate;
    s.stiffness[f] = stiffness;
    s.power[f] = Lanes.max(1, alpha);
    s.drift[f] = driftOf(s.marginal[f], target, alpha);
    if (net.maxRate[f] < Infinity) {
      stiffness += s.limitPrice[f] / s.limitRoom[f];
      products += s.limitPrice[f] * s.limitRoom[f];
      mass += s.emphasis[f];
    }
    mass += s.emphasis[f] * (pool.firstPath[f + 1] - pool.firstPath[f]);
    s.heaviest[f] = heaviest;
    s.inverseEase[f] = 1 / sum;
    s.compliance[f] = 1 / (1 / sum + stiffness);
    if (pool.firstPath[f + 1] - pool.firstPath[f] > 1) addDiagonal(s, pool, f);
    else s.stemLoad[pool.leaf[heaviest]] += s.compliance[f];
  }
  scatterLoads(s, s.linkAim);
  for (let l = 0; l < net.links; l++) s.linkSum[l] += s.linkAim[l];
  s.products = products;
  s.mass = mass;
  let rows = 0;
  for (let l = 0; l < net.links; l++) s.row[l] = s.linkSum[l] * s.price[l] >= coupling * s.room[l] ? rows++ : -1;
  return rows;
}
