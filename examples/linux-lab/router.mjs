// One node of the lab, inside its namespace. It runs a live node, and installs what that says with `ip` and `tc`.
import { execFileSync } from "node:child_process";
import { createSocket } from "node:dgram";
import { startNode } from "fairflow/agents";
import { addressOf, CONTROL_PORT, deviceTo, endOf, portOf, problem } from "./addresses.mjs";
import { countArrivals, sendGreedily } from "./traffic.mjs";

/** Linux takes next hops' weights from 1 to this. */
const MOST_WEIGHT = 256;
/** The milliseconds between two installations. */
const PACE = 250;
/** In bit/s. A packet that passes a far lower limit would hold its class up for seconds, even once the limit has risen. */
const LEAST_LIMIT = 100_000;

const id = process.argv[2];
const links = problem.links.filter(({ from }) => from === id);
const sessions = [...problem.sessions.entries()].filter(([, { source }]) => source === id);

function batch(program, lines) {
  if (lines.length > 0) execFileSync(program, ["-force", "-batch", "-"], { input: lines.join("\n") });
}

/** A channel to a neighbour, as UDP over the link itself. So a cut link is silent, as it would be in the field. */
function channelTo(neighbour) {
  const socket = createSocket("udp4").on("error", () => {});
  const events = new EventTarget();
  socket.bind(CONTROL_PORT, endOf(id, neighbour));
  socket.on("message", (text) => events.dispatchEvent(new MessageEvent("message", { data: JSON.parse(text) })));
  return {
    postMessage: (message) => socket.send(JSON.stringify(message), CONTROL_PORT, endOf(neighbour, id)),
    addEventListener: (type, listener) => events.addEventListener(type, listener),
    removeEventListener: (type, listener) => events.removeEventListener(type, listener),
  };
}

function routesOf(splits) {
  const destinations = new Set(splits.map(({ destination }) => destination));
  return [...destinations].map((destination) => {
    const own = splits.filter((split) => split.destination === destination);
    const largest = Math.max(...own.map(({ share }) => share));
    const hops = own
      .map(({ next, share }) => ({ next, weight: Math.round((MOST_WEIGHT * share) / largest) }))
      .filter(({ weight }) => weight > 0)
      .map(({ next, weight }) => `nexthop via ${endOf(next, id)} dev ${deviceTo(next)} onlink weight ${weight}`);
    return `route replace ${addressOf(destination)} ${hops.join(" ")}`;
  });
}

function limitsOf(rates) {
  return rates.map(({ id: f, rate }) => {
    const limit = Math.max(LEAST_LIMIT, Math.round(rate));
    return `class replace dev limiter parent 1: classid 1:${f + 1} htb rate ${limit} burst 8k cburst 8k quantum 1500`;
  });
}

// This node's own traffic leaves by the device `limiter`, with a class for each session, and comes back in to be routed.
batch("tc", [
  "qdisc add dev limiter root handle 1: htb",
  ...limitsOf(sessions.map(([f]) => ({ id: f, rate: 0 }))),
  ...sessions.flatMap(([f]) => [
    `qdisc add dev limiter parent 1:${f + 1} pfifo limit 50`,
    `filter add dev limiter parent 1: protocol ip u32 match ip dport ${portOf(f)} 0xffff flowid 1:${f + 1}`,
  ]),
]);

const node = await startNode({ id, timeout: 1000 });
for (const { to, capacity } of links) node.setLink(to, { capacity, channel: channelTo(to) });
for (const [f, { source, ...session }] of sessions) node.setSession(f, session);

let installed = "";
setInterval(() => {
  const { splits, sessions: rates, settled, epoch, neighbours } = node.state;
  const [routes, limits] = [routesOf(splits), limitsOf(rates)];
  if (installed !== String([routes, limits])) {
    batch("ip", routes);
    batch("tc", limits);
    installed = String([routes, limits]);
  }
  process.send({ settled, epoch, neighbours, ...arrivals() });
}, PACE);

const arrivals = countArrivals(id);
for (const [f] of sessions) sendGreedily(f);
process.on("disconnect", () => process.exit());
