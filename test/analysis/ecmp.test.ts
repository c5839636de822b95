import { expect, it } from "vitest";
import { publicFiles } from "../../bench/problems.js";
import { linearProblem } from "../../bench/random-problem.js";
import { routeByEcmp } from "../../src/analysis/index.js";
import { readNetwork } from "../../src/formats/index.js";
import { cheapestPrices, seeds } from "../support/audit.js";
import { networks } from "../support/environment.js";

function loadsOf(text, more = {}) {
  const links = text.split(", ").map((words) => {
    const [from, to, cost = 1, capacity = 10] = words.split(" ");
    return { from, to, cost: Number(cost), capacity: Number(capacity) };
  });
  return [...routeByEcmp({ ...more, links, sessions: [{ source: "s", destination: "t", maxRate: 12 }] }).loads];
}

it.each([
  ["by hop, not by path", "s a, s b, a c, a d, b d, c t, d t", [6, 6, 3, 3, 6, 3, 9]],
  ["over parallel links", "s t, s t, s t 2", [6, 6, 0]],
  ["over costs that tie but for rounding", "s a 0.1, a t 0.2, s t 0.3", [6, 6, 6]],
  ["past a link that is down", "s t 1 0, s a, a t", [0, 12, 12]],
  ["over a link of cost 0", "s t, s a 0, a t", [6, 6, 6]],
  ["without looping over links of cost 0", "s a 0, a s 0, a t, t z 0, z t 0", [12, 0, 12, 0, 0]],
  ["nothing where there is no route", "t s", [0]],
])("splits %s", (_, text, loads) => {
  expect(loadsOf(text)).toEqual(loads);
});

it("crosses no closed node, and needs demands", () => {
  expect(loadsOf("s a, a t, s t 2", { nodes: ["a", "s", "t"].map((id) => ({ id, transit: false })) })).toEqual([
    0, 0, 12,
  ]);
  expect(() =>
    routeByEcmp({ links: [{ from: 1, to: 2, capacity: 1 }], sessions: [{ source: 1, destination: 2 }] }),
  ).toThrow("sessions[0].maxRate");
});

/** Follows each session alone, down the distances of Bellman-Ford. */
function expectAsWalked({ links, sessions }) {
  const loads = links.map(() => 0);
  const ids = [
    ...new Set(
      [...links, ...sessions].flatMap(({ from, to, source, destination }) => [
        `${from ?? source}`,
        `${to ?? destination}`,
      ]),
    ),
  ];
  const distances = cheapestPrices(
    { links, sessions: ids.flatMap((source) => ids.map((destination) => ({ source, destination }))) },
    links.map(({ cost = 1 }) => cost),
  );
  const far = (from, to) => distances[ids.indexOf(String(from)) * ids.length + ids.indexOf(String(to))];
  const walk = (node, end, rate) => {
    const hops = [...links.entries()].filter(
      ([, { from, to, cost = 1, capacity }]) =>
        capacity > 0 && String(from) === String(node) && cost + far(to, end) === far(node, end),
    );
    for (const [l, { to }] of far(node, end) < Infinity ? hops : []) {
      loads[l] += rate / hops.length;
      walk(to, end, rate / hops.length);
    }
  };
  for (const { source, destination, maxRate } of sessions) walk(source, destination, maxRate);
  const found = routeByEcmp({ nodes: ids.map((id) => ({ id })), links, sessions });
  expect(loads.filter((load, l) => Math.abs(found.loads[l] - load) > 1e-12 * load)).toEqual([]);
  expect(found.utilisation / Math.max(...loads.map((load, l) => load && load / links[l].capacity)) || 1).toBeCloseTo(
    1,
    10,
  );
}

it("agrees with a walk of each session on random networks", () => {
  for (const seed of seeds(100)) {
    const { links, sessions } = linearProblem(seed, "least-cost");
    expectAsWalked({
      links: links.map((link, l) => ({ ...link, cost: 1 + (l % 2) })),
      sessions: sessions.map(({ paths, ...session }) => session),
    });
  }
});

it.skipIf(!networks)("agrees with a walk of each session on germany50", () => {
  expectAsWalked(readNetwork(publicFiles({ name: "germany50", networks })).problem);
});
