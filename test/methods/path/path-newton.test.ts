import { describe, expect, it } from "vitest";
import { conicForm } from "../../../bench/conic.js";
import { generate, logUniform, seeded } from "../../../bench/families.js";
import { clarabel } from "../../../bench/peers.js";
import { randomProblem } from "../../../bench/random-problem.js";
import { createSolver } from "../../../src/index.js";
import { expectOptimal, expectSameOptimum, seeds, utilityOf } from "../../support/audit.js";

const solver = await createSolver();

/** Ford and Fulkerson, by breadth-first search. */
function maxFlow({ links }, source, sink) {
  const arcs = links.flatMap(({ from, to, capacity }) => [
    { from, to, spare: capacity },
    { from: to, to: from, spare: 0 },
  ]);
  for (let total = 0; ; ) {
    const routes = new Map([[source, []]]);
    for (const [node, route] of routes) {
      for (const [a, arc] of arcs.entries())
        if (arc.from === node && arc.spare > 0 && !routes.has(arc.to)) routes.set(arc.to, [...route, a]);
    }
    if (!routes.has(sink)) return total;
    const rate = Math.min(...routes.get(sink).map((a) => arcs[a].spare));
    for (const a of routes.get(sink)) {
      arcs[a].spare -= rate;
      arcs[a ^ 1].spare += rate;
    }
    total += rate;
  }
}

describe("against independent truth", () => {
  it("equals the largest flow at alpha 0", () => {
    for (const seed of seeds(30)) {
      const { links, sessions } = generate("mesh-100", seed);
      const problem = { links, sessions: [{ ...sessions[0], alpha: 0 }] };
      const solution = solver.solve(problem, { tolerance: 1e-9 });
      expectOptimal(problem, solution, 1e-9);
      expect(solution.rates[0] / maxFlow(problem, sessions[0].source, sessions[0].destination)).toBeCloseTo(1, 8);
    }
  });

  it.each(seeds(8))("agrees with Clarabel and distributed-newton, seed %i", async (seed) => {
    const problem = generate({ nodes: 14, neighbours: 3, sessions: 12, capacities: [0.5, 5], weights: [0.3, 3] }, seed);
    for (const session of problem.sessions.slice(0, seed)) session.maxRate = 0.8;
    const solution = solver.solve(problem, { tolerance: 1e-9 });
    const form = conicForm(problem);
    const peer = (await clarabel(form, 1e-9))();
    expect(peer.status).toBe("optimal");
    expect(form.judge(peer.x).utility).toBeCloseTo(solution.utility, 5);
    const paper = solver.solve(problem, { method: "distributed-newton", tolerance: 1e-3 });
    expect(paper.status).toBe("optimal");
    expectSameOptimum(solution, paper);
  });
});

describe("random problems", () => {
  const count = Number(process.env.FAIRFLOW_RANDOM ?? 500);

  it(`solves ${count} to 1e-6`, () => {
    for (const seed of seeds(count)) {
      const problem = randomProblem(seed);
      expectOptimal(problem, solver.solve(problem), 1e-6, `seed ${seed}`);
    }
  });

  it("finds the same optimum in another unit, and with the links in another order", () => {
    for (const seed of seeds(150, 1e5)) {
      const problem = randomProblem(seed);
      const solution = solver.solve(problem);
      const reordered = solver.solve({ ...problem, links: problem.links.toReversed() });
      const unit = 37.3;
      // A weight of unit^(α − 1) leaves each utility as it was, but for the logarithm's constant.
      const scaled = solver.solve({
        nodes: problem.nodes,
        links: problem.links.map((link) => ({ ...link, capacity: link.capacity * unit })),
        sessions: problem.sessions.map((s) => ({
          ...s,
          weight: s.weight * unit ** (s.alpha - 1),
          maxRate: (s.maxRate ?? Infinity) * unit,
        })),
      });
      const shift = problem.sessions.reduce(
        (sum, s, f) => sum + (s.alpha === 1 && scaled.rates[f] > 0 ? s.weight * Math.log(unit) : 0),
        0,
      );
      expect([reordered.status, scaled.status], `seed ${seed}`).toEqual(["optimal", "optimal"]);
      expectSameOptimum(solution, reordered, `seed ${seed}`);
      expectSameOptimum(scaled, { utility: solution.utility + shift, bound: solution.bound + shift }, `seed ${seed}`);
    }
  });

  it.each([[0], [0.1], [1], [8], [0, 0.5, 1, 2, 8]])(
    "needs few iterations for hundreds of sessions at alpha %j",
    (...alphas) => {
      for (const seed of seeds(3)) {
        const problem = generate("allpairs-30", seed);
        for (const [f, session] of problem.sessions.entries()) session.alpha = alphas[f % alphas.length];
        expectOptimal(problem, solver.solve(problem, { maxIterations: 80 }), 1e-6, `seed ${seed}`);
      }
    },
  );

  it("gets small sessions right, with weights over 4 decades", () => {
    const spread = (problem, seed) => {
      const random = seeded(seed);
      return { ...problem, sessions: problem.sessions.map((s) => ({ ...s, weight: logUniform(random, [1, 1e4]) })) };
    };
    const problems = [
      ...["wireless-30", "mesh-100", "spread-40", "allpairs-30"].flatMap((family) =>
        seeds(3).map((seed) => spread(generate(family, seed), seed)),
      ),
      ...seeds(200).map((seed) => randomProblem(seed, { weightDecades: 4, alphas: [1] })),
    ];
    for (const [i, problem] of problems.entries()) {
      const solution = solver.solve(problem, { tolerance: 1e-8 });
      const { cheapest } = expectOptimal(problem, solution, 1e-8, `problem ${i}`);
      const errors = problem.sessions.map((s, f) =>
        s.maxRate === undefined && cheapest[f] < Infinity
          ? Math.abs(utilityOf(s).slope(solution.rates[f]) / cheapest[f] - 1)
          : 0,
      );
      expect(Math.max(0, ...errors), `problem ${i}`).toBeLessThanOrEqual(1e-3);
    }
  });

  it("takes users' utilities as it takes the same ones by alpha", () => {
    for (const seed of seeds(100)) {
      const problem = randomProblem(seed, { capacityDecades: 3, alphas: [0, 0.5, 1, 2] });
      const sessions = problem.sessions.map(({ alpha, ...rest }) => {
        const { value, slope } = utilityOf({ alpha });
        return {
          ...rest,
          utility: {
            value,
            derivative: slope,
            secondDerivative: (s) => (alpha === 0 ? 0 : -alpha * s ** (-alpha - 1)),
          },
        };
      });
      const solution = solver.solve({ ...problem, sessions });
      expect(solution.status, `seed ${seed}`).toBe("optimal");
      expectSameOptimum(solution, solver.solve(problem), `seed ${seed}`);
    }
  });

  it("gives the same bits whatever was solved before", async () => {
    const problems = [generate("mesh-100"), ...seeds(40).map((seed) => randomProblem(seed)), generate("allpairs-30")];
    const first = [];
    for (const problem of problems) first.push(JSON.stringify((await createSolver()).solve(problem)));
    solver.solve(generate("wireless-30"), { method: "distributed-newton" });
    expect(
      problems
        .toReversed()
        .map((problem) => JSON.stringify(solver.solve(problem)))
        .reverse(),
    ).toEqual(first);
  });

  it("searches a network too winding for the table of distances", () => {
    // The wide links zigzag against the breadth-first order, which starts from the hub.
    const n = 300;
    const links = seeds(n).flatMap((a) => [
      { from: "hub", to: a, capacity: 1e-3 },
      { from: a, to: "hub", capacity: 1e-3 },
    ]);
    const stop = (k) => (k * 119) % n;
    for (const k of seeds(n - 1)) links.push({ from: stop(k), to: stop(k + 1), capacity: 100 });
    const problem = { links, sessions: [1, 2, 3].map((k) => ({ source: stop(k), destination: stop(n - k) })) };
    expectOptimal(problem, solver.solve(problem), 1e-6);
  });
});

describe("sessions that need many paths", () => {
  it("fills 500 parallel links", () => {
    const problem = {
      links: seeds(500).map((k) => ({ from: "a", to: "b", capacity: 1 + k / 500 })),
      sessions: [{ source: "a", destination: "b" }],
    };
    const solution = solver.solve(problem);
    expectOptimal(problem, solution, 1e-6);
    expect(solution.rates[0]).toBeCloseTo(749.5, 2);
  });

  it("gives each rack of a fat tree its whole uplink, in few iterations", () => {
    const links = [];
    const join = (a, b) => links.push({ from: a, to: b, capacity: 10 }, { from: b, to: a, capacity: 10 });
    for (const pod of seeds(8)) {
      for (const [i, j] of seeds(16).map((k) => [k >> 2, k & 3])) {
        join(`rack ${4 * pod + j}`, `switch ${pod}.${i}`);
        join(`switch ${pod}.${i}`, `core ${i}.${j}`);
      }
    }
    const problem = {
      links,
      sessions: seeds(32).map((k) => ({ source: `rack ${k}`, destination: `rack ${(k + 13) % 32}` })),
    };
    const solution = solver.solve(problem);
    expectOptimal(problem, solution, 1e-6);
    expect(solution.utility).toBeCloseTo(32 * Math.log(40), 4);
    expect(solution.iterations).toBeLessThan(25);
  });
});

describe("a session's own paths", () => {
  const links = [
    ["a", "b", 1],
    ["b", "c", 5],
    ["a", "c", 2],
    ["a", "c", 0],
    ["a", "c", 7],
  ].map(([from, to, capacity]) => ({ from, to, capacity }));
  const rates = (...lists) => {
    const problem = { links, sessions: lists.map((paths) => ({ source: "a", destination: "c", paths })) };
    const solution = solver.solve(problem, { tolerance: 1e-10 });
    expectOptimal(problem, solution, 1e-10);
    return Array.from(solution.rates, (rate) => Number(rate.toFixed(4)));
  };

  it("keeps to tunnels and fixed routes, beside free sessions", () => {
    expect(rates([[0, 1], [2]])).toEqual([3]);
    expect(rates([[2]], [[2]], undefined)).toEqual([1, 1, 8]);
  });

  it("counts a session whose paths are all down, or none, as unreachable", () => {
    expect(rates([[3]], [], [[3], [2]])).toEqual([0, 0, 2]);
  });

  it("reaches the same optimum when held to the optimum's paths", () => {
    const problem = generate("mesh-100", 3);
    const free = solver.solve(problem);
    const sessions = problem.sessions.map((s, f) =>
      f % 3 === 0 ? s : { ...s, paths: free.sessions[f].paths.map((path) => path.links) },
    );
    const held = solver.solve({ ...problem, sessions });
    expectOptimal({ ...problem, sessions }, held, 1e-6);
    expectSameOptimum(free, held);
  });
});
