// Four live nodes route real packets in network namespaces. The lab measures each session, cuts a link, and measures again.
//   sudo node examples/linux-lab/lab.mjs
import { spawn, spawnSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { solve } from "fairflow";
import { ids, problem } from "./addresses.mjs";
import { createNamespaces, cut, namespaceOf, removeNamespaces } from "./namespaces.mjs";

const CUT = ["b", "d"];
/** Throughput is measured over so many milliseconds. */
const WINDOW = 5000;
/** The nodes have so many milliseconds to settle. */
const PATIENCE = 90_000;
/** The lab fails if a throughput is further than this share from the optimum. */
const ALLOWED = 0.1;

const routers = [];
const reports = new Map();

function stop(message) {
  console.error(message);
  process.exit(1);
}

function startRouter(id) {
  const script = fileURLToPath(new URL("router.mjs", import.meta.url));
  const args = ["netns", "exec", namespaceOf(id), process.execPath, script, id];
  const router = spawn("ip", args, { stdio: ["ignore", "inherit", "inherit", "ipc"], detached: true });
  router.on("message", (report) => reports.set(id, structuredClone(report)));
  router.on("exit", () => stop(`The router of node ${id} ended.`));
  routers.push(router);
}

async function settle({ links }) {
  const degreeOf = (id) => links.filter(({ from, capacity }) => from === id && capacity > 0).length;
  const isSettled = (id) => {
    const report = reports.get(id);
    return report?.settled && report.neighbours.length === degreeOf(id) && report.epoch === reports.get(ids[0])?.epoch;
  };
  const began = performance.now();
  while (!ids.every(isSettled)) {
    if (performance.now() - began > PATIENCE) stop("The nodes did not settle.");
    await sleep(100);
  }
  return (performance.now() - began) / 1000;
}

/** Prints each session's throughput beside its optimal rate. Returns whether all are near enough. */
async function measure(title, present) {
  console.log(`${title}: settled after ${(await settle(present)).toFixed(1)} s.`);
  const before = new Map(reports);
  await sleep(WINDOW);
  const { rates } = await solve(present);
  const errors = present.sessions.map(({ source, destination }, f) => {
    const [first, last] = [before, reports].map((all) => all.get(destination));
    const throughput = (last.bits[f] - first.bits[f]) / (last.seconds - first.seconds);
    console.log(
      `  ${source} → ${destination}  ${(throughput / 1e6).toFixed(2)} Mbit/s, optimum ${(rates[f] / 1e6).toFixed(2)}`,
    );
    return Math.abs(throughput / rates[f] - 1);
  });
  return errors.every((error) => error <= ALLOWED);
}

if (process.getuid?.() !== 0 || spawnSync("tc", ["-V"]).error)
  stop("The lab needs Linux, root, and Debian's iproute2.");
process.on("exit", () => {
  for (const router of routers) router.kill("SIGKILL");
  removeNamespaces();
});
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(130));

createNamespaces();
ids.forEach(startRouter);
const isRightBefore = await measure("All links up", problem);
cut(...CUT);
const links = problem.links.map((link) =>
  CUT.includes(link.from) && CUT.includes(link.to) ? { ...link, capacity: 0 } : link,
);
const isRightAfter = await measure(`${CUT.join(" – ")} cut`, { ...problem, links });
if (!(isRightBefore && isRightAfter)) stop(`A throughput is more than ${100 * ALLOWED}% from the optimum.`);
process.exit(0);
