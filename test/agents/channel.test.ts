// The agents over channels that delay, lose and repeat messages, or hold those of an earlier run.
import { afterEach, describe, expect, it, vi } from "vitest";
import { generate, seeded } from "../../bench/families.js";
import { wires } from "../../bench/live/wires.js";
import {
  collectReports,
  inProcessNetwork,
  planAgents,
  runAgent,
  solveWithAgents,
  wireAgents,
} from "../../src/agents/index.js";

const small = generate("wireless-10");

describe("agents", () => {
  it("give the same bits under delay and reordering", async () => {
    const expected = JSON.stringify(await solveWithAgents(small));
    for (const seed of [1, 2]) {
      const connect = inProcessNetwork({ maxDelay: 40, seed });
      let overtaken = 0;
      const watched = (a, b) =>
        connect(a, b).map((end) => {
          let last = -1;
          end.addEventListener("message", ({ data: { sequence = last } }) => {
            overtaken += Number(sequence < last);
            last = sequence;
          });
          return end;
        });
      expect(JSON.stringify(await solveWithAgents(small, { connect: watched }))).toBe(expected);
      expect(overtaken).toBeGreaterThan(0);
    }
  });

  /** Channels that deliver each message as many times as `copies` says. */
  function unreliable(copies, options) {
    const connect = inProcessNetwork(options);
    return (a, b) =>
      connect(a, b).map((end) => {
        const seen = new Set();
        const postMessage = (message) => {
          for (let n = copies(message, !seen.has(message.sequence)); n > 0; n--) end.postMessage(message);
          seen.add(message.sequence);
        };
        return { ...end, postMessage };
      });
  }

  it.each([0, 5])(
    "give the same bits with a tenth lost and a tenth repeated, and delays up to %i",
    async (maxDelay) => {
      const random = seeded(maxDelay);
      const connect = unreliable(() => [0, 2][Math.floor(10 * random())] ?? 1, { maxDelay });
      expect(JSON.stringify(await solveWithAgents(small, { connect }))).toBe(
        JSON.stringify(await solveWithAgents(small)),
      );
    },
  );

  it("recover from the loss of every first sending, and so of the last message", async () => {
    const pair = { links: [{ from: "a", to: "b", capacity: 1 }], sessions: [{ source: "a", destination: "b" }] };
    const connect = unreliable(({ values }, isFirst) => (values && isFirst ? 0 : 2));
    expect(JSON.stringify(await solveWithAgents(pair, { connect }))).toBe(JSON.stringify(await solveWithAgents(pair)));
  });

  it("end with their result where no acknowledgement ever comes", async () => {
    const connect = unreliable(({ values }) => (values ? 1 : 0));
    expect((await solveWithAgents(small, { connect, timeout: 200 })).solution.status).toBe("optimal");
  });

  it("do not take a late copy for a message that is lost for good", async () => {
    const pair = { links: [{ from: "a", to: "b", capacity: 1 }], sessions: [{ source: "a", destination: "b" }] };
    const connect = (a, b) => {
      const [near, far] = inProcessNetwork()(a, b);
      let first;
      const postMessage = (message) => {
        first ??= message;
        if (message.sequence === 2) near.postMessage(first);
        if (message.sequence !== 4) near.postMessage(message);
      };
      return [{ ...near, postMessage }, far];
    };
    await expect(solveWithAgents(pair, { connect, timeout: 100 })).rejects.toMatchObject({ code: "neighbour-silent" });
  });

  it.each([
    ["falls silent", (sequence) => !(sequence < 100)],
    ["can never deliver one message", (sequence) => sequence === 100],
  ])("all name the node that %s", async (_, isLost) => {
    const setups = planAgents(small);
    const channels = wireAgents(
      setups,
      inProcessNetwork({ tap: (from, _to, { sequence }) => !(from === "n7" && isLost(sequence)) }),
    );
    const ends = await Promise.allSettled(setups.map((setup, i) => runAgent(setup, channels[i], { timeout: 200 })));
    expect(new Set(ends.map(({ reason }) => `${reason.code} ${reason.place}`))).toEqual(
      new Set(['neighbour-silent node "n7"']),
    );
  });

  it("stop when aborted", async () => {
    const controller = new AbortController();
    const connect = inProcessNetwork({
      tap: (_from, _to, { sequence }) => (sequence === 20 ? controller.abort() : undefined),
    });
    await expect(solveWithAgents(generate("mesh-100"), { connect, signal: controller.signal })).rejects.toMatchObject({
      name: "AbortError",
    });
  });
});

describe("agents on ports that were used before", () => {
  const problem = generate("wireless-5");
  const setups = planAgents(problem);
  const runAll = (channels, options) =>
    Promise.allSettled(setups.map((setup, i) => runAgent(setup, channels[i], options)));
  const openPorts = () =>
    wireAgents(setups, () => {
      const { port1, port2 } = new MessageChannel();
      return [port1, port2];
    });

  it.each([
    ["a run that ended", (ports) => runAll(ports)],
    [
      "a run that missed a node",
      (ports) => Promise.allSettled(setups.slice(1).map((setup, i) => runAgent(setup, ports[i + 1], { timeout: 100 }))),
    ],
    [
      "a run that was aborted",
      (ports) => {
        const controller = new AbortController();
        ports[0][0].addEventListener("message", ({ data }) => data?.sequence === 30 && controller.abort());
        return runAll(ports, { signal: controller.signal });
      },
    ],
    ["stray values", (ports) => ["text", null, 7, { values: [1] }].map((data) => ports[0][0].postMessage(data))],
  ])("give the same bits after %s", async (_, use) => {
    const ports = openPorts();
    await use(ports);
    const reports = (await runAll(ports)).map(({ value, reason }) => value ?? reason);
    for (const port of ports.flat()) port.close();
    expect(JSON.stringify(collectReports(problem, reports))).toBe(JSON.stringify(await solveWithAgents(problem)));
  });
});

describe("agents, in simulated time with a latency of 25 ms,", () => {
  afterEach(() => vi.useRealTimers());

  async function run(wire) {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
    const { connect, sent } = wires({ latency: 25, ...wire });
    const began = performance.now();
    const solving = solveWithAgents(generate("wireless-5"), { connect }).then((result) => ({
      ...result,
      time: performance.now() - began,
      sent: sent(),
    }));
    await vi.runAllTimersAsync();
    return solving;
  }

  it("send at most 1.5 times the clean channel's messages under 5 ms of jitter", async () => {
    const clean = await run({});
    expect(clean.sent).toBeLessThan(2 * clean.messages);
    expect((await run({ jitter: 5 })).sent).toBeLessThan(1.5 * clean.sent);
  });

  it("take at most 3 times the clean time at 50 kbit/s with 1% loss", async () => {
    const lossy = await run({ bitRate: 50e3, loss: 0.01 });
    expect(lossy.solution.status).toBe("optimal");
    expect(lossy.time).toBeLessThan(3 * (await run({ bitRate: 50e3 })).time);
  });
});
