import { expect, it } from "vitest";
import { generate, seeded } from "../../../bench/families.js";
import { Budget } from "../../../src/kernel/budget.js";
import { loadKernel } from "../../../src/kernel/kernel.js";
import { compile } from "../../../src/kernel/network.js";
import { runToEnd } from "../../../src/kernel/slices.js";
import { BushEngine } from "../../../src/methods/bush/engine.js";
import { Schedule } from "../../../src/methods/bush/schedule.js";
import { readProblem } from "../../../src/problem/read.js";
import { Prover } from "../../../src/proof/prover.js";
import { seeds } from "../../support/audit.js";

it.each(seeds(6))("multiplies as finite differences of the gradient do, seed %i", async (seed) => {
  const random = seeded(seed);
  const problem = generate({ nodes: 25, neighbours: 4, sessions: 200, capacities: [0.1, 10], weights: [0.3, 3] }, seed);
  for (const [f, session] of problem.sessions.entries()) {
    if (seed > 1) session.alpha = [0, 0.5, 1, 3][f % 4];
    if (seed > 3 && f % 3 !== 1) session.maxRate = 0.3;
  }
  const kernel = await loadKernel();
  const network = compile(readProblem(problem).model, kernel);
  const settings = { tolerance: 1e-6, maxIterations: 1 };
  const budget = new Budget(settings, performance.now(), false, 1);
  const engine = new BushEngine({ network, settings, budget, prover: new Prover(network, budget) });
  runToEnd(engine.start(new Schedule(1e-6)));
  const { bush, bushes, hessian } = engine;
  const loadsAt = (prices) => {
    bush.price.set(prices);
    runToEnd(engine.evaluate());
    return bush.load.slice();
  };
  // Away from the centre, so that many nodes split their traffic and none sits on a kink.
  const prices = bush.price.map((price) => price * (0.6 + 0.8 * random()));
  const direction = prices.map((price) => price * (random() - 0.5));
  const step = 1e-7;
  const [below, above] = [-step, step].map((h) => loadsAt(prices.map((price, l) => price + h * direction[l])));
  loadsAt(prices);
  expect(bushes.usedArcs).toBeGreaterThan(1.05 * bush.destinations * (bush.nodes - 1));
  hessian.block.direction.set(direction);
  hessian.multiply();
  const wanted = below.map((load, l) => (load - above[l]) / (2 * step));
  const error = Math.max(...wanted.map((value, l) => Math.abs(value - hessian.block.product[l])));
  expect(error / Math.max(...wanted.map(Math.abs))).toBeLessThan(1e-5);
});
