// path-newton's first point, from an earlier solution's paths and prices.
import { copyHops, leastAlong, sumAlong } from "../proof/routing";
import { bestRate, marginalAt } from "../proof/utility";
import { plantPath } from "./stems";

function heldRate(r: Routing, f: i32): f64 {
  let rate: f64 = 0;
  for (let p = r.firstPath[f]; p < r.firstPath[f + 1]; p++) rate += r.rate[p];
  return rate;
}

/** Asks the next search for the paths of the sessions that have none, or less than the rate in `total`. */
export function wantMissing(net: Net, r: Routing): void {
  for (let f = 0; f < net.sessions; f++) {
    let held: f64 = Infinity;
    const rate = heldRate(r, f);
    if (rate > 0 && rate >= r.total[f]) held = 0;
    else for (let p = r.firstPath[f]; p < r.firstPath[f + 1]; p++) held = Lanes.min(held, sumAlong(r, p, r.price));
    net.wanted[f] = held * (1 - 1e-12);
  }
}

/** Writes to `next` the pool and the paths in `found`, and puts back the rate that each session has lost. */
export function addMissing(net: Net, pool: Routing, found: Routing, next: Routing): void {
  let count = 0;
  for (let f = 0; f < net.sessions; f++) {
    const rate = heldRate(pool, f);
    const lost = Lanes.max(0, pool.total[f] - rate);
    const joins = found.firstPath[f + 1] > found.firstPath[f];
    for (let p = pool.firstPath[f]; p < pool.firstPath[f + 1]; p++) {
      copyHops(pool, p, next, count);
      next.rate[count++] = pool.rate[p] * (joins ? 1 : 1 + lost / rate);
    }
    if (joins) {
      copyHops(found, found.firstPath[f], next, count);
      const most = 0.5 * Lanes.min(net.maxRate[f], leastAlong(next, count, net.capacity));
      const wish = lost > 0 ? lost : 0.5 * bestRate(net, f, net.cheapest[f], most);
      next.rate[count++] = Lanes.max(1e-9 * most, Lanes.min(most, wish));
    }
    next.firstPath[f + 1] = count;
  }
}

/**
 * The room to give a limit whose price is `price`, so that their product can be `mu`. With no price to speak of,
 * the two share the lift in proportion to the limit and to a `typical` price.
 */
function liftedRoom(room: f64, limit: f64, price: f64, typical: f64, mu: f64): f64 {
  return Lanes.max(room, Lanes.min(mu / price, Lanes.min(0.3 * limit, 0.5 * Math.sqrt((mu * limit) / typical))));
}

/** Starts `pool` from the certified routing r, moving it off the boundary only as far as products of `mu` need. */
export function enterWarm(net: Net, s: Interior, r: Routing, pool: Routing, mu: f64): void {
  let carried: f64 = 0;
  for (let l = 0; l < net.links; l++) carried += r.load[l];
  for (let l = 0; l < net.links; l++) {
    const own = (mu * s.linkEmphasis[l]) / 3;
    s.room[l] = liftedRoom(net.capacity[l] - r.load[l], net.capacity[l], r.price[l], r.spend / carried, own);
    s.price[l] = Lanes.max(r.price[l], own / s.room[l]);
  }
  for (let f = 0; f < net.sessions; f++) {
    const own = mu * s.emphasis[f];
    const marginal = marginalAt(net, f, r.total[f]);
    let held: f64 = Infinity;
    for (let p = r.firstPath[f]; p < r.firstPath[f + 1]; p++) {
      r.cost[p] = sumAlong(r, p, r.price);
      held = Lanes.min(held, r.cost[p]);
    }
    s.marginal[f] = marginal;
    if (net.maxRate[f] < Infinity) {
      const room = net.maxRate[f] - r.total[f];
      const price: f64 = room < 0.01 * net.maxRate[f] ? Lanes.max(0, marginal - held) : 0;
      s.limitRoom[f] = liftedRoom(room, net.maxRate[f], price, marginal, own);
      s.limitPrice[f] = Lanes.max(price, own / s.limitRoom[f]);
    }
    for (let p = r.firstPath[f]; p < r.firstPath[f + 1]; p++) {
      copyHops(r, p, pool, p);
      plantPath(s, pool, p);
      pool.owner[p] = f;
      pool.flow[p] = r.rate[p];
      pool.slack[p] = Lanes.max(r.cost[p] - held, own / r.rate[p]);
    }
    pool.firstPath[f + 1] = r.firstPath[f + 1];
  }
}
