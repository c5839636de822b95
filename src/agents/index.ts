import type { ProblemInput } from "../problem/types.js";
import { type RunOptions, runAgent } from "./agent.js";
import { type Connect, inProcessNetwork } from "./network.js";
import { type AgentsResult, collectReports, planAgents } from "./plan.js";
import type { AgentOptions, AgentSetup, Channel } from "./types.js";

export { type RunOptions, runAgent } from "./agent.js";
export type { NetworkSplit } from "./live/deployment.js";
export { type SimulatedNetwork, type SimulationOptions, simulateNetwork } from "./live/simulate.js";
export { startNode } from "./live/start.js";
export type { LinkOptions, LiveNode, NodeOptions, NodeState, SessionOptions } from "./live/types.js";
export { type Connect, inProcessNetwork, type NetworkOptions } from "./network.js";
export { type AgentsResult, collectReports, planAgents } from "./plan.js";
export type { AgentOptions, AgentReport, AgentSetup, Channel, Message, Traffic } from "./types.js";

/** One channel for each pair of neighbours: for each set-up, the ends that `runAgent` takes. */
export function wireAgents<End = Channel>(
  setups: AgentSetup[],
  connect: (...ids: Parameters<Connect>) => [End, End],
): End[][] {
  const farEnds = new Map<string, End>();
  return setups.map(({ id, number, neighbours }) =>
    neighbours.map((neighbour) => {
      const waiting = farEnds.get(`${number} ${neighbour.number}`);
      if (waiting) return waiting;
      const [near, far] = connect(id, neighbour.id);
      farEnds.set(`${neighbour.number} ${number}`, far);
      return near;
    }),
  );
}

/** Runs one agent for each node in this thread, over `connect`'s channels or an in-process network. */
export async function solveWithAgents(
  problem: ProblemInput,
  options: AgentOptions & RunOptions & { connect?: Connect } = {},
): Promise<AgentsResult> {
  const { connect = inProcessNetwork(), timeout, signal, ...shared } = options;
  const setups = planAgents(problem, shared);
  const channels = wireAgents(setups, connect);
  // Each agent has its own signal, because one signal with many listeners draws a warning.
  const stops = setups.map(() => new AbortController());
  const stopAll = (): void => {
    for (const stop of stops) stop.abort(signal?.reason);
  };
  signal?.throwIfAborted();
  signal?.addEventListener("abort", stopAll);
  try {
    const reports = await Promise.all(
      setups.map((setup, i) => runAgent(setup, channels[i], { timeout, signal: stops[i].signal })),
    );
    return collectReports(problem, reports, shared);
  } finally {
    signal?.removeEventListener("abort", stopAll);
    stopAll();
  }
}
