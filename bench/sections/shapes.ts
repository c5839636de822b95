// Hard shapes: their times, beside HiGHS where the problem is a maximum flow, at ten times the size, and under a limit.
import { createSolver, FairflowError, type Method, type Problem, type Solver } from "fairflow";
import { FAMILIES } from "../families.js";
import { type Context, check, inChild, type Row, race, type Table, timed } from "../harness.js";
import { fastest, greatestFlow } from "../highs.js";
import { loadProblem } from "../problems.js";
import { SHAPES } from "../shapes.js";

const METHODS: Method[] = ["path-newton", "bush-newton", "distributed-newton", "subgradient"];
const GROWN = { line: 5000, star: 6000, islands: 12_000 };
const TIME_LIMIT = 200;

const load = (name: string): Problem => loadProblem({ name }) as Problem;

function solveShape(context: Context, solver: Solver, name: string): Row {
  const problem = load(name);
  const [first, { status, iterations, rates }] = timed(() => solver.solve(problem));
  check(status === "optimal", `${name} ended as ${status}`);
  const time = first > 500 && !context.full ? first : race(context, [() => solver.solve(problem)])[0];
  const row = {
    Shape: name,
    Links: problem.links.length,
    Sessions: rates.length,
    Iterations: iterations,
    "fairflow ms": time,
  };
  const peer = rates.length === 1 ? fastest((tuning) => greatestFlow(problem, tuning), 60) : undefined;
  if (!peer) return row;
  check(Math.abs(rates[0] / (peer.value as number) - 1) < 1e-5, `${name} differs from HiGHS`);
  return { ...row, "HiGHS ms": peer.milliseconds, "× HiGHS": peer.milliseconds / time };
}

async function growShape(kind: string, size: number): Promise<Row> {
  const small = await inChild("solve", { name: `${kind}-${size}` });
  const large = await inChild("solve", { name: `${kind}-${10 * size}` });
  check(small !== undefined && large !== undefined, `${kind} did not end`);
  return {
    Shape: `${kind}-${10 * size}`,
    Milliseconds: large.milliseconds,
    "× time": large.milliseconds / small.milliseconds,
    "MB added": large.added,
    "× memory": large.added / small.added,
  };
}

function meetLimit(solver: Solver, method: Method, problems: [string, Problem][]): Row {
  let [slowest, most, refused] = ["", 0, 0];
  for (const [name, problem] of problems) {
    const [milliseconds] = timed(() => {
      try {
        solver.solve(problem, { method, timeLimit: TIME_LIMIT });
      } catch (error) {
        if (!(error instanceof FairflowError && error.code === "too-large")) throw error;
        refused++;
      }
    });
    if (milliseconds > most) [slowest, most] = [name, milliseconds];
  }
  return { Method: method, "Longest ms": most, On: slowest, "Refused as too large": refused };
}

export async function shapes(context: Context): Promise<Table[]> {
  const solver = await createSolver();
  const rows = SHAPES.map((name) => solveShape(context, solver, name));
  const grown: Row[] = [];
  for (const [kind, size] of Object.entries(GROWN)) grown.push(await growShape(kind, size));
  const names = [...SHAPES, "islands-40000", ...Object.keys(FAMILIES).filter((name) => name !== "allpairs-1000")];
  const problems = names.map((name): [string, Problem] => [name, load(name)]);
  return [
    { title: "Hard shapes, default options", rows },
    { title: "Ten times the size, each in a fresh process", rows: grown },
    {
      title: `A time limit of ${TIME_LIMIT} ms, on ${names.length} shapes and families`,
      rows: METHODS.map((method) => meetLimit(solver, method, problems)),
    },
  ];
}
