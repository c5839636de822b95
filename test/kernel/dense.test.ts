import { describe, expect, it } from "vitest";
import { seeded } from "../../bench/families.js";
import { loadKernel } from "../../src/kernel/kernel.js";
import { DENSE, ROUTING } from "../../src/kernel/layouts.js";
import { createDenseSystem } from "../../src/methods/dense-system.js";
import { apply, expectClose, multiply, transpose } from "../support/dense.js";

describe.each(["wasm", "ts"])("Cholesky on %s", (backend) => {
  it.each([1, 2, 3, 4, 5, 31, 32, 33, 70, 129])(
    "solves %i rows, written on either side and factored in two parts",
    async (n) => {
      const random = seeded(n);
      const root = Array.from({ length: n }, (_, i) =>
        Array.from({ length: n + 3 }, (_, j) => random() - 0.5 + Number(i === j) * 3),
      );
      const matrix = multiply(root, transpose(root));
      const x = matrix.map(() => random() + 1);
      const kernel = await loadKernel({ backend });
      const system = createDenseSystem(kernel, n);
      for (let i = 0; i < n; i++) {
        for (let j = 0; j <= i; j++)
          system.matrix[random() < 0.5 ? i * system.size + j : j * system.size + i] = matrix[i][j];
      }
      system.vector.set(apply(matrix, x));
      const middle = (system.size >> 1) & ~3;
      kernel.run.factorRows(system.ref, 0, middle);
      kernel.run.factorRows(system.ref, middle, system.size);
      kernel.run.solveFactored(system.ref);
      expectClose(system.vector.subarray(0, n), x);
    },
  );

  it("sets the unknown of a lost pivot to 0", async () => {
    const kernel = await loadKernel({ backend });
    const system = createDenseSystem(kernel, 2);
    system.matrix.set([4, 0, 0, 0, 4, 4]);
    system.vector.set([8, 8]);
    kernel.run.factorRows(system.ref, 0, 4);
    kernel.run.solveFactored(system.ref);
    expect(Array.from(system.vector, Math.abs)).toEqual([2, 0, 0, 0]);
  });
});

describe("the arena", () => {
  it("keeps contents when a block and the memory grow, and zeroes what it hands out again", async () => {
    const { store } = await loadKernel();
    const routes = store.create(ROUTING, { links: 1, sessions: 1, pathRoom: 3, hopRoom: 3 });
    routes.rate.set([1, 2, 3]);
    store.grow(ROUTING, routes, { pathRoom: 1e6 });
    expect([routes.rate.length, ...routes.rate.subarray(0, 4)]).toEqual([1e6, 1, 2, 3, 0]);
    store.release(0);
    expect(store.create(DENSE, { rows: 64, size: 64 }).matrix.some((value) => value !== 0)).toBe(false);
  });

  it("works at addresses past 2 GiB", async () => {
    const { store, run } = await loadKernel();
    store.create(DENSE, { rows: 14_000, size: 14_000 });
    const routes = store.create(ROUTING, { links: 2, sessions: 1, pathRoom: 1, hopRoom: 1 });
    routes.firstPath[1] = routes.firstHop[1] = routes.hop[0] = 1;
    routes.rate[0] = 5;
    store.grow(ROUTING, routes, { pathRoom: 100 });
    run.sumRates(routes.ref);
    expect([routes.ref > 2 ** 31, ...routes.load]).toEqual([true, 0, 5]);
  });

  it("refuses a block past the memory limit, with both sizes", async () => {
    const { store } = await loadKernel();
    expect(() => store.create(DENSE, { rows: 20_000, size: 20_000 })).toThrow(
      /needs at least 4,579 MiB.*limit is 4,000 MiB/,
    );
  });

  it("traps on an access outside an array in the checked build, and only there", async () => {
    const { store, run } = await loadKernel();
    const routes = store.create(ROUTING, { links: 2, sessions: 1, pathRoom: 1, hopRoom: 1 });
    routes.firstPath[1] = routes.firstHop[1] = 1;
    routes.hop[0] = 2;
    if (process.env.CHECKED) expect(() => run.sumRates(routes.ref)).toThrow(WebAssembly.RuntimeError);
    else expect(() => run.sumRates(routes.ref)).not.toThrow();
  });
});
