// Takes the bushes of an answer apart into paths: at most as many as arcs plus sessions.
import { SUM_ROUNDING } from "../../assembly/problem/rounding.js";
import { groupBy } from "../problem/graph.js";
import type { Model } from "../problem/model.js";
import type { Answer } from "./answer.js";

export type Paths = Pick<Answer, "pathRange" | "pathRate" | "firstHop" | "hop">;

/** The answer's paths, whichever way it holds its routes: at least those to the nodes in `ends`, or all. */
export function pathsOf(model: Model, answer: Answer, ends?: Set<number>): Paths {
  return answer.shape.bushes === 0 ? answer : stripPaths(model, answer, ends);
}

/**
 * A node's lighter arcs are filled one by one, each exactly. Its heaviest takes the rest, and with it the rounding,
 * which would be an overload on a narrow link.
 */
function stripPaths({ shape, tail, head, source, destination }: Model, answer: Answer, ends?: Set<number>): Paths {
  const { bushEnd, firstArc, arcLink, arcFlow, rate } = answer;
  const sending: number[] = [];
  for (let f = 0; f < shape.sessions; f++) if (rate[f] > 0 && (ends?.has(destination[f]) ?? true)) sending.push(f);
  const { first, items } = groupBy(sending, destination, shape.nodes);
  const most = arcLink.length + sending.length;
  const [pathRange, pathRate, firstHop] = [
    new Int32Array(2 * shape.sessions),
    new Float64Array(most),
    new Int32Array(most + 1),
  ];
  let hop = new Int32Array(4 * sending.length + shape.nodes);
  const [next, heaviest, trail] = [0, 0, 0].map(() => new Int32Array(shape.nodes));
  const left = arcFlow.slice();
  let [paths, hops] = [0, 0];

  /** The node's first arc that is not yet full. */
  function arcFrom(node: number, end: number): number {
    for (let a = next[node]; a < end && tail[arcLink[a]] === node; a = ++next[node]) {
      if (a !== heaviest[node] && left[a] > SUM_ROUNDING * arcFlow[a]) return a;
    }
    return heaviest[node];
  }

  for (const [k, end] of bushEnd.entries()) {
    if (first[end] === first[end + 1]) continue;
    for (let a = firstArc[k], last = -1; a < firstArc[k + 1]; a++) {
      const node = tail[arcLink[a]];
      if (node !== last) next[node] = heaviest[node] = a;
      if (arcFlow[a] > arcFlow[heaviest[node]]) heaviest[node] = a;
      last = node;
    }
    for (let i = first[end]; i < first[end + 1]; i++) {
      const f = items[i];
      pathRange[2 * f] = paths;
      for (let wanted = rate[f]; wanted > SUM_ROUNDING * rate[f]; ) {
        if (hops + shape.nodes > hop.length) {
          const larger = new Int32Array(Math.ceil(1.5 * hop.length) + shape.nodes);
          larger.set(hop);
          hop = larger;
        }
        let [carried, lighter] = [wanted, 0];
        for (let node = source[f]; node !== end; node = head[hop[hops++]]) {
          const a = arcFrom(node, firstArc[k + 1]);
          hop[hops] = arcLink[a];
          if (a === heaviest[node]) continue;
          carried = Math.min(carried, left[a]);
          trail[lighter++] = a;
        }
        while (lighter > 0) left[trail[--lighter]] -= carried;
        wanted -= carried;
        pathRate[paths++] = carried;
        firstHop[paths] = hops;
      }
      pathRange[2 * f + 1] = paths;
    }
  }
  return {
    pathRange,
    pathRate: pathRate.subarray(0, paths),
    firstHop: firstHop.subarray(0, paths + 1),
    hop: hop.subarray(0, hops),
  };
}
