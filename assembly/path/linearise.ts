// The coefficients of the Newton system, and the choice of the links that enter its matrix.

import { addAlong } from "../proof/routing";
import { lineariseFactor, lineariseSessions } from "./formulation/index";
import { scatterLoads } from "./prefix-tree";

/**
 * Adds session f's part of the diagonal of Σ R Θ Rᵀ to `diagonal`. With a = Σ d over the paths that use a link, it is
 * a (D − a) / D + c (a / D)².
 */
function addDiagonal(s: Interior, master: Routing, f: i32): void {
  const first = master.firstPath[f];
  const end = master.firstPath[f + 1];
  const inverseHessian = s.inverseHessian[f];
  const diagonal = s.diagonal;
  const carried = s.sessionScaling;
  const inverseScaling = s.inverseScaling[f];
  const hop = master.hop;
  for (let p = first; p < end; p++) addAlong(master, p, s.scaling[p], carried);
  for (let k = master.firstHop[first], last = master.firstHop[end]; k < last; k++) {
    const l = hop[k];
    const share = carried[l] * inverseScaling;
    diagonal[l] += carried[l] * Math.abs(1 - share) + inverseHessian * share * share;
    carried[l] = 0;
  }
}

/**
 * Sets the sessions' and paths' coefficients and `complementarity`. Gives a row of the matrix to each link whose
 * diagonal is at least `coupling` δ / λ, and returns the number of rows. Keeps d under s / (primalRegularisation y).
 */
export function linearise(net: Net, s: Interior, master: Routing, coupling: f64, primalRegularisation: f64): i32 {
  let complementarity: f64 = 0;
  let weightSum: f64 = 0;
  lineariseSessions(net, s);
  for (let l = 0; l < net.links; l++) {
    weightSum += s.linkBarrierWeight[l];
    s.diagonal[l] = 0;
    complementarity += s.slack[l] * s.price[l];
  }
  for (let f = 0; f < net.sessions; f++) {
    let heaviest = master.firstPath[f];
    const regularisation = (primalRegularisation * s.proximalPrice[f]) / s.total[f];
    let most: f64 = 0;
    let sum: f64 = 0;
    for (let p = heaviest, end = master.firstPath[f + 1]; p < end; p++) {
      const scaling = master.flow[p] / (master.reducedCost[p] + regularisation * master.flow[p]);
      s.scaling[p] = scaling;
      sum += scaling;
      complementarity += master.flow[p] * master.reducedCost[p];
      heaviest += (p - heaviest) & -i32(scaling > most);
      most = Lanes.max(most, scaling);
    }
    if (s.limitSlack[f] !== 0) {
      complementarity += s.limitPrice[f] * s.limitSlack[f];
      weightSum += s.barrierWeight[f];
    }
    weightSum += s.barrierWeight[f] * (master.firstPath[f + 1] - master.firstPath[f]);
    s.heaviest[f] = heaviest;
    s.inverseScaling[f] = 1 / sum;
    s.inverseHessian[f] = 1 / (1 / sum + s.hessian[f]);
    if (master.firstPath[f + 1] - master.firstPath[f] > 1) addDiagonal(s, master, f);
    else s.prefixLoad[master.leaf[heaviest]] += s.inverseHessian[f];
  }
  scatterLoads(s, net.linkScratch);
  for (let l = 0, links = net.links; l < links; l += 2) s.diagonal.addPair(l, net.linkScratch.pair(l));
  lineariseFactor(net, s, master);
  s.complementarity = complementarity;
  s.weightSum = weightSum;
  let rows = 0;
  for (let l = 0, links = net.links; l < links; l++) {
    const hasRow = i32(s.diagonal[l] * s.price[l] >= coupling * s.slack[l]);
    s.row[l] = rows | (hasRow - 1);
    s.linkOfRow[rows] = l;
    rows += hasRow;
  }
  return rows;
}

/**
 * Sets the links' own part of the diagonal, δ / λ, with the share `ofCapacity` of the capacity added to δ. That is a
 * proximal term, which keeps prices that the master does not determine from drifting.
 */
export function regulariseLinks(net: Net, s: Interior, ofCapacity: f64): void {
  for (let l = 0; l < net.links; l++) {
    s.linkInverseHessian[l] = (s.slack[l] + ofCapacity * net.capacity[l]) / s.price[l];
  }
}
