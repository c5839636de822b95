// One side of the batch race: `tsx batch-child.ts COUNT [WORKERS]`. It prints a line as it begins, and then its answers' digest.
import { createHash } from "node:crypto";
import { createSolver, type Solution } from "fairflow";
import { solveBatch } from "fairflow/batch";
import { check } from "./harness.js";
import { batchProblems } from "./problems.js";

const [count, workers] = process.argv.slice(2).map(Number);
const distinct = batchProblems();
const problems = Array.from({ length: count }, (_, i) => distinct[i % distinct.length]);
const figures = new Float64Array(8 * count);
let at = 0;

function take({ status, utility, bound, rates }: Solution): void {
  check(status === "optimal", "a batch solve");
  figures[at] = utility;
  figures[at + 1] = bound;
  figures.set(rates, at + 2);
  at += 8;
}

console.log("ready");
if (workers) {
  for await (const result of solveBatch(problems, { workers })) {
    if ("error" in result) throw result.error;
    take(result);
  }
} else {
  const solver = await createSolver();
  for (const problem of problems) take(solver.solve(problem));
}
console.log(createHash("sha256").update(figures).digest("hex"));
