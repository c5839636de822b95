// Comparisons, because Math.min and Math.max pay for the rules on NaN and −0. Portable.

export function lesser(a: f64, b: f64): f64 {
  return a < b ? a : b;
}

export function greater(a: f64, b: f64): f64 {
  return a > b ? a : b;
}
