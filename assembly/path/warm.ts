// path-newton's first point, from an earlier solution's paths and prices.

import { TIE_ROUNDING } from "../problem/rounding";
import { bestRate, marginalAt } from "../problem/utility";
import { copyHops, leastAlong, sumAlong } from "../proof/routing";
import { insertPath } from "./prefix-tree";

/** A path that replaces lost ones starts between these shares of what it could carry, and so inside its bounds. */
const LEAST_SHARE = 1e-9;
const MOST_SHARE = 0.5;
/** A limit gives up at most this share as slack, or this share of the slack that balances it with its price. */
const MOST_SLACK = 0.3;
const BALANCED_SHARE = 1.2;
/** Links are lifted this many times less than paths, because their prices change least between similar problems. */
const LINK_TRUST = 2.0;
/** Limits are lifted this many times more, because a change frees many sessions from theirs and binds others. */
const LIMIT_DOUBT = 10.0;
/** A session within this share of its limit is taken to be held by it. */
const AT_LIMIT = 0.01;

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
    // The same path, summed in another order, may seem cheaper by rounding.
    net.wanted[f] = held * (1 - TIE_ROUNDING);
  }
}

/** Writes to `next` the master and the paths in `found`, and puts back the rate that each session has lost. */
export function addMissing(net: Net, master: Routing, found: Routing, next: Routing): void {
  let count = 0;
  for (let f = 0; f < net.sessions; f++) {
    const rate = heldRate(master, f);
    const lost = Lanes.max(0, master.total[f] - rate);
    const joins = found.firstPath[f + 1] > found.firstPath[f];
    for (let p = master.firstPath[f]; p < master.firstPath[f + 1]; p++) {
      copyHops(master, p, next, count);
      next.rate[count++] = master.rate[p] * (joins ? 1 : 1 + lost / rate);
    }
    if (joins) {
      copyHops(found, found.firstPath[f], next, count);
      const most = MOST_SHARE * Lanes.min(net.maxRate[f], leastAlong(next, count, net.capacity));
      const wish = lost > 0 ? lost : MOST_SHARE * bestRate(net, f, net.cheapest[f], most);
      next.rate[count++] = Lanes.max(LEAST_SHARE * most, Lanes.min(most, wish));
    }
    next.firstPath[f + 1] = count;
  }
}

/**
 * The slack to give a limit whose price is `price`, so that their product can be `mu`. With no price to speak of,
 * the two share the lift in proportion to the limit and to a `typical` price.
 */
function liftedSlack(slack: f64, limit: f64, price: f64, typical: f64, mu: f64): f64 {
  return Lanes.max(
    slack,
    Lanes.min(mu / price, Lanes.min(MOST_SLACK * limit, BALANCED_SHARE * Math.sqrt((mu * limit) / typical))),
  );
}

/** Starts `master` from the certified routing r, moving it off the boundary only as far as products of `mu` need. */
export function enterWarm(net: Net, s: Interior, r: Routing, master: Routing, mu: f64): void {
  let carried: f64 = 0;
  for (let l = 0; l < net.links; l++) carried += r.load[l];
  for (let l = 0; l < net.links; l++) {
    const own = (mu * s.linkBarrierWeight[l]) / LINK_TRUST;
    s.slack[l] = liftedSlack(net.capacity[l] - r.load[l], net.capacity[l], r.price[l], r.gapScale / carried, own);
    s.price[l] = Lanes.max(r.price[l], own / s.slack[l]);
  }
  for (let f = 0; f < net.sessions; f++) {
    const own = mu * s.barrierWeight[f];
    const marginal = marginalAt(net, f, r.total[f]);
    let held: f64 = Infinity;
    for (let p = r.firstPath[f]; p < r.firstPath[f + 1]; p++) {
      r.pathPrice[p] = sumAlong(r, p, r.price);
      held = Lanes.min(held, r.pathPrice[p]);
    }
    s.marginal[f] = marginal;
    if (net.maxRate[f] < Infinity) {
      const slack = net.maxRate[f] - r.total[f];
      const price: f64 = slack < AT_LIMIT * net.maxRate[f] ? Lanes.max(0, marginal - held) : 0;
      s.limitSlack[f] = liftedSlack(slack, net.maxRate[f], price, marginal, LIMIT_DOUBT * own);
      s.limitPrice[f] = Lanes.max(price, (LIMIT_DOUBT * own) / s.limitSlack[f]);
    }
    for (let p = r.firstPath[f]; p < r.firstPath[f + 1]; p++) {
      copyHops(r, p, master, p);
      insertPath(s, master, p);
      master.owner[p] = f;
      master.flow[p] = r.rate[p];
      master.reducedCost[p] = own / r.rate[p];
    }
    master.firstPath[f + 1] = r.firstPath[f + 1];
  }
}
