import { fail } from "../errors.js";
import { show } from "../text.js";
import { expected, invalid, listAt } from "./checks.js";
import { groupBy } from "./graph.js";
import type { AllowedPaths, Model, Names } from "./model.js";
import { isShortEnough } from "./rules.js";
import { SuffixBuilder } from "./suffixes.js";

/** A routing that used them all would take half of the kernel's memory. */
const MOST_HOPS = 500_000_000;

/** Says what keeps a list of link indices from being a path of session f, if anything. */
type PathChecker = (path: ArrayLike<unknown>, f: number) => string | undefined;

export function pathChecker(model: Model, { ids }: Names): PathChecker {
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

function listsOf(given: unknown, f: number): unknown[][] {
  const paths = Array.isArray(given) ? given : listAt(`sessions[${f}].paths`, given);
  for (let p = 0; p < paths.length; p++)
    if (!Array.isArray(paths[p])) expected(`sessions[${f}].paths[${p}]`, "a list of link indices", paths[p]);
  return paths;
}

/** Validates the `paths` of session f. */
export function checkPaths(given: unknown, f: number, faultOf: PathChecker): void {
  const paths = listsOf(given, f);
  for (let p = 0; p < paths.length; p++) {
    const fault = faultOf(paths[p], f);
    if (fault) invalid(`sessions[${f}].paths[${p}]`, fault);
  }
}

/** Sets each session's `first` path, and returns the links of all paths. */
function countPaths(given: unknown[], first: Int32Array, nodes: number): number {
  let hops = 0;
  for (let f = 0; f < given.length; f++) {
    const paths = given[f] === undefined ? [] : listsOf(given[f], f);
    for (let p = 0; p < paths.length; p++) hops += Math.min(paths[p].length, nodes);
    first[f + 1] = first[f] + paths.length;
  }
  if (hops > MOST_HOPS)
    fail("too-large", "sessions", `their paths have ${hops} links in all; the limit is ${MOST_HOPS}.`);
  return hops;
}

/** Validates and copies the sessions' `paths`, of which some are given. Those past a `maxCost` are left out, which settles that limit. */
export function readAllowedPaths(given: unknown[], model: Model, names: Names): AllowedPaths {
  const { shape } = model;
  const { sessions, nodes } = shape;
  const isGiven = new Uint8Array(sessions);
  const first = new Int32Array(sessions + 1);
  const hops = countPaths(given, first, nodes);
  const path = new Int32Array(first[sessions]);
  const firstSuffix = new Int32Array(nodes + 1);
  const suffixes = new SuffixBuilder(hops);
  const faultOf = pathChecker(model, names);
  const ending = groupBy(undefined, model.destination, nodes);
  for (let node = 0; node < nodes; node++) {
    firstSuffix[node] = suffixes.beginDestination();
    for (let i = ending.first[node]; i < ending.first[node + 1]; i++) {
      const f = ending.items[i];
      const paths = given[f] as number[][] | undefined;
      if (!paths) continue;
      checkPaths(paths, f, faultOf);
      for (let p = 0; p < paths.length; p++)
        if (isShortEnough(shape, f, paths[p])) path[first[f] + p] = suffixes.add(paths[p]);
      isGiven[f] = 1;
      if (shape.maxCost) shape.maxCost[f] = Infinity;
    }
  }
  firstSuffix[nodes] = suffixes.beginDestination();
  return { ...suffixes.finish(), isGiven, first, path, firstSuffix, meanHops: hops / Math.max(1, path.length) };
}
