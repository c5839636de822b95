// The Newton direction. With the sessions' unknowns eliminated, Δx = Θ (pull − Rᵀ Δλ), and
//   (δ / λ + Σ R Θ Rᵀ) Δλ = Σ R Θ pull − (C − load − δ) + linkAim / λ.
// An "aim" is the change asked of a complementary product. The passes are flat: a path finds its session in `owner`.
import { pathCount } from "../proof/routing";
import { gatherSums, scatterLoads } from "./stems";

/** Sets `flowStep` to Θ (pull − Rᵀ priceStep), `totalStep` to its sums by session, and `linkSum` to those by link. */
function respond(s: Interior, pool: Routing): void {
  const paths = pathCount(pool);
  const owner = pool.owner;
  const leaf = pool.leaf;
  const step = s.flowStep;
  const ease = s.ease;
  const pull = s.pull;
  const pathPrice = s.stemValue;
  const load = s.stemLoad;
  const base = s.totalStep;
  const shift = s.sessionSum;
  gatherSums(s, s.priceStep);
  // Differences from the heaviest path keep the digits that a huge d would otherwise multiply away.
  for (let f = 0, sessions = s.sessions; f < sessions; f++) {
    const heaviest = s.heaviest[f];
    base[f] = pull[heaviest] - pathPrice[leaf[heaviest]];
    shift[f] = 0;
  }
  for (let p = 0; p < paths; p++) {
    const f = owner[p];
    const advantage = ease[p] * (pull[p] - pathPrice[leaf[p]] - base[f]);
    step[p] = advantage;
    shift[f] += advantage;
  }
  for (let f = 0, sessions = s.sessions; f < sessions; f += 2) {
    const inverseEase = s.inverseEase.pair(f);
    const mean = f64x2.mul(shift.pair(f), inverseEase);
    const change = f64x2.mul(s.compliance.pair(f), f64x2.add(base.pair(f), mean));
    s.totalStep.setPair(f, change);
    shift.setPair(f, f64x2.sub(f64x2.mul(change, inverseEase), mean));
  }
  for (let p = 0; p < paths; p++) {
    const change = step[p] + ease[p] * shift[owner[p]];
    step[p] = change;
    load[leaf[p]] += change;
  }
  scatterLoads(s, s.linkSum);
}

/**
 * Aims every product at its emphasis times `target`, less `secondOrder` times the product of the last direction's
 * steps, and writes the right side. A link without a row takes its Δδ from the last direction, in the same measure.
 */
export function writeRightSide(net: Net, s: Interior, pool: Routing, d: Dense, target: f64, secondOrder: f64): void {
  for (let l = 0, links = net.links; l < links; l++) {
    const guess = secondOrder * s.roomStep[l];
    const aim = target * s.linkEmphasis[l] - s.room[l] * s.price[l] - guess * s.priceStep[l];
    const known = (aim - s.price[l] * guess) / s.room[l];
    s.linkAim[l] = aim;
    s.priceStep[l] = select<f64>(known, 0, s.row[l] < 0);
  }
  const worth = s.sessionSum;
  for (let f = 0, sessions = net.sessions; f < sessions; f++) {
    const drift = s.drift[f] - (secondOrder * s.marginalStep[f] * s.totalStep[f]) / s.total[f];
    s.driftAim[f] = drift;
    worth[f] = s.marginal[f] + drift;
    if (net.maxRate[f] === Infinity) continue;
    const room = s.limitRoom[f];
    const price = s.limitPrice[f];
    s.limitAim[f] = target * s.emphasis[f] - room * price - secondOrder * s.limitRoomStep[f] * s.limitPriceStep[f];
    worth[f] -= price + (s.limitAim[f] - price * (net.maxRate[f] - s.total[f] - room)) / room;
  }
  for (let p = 0, paths = pathCount(pool); p < paths; p++) {
    const f = pool.owner[p];
    const product = (target * s.emphasis[f] - secondOrder * s.flowStep[p] * s.slackStep[p]) / pool.flow[p];
    s.slackAim[p] = product - pool.slack[p];
    s.pull[p] = worth[f] - pool.cost[p] + product;
  }
  respond(s, pool);
  for (let l = 0, links = net.links; l < links; l++) {
    if (s.row[l] < 0) continue;
    d.vector[s.row[l]] = s.linkSum[l] - (net.capacity[l] - s.load[l] - s.room[l]) + s.linkAim[l] / s.price[l];
  }
}

/** Completes the direction from the solved Δλ. */
export function readDirection(net: Net, s: Interior, pool: Routing, d: Dense): void {
  for (let l = 0, links = net.links; l < links; l++) if (s.row[l] >= 0) s.priceStep[l] = d.vector[s.row[l]];
  respond(s, pool);
  for (let f = 0, sessions = net.sessions; f < sessions; f++) {
    s.marginalStep[f] = s.driftAim[f] - s.stiffness[f] * s.totalStep[f];
    if (net.maxRate[f] === Infinity) continue;
    s.limitRoomStep[f] = net.maxRate[f] - s.total[f] - s.limitRoom[f] - s.totalStep[f];
    s.limitPriceStep[f] = (s.limitAim[f] - s.limitPrice[f] * s.limitRoomStep[f]) / s.limitRoom[f];
  }
  const paths = pathCount(pool);
  for (let p = 0; p < paths; p += 2) {
    const growth = f64x2.div(s.flowStep.pair(p), pool.flow.pair(p));
    s.slackStep.setPair(p, Lanes.subtractProduct(s.slackAim.pair(p), pool.slack.pair(p), growth));
  }
  // An odd count leaves 0 / 0 in the spare lane, which a later path would inherit.
  s.slackStep[paths] = 0;
  for (let l = 0, links = net.links; l < links; l++) {
    if (s.row[l] >= 0) s.roomStep[l] = (s.linkAim[l] - s.room[l] * s.priceStep[l]) / s.price[l];
    else {
      s.roomStep[l] = net.capacity[l] - s.load[l] - s.room[l] - s.linkSum[l];
      s.priceStep[l] = (s.linkAim[l] - s.price[l] * s.roomStep[l]) / s.room[l];
    }
  }
}
