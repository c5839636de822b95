import { describe, expect, it } from "vitest";
import { generate } from "../../../bench/families.js";
import { randomProblem } from "../../../bench/random-problem.js";
import { createSolver } from "../../../src/index.js";
import { Budget } from "../../../src/kernel/budget.js";
import { loadKernel } from "../../../src/kernel/kernel.js";
import { compile } from "../../../src/kernel/network.js";
import { runToEnd } from "../../../src/kernel/slices.js";
import { ArcSetup } from "../../../src/methods/paper/arc-setup.js";
import { createScheme } from "../../../src/methods/paper/distributed-newton.js";
import { WholeNetwork } from "../../../src/methods/paper/whole-network.js";
import { readProblem } from "../../../src/problem/read.js";
import { audit, errorOf, expectOptimal, expectSameOptimum, seeds } from "../../support/audit.js";
import { apply, expectClose, invert, multiply, transpose } from "../../support/dense.js";

const solver = await createSolver();
const method = "distributed-newton";

describe.each(["wasm", "ts"].flatMap((backend) => [1, 3, 6, 20].map((sessions) => [backend, sessions])))(
  "%s, %i sessions",
  (backend, sessions) => {
    /** The scheme after two steps, linearised again, and the same Newton system from its definition. */
    async function linearised() {
      const problem = generate(
        { nodes: 10, neighbours: 2, sessions, capacities: [0.5, 5], weights: [0.3, 3] },
        sessions,
      );
      Object.assign(problem.sessions[0], { maxRate: 0.7, alpha: 0.5 });
      const network = compile(readProblem(problem).model, await loadKernel({ backend }));
      const job = { network, settings: {}, budget: new Budget({}, 0, false, 9) };
      const { arc } = new ArcSetup(job);
      const scheme = createScheme(new WholeNetwork(job, arc));
      for (const work of [scheme.start(), scheme.step(), scheme.step()]) runToEnd(work);
      const { duals: d } = scheme;
      const { net, kernel } = network;
      const [mu, rho] = [0.01, 0.2];
      kernel.run.lineariseSources(net.ref, arc.ref, d.ref, mu);
      kernel.run.lineariseFlows(arc.ref, d.ref, mu, rho, 1);
      arc.potential.fill(0);

      const { width } = arc;
      const w = d.nodePrice;
      const flows = [...arc.flow.entries()]
        .filter(([, x]) => x > 0)
        .map(([at, x]) => {
          const [l, k] = [Math.floor(at / width), at % width];
          const [out, into] = [arc.tail[l] * width + k, arc.head[l] * width + k];
          const size = Math.max(x, Math.min(arc.capacity[l], d.flowScale[out]));
          const own = d.reducedCost[at] / x + (rho * d.priceScale[out]) / size;
          const descent = w[out] - w[into] + (d.commodityWeight[k] * mu) / x - mu / arc.slack[l];
          return { at, l, out, into, value: x, own, descent };
        });
      const rates = Array.from(arc.rate, (s, f) => {
        const [room, aim] = [net.maxRate[f] - s, d.sessionWeight[f] * mu];
        const own = (net.alpha[f] * d.marginal[f] + d.floorPrice[f]) / s + d.limitPrice[f] / room;
        const descent = net.weight[f] * s ** -net.alpha[f] + aim / s - aim / room - w[arc.sourceAt[f]];
        return { into: arc.sourceAt[f], value: s, own, descent };
      });
      const unknowns = [...rates, ...flows];
      const coupling = (a, b) => (a.l !== undefined && a.l === b.l ? arc.price[a.l] / arc.slack[a.l] : 0);
      const inverse = invert(unknowns.map((a) => unknowns.map((b) => Number(a === b) * a.own + coupling(a, b))));
      const rows = [...new Set(flows.map(({ out }) => out))];
      const balance = rows.map((row) => unknowns.map(({ out, into }) => Number(out === row) - Number(into === row)));
      const matrix = multiply(multiply(balance, inverse), transpose(balance));
      const descents = unknowns.map(({ descent }) => descent);
      const offset = apply(
        balance,
        apply(inverse, descents).map((step, i) => unknowns[i].value + step),
      );
      const pick = (array) => rows.map((row) => array[row]);
      return { run: kernel.run, arc, d, flows, inverse, balance, matrix, descents, offset, pick };
    }

    it("forms the dual system, solves it by conjugate gradients, and finds the Newton direction", async () => {
      const { run, arc, d, flows, inverse, balance, matrix, descents, offset, pick } = await linearised();
      expectClose(pick(arc.offset), offset);
      expectClose(
        pick(arc.gain),
        matrix.map((row, i) => 1 / row[i]),
      );
      const error = pick(d.priceScale).reduce((sum, weight, i) => sum + weight * Math.abs(offset[i]), 0);
      expectClose([run.findDualError(arc.ref, d.ref)], [error]);

      run.beginDualConjugate(arc.ref, d.ref);
      run.sweepConjugate(arc.ref, d.ref, 3, 0);
      expect(run.sweepConjugate(arc.ref, d.ref, 1000, 1e-14)).toBeLessThan(1000);
      const priceStep = apply(invert(matrix), offset).map((value) => -value);
      expectClose(pick(arc.potential), priceStep);

      run.findRateSteps(arc.ref);
      run.findFlowSteps(arc.ref, d.ref);
      const pressures = apply(transpose(balance), priceStep);
      expectClose(
        [...arc.rateStep, ...flows.map(({ at }) => arc.flowStep[at])],
        apply(
          inverse,
          descents.map((descent, i) => descent + pressures[i]),
        ),
      );
    });
  },
);

describe("primal-dual steps", () => {
  it.each([
    ["wireless-30", 20, 1500],
    ["allpairs-30", 2, 3000],
    ["mesh-100", 2, 10_000],
  ])("reach 1e-6 on %s, on %i seeds, in at most %i sweeps", (family, count, most) => {
    for (const seed of seeds(count, 100)) {
      const problem = generate(family, seed);
      const solution = solver.solve(problem, { method, tolerance: 1e-6 });
      expectOptimal(problem, solution, 1e-6, `seed ${seed}`);
      expectSameOptimum(solution, solver.solve(problem));
      expect(solution.sweeps).toBeLessThanOrEqual(most);
    }
  });

  it.each(["conjugate", "splitting", "direct"])("reach 1e-6 with dual %s", (dual) => {
    const problem = generate("wireless-30", 7);
    const solution = solver.solve(problem, { method, scheme: "primal-dual", dual, tolerance: 1e-6 });
    expectOptimal(problem, solution, 1e-6);
    expect(solution.sweeps > 0).toBe(dual !== "direct");
  });

  it.each(seeds(3, 100))("reach 1e-5 where capacities span six decades, seed %i", (seed) => {
    const problem = generate("spread-40", seed);
    expectOptimal(problem, solver.solve(problem, { method, tolerance: 1e-5 }), 1e-5);
  });

  const saturatingAt = (c) => ({
    value: (s) => -Math.exp(-s / c),
    derivative: (s) => Math.exp(-s / c) / c,
    secondDerivative: (s) => -Math.exp(-s / c) / c ** 2,
  });
  it.each([
    ["awkward problems", (seed) => randomProblem(seed)],
    [
      "the highest alphas",
      (seed) => randomProblem(seed, { alphas: [[16], [32], [1, 16]][seed % 3], capacityDecades: 2 }),
    ],
    [
      "utilities that saturate",
      (seed) => {
        const problem = randomProblem(seed, { capacityDecades: 2 });
        const saturating = saturatingAt(Math.max(1, ...problem.links.map(({ capacity }) => capacity)) / 100);
        const sessions = problem.sessions.map((own, f) =>
          f % 4 ? { ...own, alpha: undefined, utility: saturating } : own,
        );
        return { ...problem, sessions };
      },
    ],
  ])("solve %s", (_, make) => {
    for (const seed of seeds(300))
      expectOptimal(make(seed), solver.solve(make(seed), { method }), 1e-2, `seed ${seed}`);
  });

  it.each(["conjugate", "direct"])("stall with their best point beyond their precision, with dual %s", (dual) => {
    const problem = generate("wireless-10");
    const solution = solver.solve(problem, { method, dual, tolerance: 1e-17 });
    expect([solution.status, audit(problem, solution).faults]).toEqual(["stalled", []]);
    expect(solution.gap).toBeLessThan(1e-8);
  });
});

describe("the choice of scheme", () => {
  const problem = generate("wireless-10");
  const answer = (options) => JSON.stringify(solver.solve(problem, { method, ...options }));

  it.each([
    [{}, "primal-dual"],
    [{ dual: "direct" }, "primal-dual"],
    [{ dual: "splitting" }, "barrier"],
    [{ momentum: 0.5 }, "barrier"],
    [{ splittingAlpha: 0.6 }, "barrier"],
  ])("takes %j for %s", (options, scheme) => {
    expect(answer(options)).toBe(answer({ ...options, scheme }));
    expect(answer({ scheme: "barrier" })).not.toBe(answer({ scheme: "primal-dual" }));
  });

  it.each([
    [{ scheme: "dual" }, 'scheme: must be "primal-dual" or "barrier"'],
    [{ scheme: "primal-dual", momentum: 0 }, 'momentum: applies to scheme "barrier"'],
    [{ scheme: "barrier", dual: "conjugate" }, 'dual: "conjugate" applies to scheme "primal-dual"'],
    [{ dual: "conjugate", splittingAlpha: 0.6 }, 'splittingAlpha: applies to dual "splitting"'],
  ])("refuses %j", (options, message) => {
    expect(errorOf(() => answer(options)).message).toContain(message);
  });
});
