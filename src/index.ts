export { type ErrorCode, FairflowError } from "./errors.js";
export type { Status } from "./kernel/budget.js";
export type { Backend, BackendOptions, SolverOptions } from "./kernel/types.js";
export type { Method, Progress } from "./methods/settings.js";
export type {
  Link,
  NetworkNode,
  NodeId,
  Objective,
  Problem,
  ReadonlyProblem,
  Scenario,
  Session,
  Utility,
} from "./problem/types.js";
export type { SolveOptions } from "./solver/options.js";
export type {
  ClassResult,
  EngineResult,
  LinkResult,
  PathResult,
  SessionResult,
  Solution,
  SolutionJSON,
} from "./solver/types.js";
export { createSolver, type PreparedProblem, type Solver, solve } from "./solver.js";
export { createTracker, type Tracker } from "./tracker/tracker.js";
