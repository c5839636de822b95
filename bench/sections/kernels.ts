// The paper's kernels and its whole solve, wasm beside pure TypeScript; and Cholesky beside its own inner loop.

import { type Backend, createSolver, type Problem, type Solution } from "fairflow";
import { createKernels, type Kernels } from "fairflow/kernel";
import { loadKernel } from "../../src/kernel/kernel.js";
import { createDenseMatrix } from "../../src/linear/cholesky.js";
import { SYSTEM } from "../../src/linear/layout.js";
import { flatten, generate, type Recipe, seeded } from "../families.js";
import { type Context, check, type Row, race, type Table } from "../harness.js";
import { loadTile } from "../tile/load.js";

const BACKENDS: Backend[] = ["wasm", "ts"];

const SIZES: Recipe[] = [
  { nodes: 10, neighbours: 3, sessions: 3 },
  { nodes: 30, neighbours: 4, sessions: 6 },
  { nodes: 60, neighbours: 4, sessions: 24 },
];

const SWEEPS = 50;

const WORK: Record<string, (kernels: Kernels) => unknown> = {
  "link inverses": (k) => k.invertLinks(),
  splitting: (k) => k.split(0.55),
  sweeps: (k) => k.sweep(SWEEPS, 0.9),
  direction: (k) => k.direction(),
  decrement: (k) => k.decrement(),
  "line-search sum": (k) => k.barrierGain(0.01),
};

async function compareBackends(context: Context, problem: Problem): Promise<Row[]> {
  const size = `${problem.links.length} × ${problem.sessions.length}`;
  const row = (name: string, [wasm, ts]: number[], calls = 1): Row => ({
    Kernel: name,
    "Links × sessions": size,
    "wasm µs": (1000 * wasm) / calls,
    "TypeScript µs": (1000 * ts) / calls,
    Ratio: ts / wasm,
  });
  const pair = await Promise.all(BACKENDS.map((backend) => createKernels(flatten(problem), { backend })));
  const [a, b] = pair.map(
    (kernels) =>
      Object.values(WORK)
        .map((work) => work(kernels))
        .slice(3) as number[],
  );
  check(
    a.every((value, i) => Math.abs(value - b[i]) <= 1e-9 * Math.abs(value)),
    `the back ends' kernels disagree at ${size}`,
  );
  const rows = Object.entries(WORK).map(([name, work]) =>
    row(
      name,
      race(
        context,
        pair.map((kernels) => () => work(kernels)),
      ),
      name === "sweeps" ? SWEEPS : 1,
    ),
  );

  const solvers = await Promise.all(BACKENDS.map((backend) => createSolver({ backend })));
  const solves = solvers.map((solver) => (): Solution => solver.solve(problem, { method: "distributed-newton" }));
  const [first, second] = solves.map((solve) => solve());
  check(
    first.status === "optimal" && second.status === "optimal" && first.sweeps === second.sweeps,
    `the solves differ at ${size}`,
  );
  return [...rows, row("whole solve", race(context, solves))];
}

async function cholesky(context: Context): Promise<Table> {
  const [size, depth, times] = [1000, 128, 20_000];
  const kernel = await loadKernel();
  const { run } = kernel;
  const repeatTile = await loadTile();
  const [dense, system] = [createDenseMatrix(kernel, size), kernel.store.create(SYSTEM, { rowCapacity: size })];
  system.rows = size;
  const [{ matrix }, vector] = [dense, system.vector.subarray(0, size)];
  const random = seeded(0);
  // A dominant diagonal, and a right side whose solution is all ones.
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      matrix[i * size + j] = i === j ? size : random();
      vector[i] += matrix[i * size + j];
      if (j < i) vector[j] += matrix[i * size + j];
    }
  }
  const [factor, tile] = race(context, [() => run.factorRows(dense.ref, 0, size), () => repeatTile(depth, times)]);
  run.solveFactored(dense.ref, system.ref);
  check(
    vector.every((value) => Math.abs(value - 1) < 1e-12),
    "Cholesky",
  );
  const [factorRate, tileRate] = [size ** 3 / 3 / factor / 1e6, (32 * depth * times) / tile / 1e6];
  const row = {
    Rows: size,
    "Cholesky GFLOP/s": factorRate,
    "Bare tile GFLOP/s": tileRate,
    "Share %": (100 * factorRate) / tileRate,
  };
  return { title: "Cholesky against its register tile", rows: [row] };
}

export async function kernels(context: Context): Promise<Table[]> {
  const rows: Row[] = [];
  for (const recipe of SIZES) rows.push(...(await compareBackends(context, generate(recipe))));
  return [{ title: "distributed-newton: wasm against pure TypeScript", rows }, await cholesky(context)];
}
