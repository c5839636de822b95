import { fail } from "../errors.js";
import { show } from "../text.js";
import { expected, invalid, listAt } from "./checks.js";
import type { AllowedPaths, Model, Names } from "./model.js";
import { isShortEnough } from "./rules.js";

/** They then take half of the kernel's memory. */
const MOST_HOPS = 500_000_000;

/** Says what keeps a list of link indices from being a path of session f, if anything. */
export function pathChecker(model: Model, { ids }: Names): (path: ArrayLike<unknown>, f: number) => string | undefined {
  const { tail, head } = model;
  const { links } = model.shape;
  const closed = model.shape.closed && new Set(model.shape.closed);
  const visited = new Int32Array(model.shape.nodes);
  let walk = 0;
  return (path, f) => {
    let at = model.source[f];
    visited[at] = ++walk;
    for (let k = 0; k < path.length; k++) {
      const l = path[k] as number;
      if (!Number.isInteger(l) || l < 0 || l >= links) {
        return `${show(l)} is not a link index from 0 to ${links - 1}.`;
      }
      if (tail[l] !== at) return `link ${l} starts at ${show(ids[tail[l]])}, not at ${show(ids[at])}.`;
      if (k > 0 && closed?.has(at)) return `it crosses ${show(ids[at])}, which has transit: false.`;
      at = head[l];
      if (visited[at] === walk) return `it visits ${show(ids[at])} twice.`;
      visited[at] = walk;
    }
    const end = model.destination[f];
    return at === end ? undefined : `it ends at ${show(ids[at])}, not at ${show(ids[end])}.`;
  };
}

/** Validates and copies the sessions' `paths`, of which some are given. Those past a `maxCost` are left out, which settles that limit. */
export function readAllowedPaths(given: unknown[], model: Model, names: Names): AllowedPaths {
  const { sessions, nodes, links } = model.shape;
  const isGiven = new Uint8Array(sessions);
  const first = new Int32Array(sessions + 1);
  let [count, hops] = [0, 0];
  for (let f = 0; f < sessions; f++) {
    isGiven[f] = Number(given[f] !== undefined);
    const paths = isGiven[f] ? listAt(`sessions[${f}].paths`, given[f]) : [];
    for (let p = 0; p < paths.length; p++) {
      const path = paths[p];
      if (!Array.isArray(path)) expected(`sessions[${f}].paths[${p}]`, "a list of link indices", path);
      hops += Math.min(path.length, nodes);
    }
    count += paths.length;
  }
  if (hops > MOST_HOPS)
    fail("too-large", "sessions", `their paths have ${hops} links in all; the limit is ${MOST_HOPS}.`);
  const firstHop = new Int32Array(count + 1);
  const hop = links <= 2 ** 16 ? new Uint16Array(hops) : new Int32Array(hops);
  const faultOf = pathChecker(model, names);
  for (let f = 0, kept = 0, at = 0; f < sessions; f++) {
    const paths = (given[f] ?? []) as number[][];
    for (let p = 0; p < paths.length; p++) {
      const path = paths[p];
      const fault = faultOf(path, f);
      if (fault) invalid(`sessions[${f}].paths[${p}]`, fault);
      if (!isShortEnough(model.shape, f, path)) continue;
      for (let k = 0; k < path.length; k++) hop[at++] = path[k];
      firstHop[++kept] = at;
    }
    first[f + 1] = kept;
    if (isGiven[f] && model.shape.maxCost) model.shape.maxCost[f] = Infinity;
  }
  return { isGiven, first, firstHop, hop };
}

/** Whether all links of given path p are up. */
export function isUp({ firstHop, hop }: AllowedPaths, p: number, capacity: Float64Array): boolean {
  for (let k = firstHop[p]; k < firstHop[p + 1]; k++) if (!(capacity[hop[k]] > 0)) return false;
  return true;
}

/** Whether any of session f's given paths passes the test. */
export function someAllowed({ first }: AllowedPaths, f: number, test: (p: number) => boolean): boolean {
  for (let p = first[f]; p < first[f + 1]; p++) if (test(p)) return true;
  return false;
}
