// Rates tied to one factor: maximise ln θ, where each session sends θ times its demand d, which is its `maxRate`.
//
// A session's y is then a free multiplier, and θ Σ d y = 1. Its compliance is 0, and with Δθ eliminated the normal matrix
// gains border borderᵀ / corner, where border = Σ d × (the session's mean path) and corner = Σ d y / θ + Σ d² / D.
// While the network `isCosted`, θ stays 1 and the aim is the least cost, so the corner is infinite.
import { pathCount, sumRates } from "../proof/routing";
import { scatterLoads } from "./prefix-tree";

/** The share of the capacity that the first point uses on its fullest link. */
const FULLNESS = 0.9;

/** Sets θ for a round of the warm-up, so that the demands cost what the capacities are worth, which is 1. */
export function guessFactor(net: Net, s: Interior): void {
  let paid: f64 = 0;
  for (let f = 0; f < net.sessions; f++) paid += net.maxRate[f] * net.cheapest[f];
  s.factor = net.isCosted ? 1 : 1 / paid;
}

/** Scales all the warm-up's rates alike, to fit. Returns what the demands spend. */
export function fitFactor(net: Net, s: Interior, r: Routing): f64 {
  let fullest: f64 = 0;
  for (let l = 0; l < net.links; l++) fullest = Lanes.max(fullest, r.load[l] / net.capacity[l]);
  for (let p = 0; p < pathCount(r); p++)
    r.rate[p] *= net.isCosted ? Lanes.min(1, FULLNESS / fullest) : FULLNESS / fullest;
  sumRates(r);
  if (!net.isCosted) s.factor = r.total[0] / net.maxRate[0];
  let spend: f64 = 0;
  for (let f = 0; f < net.sessions; f++) spend += net.maxRate[f] * s.held[f];
  return net.isCosted ? spend : 1;
}

/** The mean price of a unit of traffic, which stands in for a y that may be 0 or less. */
export function meanPrice(net: Net, s: Interior): f64 {
  let demand: f64 = 0;
  let spend: f64 = 0;
  for (let f = 0; f < net.sessions; f++) {
    demand += net.maxRate[f];
    spend += net.maxRate[f] * s.held[f];
  }
  return spend / demand;
}

/** Sets `border` and `corner`, and adds their part to the diagonal. */
export function addBorder(net: Net, s: Interior, master: Routing): void {
  let paid: f64 = 0;
  let corner: f64 = 0;
  for (let f = 0; f < net.sessions; f++) {
    const demand = net.maxRate[f];
    const share = demand * s.inverseScaling[f];
    paid += demand * s.marginal[f];
    corner += demand * share;
    for (let p = master.firstPath[f], end = master.firstPath[f + 1]; p < end; p++)
      s.prefixLoad[master.leaf[p]] += share * s.scaling[p];
  }
  scatterLoads(s, s.border);
  s.factorResidual = 1 / s.factor - paid;
  s.corner = net.isCosted ? Infinity : corner + Lanes.max(paid, 0.5 / s.factor) / s.factor;
  for (let l = 0; l < net.links; l++) s.diagonal[l] += (s.border[l] * s.border[l]) / s.corner;
}

export function assembleBorder(s: Interior, d: Dense): void {
  for (let l = 0; l < s.links; l++) {
    if (s.row[l] < 0 || s.corner === Infinity) continue;
    const line = s.row[l] * d.size;
    const own = s.border[l] / s.corner;
    for (let k = 0; k <= l; k++) if (s.row[k] >= 0) d.matrix[line + s.row[k]] += own * s.border[k];
  }
}

export function multiplyBorder(s: Interior, system: System): void {
  let sum: f64 = 0;
  for (let l = 0; l < s.links; l++) sum += s.border[l] * system.direction[l];
  for (let l = 0; l < s.links; l++) system.product[l] += s.border[l] * (sum / s.corner);
}

/** From each session's `base` and Σ d (advantage) in `shift`: sets Δθ, Δs and Δy, and leaves in `shift` what `respond` does. */
export function respondTied(net: Net, s: Interior, base: Floats, shift: Floats): void {
  let pull = s.factorResidual;
  for (let f = 0; f < net.sessions; f++) {
    const lack = s.factor * net.maxRate[f] - s.total[f];
    pull += net.maxRate[f] * (base[f] + (shift[f] - lack) * s.inverseScaling[f]);
  }
  s.factorStep = pull / s.corner;
  for (let f = 0; f < net.sessions; f++) {
    const change = (s.factor + s.factorStep) * net.maxRate[f] - s.total[f];
    shift[f] = (change - shift[f]) * s.inverseScaling[f];
    s.marginalStep[f] = shift[f] - base[f];
    s.totalStep[f] = change;
  }
}

/** Sets the master's `rate`, `total` and `load`: its flows, scaled to the demands. */
export function fitDemands(net: Net, s: Interior, master: Routing): void {
  for (let p = 0, paths = pathCount(master); p < paths; p++) {
    const f = master.owner[p];
    master.rate[p] = (master.flow[p] * net.maxRate[f]) / s.total[f];
    s.prefixLoad[master.leaf[p]] += master.rate[p];
  }
  for (let f = 0; f < net.sessions; f++) master.total[f] = net.maxRate[f];
  scatterLoads(s, master.load);
}
