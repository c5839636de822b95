// Which rates a certificate vouches for. Portable.
import { SUM_ROUNDING } from "../problem/rounding";
import { marginalAt } from "../problem/utility";

/**
 * A certificate vouches for a rate only if the session's s U′(s) is at least this many times (absolute gap / sessions)
 * / accuracy.
 */
const VISIBLE = 30.0;

/**
 * Sets `isSettled` for the sessions of the certified routing r whose rates are right to about `accuracy`: they weigh in the
 * gap, and their marginal utility is their price. Returns how many with an alpha above 1 are left.
 */
export function markSettled(net: Net, r: Routing, t: Settling, accuracy: f64): i32 {
  const least = (VISIBLE * (r.absoluteGap + SUM_ROUNDING * r.gapScale)) / (accuracy * net.sessions);
  let left = 0;
  for (let f = 0; f < net.sessions; f++) {
    if (t.isSettled[f] !== 0) continue;
    const rate = r.total[f];
    const marginal = marginalAt(net, f, rate);
    const error = Math.log(marginal / net.cheapest[f]) / Math.max(1, net.alpha[f]);
    const isAtLimit = rate >= net.maxRate[f] * (1 - accuracy / 3) && error >= 0;
    const isRight = net.alpha[f] <= 1 || Math.abs(error) <= accuracy / 3;
    t.isSettled[f] = (isRight || isAtLimit) && rate * marginal >= least ? 1 : 0;
    if (t.isSettled[f] === 0 && net.alpha[f] > 1) left++;
  }
  return left;
}

/**
 * The greatest marginal utility among the sessions that send, and whose rates `markSettled` has not yet found accurate.
 */
export function steepestUnsettled(net: Net, r: Routing, t: Settling): f64 {
  let most: f64 = 0;
  for (let f = 0; f < net.sessions; f++)
    if (t.isSettled[f] === 0 && r.total[f] > 0) most = Math.max(most, marginalAt(net, f, r.total[f]));
  return most;
}
