// Feasible paths from link flows that need not balance: the largest flow inside each commodity's own. Portable.
import { ampleFlow, beginFlow, pullFlow, stripFlow } from "../flow/push-relabel";
import { greater } from "../problem/compare";
import { addAlong } from "../proof/routing";

/** Summed flows can miss a session altogether. This share of each link that it may use keeps its rate above 0. */
const TRACE = 1e-12;

function isShared(arc: Arc, f: i32): bool {
  return (
    (f > 0 && arc.commodity[f - 1] === arc.commodity[f]) ||
    (f + 1 < arc.sessions && arc.commodity[f + 1] === arc.commodity[f])
  );
}

/**
 * Gives session f of r its paths, out of what the sessions before it have left `unclaimed`. One that has its commodity to
 * itself takes all that gets through. One that shares it takes its `rate`, and any lack by the shortest way on.
 */
function claimPaths(net: Net, arc: Arc, g: Flow, t: CycleWorkspace, r: Routing, f: i32, rate: f64): bool {
  const source = net.source[f];
  const sink = net.destination[f];
  for (let l = 0; l < net.links; l++) {
    g.spare[2 * l] = g.unclaimed[l];
    g.spare[2 * l + 1] = 0;
  }
  beginFlow(g, sink, isShared(arc, f) ? rate : ampleFlow(g, sink, net.maxRate[f]));
  const size = pullFlow(g, source);
  if (isShared(arc, f) && size < rate * (1 - TRACE)) {
    for (let l = 0; l < net.links; l++) if (arc.flow[l * arc.width + arc.commodity[f]] > 0) g.spare[2 * l] += rate;
    pullFlow(g, source);
  }
  if (!stripFlow(net, g, t, r, f)) return false;
  for (let k = r.firstPath[f]; k < r.firstPath[f + 1]; k++) addAlong(r, k, -r.rate[k], g.unclaimed);
  for (let l = 0; l < net.links; l++) g.unclaimed[l] = greater(0, g.unclaimed[l]);
  return true;
}

function isFirstOfCommodity(arc: Arc, f: i32): bool {
  return f === 0 || arc.commodity[f - 1] !== arc.commodity[f];
}

/** Gives r the paths of session f, after those before it. Returns false if r is too small: grow it and call again. */
export function extractNewtonPaths(net: Net, arc: Arc, g: Flow, t: CycleWorkspace, r: Routing, f: i32): bool {
  for (let l = 0; isFirstOfCommodity(arc, f) && l < net.links; l++)
    g.unclaimed[l] = arc.flow[l * arc.width + arc.commodity[f]];
  return claimPaths(net, arc, g, t, r, f, arc.rate[f]);
}

/**
 * Gives r the paths of session f, inside the mean flows of `rounds` of back-pressure. Returns false if r is too small:
 * grow it and call again.
 */
export function extractMeanPaths(
  net: Net,
  arc: Arc,
  p: Pressure,
  g: Flow,
  t: CycleWorkspace,
  r: Routing,
  f: i32,
  rounds: f64,
): bool {
  for (let l = 0; isFirstOfCommodity(arc, f) && l < net.links; l++) {
    const at = l * arc.width + arc.commodity[f];
    g.unclaimed[l] = (1 / rounds) * p.flowSum[at] + TRACE * net.capacity[l] * p.usable[at];
  }
  return claimPaths(net, arc, g, t, r, f, greater(p.rateSum[f] / rounds, TRACE * p.largestRate[f]));
}
