// One thread for each node of a network. Neighbours share a MessageChannel, and nothing else is shared.
//   node examples/agents-on-threads.mjs [PROBLEM.json]
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { isMainThread, MessageChannel, parentPort, Worker, workerData } from "node:worker_threads";
import { collectReports, planAgents, runAgent, wireAgents } from "fairflow/agents";

if (isMainThread) {
  const problem = JSON.parse(readFileSync(process.argv[2] ?? new URL("backbone.json", import.meta.url), "utf8"));
  const setups = planAgents(problem);
  const ports = wireAgents(setups, () => {
    const { port1, port2 } = new MessageChannel();
    return [port1, port2];
  });
  const reports = await Promise.all(
    setups.map(async (setup, i) => {
      const options = { workerData: { setup, channels: ports[i] }, transferList: ports[i] };
      const [report] = await once(new Worker(new URL(import.meta.url), options), "message");
      return report;
    }),
  );
  const { solution, rounds, messages, bytes } = collectReports(problem, reports);
  const { status, gap, utility, iterations } = solution;
  console.log(JSON.stringify({ status, gap, utility, iterations, rounds, messages, bytes }, null, 2));
} else {
  parentPort.postMessage(await runAgent(workerData.setup, workerData.channels));
}
