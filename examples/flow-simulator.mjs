// A flow-level simulator. Flows arrive at random on a fat tree, share it max-min fairly, and leave when they are done.
//   node examples/flow-simulator.mjs [FLOWS]
import { createTracker } from "fairflow";

const FLOWS = Number(process.argv[2] ?? 20_000);
const PORTS = 8;
const LINK_RATE = 10e9;
/** The share of the hosts' links that the arriving flows would fill. */
const LOAD = 0.5;
/** Nine flows in ten are short. */
const KINDS = [
  { name: "100 kB", bits: 8e5, chance: 0.9 },
  { name: "10 MB", bits: 8e7, chance: 0.1 },
];

if (!(Number.isInteger(FLOWS) && FLOWS > 0)) throw new Error("FLOWS must be a whole number, 1 or more.");

let seed = 1;
/** Uniform in (0, 1), and the same on every run. */
function random() {
  seed = (seed * 48271) % 2147483647;
  return seed / 2147483647;
}
const below = (count) => Math.floor(random() * count);

// The network. A host reaches a core switch by one choice at each of two forks.
const half = PORTS / 2;
const hosts = PORTS * half * half;
const climb = (host, first, second) => [
  `host ${host}`,
  `edge ${Math.floor(host / half)}`,
  `aggregation ${Math.floor(host / half ** 2)}.${first}`,
  `core ${first}.${second}`,
];
const links = [];
const linkIndex = new Map();
function connect(from, to) {
  if (!linkIndex.has(`${from}>${to}`))
    linkIndex.set(`${from}>${to}`, links.push({ from, to, capacity: LINK_RATE }) - 1);
}
for (let host = 0; host < hosts; host++) {
  const way = climb(host, host % half, Math.floor(host / half) % half);
  for (let i = 1; i < way.length; i++) {
    connect(way[i - 1], way[i]);
    connect(way[i], way[i - 1]);
  }
}

/** A session between two random hosts, on one random shortest path, as ECMP would hash it. */
function randomSession() {
  const source = below(hosts);
  const forks = [below(half), below(half)];
  const up = climb(source, ...forks);
  const down = climb((source + 1 + below(hosts - 1)) % hosts, ...forks);
  const top = up.findIndex((node, i) => node === down[i]);
  const way = [...up.slice(0, top), ...down.slice(0, top + 1).reverse()];
  return {
    source: up[0],
    destination: down[0],
    paths: [way.slice(1).map((to, i) => linkIndex.get(`${way[i]}>${to}`))],
  };
}

// The events. Between two of them every rate is constant.
const meanBits = KINDS.reduce((sum, { bits, chance }) => sum + bits * chance, 0);
const arrivalsPerSecond = (LOAD * hosts * LINK_RATE) / meanBits;
const tracker = await createTracker({ objective: "max-min", links, sessions: [] });
const active = new Set();
const times = new Map(KINDS.map((kind) => [kind, []]));
let now = 0;
let nextArrival = 0;
for (let arrived = 0; arrived < FLOWS || active.size > 0; ) {
  const { rates } = tracker.solve();
  let wait = arrived < FLOWS ? nextArrival - now : Infinity;
  let leaving;
  for (const flow of active) {
    if (flow.bitsLeft >= wait * rates[flow.index]) continue;
    wait = flow.bitsLeft / rates[flow.index];
    leaving = flow;
  }
  now += wait;
  for (const flow of active) flow.bitsLeft = Math.max(0, flow.bitsLeft - wait * rates[flow.index]);

  if (leaving) {
    tracker.removeSession(leaving.index);
    active.delete(leaving);
    times.get(leaving.kind).push(now - leaving.arrival);
  } else {
    const kind = KINDS[random() < KINDS[0].chance ? 0 : 1];
    active.add({ index: tracker.addSession(randomSession()), kind, arrival: now, bitsLeft: kind.bits });
    arrived++;
    nextArrival = now - Math.log(random()) / arrivalsPerSecond;
  }
}

for (const [{ name, bits }, own] of times) {
  if (own.length === 0) continue;
  own.sort((a, b) => a - b);
  const [alone, median, tail] = [bits / LINK_RATE, own[own.length >> 1], own[Math.floor(0.99 * own.length)]].map(
    (seconds) => (1000 * seconds).toFixed(2),
  );
  console.log(`${own.length} flows of ${name}: ${alone} ms alone, median ${median} ms, 99th percentile ${tail} ms`);
}
