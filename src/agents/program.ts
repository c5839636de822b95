// distributed-newton as one node runs it. Every node keeps its own copy of the scheme; they agree because they
// feed it the same network-wide sums.
import type { Status } from "../kernel/budget.js";
import { BarrierScheme } from "../methods/paper/barrier/scheme.js";
import { BestPoint } from "../methods/paper/best-point.js";
import { Chebyshev } from "../methods/paper/primal-dual/chebyshev.js";
import { PrimalDualScheme } from "../methods/paper/primal-dual/scheme.js";
import { type Coroutine, isWorthProving } from "../methods/paper/site.js";
import type { Conversation } from "./conversation.js";
import { LocalSubgraph } from "./local-subgraph.js";
import { certifiedGap } from "./proof.js";
import type { AgentReport, AgentSetup, Traffic } from "./types.js";
import { PROTOCOL_VERSION } from "./version.js";
import { discoverWalks } from "./walks.js";

type Point = Pick<AgentReport, "links" | "potential" | "rates">;

export function* agentProgram(
  setup: AgentSetup,
  conversation: Conversation,
): Coroutine<Omit<AgentReport, keyof Traffic>> {
  const { tolerance, maxIterations } = setup.options;
  const subgraph = new LocalSubgraph(setup, conversation);
  const scheme =
    setup.options.scheme === "barrier"
      ? new BarrierScheme(subgraph, setup.options)
      : new PrimalDualScheme(subgraph, new Chebyshev(subgraph));
  const likeliest = new BestPoint(subgraph.arc);
  let iterations = 0;
  let best: { gap: number; point: Point } | undefined;

  function presentPoint(): Point {
    const { flow, price, rate } = subgraph.arc;
    const links = setup.links.flatMap(({ link, outgoing }, l) =>
      outgoing ? [{ link, price: price[l], flows: subgraph.row(flow, l) }] : [],
    );
    return { links, potential: subgraph.row(scheme.nodePrices), rates: Array.from(rate) };
  }

  function* certify(): Coroutine<number> {
    const gap = yield* certifiedGap(subgraph);
    if (gap < (best?.gap ?? Infinity)) best = { gap, point: presentPoint() };
    return gap;
  }

  function* iterate(): Coroutine<Status> {
    let nextProof = Infinity;
    while (iterations < maxIterations) {
      const ending = yield* scheme.step();
      scheme.setPrices();
      if (ending !== "moved") return ending === "stalled" ? ending : "time-limit";
      iterations++;
      likeliest.consider(scheme);
      if (isWorthProving(scheme, tolerance) && scheme.expectedGap <= nextProof) {
        const gap = yield* certify();
        if (gap <= tolerance) return "optimal";
        // A proof costs many rounds. The next waits until the gap may have come halfway to the tolerance, in decades.
        nextProof = gap < 1 ? scheme.expectedGap * Math.sqrt(tolerance / gap) : Infinity;
      }
      if (scheme.isStuck) return "stalled";
    }
    scheme.setPrices();
    return "iteration-limit";
  }

  yield* conversation.buildTree(
    setup.number,
    setup.neighbours.map(({ number }) => number),
    setup.nodes,
  );
  yield* discoverWalks(subgraph);
  const hasSessions = yield* scheme.start();
  if (!hasSessions) subgraph.arc.price.fill(0);
  const status = hasSessions ? yield* iterate() : "optimal";
  const isCut = status === "time-limit" || status === "stalled";
  if (isCut) yield* certify();
  if (isCut && likeliest.restore()) yield* certify();
  const point = (isCut && best?.point) || presentPoint();
  return { version: PROTOCOL_VERSION, id: setup.id, status, iterations, sweeps: subgraph.sweeps, ...point };
}
