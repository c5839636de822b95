// The twin of assembly/linear. It keeps the factor as packed rows in `panels`, which suits scalar code.
import { LEAST_PIVOT } from "../../../assembly/problem/rounding.js";

const rowStart = (row: number): number => (row * (row + 1)) >> 1;

export function factorRows({ matrix, panels, inversePivot, size }: Dense, from: number, to: number): void {
  // Four rows at a time, so that each entry of an earlier row is loaded once for four products.
  for (let i = from; i < to; i += 4) {
    const r0 = rowStart(i);
    const r1 = r0 + i + 1;
    const r2 = r1 + i + 2;
    const r3 = r2 + i + 3;
    for (let j = 0; j < i; j++) {
      const above = rowStart(j);
      let s0 = matrix[i * size + j] + matrix[j * size + i];
      let s1 = matrix[(i + 1) * size + j] + matrix[j * size + i + 1];
      let s2 = matrix[(i + 2) * size + j] + matrix[j * size + i + 2];
      let s3 = matrix[(i + 3) * size + j] + matrix[j * size + i + 3];
      for (let k = 0; k < j; k++) {
        const entry = panels[above + k];
        s0 -= entry * panels[r0 + k];
        s1 -= entry * panels[r1 + k];
        s2 -= entry * panels[r2 + k];
        s3 -= entry * panels[r3 + k];
      }
      panels[r0 + j] = s0 * inversePivot[j];
      panels[r1 + j] = s1 * inversePivot[j];
      panels[r2 + j] = s2 * inversePivot[j];
      panels[r3 + j] = s3 * inversePivot[j];
    }
    for (let r = i; r < i + 4; r++) {
      const row = rowStart(r);
      for (let j = i; j <= r; j++) {
        const above = rowStart(j);
        let sum = matrix[r * size + j] + (j < r ? matrix[j * size + r] : 0);
        for (let k = 0; k < j; k++) sum -= panels[row + k] * panels[above + k];
        if (j === r) inversePivot[r] = sum > LEAST_PIVOT * matrix[r * size + r] ? 1 / Math.sqrt(sum) : 0;
        panels[row + j] = sum * inversePivot[j];
      }
    }
  }
}

export function solveFactored({ panels, inversePivot, size }: Dense, { vector, rows }: System): void {
  vector.fill(0, rows);
  for (let i = 0; i < size; i++) {
    const row = rowStart(i);
    let sum = vector[i];
    for (let k = 0; k < i; k++) sum -= panels[row + k] * vector[k];
    vector[i] = sum * inversePivot[i];
  }
  for (let i = size - 1; i >= 0; i--) {
    const row = rowStart(i);
    vector[i] *= inversePivot[i];
    const known = vector[i];
    for (let k = 0; k < i; k++) vector[k] -= panels[row + k] * known;
  }
}
