// Real packets: each source sends more than it may, and each destination counts what arrives.
import { createSocket } from "node:dgram";
import { addressOf, portOf, problem } from "./addresses.mjs";

const PAYLOAD = Buffer.alloc(1400);
/** The bytes of UDP, IP and Ethernet around a payload. Links and limits count them too. */
const HEADERS = 42;
/** Linux routes each flow on one path, so a session needs many flows to follow its splits. */
const FLOWS = 1000;
/** The milliseconds between two bursts. */
const TICK = 5;

/** Offers all that the links out of the source can take. */
export function sendGreedily(f) {
  const { source, destination } = problem.sessions[f];
  const bitRate = problem.links.reduce((sum, { from, capacity }) => sum + (from === source ? capacity : 0), 0);
  const sockets = Array.from({ length: FLOWS }, () => createSocket("udp4").on("error", () => {}));
  const began = performance.now();
  let sent = 0;
  setInterval(() => {
    const due = ((performance.now() - began) * bitRate) / (8000 * (PAYLOAD.length + HEADERS));
    for (; sent < due; sent++)
      sockets[Math.floor(FLOWS * Math.random())].send(PAYLOAD, portOf(f), addressOf(destination));
  }, TICK);
}

/** Returns a function that gives the time, and the bits so far of each session that ends at this node. */
export function countArrivals(id) {
  const bits = {};
  for (const [f, { destination }] of problem.sessions.entries()) {
    if (destination !== id) continue;
    bits[f] = 0;
    const socket = createSocket({ type: "udp4", recvBufferSize: 2 ** 20 }).bind(portOf(f));
    socket.on("message", ({ length }) => {
      bits[f] += 8 * (length + HEADERS);
    });
  }
  return () => ({ seconds: performance.now() / 1000, bits });
}
