export { type ErrorCode, FairflowError } from "./errors.js";
export type { Backend, BackendOptions } from "./kernel/types.js";
export type { Progress, SolveOptions } from "./methods/options.js";
export type { Link, NetworkNode, NodeId, Problem, Scenario, Session, Utility } from "./problem/types.js";
export type {
  LinkResult,
  Method,
  PathResult,
  SessionResult,
  Solution,
  SolutionJSON,
  Status,
} from "./solution/types.js";
export { createSolver, type PreparedProblem, type Solver, solve } from "./solver.js";
