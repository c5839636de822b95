// The problem being edited, and its past. A problem is never changed: an edit makes a new one, which shares the rest.
import type { Link, NetworkNode, NodeId, PathResult, Problem, Session } from "fairflow";
import { pairLinks } from "../../../src/analysis/circuits.js";
import { listNodes } from "../../../src/analysis/drawing/placement.js";
import { type Namer, namer, type Unit } from "../../../src/analysis/words.js";
import type { Canvas } from "./canvas.js";
import type { Digest, Figures, Step } from "./protocol.js";

const MOST_UNDONE = 100;

/** What follows a link or session through its edits. */
interface Memory {
  /** The value that a slider scales. */
  base: number;
  /** A failed link's capacity when it is up. */
  up?: number;
  /** A session has its demand only because the objective needs one. */
  isLent?: boolean;
}

export class Scene {
  nodes: NetworkNode[] = [];
  nameOf: Namer = String;
  link = 0;
  session: number | undefined;
  digest: Digest | undefined;
  /** A step of the method's run, while that is shown in place of the answer. */
  frame: (Figures & { step: Step }) | undefined;
  canvas: Canvas | undefined;
  paths: PathResult[] = [];
  readonly past: Problem[] = [];
  readonly future: Problem[] = [];
  private readonly memories = new WeakMap<Link | Session, Memory>();
  private gesture: string | undefined;

  constructor(
    public problem: Problem,
    readonly unit: Unit,
  ) {
    this.adopt(problem);
  }

  get shown(): Figures | undefined {
    return this.frame ?? this.digest;
  }

  route(...ids: NodeId[]): string {
    return ids.map(this.nameOf).join(" → ");
  }

  /** A link that came failed gets the largest capacity when it is restored. */
  memoryOf(item: Link | Session): Memory {
    const base = "capacity" in item ? item.capacity || this.largestCapacity : (item.weight ?? 1);
    return this.memories.get(item) ?? { base };
  }

  get largestCapacity(): number {
    return this.problem.links.reduce((most, { capacity }) => Math.max(most, capacity), 0) || 1;
  }

  /** The chosen link, and its reverse if it has one. */
  get circuit(): number[] {
    const { numbers } = listNodes(this.problem);
    const [tail, head] = (["from", "to"] as const).map((end) =>
      this.problem.links.map((link) => numbers.get(String(link[end])) as number),
    );
    return pairLinks(tail, head, () => true).find((links) => links.includes(this.link)) ?? [this.link];
  }

  changed<Item extends Link | Session>(item: Item, fields: Partial<Item>, memory?: Partial<Memory>): Item {
    const next = { ...item, ...fields };
    this.memories.set(next, { ...this.memoryOf(item), ...memory });
    return next;
  }

  /** Edits in a row with one `gesture`, as those of a drag, are undone together. */
  edit(fields: Partial<Problem>, gesture?: string): void {
    if (gesture === undefined || gesture !== this.gesture) this.past.push(this.problem);
    if (this.past.length > MOST_UNDONE) this.past.shift();
    this.future.length = 0;
    this.adopt({ ...this.problem, ...fields });
    this.gesture = gesture;
  }

  endGesture(): void {
    this.gesture = undefined;
  }

  step(way: "undo" | "redo"): void {
    const [from, to] = way === "undo" ? [this.past, this.future] : [this.future, this.past];
    const problem = from.pop();
    if (!problem) return;
    to.push(this.problem);
    this.adopt(problem);
    this.endGesture();
  }

  private adopt(problem: Problem): void {
    const { links, sessions } = this.problem;
    if (links.length !== problem.links.length || sessions.length !== problem.sessions.length)
      Object.assign(this, { session: undefined, paths: [], digest: undefined, frame: undefined });
    this.problem = problem;
    this.link = Math.max(0, Math.min(this.link, problem.links.length - 1));
    this.nodes = listNodes(problem).nodes;
    this.nameOf = namer(problem.nodes);
  }
}
