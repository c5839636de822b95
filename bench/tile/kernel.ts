// AssemblyScript. Cholesky's inner loop alone, on data in the first-level cache: the ceiling for `factorRows`.
import { subtractProducts } from "../../assembly/linear/cholesky";

export function repeatTile(depth: i32, times: i32): void {
  const tile = (__heap_base + 15) & ~15;
  const rows = tile + 128;
  for (let i = 0; i < 8 * depth; i++) store<f64>(rows + (i << 3), 1e-3);
  for (let i = 0; i < times; i++) subtractProducts(tile, rows, rows + (usize(depth) << 5), depth);
}
