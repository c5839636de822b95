// Drawing by pointing: what a press, a drag and a click on the map do, under each tool.
import { pointer } from "d3-selection";
import type { NetworkNode } from "fairflow";
import type { Point } from "../../../src/analysis/drawing/placement.js";
import { byId } from "./dom.js";
import * as edits from "./edits.js";
import { type Graph, linkAt } from "./graph.js";
import type { Scene } from "./scene.js";

/** Pixels that the pointer must move before a press is a drag. */
const SLACK = 4;

const HINTS = {
  move: "Drag a node, or choose a link.",
  node: "Click where a node should stand.",
  link: "Click two nodes to link them.",
  session: "Click a source, then a destination.",
  erase: "Click a node or a link to remove it.",
};

type Tool = keyof typeof HINTS;

export interface Page {
  edit(change: (scene: Scene) => void): void;
  choose(link: number): void;
}

export class Pointing {
  private tool: Tool = "move";
  private beganOnNode = false;
  private pressed: { node: NetworkNode; x: number; y: number } | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly page: Page,
  ) {
    const svg = byId("graph");
    svg.addEventListener("pointerdown", (event) => this.press(event));
    svg.addEventListener("pointermove", (event) => this.move(event));
    svg.addEventListener("pointercancel", () => this.letGo());
    svg.addEventListener("pointerup", () => this.release());
    svg.addEventListener("click", (event) => this.click(event));
    for (const button of byId("tools").querySelectorAll("button"))
      button.addEventListener("click", () => this.take(button.value as Tool));
    addEventListener("keydown", ({ key }) => key === "Escape" && this.take(this.tool));
    this.take("move");
  }

  take(tool: Tool): void {
    this.tool = tool;
    for (const button of byId("tools").querySelectorAll("button"))
      button.setAttribute("aria-pressed", String(button.value === tool));
    byId("tool-hint").textContent = HINTS[tool];
    byId("graph").dataset.tool = tool;
    this.graph.mark(undefined);
  }

  private press(event: PointerEvent): void {
    const node = this.graph.nodeAt(event);
    this.beganOnNode = node !== undefined;
    if (!node || event.button !== 0) return;
    this.pressed = { node, x: event.clientX, y: event.clientY };
    byId("graph").setPointerCapture(event.pointerId);
  }

  private move(event: PointerEvent): void {
    const { pressed, graph } = this;
    if (pressed && (graph.held || Math.hypot(event.clientX - pressed.x, event.clientY - pressed.y) > SLACK))
      graph.hold({ ...pressed.node, ...pointOf(event) });
  }

  private release(): void {
    const [node, { held }] = [this.pressed?.node, this.graph];
    if (held) this.page.edit((scene) => edits.moveNode(scene, held, held));
    else if (node) this.pointAt(node);
    this.letGo();
  }

  private letGo(): void {
    this.pressed = undefined;
    if (this.graph.held) this.graph.hold(undefined);
  }

  private pointAt(node: NetworkNode): void {
    const { tool, graph, page } = this;
    const first = graph.marked;
    if (tool === "erase") page.edit((scene) => edits.removeNode(scene, node.id));
    if (tool !== "link" && tool !== "session") return;
    graph.mark(first === undefined ? node.id : undefined);
    if (first === undefined || first === node.id) return;
    page.edit((scene) => (tool === "link" ? edits.joinNodes : edits.addSession)(scene, first, node.id));
  }

  /** A click beside the nodes. */
  private click(event: MouseEvent): void {
    if (this.beganOnNode) return;
    const link = linkAt(event);
    if (this.tool === "node") this.page.edit((scene) => edits.addNode(scene, pointOf(event)));
    else if (link >= 0) this.page.choose(link);
    if (link >= 0 && this.tool === "erase") this.page.edit(edits.removeLink);
  }
}

function pointOf(event: Event): Point {
  const [x, y] = pointer(event, byId("drawing"));
  return { x, y };
}
