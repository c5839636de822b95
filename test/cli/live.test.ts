// `fairflow node` and `fairflow network`, as real processes on loopback.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { WebSocket } from "ws";
import { generate } from "../../bench/families.js";
import { seal } from "../../src/cli/live/envelope.js";
import { freePorts } from "../../src/cli/live/processes.js";
import { solve } from "../../src/index.js";
import {
  fairflow,
  jsonLines,
  optionalProgram,
  parseLines,
  scratchFolder,
  startFairflow,
} from "../support/environment.js";

const folder = scratchFolder();
const openssl = optionalProgram("openssl");
const KEY = "a key for these tests alone";
const started = [];

afterEach(async () => {
  for (const { child, exit } of started.splice(0)) {
    child.kill();
    await exit;
  }
});

function file(name, value) {
  writeFileSync(join(folder, name), JSON.stringify(value));
  return join(folder, name);
}

function start(...args) {
  const running = startFairflow(args);
  started.push(running);
  return running;
}

const eventually = (check) => vi.waitFor(check, { timeout: 90_000, interval: 50 });
const lastLine = ({ stdout }) => parseLines(stdout.slice(0, stdout.lastIndexOf("\n")) || "{}").at(-1);
const urlOf = (node) => eventually(() => /listens at (\S+)\. /.exec(node.stderr)[1]);
const expectRate = (node, rate) =>
  eventually(() =>
    expect(lastLine(node)).toMatchObject({ settled: true, sessions: [{ rate: expect.closeTo(rate, 2) }] }),
  );

function isListening(port) {
  const socket = connect(port, "127.0.0.1");
  return once(socket, "connect").then(
    () => Boolean(socket.destroy()),
    () => false,
  );
}

describe("fairflow network", () => {
  it("runs 12 processes through a new demand, a cut link, a death and a restart", async () => {
    const problem = generate({ nodes: 12, neighbours: 3, sessions: 6, capacities: [1, 10], weights: [1, 2] }, 3);
    const network = start("network", file("twelve.json", problem), "--json");
    const { links, sessions } = problem;
    const { loads } = await solve(problem, { shortest: true });
    const { from, to } = links[loads.indexOf(Math.max(...loads))];
    const victim = sessions[1].source;
    const demanded = { links, sessions: sessions.with(0, { ...sessions[0], weight: 6 }) };
    const without = (given, fails) => ({
      ...given,
      links: given.links.map((link) => (fails(link) ? { ...link, capacity: 0 } : link)),
    });
    const cut = without(demanded, (link) => [from, to].includes(link.from) && [from, to].includes(link.to));
    const stages = [
      [[], problem],
      [[{ session: 0, weight: 6 }], demanded],
      [[{ cut: [from, to] }], cut],
      [[{ stop: victim }], without(cut, (link) => link.from === victim || link.to === victim)],
      [[{ start: victim }], cut],
    ];
    for (const [changes, [lines, stage]] of stages.entries()) {
      network.child.stdin.write(jsonLines(lines));
      await eventually(() => expect(lastLine(network)).toMatchObject({ changes, settled: true }));
      const { rates, running, gap } = lastLine(network);
      const best = (await solve(stage)).rates;
      expect([running, gap <= 1e-3]).toEqual([lines[0]?.stop ? 11 : 12, true]);
      for (const [f, rate] of rates.entries()) expect(Math.abs(rate - best[f])).toBeLessThanOrEqual(0.03 * best[f]);
    }
    expect(network.stderr).toBe("");
  }, 300_000);

  const pair = file("pair.json", {
    links: [{ from: "a", to: "b/../c", capacity: 4 }],
    sessions: [{ source: "a", destination: "b/../c" }],
  });

  it.each(["SIGINT", "SIGKILL"])("leaves no process behind after %s", async (signal) => {
    const [port] = await freePorts(1);
    const alone = file("alone.json", { nodes: [{ id: "a" }], links: [], sessions: [] });
    const network = start("network", alone, "--json", "--port", String(port));
    await eventually(() => expect(lastLine(network)).toMatchObject({ running: 1 }));
    expect(await isListening(port)).toBe(true);
    network.child.kill(signal);
    // The nodes share its standard error, so this waits for them too.
    expect(await network.exit).toBe(signal === "SIGINT" ? 130 : null);
    expect(await isListening(port)).toBe(false);
  });

  it("reports bad lines, takes the rest, and can end by itself", () => {
    const changes = [
      { link: 9, capacity: 1 },
      { stop: "z" },
      { capacities: [-1] },
      { link: 0, capacity: 6 },
      { session: 0, maxRate: 5 },
    ];
    const { status, stdout, stderr } = fairflow(
      ["network", pair, "--json", "--until-settled"],
      `nonsense\n${jsonLines(changes)}`,
    );
    expect([status, parseLines(stdout).at(-1)]).toMatchObject([
      0,
      { changes: 2, settled: true, rates: [expect.closeTo(5, 2)] },
    ]);
    expect(stderr.match(/^error: standard input line \d: \S+/gm)).toEqual(
      ["1: is", "2: link:", "3: id:", "4: capacities[0]:"].map((end) => `error: standard input line ${end}`),
    );
  });

  it("fails if a node cannot start", async () => {
    const server = createServer().listen(0, "127.0.0.1");
    await once(server, "listening");
    const alone = file("alone.json", { nodes: [{ id: "a" }], links: [], sessions: [] });
    const network = start("network", alone, "--port", String(server.address().port));
    expect([await network.exit, network.stdout]).toEqual([1, ""]);
    expect(network.stderr).toMatch(/error: node "a": ended with status 2 before it ran/);
    server.close();
  });

  it("writes files that fairflow node runs", async () => {
    const configs = join(folder, "configs");
    expect(fairflow(["network", pair, "--configs", configs]).status).toBe(0);
    expect(readdirSync(configs)).toEqual(["0-a.json", "1-b____c.json"]);
    const [a] = readdirSync(configs).map((name) => start("node", join(configs, name)));
    await expectRate(a, 4);
    a.child.stdin.write(
      jsonLines([
        { setLink: { neighbour: "b/../c", capacity: "x" } },
        { setLink: { neighbour: "b/../c", capacity: 7 } },
      ]),
    );
    await expectRate(a, 7);
    expect(a.stderr).toMatch(/error: standard input line 1: link "b\/..\/c": capacity: must be/);
    a.child.kill("SIGINT");
    expect(await a.exit).toBe(0);
  });
});

describe("fairflow node", () => {
  const server = (name, more) =>
    start("node", file(`${name}.json`, { id: "b", links: [{ neighbour: "a", capacity: 1 }], ...more }));
  const client = (name, url, more) =>
    start(
      "node",
      file(`${name}.json`, {
        id: "a",
        links: [{ neighbour: "b", capacity: 3, url }],
        sessions: [{ id: 1, destination: "b" }],
        ...more,
      }),
    );

  it("drops and reports what is malformed, too large, without the key or from another version", async () => {
    const b = server("guarded", { key: KEY });
    const url = await urlOf(b);
    const a = client("keyed", url, { key: KEY });
    await expectRate(a, 3);
    const sealed = (message, more, key = KEY) => seal({ from: "a", to: "b", message, ...more }, key);
    const cases = [
      ["text", "it lacks the shared key"],
      [sealed({ alive: 0 }, {}, "some other key, long enough"), "it lacks the shared key"],
      [sealed({}, { from: null }), "it names no sender"],
      [sealed({}, { from: "z" }), '"z" is no neighbour'],
      [sealed({}, { to: "z" }), 'it is for "z"'],
      [sealed({ from: 1, version: 99, alive: 0 }), "its protocol is 99"],
      [sealed({ run: 1, sequence: 0, step: { values: [Number.NaN] } }), "its body is malformed"],
      ["x".repeat(5 * 2 ** 20), "it is too large"],
    ];
    for (const [text, warning] of cases) {
      const socket = new WebSocket(url).on("error", () => {});
      await once(socket, "open");
      socket.send(text);
      await eventually(() => expect(b.stderr).toContain(warning));
      socket.terminate();
    }
    await expect(once(new WebSocket(url, { origin: "http://localhost" }), "open")).rejects.toThrow(/401/);
    a.child.stdin.write(jsonLines([{ setSession: { id: 1, destination: "b", maxRate: 2 } }]));
    await expectRate(a, 2);
    expect(b.stderr + b.stdout).not.toContain(KEY);
  });

  it.skipIf(!openssl)("works over wss://, and refuses a certificate that it does not trust", async () => {
    const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=test";
    const names = "-addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out certificate.pem";
    execFileSync(openssl, `${request} ${names}`.split(" "), { cwd: folder, stdio: "ignore" });
    const url = await urlOf(server("secure", { tls: { certificate: "certificate.pem", privateKey: "key.pem" } }));
    expect(url).toMatch(/^wss:\/\/127.0.0.1:/);
    const doubting = client("doubting", url);
    await eventually(() => expect(doubting.stderr).toMatch(/could not connect to wss:.*self.signed/));
    await expectRate(client("trusting", url, { tls: { ca: "certificate.pem" } }), 3);
  });

  it.each([
    [{ id: "a", host: "0.0.0.0" }, "key: is missing"],
    [{ id: "a", key: "short" }, "key: must be a string of at least 16"],
    [{ id: "a", port: 70000 }, "port: must be"],
    [{ id: "a", timeout: 0 }, "timeout: must be"],
    [{ id: "a", link: [] }, 'Did you mean "links"'],
    [{ id: "a", links: [{ neighbour: "b", capacity: 1, url: "b" }] }, "links[0]: url: must be ws://"],
    [{ id: "a", sessions: [{ id: 1 }] }, "sessions[0]: session 1: destination: is missing"],
    [{ id: "a", links: [{ neighbour: 1 }, { neighbour: "1" }] }, 'links[1].neighbour: "1" is already that of links[0]'],
    [{ id: "a", tls: { ca: "none.pem" } }, "none.pem: no such file"],
  ])("refuses the configuration %j", (config, message) => {
    expect(fairflow(["node", file("bad.json", config)])).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });
});
