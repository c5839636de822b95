// Makes the lab's network namespaces and the shaped links between them. No device is ever in the host's own namespace.
import { execFileSync, spawnSync } from "node:child_process";
import { addressOf, deviceTo, endOf, ids, problem } from "./addresses.mjs";

export const namespaceOf = (id) => `fairflow-${process.pid}-${ids.indexOf(id)}`;

const run = (id, line) => execFileSync("ip", ["netns", "exec", namespaceOf(id), ...line.split(" ")], { stdio: "pipe" });

const SETTINGS = {
  ip_forward: 1,
  // A flow's next hop follows from a hash of the fields in `fib_multipath_hash_fields`.
  fib_multipath_hash_policy: 3,
  // A node's own packets come back in through its limiter, with its own address as their source.
  "conf/all/accept_local": 1,
  "conf/all/rp_filter": 0,
  "conf/default/rp_filter": 0,
  "conf/all/send_redirects": 0,
};

/** The two ports, as bits of `fib_multipath_hash_fields`. The three lowest bits add the addresses and the protocol. */
const PORTS = 0x30;

function addNode(id) {
  // With one hash everywhere, the flows that take a node's first next hop would all take the next node's first too.
  const settings = { ...SETTINGS, fib_multipath_hash_fields: PORTS + (ids.indexOf(id) % 8) };
  execFileSync("ip", ["netns", "add", namespaceOf(id)], { stdio: "pipe" });
  const script = Object.entries(settings).map(([name, value]) => `echo ${value} >/proc/sys/net/ipv4/${name}`);
  execFileSync("ip", ["netns", "exec", namespaceOf(id), "sh", "-ec", script.join("\n")], { stdio: "pipe" });
  const mac = "02:00:00:00:00:01";
  for (const line of [
    "ip link set dev lo up",
    `ip address add ${addressOf(id)} dev lo`,
    `ip link add name limiter address ${mac} arp off up type veth peer name limited address ${mac}`,
    "ip link set dev limited up",
    `ip route add 10.0.0.0/24 dev limiter src ${addressOf(id)} table 1`,
    "ip rule add iif lo table 1",
  ])
    run(id, line);
}

export function createNamespaces() {
  ids.forEach(addNode);
  for (const { from, to } of problem.links.filter((link) => link.from < link.to))
    run(from, `ip link add name ${deviceTo(to)} type veth peer name ${deviceTo(from)} netns ${namespaceOf(to)}`);
  for (const { from, to, capacity } of problem.links) {
    run(from, `ip address add ${endOf(from, to)}/24 dev ${deviceTo(to)}`);
    run(from, `ip link set dev ${deviceTo(to)} up`);
    run(from, `tc qdisc add dev ${deviceTo(to)} root tbf rate ${capacity} burst 16k latency 5ms`);
  }
}

/** From now on the link drops every packet. No node is told. */
export function cut(a, b) {
  run(a, `tc qdisc replace dev ${deviceTo(b)} root pfifo limit 0`);
  run(b, `tc qdisc replace dev ${deviceTo(a)} root pfifo limit 0`);
}

export function removeNamespaces() {
  for (const id of ids) spawnSync("ip", ["netns", "delete", namespaceOf(id)]);
}
