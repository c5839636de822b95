// Routes stay put unless the optimum needs them to move, in a tracker and after a `warmStart`.
import { describe, expect, it } from "vitest";
import { generate } from "../../bench/families.js";
import { overloaded } from "../../bench/problems.js";
import { createSolver, createTracker } from "../../src/index.js";
import { expectProven } from "../support/audit-linear.js";
import { engineNames } from "../support/turns.js";

const solver = await createSolver();
const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** The traffic of those sessions that is on other paths than their earlier shares would put it. */
function movedTraffic(before, after, chosen = [...after.sessions.keys()]) {
  const moved = chosen.flatMap((f) => {
    const shares = new Map(before.sessions[f].paths.map(({ links, rate }) => [links.join(), rate / before.rates[f]]));
    return after.sessions[f].paths.map(({ links, rate }) =>
      Math.max(0, rate - after.rates[f] * (shares.get(links.join()) ?? 0)),
    );
  });
  return total(moved);
}

/** The solutions before and after the change, by each way of starting warm. */
const STARTS = {
  async tracker(problem, changed, options) {
    const tracker = await createTracker(problem);
    const before = tracker.solve(options);
    tracker.update({
      weights: changed.sessions.map(({ weight = 1 }) => weight),
      maxRates: changed.sessions.map(({ maxRate = Infinity }) => maxRate),
    });
    return [before, tracker.solve(options)];
  },
  warmStart(problem, changed, options) {
    const before = solver.solve(problem, options);
    return [before, solver.solve(changed, { ...options, warmStart: JSON.parse(JSON.stringify(before)) })];
  },
};

const demands = await overloaded(generate("allpairs-30", 3), 0.8);

describe.each(Object.keys(STARTS))("from a %s", (start) => {
  it.each([
    ["least-utilisation", {}],
    ["least-utilisation", { shortest: false }],
    ["least-cost", {}],
    ["max-min", {}],
    ["utility", {}],
    ["utility", { shortest: true }],
  ])("moves about as much as a demand gains, under %s with %o", async (objective, options) => {
    const problem = { ...demands, objective };
    for (const f of [5, 300, 700]) {
      const { maxRate } = problem.sessions[f];
      const changed = {
        ...problem,
        sessions: problem.sessions.with(f, { ...problem.sessions[f], maxRate: 2 * maxRate }),
      };
      const [before, after] = await STARTS[start](problem, changed, options);
      expectProven(changed, after, 1e-6);
      expect(engineNames(after).filter((name) => !name.startsWith("warm-"))).toEqual([]);
      expect(movedTraffic(before, after) / maxRate).toBeLessThan(4);
    }
  });

  it("hardly moves the routes of a utility in a part that the change cannot reach", async () => {
    const { links, sessions } = generate("mesh-100", 4);
    const twin = (id) => `twin ${id}`;
    const problem = {
      links: [...links, ...links.map((link) => ({ ...link, from: twin(link.from), to: twin(link.to) }))],
      sessions: [
        ...sessions,
        ...sessions.map((own) => ({ ...own, source: twin(own.source), destination: twin(own.destination) })),
      ],
    };
    const twins = sessions.map((_, f) => sessions.length + f);
    const shares = [];
    for (const f of [0, 1, 2, 3]) {
      const changed = {
        ...problem,
        sessions: problem.sessions.with(f, { ...sessions[f], weight: 2 * sessions[f].weight }),
      };
      const [before, after] = await STARTS[start](problem, changed, {});
      shares.push(movedTraffic(before, after, twins) / total(twins.map((g) => after.rates[g])));
    }
    expect(total(shares) / shares.length).toBeLessThan(0.01);
  });
});

it("matches a warm start's sessions by their ends, whatever their order", () => {
  const before = solver.solve(demands);
  const reversed = { ...demands, sessions: demands.sessions.toReversed() };
  const after = solver.solve(reversed, { warmStart: before });
  const turned = { sessions: before.sessions.toReversed(), rates: before.rates.toReversed() };
  expect(movedTraffic(turned, after) / total(after.rates)).toBeLessThan(1e-5);
});
