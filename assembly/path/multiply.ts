// The normal matrix without its entries: products with diag(δ / λ) + Σ R Θ Rᵀ over the prefix tree. Every link is a row.

import { gatherSums, scatterLoads } from "./prefix-tree";

/**
 * Gives conjugate gradients the matrix's diagonal and the weights of the residuals. A residual is an error in a link's
 * load, and is weighed by the link's price. The part beyond the link's slack is an overload, which is also weighed by
 * `gapScale` over the total rate.
 */
export function describeNormal(s: Interior, system: System, gapScale: f64): void {
  let total: f64 = 0;
  for (let f = 0; f < s.sessions; f++) total += s.total[f];
  for (let l = 0; l < s.links; l++) {
    s.linkOfRow[l] = l;
    system.diagonal[l] = s.diagonal[l] + s.linkInverseHessian[l];
    system.weight[l] = s.price[l];
    system.penalty[l] = gapScale / total;
    system.margin[l] = s.slack[l];
  }
  system.rows = s.links;
}

/** product += border borderᵀ direction / corner */
function multiplyBorder(s: Interior, system: System): void {
  let sum: f64 = 0;
  for (let l = 0; l < s.links; l++) sum += s.border[l] * system.direction[l];
  for (let l = 0; l < s.links; l++) system.product[l] += s.border[l] * (sum / s.corner);
}

export function multiplyNormal(s: Interior, master: Routing, system: System): void {
  const leaf = master.leaf;
  const firstPath = master.firstPath;
  const price = s.prefixValue;
  const load = s.prefixLoad;
  const scaling = s.scaling;
  gatherSums(s, system.direction);
  for (let f = 0, sessions = s.sessions; f < sessions; f++) {
    const first = firstPath[f];
    const end = firstPath[f + 1];
    const base = price[leaf[s.heaviest[f]]];
    let sum: f64 = 0;
    for (let p = first; p < end; p++) sum += scaling[p] * (price[leaf[p]] - base);
    const mean = sum * s.inverseScaling[f];
    const shift = s.inverseHessian[f] * (base + mean) * s.inverseScaling[f] - mean;
    for (let p = first; p < end; p++) load[leaf[p]] += scaling[p] * (price[leaf[p]] - base + shift);
  }
  scatterLoads(s, system.product);
  if (s.corner < Infinity) multiplyBorder(s, system);
  for (let l = 0; l < s.links; l += 2)
    system.product.addPair(l, f64x2.mul(s.linkInverseHessian.pair(l), system.direction.pair(l)));
}
