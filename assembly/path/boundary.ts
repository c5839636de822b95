// Unknowns that a step takes to 0, or past it.

/**
 * The histogram `blocked` divides a full step into this many bins, and counts the unknowns that reach 0 in each. The
 * primal unknowns' bins come first, then the dual ones'.
 */
export const BINS = 32;

/** An unknown that a step takes past 0 keeps this share of its value. A marginal utility never keeps less. */
export const PUT_BACK = 0.1;

/** Notes an unknown that a full step changes by the fraction `change`. */
export function noteBlocking(s: Interior, dual: bool, change: f64, weight: f64): void {
  if (!(change < -1)) return;
  const limit = -1 / change;
  s.blocked[(dual ? BINS : 0) + i32(BINS * limit)] += weight;
  if (dual) s.dualLimit = Lanes.min(s.dualLimit, limit);
  else s.primalLimit = Lanes.min(s.primalLimit, limit);
}

export class Pairs {
  /**
   * Steps one complementary pair, and returns its product. Both unknowns stay positive. If the product would fall under
   * `least`, the step of one unknown is shortened.
   */
  @inline
  static advance(a: Floats, b: Floats, i: i32, aStep: f64, bStep: f64, least: f64): f64 {
    let first = a[i] + aStep;
    let second = b[i] + bStep;
    if (!(first > 0 && first * second >= least)) {
      if (!(first > 0)) first = PUT_BACK * a[i];
      if (!(second > 0)) second = PUT_BACK * b[i];
      // Hold back the one that fell further.
      if (first * b[i] < second * a[i]) first = Lanes.max(first, Lanes.min(a[i], least / second));
      else second = Lanes.max(second, Lanes.min(b[i], least / first));
    }
    a[i] = first;
    b[i] = second;
    return first * second;
  }
}
