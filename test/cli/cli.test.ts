import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it, vi } from "vitest";
import { generate } from "../../bench/families.js";
import { createSolver } from "../../src/index.js";
import { audit, expectOptimal, seeds } from "../support/audit.js";
import { fairflow, jsonLines, parseLines, sample, scratchFolder, startFairflow } from "../support/environment.js";

const folder = scratchFolder();
const solver = await createSolver();
const example = "examples/backbone.json";
const wireless = generate("wireless-30");

describe("solve and convert", () => {
  it("prints a summary for a person", () => {
    const { status, stdout, stderr } = fairflow(["solve", example]);
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(
      /^6 sessions get 310 in all.*\noptimal: gap .*Berlin → London +30 +30 +100%\n.*Fullest links +Load +Capacity +Used +Price/s,
    );
  });

  it.each([
    [[], 1e-6],
    [["--method", "distributed-newton", "--backend", "ts"], 1e-2],
    [["--sparse", "--tolerance", "1e-9"], 1e-9],
  ])("solves what convert prints, with %j", (flags, tolerance) => {
    const converted = fairflow(["convert", sample("sndlib.txt"), "--demands", "weight", "--alpha", "2"]);
    expect(converted.stderr).toMatch(/^note: .*largest module/);
    const { status, stdout } = fairflow(["solve", "-", "--json", ...flags], converted.stdout);
    expect(status).toBe(0);
    expectOptimal(JSON.parse(converted.stdout), JSON.parse(stdout), tolerance);
  });

  it("shows max-min's levels on a terminal as they settle", () => {
    // A terminal, and a clock that runs a second between any two looks at it.
    const slowTerminal = `process.stderr.isTTY = true; let now = 0; performance.now = Date.now = () => (now += 1000);`;
    const problem = JSON.stringify({ ...generate("mesh-100"), objective: "max-min" });
    const { stdout, stderr } = fairflow(["solve", "-", "--json"], problem, [
      `--import=data:text/javascript,${slowTerminal}`,
    ]);
    const shown = new Set([...stderr.matchAll(/(\d+) levels? settled/g)].map(([, levels]) => Number(levels)));
    expect([...shown]).toEqual([...Array(JSON.parse(stdout).levels).keys()]);
  });

  it("exits with 3 when it stops short, and still prints a proven point", () => {
    const { status, stdout, stderr } = fairflow(
      ["solve", "-", "--json", "--max-iterations", "1"],
      JSON.stringify(wireless),
    );
    expect([status, audit(wireless, JSON.parse(stdout)).faults]).toEqual([3, []]);
    expect(stderr).toContain("stopped short");
  });

  it("writes CSV, and warm-starts from its own JSON", () => {
    const saved = join(folder, "solution.json");
    writeFileSync(saved, fairflow(["solve", example, "--json", "--csv-dir", join(folder, "tables")]).stdout);
    expect(readdirSync(join(folder, "tables"))).toEqual(["links.csv", "paths.csv", "sessions.csv", "splits.csv"]);
    expect(`\uFEFF${fairflow(["solve", example, "--csv", "links"]).stdout}`).toBe(
      readFileSync(join(folder, "tables/links.csv"), "utf8"),
    );
    expect(fairflow(["solve", example, "--warm-start", saved]).stdout).toContain("0 iterations");
  });

  it.each([
    [["solve", "missing.txt"], "error: missing.txt: no such file."],
    [["solve", "test"], "error: test: is a folder."],
    [["solve", example, "--tolerance", "2"], "error: --tolerance: must be a number above 0 and below 1, but is 2."],
    [["solve", example, "--tolerance", "tight"], "It must be a number"],
    [["solve", example, "--splitting-alpha", "0.6"], "error: --splitting-alpha: applies to distributed-newton"],
    [["solve", example, "--format", "gml"], "examples/backbone.json line 1:"],
    [["convert", sample("zoo.gml")], "--all-pairs"],
    [["batch", "-", "--workers", "0"], "error: --workers: must be a whole number"],
    [["worker"], "--redis"],
    [["frobnicate"], "unknown command"],
  ])("exits with 2 and one message for %j", (args, message) => {
    expect(fairflow(args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });

  it.each([["solve"], ["solve", "--json"], ["convert"], ["failures"], ["upgrades"], ["report"]])(
    "lets no name control the terminal in %j",
    (command, ...flags) => {
      const name = "a\u001b[2J\u009b\u202e";
      const problem = { links: [{ from: name, to: "b", capacity: 1 }], sessions: [{ source: name, destination: "b" }] };
      const { stdout } = fairflow([command, "-", ...flags], JSON.stringify(problem));
      expect(stdout).toContain("a\\u001b[2J\\u009b\\u202e");
    },
  );
});

describe("batch", () => {
  it("gives one line for each, in order, with errors in their places", () => {
    const problems = seeds(40).map((seed) => generate("wireless-10", seed));
    const input = `\uFEFF${jsonLines(problems.slice(0, 20))}\n{"links": [\r\n{"links": []}\n${jsonLines(problems.slice(20)).trimEnd()}`;
    const { status, stdout } = fairflow(["batch", "-", "--workers", "2"], input);
    const expected = problems.map((problem) => solver.solve(problem).toJSON());
    expected.splice(
      20,
      0,
      { line: 22, error: expect.stringContaining("cut short") },
      { line: 23, error: expect.stringContaining("sessions: is missing") },
    );
    expect([status, parseLines(stdout)]).toEqual([2, expected]);
  });

  it.each([
    ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["gzip", gzipSync],
    ["lone returns", (text) => text.replaceAll("\n", "\r")],
    ["Windows line ends", (text) => text.replaceAll("\n", "\r\n")],
  ])("reads %s, and counts its lines", (_, save) => {
    const results = parseLines(fairflow(["batch", "-"], save(`${jsonLines(Array(40).fill(wireless))} \n[]`)).stdout);
    expect(results).toEqual([
      ...Array(40).fill(solver.solve(wireless).toJSON()),
      { line: 42, error: expect.any(String) },
    ]);
  });

  it("exits with 0 for no lines, and 3 if a solve stops short", () => {
    expect(fairflow(["batch", "-"])).toMatchObject({ status: 0, stdout: "" });
    expect(fairflow(["batch", "-", "--max-iterations", "1"], jsonLines([wireless])).status).toBe(3);
  });

  it("answers while its input stays open, and leaves whole lines at Ctrl-C", async () => {
    const running = startFairflow(["batch", "-"]);
    running.child.stdin.write(jsonLines([wireless]));
    await vi.waitUntil(() => running.stdout.endsWith("\n"), 20_000);
    running.child.stdin.write(jsonLines(Array(5000).fill(wireless)));
    await vi.waitUntil(() => running.stdout.length > 1e6, { timeout: 20_000, interval: 5 });
    running.child.kill("SIGINT");
    expect(await running.exit).toBe(130);
    expect(running.stdout.endsWith("\n")).toBe(true);
    expect(parseLines(running.stdout).length).toBeLessThan(5001);
  });

  it("ends quietly when its reader does", async () => {
    const running = startFairflow(["batch", "-"]);
    running.child.stdout.once("data", () => running.child.stdout.destroy());
    running.child.stdin.end(jsonLines(Array(2000).fill(wireless)));
    expect([await running.exit, running.stderr]).toEqual([0, ""]);
  });
});

describe("for an operator", () => {
  const LINE = {
    links: [{ from: "a", to: "b", capacity: 10 }],
    sessions: [{ source: "a", destination: "b", maxRate: 40 }],
  };
  const sheets = ["examples/links.csv", "examples/demands.csv", "--undirected"];

  it("leads with the share that is carried, in the input's units", () => {
    const links = join(folder, "gigabits.csv");
    writeFileSync(links, "from,to,capacity\na,b,9.92G");
    const solve = (demand) => fairflow(["solve", links, "-"], `from,to,demand\na,b,${demand}`).stdout;
    expect(solve("198.4G")).toMatch(
      /^5% of the demand is carried: 9.92 Gbit\/s of 198 Gbit\/s.\n1 of 1 session falls short.\noptimal/,
    );
    expect(solve("6.2G")).toMatch(/^All of the demand is carried.*\nTraffic can grow by 60%/);
  });

  it("exits with 4 and the factor when the demands do not fit", () => {
    const { status, stdout } = fairflow(["solve", "-", "--objective", "least-cost"], JSON.stringify(LINE));
    expect([status, stdout]).toEqual([4, expect.stringContaining("shrink by a factor of 4, to 25%")]);
    expect(fairflow(["batch", "-"], JSON.stringify({ ...LINE, objective: "least-cost" })).status).toBe(4);
  });

  it("keeps the objective in what it converts", () => {
    expect(JSON.parse(fairflow(["convert", "-", "--objective", "max-min"], JSON.stringify(LINE)).stdout)).toEqual({
      objective: "max-min",
      ...LINE,
    });
  });

  it("tells failures on one screen, and all of them as JSON or CSV", () => {
    const { base, failures } = JSON.parse(fairflow(["failures", example, "--json"]).stdout);
    expect([base.status, failures.length, failures[0].links]).toEqual(["optimal", 12, [0, 1]]);
    const screen = fairflow(["failures", ...sheets]).stdout;
    expect([screen.split("\n").length <= 24, screen]).toEqual([
      true,
      expect.stringMatching(/Link down +Traffic lost.*Utilisation +With ECMP.* Gbit\/s.*2 more/s),
    ]);
    expect(fairflow(["failures", ...sheets, "--of", "risks", "--csv"]).stdout).toMatch(
      /^name,links,from,to,traffic_lost,cut_off,utilisation,.*\nRhine duct,4 5 8 9,.*\nAlpine tunnel,.*\n$/,
    );
  });

  it("names the links that are full together", () => {
    const chain = {
      links: [...LINE.links, { from: "b", to: "c", capacity: 10 }],
      sessions: [{ source: "a", destination: "c" }],
    };
    expect(fairflow(["upgrades", "-", "--add", "5"], JSON.stringify(chain)).stdout).toMatch(
      /no single link.*\n.*full together.*: a → b, b → c.\n.*All of these +5 +50%/s,
    );
  });
});
