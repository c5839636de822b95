/** The lower limit on a link's λ, which keeps the price of every path positive. */
const LEAST_PRICE = 1e-300;
/** The upper limit on a link's λ, which keeps the price of every path finite. */
const MOST_PRICE = 1e300;

/** Sets link l's λ, and its price with the cost. */
export function setDual(net: Net, b: Bush, l: i32, dual: f64): void {
  b.dual[l] = Lanes.min(MOST_PRICE, Lanes.max(LEAST_PRICE, dual));
  b.price[l] = net.baseCost[l] + b.dual[l];
}
