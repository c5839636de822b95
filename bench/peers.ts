// Clarabel and SCS, each prepared so that only its own solve call remains to be timed.
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { ConicForm } from "./conic.js";

export interface PeerResult {
  /** "optimal", or the peer's own word for what went wrong. */
  status: string;
  x: ArrayLike<number>;
}

export type Peer = (form: ConicForm, tolerance: number) => Promise<() => PeerResult>;

const require = createRequire(import.meta.url);

export const clarabel: Peer = async ({ columnStart, rowIndex, values, bounds, cost, cones }, tolerance) => {
  const { solve } = require(join(dirname(require.resolve("cvxjs")), "../wasm/pkg/nodejs/clarabel_wasm.js"));
  const noQuadraticTerm = [new Uint32Array(cost.length + 1), new Uint32Array(), new Float64Array()];
  const parts = [
    ...noQuadraticTerm,
    Float64Array.from(cost),
    Uint32Array.from(columnStart),
    Uint32Array.from(rowIndex),
    Float64Array.from(values),
    Float64Array.from(bounds),
    cost.length,
    bounds.length,
    JSON.stringify({ zero: cones.zero, nonneg: cones.nonNegative, soc: [], exp: cones.exponential, power: [] }),
    JSON.stringify({ verbose: false, max_iter: 200, time_limit: 1e10, tol_gap_abs: tolerance, tol_gap_rel: tolerance }),
  ];
  return () => solve(...parts);
};

const scs: Peer = async ({ columnStart, rowIndex, values, bounds, cost, cones }, tolerance) => {
  const library = await require("scs-solver")();
  const settings = new library.ScsSettings();
  library.setDefaultSettings(settings);
  Object.assign(settings, { epsAbs: tolerance, epsRel: tolerance, verbose: 0 });
  const data = { m: bounds.length, n: cost.length, A_x: values, A_i: rowIndex, A_p: columnStart, b: bounds, c: cost };
  const cone = { z: cones.zero, l: cones.nonNegative, ep: cones.exponential };
  return () => {
    const { status, x } = library.solve(data, cone, settings);
    return { status: status === "SOLVED" ? "optimal" : status.toLowerCase(), x };
  };
};

export const PEERS = { Clarabel: clarabel, SCS: scs };
