import { afterEach, describe, expect, it, vi } from "vitest";
import { seeded } from "../../../bench/families.js";
import { inProcessNetwork, startNode } from "../../../src/agents/index.js";

const running = [];
afterEach(() => {
  for (const node of running.splice(0)) node.close();
});

async function start(ids, options = {}) {
  const nodes = await Promise.all(ids.map((id) => startNode({ id, timeout: 400, ...options })));
  running.push(...nodes);
  return nodes;
}

function join(a, b, capacity, [near, far] = inProcessNetwork()(a.state.id, b.state.id)) {
  a.setLink(b.state.id, { capacity, channel: near });
  b.setLink(a.state.id, { capacity, channel: far });
  return [near, far];
}

/** Waits until the node has settled at these rates, by session. `undefined` stands for an unreachable one. */
function expectRates(node, rates) {
  const expected = Object.fromEntries(
    Object.entries(rates).map(([id, rate]) => [id, rate && expect.closeTo(rate, 1.5)]),
  );
  const rateOf = ({ id, rate, unreachable }) => [id, unreachable ? undefined : rate];
  return vi.waitFor(
    () =>
      expect([node.state.settled, Object.fromEntries(node.state.sessions.map(rateOf))]).toStrictEqual([true, expected]),
    { timeout: 30_000, interval: 10 },
  );
}

describe("a live node", () => {
  it("follows links, sessions, destinations and nodes as they come and go", async () => {
    const [a, b, c, d] = await start(["a", "b", "c", 4]);
    a.setSession("x", { destination: "c" });
    await expectRates(a, { x: undefined });
    join(a, b, 4);
    join(b, c, 3);
    await expectRates(a, { x: 3 });
    join(a, c, 1);
    await expectRates(a, { x: 4 });
    expect(a.state).toEqual({
      id: "a",
      settled: true,
      epoch: expect.any(Number),
      gap: expect.closeTo(0, 2.7),
      sessions: [{ id: "x", destination: "c", rate: expect.closeTo(4, 2) }],
      splits: [
        { destination: "c", next: "b", share: expect.closeTo(0.75, 2) },
        { destination: "c", next: "c", share: expect.closeTo(0.25, 2) },
      ],
      links: [
        { neighbour: "b", capacity: 4, price: expect.closeTo(0, 2) },
        { neighbour: "c", capacity: 1, price: expect.closeTo(0.25, 2) },
      ],
      neighbours: ["b", "c"],
    });
    a.setSession("y", { destination: "4", weight: 3 });
    join(c, d, 10);
    await expectRates(a, { x: 1, y: 3 });
    b.setLink("c", { capacity: 1 });
    await expectRates(a, { x: 0.5, y: 1.5 });
    a.setSession("x", { destination: "b", maxRate: 2.5 });
    await expectRates(a, { x: 2.5, y: 2 });
    a.removeSession("x");
    a.removeLink("c");
    await expectRates(a, { y: 1 });
    expect(a.state.splits).toEqual([{ destination: "4", next: "b", share: 1 }]);
    b.close();
    await expectRates(a, { y: undefined });
    expect([a.state.neighbours, a.state.splits]).toEqual([[], []]);
  });

  it("takes back a neighbour that restarts on the same ports before its timeout", async () => {
    const [a, b] = await start(["a", "b"], { timeout: 60_000 });
    const { port1, port2 } = new MessageChannel();
    join(a, b, 2, [port1, port2]);
    b.setSession("x", { destination: "a" });
    await expectRates(b, { x: 2 });
    b.close();
    const [again] = await start(["b"], { timeout: 60_000 });
    again.setLink("a", { capacity: 5, channel: port2 });
    again.setSession("x", { destination: "a" });
    await expectRates(again, { x: 5 });
    port1.close();
  });

  it("carries no one else's traffic without transit", async () => {
    const [[a, c], [b]] = [await start(["a", "c"]), await start(["b"], { transit: false })];
    join(a, b, 4);
    join(b, c, 3);
    a.setSession("across", { destination: "c" });
    a.setSession("to", { destination: "b" });
    b.setSession("from", { destination: "c" });
    await expectRates(a, { across: undefined, to: 4 });
    await expectRates(b, { from: 3 });
  });

  it("works over a channel that delivers at once, and tells onChange of plain JSON", async () => {
    const states = [];
    const [a, b] = await start(["a", "b"], { onChange: (state) => states.push(state) });
    const targets = [new EventTarget(), new EventTarget()];
    const ends = targets.map((own, i) => ({
      postMessage: (data) => targets[1 - i].dispatchEvent(new MessageEvent("message", { data })),
      addEventListener: own.addEventListener.bind(own),
      removeEventListener: own.removeEventListener.bind(own),
    }));
    join(a, b, 2, ends);
    a.setSession("x", { destination: "b" });
    await expectRates(a, { x: 2 });
    expect(states.findLast(({ id }) => id === "a")).toEqual(a.state);
    expect(states.length).toBeGreaterThan(10);
    expect(JSON.parse(JSON.stringify(states))).toStrictEqual(states);
  });

  const DAMAGE = [Number.NaN, Infinity, -1, 1e300, -1e300, 0.5, null, undefined, "text", [], {}, [[1]]];

  /** A copy with one field, at any depth, replaced. */
  function damaged(value, random) {
    const pick = (items) => items[Math.floor(random() * items.length)];
    const keys = typeof value === "object" && value ? Object.keys(value) : [];
    if (keys.length === 0 || random() < 0.1) return pick(DAMAGE);
    const key = pick(keys);
    return Object.assign(structuredClone(value), { [key]: damaged(value[key], random) });
  }

  it.each([1, 2, 3])("drops and reports damaged messages, and never shows a NaN: seed %i", async (seed) => {
    const random = seeded(seed);
    const warnings = [];
    const amounts = [];
    const onChange = ({ gap, sessions, splits, links }) =>
      amounts.push(
        gap,
        ...sessions.map(({ rate }) => rate),
        ...splits.map(({ share }) => share),
        ...links.map(({ price }) => price),
      );
    const [a, b, c] = await start(["a", "b", "c"], { onChange, onWarning: (warning) => warnings.push(warning) });
    let left = 1500;
    const [near, far] = inProcessNetwork()("a", "b");
    const postMessage = (message) =>
      near.postMessage(random() < 0.3 && left-- > 0 ? damaged(message, random) : message);
    join(a, b, 4, [{ ...near, postMessage }, far]);
    join(b, c, 3);
    b.setSession("y", { destination: "c" });
    for (let weight = 1; left > 0; weight = 3 - weight) {
      a.setSession("x", { destination: "c", weight });
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
    // A wrong number that is well formed can mislead a whole epoch.
    a.removeLink("b");
    a.setSession("x", { destination: "c", weight: 2 });
    join(a, b, 4);
    await expectRates(a, { x: 2 });
    expect(amounts.filter((amount) => !(amount >= 0 && amount < Infinity))).toEqual([]);
    expect(warnings).toContain('dropped a message from "a": its body is malformed.');
    expect(warnings).toContain('dropped a message from "a": its header is malformed.');
  });

  it("may be called from onChange, from the first call on, and still lets timers run", async () => {
    let calls = 0;
    const node = await startNode({
      id: "a",
      onChange: () => node.setSession("x", { destination: "b", weight: ++calls }),
    });
    running.push(node);
    await vi.waitFor(() => expect(calls).toBeGreaterThan(500));
  });

  it("leaves a channel unused that leads to another node than the one named", async () => {
    const warnings = [];
    const [a, b] = await start(["a", "b"], { onWarning: (warning) => warnings.push(warning) });
    const [near, far] = inProcessNetwork()("a", "b");
    a.setLink("c", { capacity: 1, channel: near });
    b.setLink("a", { capacity: 1, channel: far });
    await vi.waitFor(() => expect(warnings).toContain('dropped a message from "c": that channel leads to node "b".'));
    expect([a.state.neighbours, b.state.neighbours]).toEqual([[], []]);
  });

  it("reports a message of another version", async () => {
    const warnings = [];
    const [a] = await start(["a"], { onWarning: (warning) => warnings.push(warning) });
    const [near, far] = inProcessNetwork()("a", "b");
    a.setLink("b", { capacity: 1, channel: near });
    far.postMessage({ from: 1, version: 99, alive: 0 });
    far.postMessage({ sequence: 0, round: 1, values: [0, 0] });
    await vi.waitFor(() =>
      expect(warnings).toEqual([
        expect.stringMatching(/its protocol is 99/),
        expect.stringMatching(/an older version/),
      ]),
    );
    expect(a.state.neighbours).toEqual([]);
  });

  it("serves the others beside a session that floating point cannot hold", async () => {
    const warnings = [];
    const [a, b] = await start(["a", "b"], { onWarning: (warning) => warnings.push(warning) });
    join(a, b, 1e12);
    a.setSession("steep", { destination: "b", alpha: 32 });
    a.setSession("plain", { destination: "b", maxRate: 5 });
    await expectRates(a, { steep: 0, plain: 5 });
    expect(warnings).toEqual([expect.stringMatching(/^session "steep" gets no rate/)]);
  });

  it("refuses bad calls by their place, and changes nothing", async () => {
    const [a, b] = await start(["a", "b"]);
    const [channel] = join(a, b, 2);
    a.setSession("x", { destination: "b" });
    await expectRates(a, { x: 2 });
    const { state } = a;
    const calls = {
      'link "b": capacity': () => a.setLink("b", { capacity: -1 }),
      'link "c": channel': () => a.setLink("c", { capacity: 1 }),
      'link "d": channel': () => a.setLink("d", { capacity: 1, channel }),
      'link "b"': () => a.setLink("b"),
      neighbour: () => a.setLink("a", { capacity: 1, channel }),
      'session "x": weight': () => a.setSession("x", { destination: "b", weight: Number.NaN }),
      'session "x": alpha': () => a.setSession("x", { destination: "b", alpha: 33 }),
      'session "x": maxRate': () => a.setSession("x", { destination: "b", maxRate: -1 }),
      'session "x": destination': () => a.setSession("x", { destination: "a" }),
      'session "x"': () => a.setSession("x", { destination: "b", priority: 1 }),
      session: () => a.removeSession("x".repeat(1001)),
    };
    for (const [place, call] of Object.entries(calls))
      expect(call).toThrow(expect.objectContaining({ name: "FairflowError", place }));
    expect(a.state).toEqual(state);
    a.close();
    expect(() => a.removeLink("b")).toThrow('node "a": is closed');
    for (const options of [undefined, {}, { id: "a", timeout: 0 }, { id: "a", transit: 1 }, { id: "a", onChange: 1 }])
      await expect(startNode(options)).rejects.toMatchObject({ name: "FairflowError" });
  });
});
