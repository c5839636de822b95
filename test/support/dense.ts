// Plain dense algebra, as the truth that the kernels are held to.
import { expect } from "vitest";

export const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
export const transpose = (a) => a[0].map((_, j) => a.map((row) => row[j]));
export const apply = (a, x) => a.map((row) => dot(row, x));
export const multiply = (a, b) => transpose(transpose(b).map((column) => apply(a, column)));

/** Gauss-Jordan with partial pivoting. */
export function invert(a) {
  const rows = a.map((row, i) => [...row, ...row.map((_, j) => Number(i === j))]);
  for (let c = 0; c < a.length; c++) {
    let best = c;
    for (let r = c; r < a.length; r++) if (Math.abs(rows[r][c]) > Math.abs(rows[best][c])) best = r;
    [rows[c], rows[best]] = [rows[best], rows[c]];
    const pivot = rows[c].map((value) => value / rows[c][c]);
    for (const [r, row] of rows.entries()) rows[r] = r === c ? pivot : row.map((value, j) => value - row[c] * pivot[j]);
  }
  return rows.map((row) => row.slice(a.length));
}

export function expectClose(actual, expected, relative = 1e-10) {
  expect(actual.length).toBe(expected.length);
  const error = Math.hypot(...expected.map((value, i) => actual[i] - value));
  expect(error / Math.hypot(...expected)).toBeLessThanOrEqual(relative);
}
