// Session f's utility U, in the kernel's units. Portable.

// Comparisons, because Math.min and Math.max pay for the rules on NaN and −0.
export function lesser(a: f64, b: f64): f64 {
  return a < b ? a : b;
}

export function greater(a: f64, b: f64): f64 {
  return a > b ? a : b;
}

export function utilityAt(net: Net, f: i32, rate: f64): f64 {
  const alpha = net.alpha[f];
  if (alpha === 1) return net.weight[f] * (Math.log(rate) + net.logRateUnit);
  if (alpha < 0) return net.weight[f] * net.userUtility(f, 0, rate);
  return (net.weight[f] * Math.pow(rate, 1 - alpha)) / (1 - alpha);
}

/** U′(rate) */
export function marginalAt(net: Net, f: i32, rate: f64): f64 {
  const alpha = net.alpha[f];
  if (alpha === 1) return net.weight[f] / rate;
  if (alpha < 0) return net.weight[f] * net.userUtility(f, 1, rate);
  return net.weight[f] * Math.pow(rate, -alpha);
}

/** −rate U″ / U′, which is alpha for the alpha-fair utilities. */
export function curvatureAt(net: Net, f: i32, rate: f64): f64 {
  const alpha = net.alpha[f];
  return alpha >= 0 ? alpha : (-rate * net.userUtility(f, 2, rate)) / net.userUtility(f, 1, rate);
}

/** U(to) − U(from), without the cancellation of two large values. */
export function utilityGain(net: Net, f: i32, from: f64, to: f64): f64 {
  const alpha = net.alpha[f];
  if (alpha === 1) return net.weight[f] * Math.log(to / from);
  if (alpha < 0.5) return utilityAt(net, f, to) - utilityAt(net, f, from);
  const exponent = (1 - alpha) * Math.log(to / from);
  return utilityAt(net, f, from) * Math.expm1(exponent);
}

/** The rate that maximises U(s) − price s. `near` is a guess for a user-supplied utility. */
export function bestRate(net: Net, f: i32, price: f64, near: f64): f64 {
  const alpha = net.alpha[f];
  const limit = net.maxRate[f];
  if (alpha === 1) return lesser(limit, net.weight[f] / price);
  if (alpha > 0) return lesser(limit, Math.pow(net.weight[f] / price, 1 / alpha));
  if (alpha === 0) return price < net.weight[f] * (1 - 1e-14) ? limit : 0;
  return solveMarginal(net, f, price, near, lesser(limit, net.reach));
}

/** The root of U′(s) = price in [0, top]: Newton's method in log s and log U′, kept inside a bracket. */
function solveMarginal(net: Net, f: i32, price: f64, near: f64, top: f64): f64 {
  if (marginalAt(net, f, top) >= price) return top;
  let low: f64 = 0;
  let high = top;
  let rate = near > 0 && near < top ? near : top / 2;
  for (let round = 0; round < 400; round++) {
    const ratio = marginalAt(net, f, rate) / price;
    if (ratio > 1) low = rate;
    else high = rate;
    if (Math.abs(ratio - 1) < 1e-15 || high - low <= 1e-15 * high || high < 1e-30 * top) break;
    const next = rate * Math.pow(ratio, 1 / curvatureAt(net, f, rate));
    // Every fourth round bisects, so the bracket closes even where Newton's method creeps.
    if (next > low && next < high && next > 1e-3 * rate && (round & 3) !== 3) rate = next;
    else rate = low > 0 ? Math.sqrt(low * high) : high / 16;
  }
  return rate;
}

export function findPriceFloors(net: Net): void {
  for (let f = 0; f < net.sessions; f++) {
    net.priceFloor[f] = net.maxRate[f] < Infinity ? 0 : marginalAt(net, f, net.reach);
  }
}
