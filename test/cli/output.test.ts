// Full disks, readers that leave or stall, and files that must survive.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { generate } from "../../bench/families.js";
import { fairflow, jsonLines, root, scratchFolder } from "../support/environment.js";

const folder = scratchFolder();
const cli = join(root, "dist/cli.js");
const shell = (line) =>
  spawnSync("bash", ["-c", `fairflow() { "${process.execPath}" "${cli}" "$@"; }; ${line}`], {
    cwd: folder,
    encoding: "utf8",
    timeout: 60_000,
  });
const contents = (name) =>
  Object.fromEntries(
    readdirSync(join(folder, name)).map((file) => [file, readFileSync(join(folder, name, file), "utf8")]),
  );

writeFileSync(join(folder, "large.json"), JSON.stringify(generate("allpairs-30")));
writeFileSync(join(folder, "many.jsonl"), jsonLines(Array(300).fill(generate("wireless-30"))));
writeFileSync(join(folder, "links.csv"), "from,to,capacity\na,b,5");
writeFileSync(join(folder, "demands.csv"), "from,to,demand\na,b,3");

describe.skipIf(process.platform !== "linux")("the command", () => {
  it.each([
    "solve large.json --json",
    "solve large.json --csv paths",
    "convert large.json",
    "batch large.json",
    "report large.json",
  ])("fails, and says so, when the file behind %s fills up", (command) => {
    expect(shell(`ulimit -f 20; fairflow ${command} > out`)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/error: standard output: .*size.*incomplete/),
    });
  });

  it.each([
    "solve links.csv demands.csv --csv-dir .",
    "solve - demands.csv --csv-dir . < links.csv",
    "solve links.csv demands.csv --csv-dir other",
    "report links.csv demands.csv --out links.csv",
  ])("refuses to write over an input in %s", (command) => {
    shell("mkdir -p other; ln -sf ../demands.csv other/paths.csv");
    expect(shell(`fairflow ${command}`)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/\.csv: is an input/),
    });
    expect(shell("cat links.csv demands.csv").stdout).toBe("from,to,capacity\na,b,5from,to,demand\na,b,3");
  });

  it("keeps all the old tables when one new one cannot be written, and still prints the answer", () => {
    shell("fairflow solve links.csv demands.csv --csv-dir kept");
    const before = contents("kept");
    const { status, stdout, stderr } = shell("ulimit -f 45; fairflow solve large.json --csv-dir kept");
    expect([status, stderr, contents("kept")]).toEqual([
      1,
      expect.stringMatching(/kept\/paths.csv: .*No file was changed/),
      before,
    ]);
    expect(stdout).toContain("optimal");
  });

  it("writes through a table that is a link to a file", () => {
    mkdirSync(join(folder, "linked"));
    writeFileSync(join(folder, "real.csv"), "old");
    symlinkSync("../real.csv", join(folder, "linked/sessions.csv"));
    expect(shell("fairflow solve links.csv demands.csv --csv-dir linked >/dev/null; cat real.csv").stdout).toContain(
      "session,id",
    );
  });

  it("writes its files and keeps its status when the reader leaves", () => {
    const { stdout } = shell(
      'set -o pipefail; fairflow solve large.json --json --max-iterations 1 --csv-dir early | head -c 1; echo " $?"',
    );
    expect([stdout, Object.keys(contents("early")).length]).toEqual(["{ 3\n", 4]);
    expect(shell('set -o pipefail; fairflow batch many.jsonl --max-iterations 1 | head -c 1; echo " $?"').stdout).toBe(
      "{ 3\n",
    );
  });

  it("solves with a standard error that is full or closed", async () => {
    expect(shell("fairflow solve links.csv demands.csv --json 2>/dev/full")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('"optimal"'),
    });
    const child = spawn(process.execPath, [cli, "solve", "links.csv", "demands.csv", "--json"], { cwd: folder });
    child.stderr.destroy();
    const [output, [status]] = await Promise.all([child.stdout.toArray(), once(child, "exit")]);
    expect([status, JSON.parse(output.join("")).status]).toEqual([0, "optimal"]);
  });

  it("stops a batch whose reader has stalled at the first Ctrl-C", async () => {
    // The answer is larger than every buffer on its way, so the command is stalled once any of it arrives.
    const session = { source: "a".repeat(200), destination: "b" };
    const links = [{ from: session.source, to: "b", capacity: 1 }];
    const child = spawn(process.execPath, [cli, "batch", "-"]);
    onTestFinished(() => child.kill("SIGKILL"));
    child.stdin.end(jsonLines([{ links, sessions: Array(10_000).fill(session) }]));
    await once(child.stdout, "readable");
    child.kill("SIGINT");
    await expect.poll(() => child.exitCode, { timeout: 20_000 }).toBe(130);
  });

  it.each(["process.exit(7)", 'throw new Error("no room")'])("says so when its threads %s as they start", (death) => {
    writeFileSync(
      join(folder, "die.cjs"),
      `const { Worker } = (threads = require("node:worker_threads"));
      threads.Worker = class extends Worker { constructor(_, options) { super(${JSON.stringify(death)}, { ...options, eval: true }); } };`,
    );
    expect(shell("NODE_OPTIONS=--require=./die.cjs fairflow batch many.jsonl")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^error: threads: cannot be started/),
    });
  });

  it("gives --format to the network, whichever file comes first", () => {
    writeFileSync(
      join(folder, "net.gml"),
      'graph [ node [ id 0 label "a" ] node [ id 1 label "b" ] edge [ source 0 target 1 capacity 5 ] ]',
    );
    expect(shell("fairflow solve demands.csv net.gml --format gml")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^All of the demand/),
    });
  });
});

it("writes no name that is a formula to a spreadsheet, whatever parts its cells", () => {
  const name = 'x;=1+1;\t@A1\n-2;"+3';
  const problem = { links: [{ from: name, to: "b", capacity: 1 }], sessions: [{ source: name, destination: "b" }] };
  for (const args of [
    ["solve", "-", "--csv", "paths"],
    ["failures", "-", "--csv"],
  ]) {
    const { stdout } = fairflow(args, JSON.stringify(problem));
    expect(stdout).toContain(`"x;'=1+1;`);
    expect(stdout.split(/[;\t\n]/).filter((cell) => /^"*[=+@-]/.test(cell))).toEqual([]);
  }
});

it("lists every exit status in its help", () => {
  expect(
    fairflow(["--help"])
      .stdout.match(/^ {2}\d+/gm)
      .map(Number),
  ).toEqual([0, 1, 2, 3, 4, 130]);
});
