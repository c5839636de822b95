import { FAR, TINY } from "../problem/range";

/** Sets link l's λ, and its price with the cost. λ is clamped, so that the price of every path is positive and finite. */
export function setDual(net: Net, b: Bush, l: i32, dual: f64): void {
  b.dual[l] = Lanes.min(FAR, Lanes.max(TINY, dual));
  b.price[l] = net.baseCost[l] + b.dual[l];
}
