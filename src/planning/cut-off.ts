// The sessions that a failure leaves without a path.
import { flood, groupBy, liveGraph } from "../problem/graph.js";
import { isFreelyRouted, MODEL, type Model } from "../problem/model.js";

/** For each list of links that go down, the sessions that lose their last path to it. */
export function findCutOff(model: Model, failures: number[][]): { unreachable: number[]; cutOff: number[][] } {
  const { shape, tail, head, capacity } = model;
  const { unreachable, incoming } = liveGraph(model);
  const known = new Set(unreachable);
  const closed = new Set(shape.closed);
  const outgoing = groupBy(incoming.items, tail, shape.nodes);
  const marks: number[] = new Array(shape.nodes).fill(0);
  let mark = 0;

  /** Whether a path leads round each of the links, so that every session can still get through. */
  function isBypassed(down: number[]): boolean {
    const ends = head.slice();
    for (const l of down) ends[l] = tail[l];
    return down.every((l) => {
      const isRound = (): boolean => marks[head[l]] === mark;
      flood(tail[l], outgoing, ends, (node) => !closed.has(node), marks, ++mark, isRound);
      return isRound();
    });
  }

  const cutOff = failures.map((down) => {
    if (isFreelyRouted(shape) && isBypassed(down)) return [];
    const failed = MODEL.create(shape, model.bytes);
    failed.capacity.set(capacity.map((own, l) => (down.includes(l) ? 0 : own)));
    return liveGraph(failed).unreachable.filter((f) => !known.has(f));
  });
  return { unreachable, cutOff };
}
