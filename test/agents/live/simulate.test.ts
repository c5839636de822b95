import { describe, expect, it } from "vitest";
import { generate } from "../../../bench/families.js";
import { recover, stagesOf } from "../../../bench/live/changes.js";
import { deliver } from "../../../bench/live/delivery.js";
import { soak } from "../../../bench/live/soak.js";
import { randomProblem } from "../../../bench/random-problem.js";
import { simulateNetwork } from "../../../src/agents/index.js";
import { createSolver } from "../../../src/index.js";
import { audit, seeds } from "../../support/audit.js";

const solver = await createSolver();

function settle(network, most = 20_000) {
  const end = network.rounds + most;
  do network.run(10);
  while (!network.settled && network.rounds < end);
  expect(network.settled).toBe(true);
  return network;
}

/** The rates and splits, followed from first principles, fit the links with no loop, and are as good as the solver's. */
function expectInstallable(problem, network, context = "") {
  const { rates, splits } = network;
  const { loads, hasLoop, rates: arriving } = deliver(problem, rates, splits);
  const closed = (problem.nodes ?? []).filter(({ transit }) => transit === false).map(({ id }) => id);
  expect(hasLoop, context).toBe(false);
  expect(
    problem.links.filter(({ capacity }, l) => loads[l] > capacity * (1 + 1e-9)),
    context,
  ).toEqual([]);
  expect(
    splits.filter(
      ({ link, destination }) => closed.includes(problem.links[link].to) && problem.links[link].to !== destination,
    ),
  ).toEqual([]);
  const best = solver.solve(problem, { tolerance: 1e-8 });
  let utility = 0;
  let scale = 0;
  for (const [f, { weight = 1, alpha = 1, maxRate = Infinity }] of problem.sessions.entries()) {
    const rate = rates[f];
    expect(rate, context).toBeLessThanOrEqual(best.sessions[f].unreachable ? 0 : maxRate);
    expect(arriving[f], context).toBeGreaterThanOrEqual(rate * (1 - 1e-9));
    if (best.sessions[f].unreachable || maxRate === 0) continue;
    utility += weight * (alpha === 1 ? Math.log(rate) : rate ** (1 - alpha) / (1 - alpha));
    scale += weight * rate ** (1 - alpha);
  }
  const gap = Math.max(...network.states.map((state) => state.gap));
  expect(gap, context).toBeLessThanOrEqual(1e-3);
  expect(best.utility - utility, context).toBeLessThanOrEqual((gap + 1e-9) * scale);
}

const both = (a, b, capacity) => [
  { from: a, to: b, capacity },
  { from: b, to: a, capacity },
];
const line = {
  links: [...both("a", "b", 3), ...both("b", "c", 3)],
  sessions: [
    { source: "a", destination: "c" },
    { source: "a", destination: "b" },
    { source: "b", destination: "c" },
  ],
};
const near = (values) => values.map((value) => expect.closeTo(value, 1.5));

describe("a simulated network", () => {
  it("finds the closed-form rates and prices of a line", async () => {
    const network = settle(await simulateNetwork(line));
    expect([...network.rates]).toEqual(near([1, 2, 2]));
    expect(network.states[0].links).toEqual([{ neighbour: "b", capacity: 3, price: expect.closeTo(0.5, 2) }]);
    expect(network.splits).toContainEqual({ node: "b", destination: "c", link: 2, share: 1 });
  });

  it.each([1e-20, 1e20])("needs no unit: capacities of %d take the same rounds", async (unit) => {
    const scaled = { ...line, links: line.links.map((link) => ({ ...link, capacity: unit * link.capacity })) };
    const [network, plain] = [settle(await simulateNetwork(scaled)), settle(await simulateNetwork(line))];
    expect([network.rounds, ...network.rates.map((rate) => rate / unit)]).toEqual([plain.rounds, ...near([1, 2, 2])]);
  });

  it("settles on awkward problems, with every alpha, limits, one-way links and closed nodes", async () => {
    for (const seed of seeds(100)) {
      const problem = randomProblem(seed);
      const network = settle(await simulateNetwork(problem));
      expectInstallable(problem, network, `seed ${seed}`);
      const solution = network.certify();
      expect([solution.status, audit(problem, solution).faults], `seed ${seed}`).toEqual(["optimal", []]);
    }
  });

  it.each([0, 0.3, 16, 32])("settles at alpha %d", async (alpha) => {
    const { links, sessions } = generate("wireless-10", 4);
    const problem = { links, sessions: sessions.map((session) => ({ ...session, alpha })) };
    expectInstallable(problem, settle(await simulateNetwork(problem)));
  });

  it("certifies any moment truly", async () => {
    const problem = generate("wireless-10", 2);
    const network = await simulateNetwork(problem);
    const best = solver.solve(problem).utility;
    for (const rounds of [0, 5, 20, 30, 40]) {
      network.run(rounds);
      const solution = network.certify();
      expect([solution.status, audit(problem, solution).faults]).toEqual(["iteration-limit", []]);
      expect(solution.bound).toBeGreaterThanOrEqual(best);
    }
  });

  it.each([
    ["wireless-30", 500, 1000],
    ["spread-40", 2000, 5000],
  ])("gets over failures and shifts on %s", async (family, toRough, toClose) => {
    const [start, ...changes] = stagesOf(solver, generate(family, 7), 7);
    const network = settle(await simulateNetwork(start.problem));
    for (const stage of changes) {
      const [rough, close] = recover(network, stage, toClose, [1e-2, 1e-3]);
      expect([stage.name, rough <= toRough, close <= toClose]).toEqual([stage.name, true, true]);
      expectInstallable(stage.problem, settle(network), stage.name);
    }
  });

  it("takes a cut link out of the splits at once", async () => {
    const problem = generate("wireless-10", 1);
    const network = settle(await simulateNetwork(problem));
    const { link } = network.splits[0];
    network.update({ capacities: problem.links.map(({ capacity }, l) => (l === link ? 0 : capacity)) });
    const { splits } = network;
    expect(splits.filter((split) => split.link === link)).toEqual([]);
    const totals = new Map();
    for (const { node, destination, share } of splits)
      totals.set(`${node} ${destination}`, share + (totals.get(`${node} ${destination}`) ?? 0));
    for (const total of totals.values()) expect(total).toBeCloseTo(1, 12);
  });

  it("sends only heartbeats once settled, and wakes at a change", async () => {
    const problem = generate("wireless-10");
    const network = settle(await simulateNetwork(problem));
    network.run(20);
    const { messages, bytes, rates } = network;
    network.update({ weights: [1, 1, 1] });
    network.run(200);
    expect(network.messages - messages).toBe((problem.links.length * 200) / 20);
    expect(network.bytes - bytes).toBe(24 * (network.messages - messages));
    expect(network.rates).toEqual(rates);
    network.update({ weights: [5, 1, 1] });
    expect(network.settled).toBe(false);
    problem.sessions[0].weight = 5;
    expectInstallable(problem, settle(network));
  });

  it("starts a new epoch for a change only once it has proved a gap", async () => {
    const network = await simulateNetwork(generate("wireless-10"));
    const epochsAfter = (weight) => {
      const { epoch } = network.states[0];
      network.update({ weights: [weight, 1, 1] });
      network.run(15);
      return network.states[0].epoch - epoch;
    };
    network.run(20);
    expect(epochsAfter(2)).toBe(0);
    while (network.states.some(({ gap }) => gap === 1)) network.run(1);
    expect([network.settled, epochsAfter(3)]).toEqual([false, 1]);
  });

  it("follows a change that comes in any round before it settles", async () => {
    const { rounds } = settle(await simulateNetwork(line));
    for (let before = 0; before <= rounds; before++) {
      const network = await simulateNetwork(line);
      network.run(before);
      network.update({ maxRates: [0.5, Infinity, Infinity] });
      expect([before, ...settle(network).rates]).toEqual([before, ...near([0.5, 2.5, 2.5])]);
    }
  });

  it("goes on without any one node, and takes it back", async () => {
    const problem = generate("wireless-10", 5);
    const network = settle(await simulateNetwork(problem, { loss: 0.02 }));
    for (const id of new Set(problem.links.map(({ from }) => from))) {
      // A change makes this node the root of the tree, if it has a session.
      network.update({ weights: problem.sessions.map((session) => (session.weight *= session.source === id ? 2 : 1)) });
      network.run(30);
      network.stop(id);
      const links = problem.links.map((link) => (link.from === id || link.to === id ? { ...link, capacity: 0 } : link));
      expectInstallable({ ...problem, links }, settle(network), `without ${id}`);
      network.start(id);
      expectInstallable(problem, settle(network), `with ${id}`);
    }
  });

  it("forgets the flows to a destination that a death has cut off", async () => {
    const oneWay = [
      ["d", "a", 5],
      ["e", "a", 100],
      ["b", "c", 10],
      ["b", "d", 2],
    ].map(([from, to, capacity]) => ({ from, to, capacity }));
    const sessions = [
      { source: "e", destination: "c", alpha: 0.5 },
      { source: "b", destination: "d", alpha: 0.5 },
    ];
    const network = settle(
      await simulateNetwork({ links: [...oneWay, ...both("c", "e", 100), ...both("d", "e", 10)], sessions }),
    );
    network.stop("e");
    expect([...settle(network).rates]).toEqual(near([0, 2]));
  });

  it("settles again after a death in an awkward network", async () => {
    for (const seed of seeds(150)) {
      const problem = randomProblem(seed, { nodes: 6, capacityDecades: 2, alphas: [0.5, 1, 2] });
      const network = settle(await simulateNetwork(problem));
      network.stop(seed % 6);
      const links = problem.links.map((link) =>
        link.from === seed % 6 || link.to === seed % 6 ? { ...link, capacity: 0 } : link,
      );
      expectInstallable({ ...problem, links }, settle(network), `seed ${seed}`);
    }
  });

  it("splits and joins again, and says who is unreachable meanwhile", async () => {
    const network = settle(await simulateNetwork(line));
    network.update({ capacities: [3, 3, 0, 0] });
    expect(settle(network).states[0].sessions).toEqual([
      { id: 0, destination: "c", rate: 0, unreachable: true },
      { id: 1, destination: "b", rate: expect.closeTo(3, 2) },
    ]);
    network.update({ capacities: [3, 3, 3, 0] });
    expect([...settle(network).rates]).toEqual(near([1, 2, 2]));
  });

  it("sends one message a round on each channel at most, and the same for one seed", async () => {
    const problem = generate("wireless-10");
    const runs = await Promise.all([1, 1, 2].map((seed) => simulateNetwork(problem, { seed, loss: 0.1 })));
    for (const network of runs) {
      for (let round = 0; round < 300; round++) {
        const { messages } = network;
        network.run(1);
        expect(network.messages - messages).toBeLessThanOrEqual(problem.links.length);
      }
    }
    const [first, same, other] = runs.map(({ rates, messages, bytes }) => ({ rates, messages, bytes }));
    expect(same).toEqual(first);
    expect(other).not.toEqual(first);
  });

  it.each([11, 12, 13])("ends a soak of 300 changes at the optimum: seed %i", async (seed) => {
    const { network, shortfall } = await soak(seed, 300);
    expect(network.settled).toBe(true);
    expect(network.rates.some((rate) => rate > 0)).toBe(true);
    expect(Math.abs(shortfall)).toBeLessThan(1e-3);
  });

  it("refuses what it cannot honour, and keeps its state", async () => {
    const withSession = (more) => ({ ...line, sessions: [{ ...line.sessions[0], ...more }] });
    await expect(simulateNetwork({ ...line, objective: "max-min" })).rejects.toThrow(/"utility" alone/);
    await expect(simulateNetwork(withSession({ maxCost: 3 }))).rejects.toMatchObject({ place: "sessions[0].maxCost" });
    await expect(simulateNetwork(line, { loss: 1 })).rejects.toMatchObject({ place: "loss" });
    await expect(simulateNetwork(line, { sed: 1 })).rejects.toThrow(/Did you mean "seed"/);
    const network = settle(await simulateNetwork(line));
    expect(() => network.update({ capacities: [1, 1, 1, 1], weights: [1, Number.NaN, 1] })).toThrow(/^weights\[1\]/);
    expect(() => network.stop("z")).toThrow('id: there is no node "z".');
    expect(() => network.run(1.5)).toThrow(/^rounds: /);
    network.update({});
    expect(network.settled).toBe(true);
  });
});
