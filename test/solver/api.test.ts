import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { describe, expect, it } from "vitest";
import { generate } from "../../bench/families.js";
import { createSolver, FairflowError, solve } from "../../src/index.js";
import { errorOf, expectOptimal, expectSameOptimum, seeds } from "../support/audit.js";
import { root } from "../support/environment.js";

const solver = await createSolver();
const links = [
  { from: "a", to: "Berlin", capacity: 10 },
  { from: "Berlin", to: "c", capacity: 4 },
];
const sessions = [{ source: "a", destination: "c", weight: 2, maxRate: 3 }];
const good = { links, sessions };
const withLink = (change) => ({ links: [links[0], { ...links[1], ...change }], sessions });
const withSession = (change) => ({ links, sessions: [{ source: "a", destination: "c", ...change }] });

describe("a solution", () => {
  it("is the documented JSON", async () => {
    expect(JSON.parse(JSON.stringify(await solve(good)))).toEqual({
      status: "optimal",
      method: "path-newton",
      iterations: 0,
      utility: expect.closeTo(2 * Math.log(3), 14),
      bound: expect.closeTo(2 * Math.log(3), 14),
      gap: 0,
      sessions: [{ source: "a", destination: "c", rate: 3, paths: [{ links: [0, 1], rate: 3 }] }],
      links: links.map((link) => ({ ...link, load: 3, price: 0 })),
    });
  });

  it("hands back names as they were given, whatever they are", () => {
    const nodes = [{ id: "__proto__", label: "P", x: 1, y: 2 }, { id: "alone" }];
    const solution = solver.solve({
      nodes,
      links: [
        { id: 7, label: "L", from: "__proto__", to: 1, capacity: 2 },
        { from: "1", to: "__proto__", capacity: 1 },
      ],
      sessions: [
        { id: "s", source: "__proto__", destination: "1" },
        { label: "lost", source: 1, destination: "alone" },
      ],
    });
    expect(solution.toJSON()).toMatchObject({
      nodes,
      links: [{ id: 7, label: "L", to: 1, load: 2 }, { from: "1" }],
      sessions: [
        { id: "s", destination: "1", rate: 2 },
        { label: "lost", source: 1, rate: 0, unreachable: true, paths: [] },
      ],
    });
  });

  it("is the caller's own: later solves and changes leave it alone", () => {
    const problem = generate("wireless-10");
    const expected = JSON.stringify(solver.solve(problem));
    const solution = solver.solve(problem);
    solution.rates.fill(0);
    problem.links[0].from = "elsewhere";
    solver.solve(generate("allpairs-50"));
    expect(JSON.stringify(solution)).toBe(expected);
  });

  it.each(readdirSync(join(root, "test/stored")))("still opens as stored in format %s", (version) => {
    const [problem, stored] = ["problem", "solution"].map((name) =>
      JSON.parse(readFileSync(join(root, "test/stored", version, `${name}.json`), "utf8")),
    );
    const solution = solver.solve(problem, { warmStart: stored });
    expectOptimal(problem, solution, 1e-6);
    expectSameOptimum(solution, stored);
    expect(solution.iterations).toBe(0);
  });
});

describe("bad input", () => {
  const convex = { value: (s) => s * s, derivative: (s) => 2 * s, secondDerivative: () => 2 };

  it.each([
    [null, "problem: must be an object with links and sessions, but is null."],
    [{ links }, "sessions: is missing."],
    [{ ...good, sesions: [] }, 'problem: unknown key "sesions". Did you mean "sessions"?'],
    [withLink({ capacity: -1 }), "links[1].capacity: must be 0 or a positive number, from 1e-30 to 1e30, but is -1."],
    [withLink({ capacity: Number.NaN }), /^links\[1\]\.capacity: .* but is NaN\.$/],
    [withLink({ capacity: Infinity }), /^links\[1\]\.capacity: .* but is Infinity\.$/],
    [withLink({ capacity: "4" }), /^links\[1\]\.capacity: .* but is "4"\.$/],
    [withLink({ capacity: undefined }), "links[1].capacity: is missing."],
    [withLink({ from: 1.5 }), "links[1].from: must be a string or an integer, but is 1.5."],
    [withLink({ delay: 1 }), 'links[1]: unknown key "delay".'],
    [{ ...good, nodes: [{ id: 1 }, { id: "1" }] }, 'nodes[1].id: "1" is already the id of nodes[0].'],
    [{ ...good, nodes: [{ id: 1, transit: "no" }] }, "nodes[0].transit: must be true or false"],
    [withSession({ destination: "Berln" }), 'sessions[0].destination: no link touches "Berln". Did you mean "Berlin"?'],
    [withSession({ destination: "\u001b[2J" }), 'no link touches "\\u001b[2J".'],
    [withSession({ destination: "a" }), 'sessions[0].destination: "a" is also the source.'],
    [withSession({ weight: 0 }), "sessions[0].weight: must be a positive number"],
    [withSession({ alpha: -1 }), "sessions[0].alpha: must be a number from 0 to 32, but is -1."],
    [withSession({ maxRate: null }), "sessions[0].maxRate: must be 0 or a positive number"],
    [withSession({ maxrate: 1 }), 'Did you mean "maxRate"?'],
    [withSession({ paths: [[1]] }), 'sessions[0].paths[0]: link 1 starts at "Berlin", not at "a".'],
    [withSession({ paths: [[0, 2]] }), "sessions[0].paths[0]: 2 is not a link index from 0 to 1."],
    [withSession({ paths: [[0]] }), 'it ends at "Berlin", not at "c".'],
    [withSession({ utility: convex, alpha: 1 }), "sessions[0].utility: takes the place of alpha."],
    [withSession({ utility: { value: Math.log } }), "sessions[0].utility.derivative: is missing."],
    [
      withSession({ utility: { value: Math.log10, derivative: (s) => 1 / s, secondDerivative: (s) => -1 / s ** 2 } }),
      "They must be those of one concave function.",
    ],
    [withSession({ utility: convex }), /^sessions\[0\]\.utility\.secondDerivative: gave 2 at rate/],
    [
      withSession({ utility: { ...convex, secondDerivative: () => -1, derivative: () => Number.NaN } }),
      /^sessions\[0\]\.utility\.derivative: gave NaN/,
    ],
    [
      { ...withLink({ capacity: 1e-20 }), sessions: withSession({ alpha: 30 }).sessions },
      /^sessions\[0\]\.alpha: .*beyond the range/,
    ],
  ])("names the fault in problem %#, and solves the next", (problem, message) => {
    const error = errorOf(() => solver.solve(problem));
    expect([error instanceof FairflowError, error.code]).toEqual([true, "invalid-problem"]);
    expect(error.message).toMatch(message);
    expect(solver.solve(good).rates[0]).toBe(3);
  });

  it.each([
    [{ tolerance: 0 }, "tolerance: must be a number above 0 and below 1, but is 0."],
    [{ tolerence: 0.1 }, 'Did you mean "tolerance"?'],
    [{ method: "newton" }, "method: must be one of path-newton, bush-newton, distributed-newton, subgradient"],
    [{ maxIterations: 1.5 }, "maxIterations: must be a whole number"],
    [{ momentum: 0.5 }, "momentum: applies to distributed-newton, not to path-newton."],
    [{ method: "subgradient", sparse: true }, "sparse: applies to path-newton, not to subgradient."],
    [{ method: "distributed-newton", splittingAlpha: 0.5 }, "splittingAlpha: must be a number above 0.5"],
    [{ method: "distributed-newton", dual: "direct", momentum: 0 }, 'momentum: applies to dual "splitting"'],
  ])("refuses the options %j", (options, message) => {
    expect(errorOf(() => solver.solve(good, options))).toMatchObject({
      code: "invalid-option",
      message: expect.stringContaining(message),
    });
  });

  it("refuses what a method or a back end cannot honour", async () => {
    expect(() => solver.solve(withSession({ paths: [[0, 1]] }), { method: "subgradient" })).toThrow(
      "sessions[0].paths: subgradient routes over all links",
    );
    const ts = await createSolver({ backend: "ts" });
    expect(() => ts.solve(good)).toThrow("path-newton needs the wasm back end");
    await expect(createSolver({ backend: "gpu" })).rejects.toThrow('backend: must be "wasm" or "ts"');
    const empty = new WebAssembly.Module(Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0));
    await expect(createSolver({ module: empty })).rejects.toThrow(
      "module: must be the WebAssembly.Module of this version's",
    );
  });

  const star = (count) => ({
    links: seeds(count).map((n) => ({ from: "hub", to: n, capacity: 1 })),
    sessions: seeds(count).map((n) => ({ source: "hub", destination: n })),
  });

  it.each([
    [4000, { method: "distributed-newton" }, /32004000 values; the limit is 20000000/],
    [101, { method: "distributed-newton", dual: "direct" }, /10302 rows.*the limit is 10000/],
  ])("refuses %i sessions with %j as too large, and solves the next", (count, options, message) => {
    const problem = star(count);
    expect(errorOf(() => solver.solve(problem, options))).toMatchObject({
      code: "too-large",
      message: expect.stringMatching(message),
    });
    expect(solver.solve(good).status).toBe("optimal");
  });
});

describe("a solution's routes", () => {
  const problem = {
    nodes: [{ id: "a", label: "Start" }],
    links: [{ from: "a", to: "b", capacity: 3 }],
    sessions: [{ source: "a", destination: "b" }],
  };

  it.each([
    ["a clone", structuredClone],
    ["a spread", (solution) => ({ ...solution })],
  ])("survive %s", async (_, copy) => {
    const solution = await solve(problem);
    expect(copy(solution)).toMatchObject({ ...solution.toJSON(), rates: solution.rates });
  });

  it("show in console.log", async () => {
    expect(inspect(await solve(problem))).toMatch(/^Solution \{.*status: 'optimal'.*paths: \[ \{ links: \[ 0 \]/s);
  });
});

it("does not offer maxRate for minRate", async () => {
  const withKey = (key) =>
    solve({ links: [{ from: 1, to: 2, capacity: 1 }], sessions: [{ source: 1, destination: 2, [key]: 1 }] });
  await expect(withKey("minRate")).rejects.toThrow("sessions[0].minRate: a session has no lower limit");
  await expect(withKey("minRates")).rejects.toThrow("The keys are");
  await expect(withKey("maxRte")).rejects.toThrow('Did you mean "maxRate"?');
});

it("says that an objective among the options belongs in the problem", async () => {
  await expect(solve(good, { objective: "max-min" })).rejects.toThrow("The objective belongs in the problem");
});
