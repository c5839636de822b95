// What the agents send on public networks, beside the rounds of back-pressure.
import { createSolver } from "fairflow";
import { solveWithAgents } from "fairflow/agents";
import type { Row, Table } from "../harness.js";
import { loadProblem } from "../problems.js";

export async function realNetworks(networks: string | undefined): Promise<Table> {
  const solver = await createSolver();
  const rows: Row[] = [];
  for (const name of ["polska", "abilene", "geant", "germany50"]) {
    for (const demands of ["cap", "weight"] as const) {
      const problem = loadProblem({ name, networks, demands });
      if (!problem) continue;
      const { solution, rounds, messages, bytes } = await solveWithAgents(problem, { timeout: 600_000 });
      const baseline = solver.solve(problem, { method: "subgradient" });
      rows.push({
        Network: `${name}, ${demands}`,
        Gap: solution.gap,
        Steps: solution.iterations,
        Rounds: rounds,
        Messages: messages,
        MB: bytes / 1e6,
        "Rounds of subgradient":
          baseline.status === "optimal" ? baseline.iterations : `gap ${baseline.gap.toPrecision(2)} at the limit`,
      });
    }
  }
  return { title: "Agents on public networks, to a gap of 1e-2", rows };
}
