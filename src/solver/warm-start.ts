// Maps an earlier solution onto the present problem.

import { badOption } from "../errors.js";
import type { WarmPoint } from "../methods/job.js";
import { pathChecker } from "../problem/allowed-paths.js";
import { isRecord } from "../problem/checks.js";
import { isFreelyRouted, type Model, type NamedModel, type Names } from "../problem/model.js";
import { isShortEnough } from "../problem/rules.js";
import { linksOf } from "../problem/suffixes.js";
import { show } from "../text.js";
import type { Answer } from "./answer.js";
import { LazySolution } from "./solution.js";
import { pathsOf } from "./strip.js";
import type { SolutionJSON } from "./types.js";

function same(a: ArrayLike<unknown> = [], b: ArrayLike<unknown> = []): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

function sameNetwork(a: NamedModel, b: NamedModel): boolean {
  if (a.names === b.names) return true;
  const [x, y] = [a.model, b.model];
  const arrays = ["tail", "head", "source", "destination"] as const;
  const plain = isFreelyRouted(y.shape) && same(x.shape.closed, y.shape.closed);
  return plain && same(a.names.ids, b.names.ids) && arrays.every((name) => same(x[name], y[name]));
}

export function warmPointOf(model: Model, answer: Answer): WarmPoint {
  const { pathRate, pathRange, firstHop, hop } = pathsOf(model, answer);
  return { price: answer.price, pathRate, pathRange, firstHop, hop };
}

export function readWarmStart(earlier: object, problem: NamedModel): WarmPoint {
  const parts = LazySolution.partsOf(earlier);
  return parts && sameNetwork(parts.problem, problem)
    ? warmPointOf(parts.problem.model, parts.answer)
    : matchByName(earlier as SolutionJSON, problem);
}

/** For each earlier pair of ends, the index of the present item with the same ends, counting repeats in order. */
function matcher(
  { ids }: Names,
  starts: Int32Array,
  ends: Int32Array,
): (from: unknown, to: unknown) => number | undefined {
  const keyOf = (from: unknown, to: unknown): string => `${String(from).length}:${from}${to}`;
  const waiting = new Map<string, number[]>();
  for (let i = ends.length - 1; i >= 0; i--) {
    const key = keyOf(ids[starts[i]], ids[ends[i]]);
    if (!waiting.get(key)?.push(i)) waiting.set(key, [i]);
  }
  return (from, to) => waiting.get(keyOf(from, to))?.pop();
}

function matchByName(earlier: SolutionJSON, { model, names }: NamedModel): WarmPoint {
  const refuse = (place: string, what: string, value: unknown): never =>
    badOption(`warmStart.${place}`, `must be ${what}, as in a solution, but is ${show(value)}.`);
  const records = <Item>(place: string, list: Item[]): Item[] =>
    Array.isArray(list) && Array.from(list).every(isRecord) ? list : refuse(place, "a list of objects", list);
  const isAmount = (value: number): boolean => Number.isFinite(value) && value >= 0;

  const price = new Float64Array(model.shape.links);
  const findLink = matcher(names, model.tail, model.head);
  const linkIndex = records("links", earlier.links).map((link, l) => {
    if (!isAmount(link.price)) refuse(`links[${l}].price`, "a number, 0 or more", link.price);
    const index = findLink(link.from, link.to);
    if (index !== undefined) price[index] = link.price;
    return index;
  });

  const pathRange = new Int32Array(2 * model.shape.sessions);
  const [pathRate, firstHop, hop]: number[][] = [[], [0], []];
  const findSession = matcher(names, model.source, model.destination);
  const faultOf = pathChecker(model, names);
  for (const [g, session] of records("sessions", earlier.sessions).entries()) {
    const f = findSession(session.source, session.destination);
    if (f === undefined) continue;
    pathRange[2 * f] = pathRate.length;
    for (const [p, { links, rate }] of records(`sessions[${g}].paths`, session.paths).entries()) {
      if (!isAmount(rate)) refuse(`sessions[${g}].paths[${p}].rate`, "a number, 0 or more", rate);
      if (!Array.isArray(links)) refuse(`sessions[${g}].paths[${p}].links`, "a list of link indices", links);
      const path = links.map((l) => linkIndex[l]);
      if (faultOf(path, f) || !isAllowed(model, f, path as number[])) continue;
      for (const l of path) hop.push(l as number);
      firstHop.push(hop.length);
      pathRate.push(rate);
    }
    pathRange[2 * f + 1] = pathRate.length;
  }
  return { price, pathRate, pathRange, firstHop, hop };
}

function isAllowed({ shape }: Model, f: number, path: number[]): boolean {
  const { allowed } = shape;
  if (!allowed?.isGiven[f]) return isShortEnough(shape, f, path);
  return allowed.path.subarray(allowed.first[f], allowed.first[f + 1]).some((own) => same(linksOf(allowed, own), path));
}
