// A program written against what release ef51d21 added. It must compile and pass unchanged, so add to it in a new file.
import assert from "node:assert/strict";
import * as main from "fairflow";
import * as analysis from "fairflow/analysis";
import * as batch from "fairflow/batch";
import type * as formats from "fairflow/formats";

export type Types = [
  [main.Objective, main.ReadonlyProblem, formats.ColumnRole],
  [analysis.EcmpRouting, analysis.ReportOptions, batch.Upgrade, batch.UpgradeOptions],
];

const near = (value: number | undefined, expected: number): void =>
  assert.ok(Math.abs((value as number) - expected) < 1e-3, `${value}`);

const problem: main.Problem = {
  links: [
    { from: "a", to: "b", capacity: 4, cost: 1 },
    { from: "a", to: "b", capacity: 2, cost: 5 },
  ],
  sessions: [{ source: "a", destination: "b", maxRate: 5 }],
};

const values: (number | undefined)[] = [];
const onIteration = ({ value }: main.Progress): number => values.push(value);
near((await main.solve({ ...problem, objective: "least-utilisation" }, { shortest: false, onIteration })).value, 5 / 6);
near(values.at(-1), 5 / 6);
near((await main.solve({ ...problem, objective: "least-cost" })).value, 9);
const sessions = [1, 2].map((weight) => ({ source: "a", destination: "b", weight }));
const fair = await main.solve({ ...problem, sessions, objective: "max-min" }, { shortest: true });
assert.deepEqual([fair.objective, fair.levels, fair.sessions[0].level, fair.links[0].level], ["max-min", 1, 0, 0]);
near(fair.rates[1], 4);
assert.equal((await main.solve({ ...problem, sessions }, { method: "bush-newton" })).method, "bush-newton");
const overloaded = [{ source: "a", destination: "b", maxRate: 7 }];
assert.equal((await main.solve({ ...problem, sessions: overloaded, objective: "least-cost" })).status, "infeasible");

const { base, failures } = await batch.solveFailures(problem);
const upgrades = await batch.rankUpgrades(problem, { add: 1 });
near(analysis.routeByEcmp(problem).utilisation, 5 / 4);
const options = { failures: { links: failures }, upgrades: { ...upgrades, add: 1 } };
assert.match(await analysis.writeReport(problem, base, options), /<html/);
