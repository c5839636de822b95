// The vector passes of conjugate gradients. The caller forms the products, and may improve on `preconditioned`.

/**
 * Sets `preconditioned` to the residual over the diagonal. Returns the residual's weighted error, as
 * src/linear/layout.ts defines it.
 */
function weighResidual(s: System): f64 {
  let error = f64x2.splat(0);
  const rows = s.rows;
  s.residual[rows] = 0;
  s.diagonal[rows] = 1;
  for (let i = 0; i < rows; i += 2) {
    const residual = s.residual.pair(i);
    s.preconditioned.setPair(i, f64x2.div(residual, s.diagonal.pair(i)));
    error = Lanes.addProduct(error, s.weight.pair(i), f64x2.abs(residual));
    error = Lanes.addProduct(
      error,
      s.penalty.pair(i),
      f64x2.pmax(f64x2.splat(0), f64x2.sub(residual, s.margin.pair(i))),
    );
  }
  return Lanes.sum(error);
}

function dot(a: Floats, b: Floats, rows: i32): f64 {
  let sum = f64x2.splat(0);
  for (let i = 0; i + 1 < rows; i += 2) sum = Lanes.addProduct(sum, a.pair(i), b.pair(i));
  return Lanes.sum(sum) + (rows & 1 ? a[rows - 1] * b[rows - 1] : 0);
}

/**
 * Starts from the last solution if `fromLast`, or else from 0, and returns the error. No product is needed: the matrix
 * times the last solution is the last right side less the last residual.
 */
export function beginConjugate(s: System, fromLast: bool): f64 {
  for (let i = 0; i < s.rows; i++) {
    const right = s.vector[i];
    s.residual[i] = fromLast ? right - (s.lastRight[i] - s.residual[i]) : right;
    s.vector[i] = fromLast ? s.lastSolution[i] : 0;
    s.lastRight[i] = right;
    s.direction[i] = 0;
  }
  s.norm = Infinity;
  return weighResidual(s);
}

export function keepSolution(s: System): void {
  memory.copy(s.lastSolution.span(0, s.rows), s.vector.span(0, s.rows), usize(s.rows) << 3);
}

/** Makes the next direction from `preconditioned`, conjugate to the last. */
export function turnConjugate(s: System): void {
  const norm = dot(s.residual, s.preconditioned, s.rows);
  const keep = f64x2.splat(norm / s.norm);
  for (let i = 0; i < s.rows; i += 2)
    s.direction.setPair(i, Lanes.addProduct(s.preconditioned.pair(i), keep, s.direction.pair(i)));
  s.norm = norm;
}

/** Steps along the direction, whose product is at hand. Returns the error, or 0 if rounding allows no more progress. */
export function stepConjugate(s: System): f64 {
  const length = s.norm / dot(s.direction, s.product, s.rows);
  if (!(length > 0 && length < Infinity)) return 0;
  const step = f64x2.splat(length);
  for (let i = 0; i < s.rows; i += 2) {
    s.vector.addPair(i, f64x2.mul(step, s.direction.pair(i)));
    s.residual.subtractPair(i, f64x2.mul(step, s.product.pair(i)));
  }
  return weighResidual(s);
}
