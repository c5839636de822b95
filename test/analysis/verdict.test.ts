import { expect, it } from "vitest";
import { linksTable, sessionsTable } from "../../src/analysis/tables.js";
import { readingOf, verdictOf } from "../../src/analysis/verdict.js";
import { amount } from "../../src/analysis/words.js";
import { solve } from "../../src/index.js";

const links = [
  { from: "a", to: "b", capacity: 10 },
  { from: "a", to: "b", capacity: 10 },
];

async function read(limits, objective, more = []) {
  const problem = {
    objective,
    links,
    sessions: [...limits.map((maxRate) => ({ source: "a", destination: "b", maxRate })), ...more],
  };
  return readingOf(problem, await solve(problem));
}

it.each([
  [[4, 4], "utility", "fits", /^All .*: 8 in 2 sessions. Traffic can grow by 150%.* at 40%/],
  [[0.1], "max-min", "fits", /Traffic can grow 200 times/],
  [[20], "least-cost", "fits", /It cannot grow/],
  [[30, 2], "utility", "short", /^62.5% of the demand is carried: 20 of 32. 1 of 2 sessions falls short/],
  [[20.004], "utility", "short", /^Over 99.9% of the demand/],
  [[50], "least-utilisation", "short", /^The demand does not fit.* 250%.*factor of 2.5, to 40%/],
  [
    [undefined, 5],
    "utility",
    "open",
    /^2 sessions get 20 in all, and the least gets 5. Of the demand of 1 session with a limit, 100%/,
  ],
  [[], "utility", "open", /^0 sessions get 0 in all/],
])("judges demands of %j under %s", async (limits, objective, kind, text) => {
  const verdict = verdictOf(await read(limits, objective));
  expect([verdict.kind, [verdict.headline, ...verdict.details].join(" ")]).toEqual([kind, expect.stringMatching(text)]);
});

it.each(["utility", "least-utilisation"])(
  "counts the demand of an unreachable session as not carried under %s",
  async (objective) => {
    const { headline, details } = verdictOf(
      await read([6], objective, [{ source: "b", destination: "a", maxRate: 2 }]),
    );
    expect([headline, details]).toEqual(["75% of the demand is carried: 6 of 8.", ["1 session is unreachable."]]);
  },
);

it("lists the sessions that fall shortest first", async () => {
  expect(sessionsTable(await read([2, 12, 36]), 2).rows).toEqual([
    ["a → b", "9", "36", "25%"],
    ["a → b", "9", "12", "75%"],
  ]);
});

it.each([
  [9.92e9, "bit/s", "9.92 Gbit/s"],
  [999.8e6, "bit/s", "1 Gbit/s"],
  [-2500, "bit/s", "-2.5 kbit/s"],
  [12, "bit/s", "12 bit/s"],
  [1e11, undefined, "100 G"],
  [123456.7, undefined, "123,457"],
  [1e-7, undefined, "1e-7"],
  [1e30, undefined, "1e+30"],
])("shows %d with the unit %s", (value, unit, text) => {
  expect(amount(value, unit)).toBe(text);
});

it("tells prices for each Gbit/s where capacities have a unit", async () => {
  const problem = { links: [{ from: "a", to: "b", capacity: 4e9 }], sessions: [{ source: "a", destination: "b" }] };
  const { headings, rows } = linksTable(await readingOf(problem, await solve(problem), { unit: "bit/s" }), 1);
  expect([headings.at(-1), rows[0].at(-1)]).toEqual(["Price of 1 Gbit/s", "0.25"]);
});
