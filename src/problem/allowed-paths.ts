import { show } from "../text.js";
import { expected, invalid, listAt } from "./checks.js";
import type { Model, Names } from "./model.js";

/** Says what keeps a list of link indices from being a path of session f, if anything. */
export function pathChecker(model: Model, { ids }: Names): (path: ArrayLike<unknown>, f: number) => string | undefined {
  const closed = new Set(model.shape.closed);
  const visited = new Int32Array(model.shape.nodes);
  let walk = 0;
  return (path, f) => {
    let at = model.source[f];
    visited[at] = ++walk;
    for (let k = 0; k < path.length; k++) {
      const l = path[k] as number;
      if (!Number.isInteger(l) || l < 0 || l >= model.shape.links) {
        return `${show(l)} is not a link index from 0 to ${model.shape.links - 1}.`;
      }
      if (model.tail[l] !== at) return `link ${l} starts at ${show(ids[model.tail[l]])}, not at ${show(ids[at])}.`;
      if (k > 0 && closed.has(at)) return `it crosses ${show(ids[at])}, which has transit: false.`;
      at = model.head[l];
      if (visited[at] === walk) return `it visits ${show(ids[at])} twice.`;
      visited[at] = walk;
    }
    const end = model.destination[f];
    return at === end ? undefined : `it ends at ${show(ids[at])}, not at ${show(ids[end])}.`;
  };
}

/** Validates and copies the `paths` of the sessions that have them. */
export function readAllowedPaths(given: [session: number, paths: unknown][], model: Model, names: Names): void {
  let faultOf: ReturnType<typeof pathChecker> | undefined;
  for (const [f, paths] of given) {
    const copies: number[][] = [];
    for (const [p, path] of listAt(`sessions[${f}].paths`, paths).entries()) {
      if (!Array.isArray(path)) expected(`sessions[${f}].paths[${p}]`, "a list of link indices", path);
      faultOf ??= pathChecker(model, names);
      const fault = faultOf(path, f);
      if (fault) invalid(`sessions[${f}].paths[${p}]`, fault);
      copies.push([...path]);
    }
    model.shape.allowed ??= new Map();
    model.shape.allowed.set(f, copies);
  }
}
