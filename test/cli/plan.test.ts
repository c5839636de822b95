import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { fairflow, jsonLines, parseLines, scratchFolder } from "../support/environment.js";

const folder = scratchFolder();
const SHEETS = ["examples/links.csv", "examples/demands.csv", "--undirected"];

function file(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const demands = file("demands.csv", "source,destination,demand (Gbit/s)\ns,t,12\n");
const priced = (name, heading, last = "3") =>
  file(name, `from,to,capacity (Gbit/s),${heading}\ns,t,4,1\ns,t,4,1\ns,t,4,${last}\n`);

it("writes an upgraded network, with its unit, that loses nothing in any failure", () => {
  const out = join(folder, "upgraded.json");
  const { status, stdout } = fairflow(["plan", ...SHEETS, "--step", "10G", "--out", out]);
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/^Add \d+0 Gbit\/s on \d+ links, in steps of 10 Gbit\/s/),
  ]);
  expect(fairflow(["failures", out]).stdout).toMatch(/455 Gbit\/s.*no traffic is lost in 12 link failures/s);
  expect(fairflow(["plan", out]).stdout).toMatch(/^Nothing needs to be added/);
  expect(fairflow(["plan", ...SHEETS, "--step", "10G", "--out", "-"]).stdout).toBe(readFileSync(out, "utf8"));
});

it.each([
  ["Upgrade cost", 8],
  ["upgradeCost (€ per Mbit/s)", 8000],
])("takes prices from a column %s", (heading, cost) => {
  const args = ["plan", priced("priced.csv", heading), demands];
  expect(JSON.parse(fairflow([...args, "--json"]).stdout).value).toBeCloseTo(cost, 5);
  expect(fairflow([...args, "--csv"]).stdout).toMatch(
    /^name,links,from,to,add,cost\n(s → t,[01],s,t,[\d.]+,[\d.]+\n){2}$/,
  );
});

it("refuses a price that cannot be read, which other commands warn of", () => {
  const links = priced("bad.csv", "upgrade cost", "tbd");
  expect(fairflow(["plan", links, demands])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/error: .*line 4: "upgrade cost" is "tbd"/),
  });
  expect(fairflow(["solve", links, demands])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/warning: .*"tbd"/),
  });
});

it("says when it stopped short, and when there are no demands", () => {
  expect(fairflow(["plan", ...SHEETS, "--time-limit", "0"])).toMatchObject({
    status: 3,
    stdout: expect.stringContaining("stopped early"),
  });
  expect(fairflow(["plan", "examples/links.csv", "--all-pairs"]).stderr).toMatch(
    /sessions\[0\].maxRate: is missing. A plan/,
  );
});

it("scales the demands on every command", () => {
  const links = priced("plain.csv", "note");
  const traffic = ({ sessions }) => sessions[0].rate ?? sessions[0].maxRate;
  const converted = JSON.parse(fairflow(["convert", links, demands]).stdout);
  const outputs = [
    fairflow(["convert", links, demands, "--scale", "0.5"]),
    fairflow(["solve", "-", "--scale", "0.5", "--json"], JSON.stringify(converted)),
    fairflow(["series", links, demands, "--scale", "0.5", "--json"]),
  ].map(({ stdout }) => JSON.parse(stdout));
  outputs.push(...parseLines(fairflow(["batch", "-", "--scale", "0.5"], jsonLines([converted])).stdout));
  expect(outputs.map(traffic)).toEqual([6e9, 6e9, 6e9, 6e9]);
  expect(fairflow(["solve", links, "--all-pairs", "--scale", "2"]).stderr).toMatch(
    /--scale: multiplies the demands, but no session has one/,
  );
  expect(fairflow(["solve", links, demands, "--scale", "0"]).stderr).toMatch(/--scale: must be/);
});

it("tells in the report what it rests on", () => {
  const links = file("gaps.csv", "from,to,capacity\na,b,10\nb,c,\n");
  const matrix = file("matrix.csv", ",a,b,c\na,,1,\nb,0,,2\nc,0,0,\n");
  const { stdout } = fairflow(["report", links, "--default-capacity", "7", matrix, "--undirected"]);
  const rests = stdout
    .slice(stdout.indexOf("What this rests on"))
    .replace(/<[^>]+>/g, "|")
    .replace(/\|+/g, "|");
  for (const text of [
    `Files|${links}, ${matrix}|`,
    `Date|${new Date().getUTCFullYear()}-`,
    "Options|--default-capacity 7 --undirected|",
    `b → c|Capacity|7|${links} line 3|`,
    `a → c|Demand|0|${matrix} line 2|`,
  ])
    expect(rests).toContain(text);
  expect(stdout).toContain("The files give no capacity for 1 link");
});
