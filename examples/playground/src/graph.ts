// The map: the report's drawing, with zoom, and the figures of the link under the pointer.
import { pointer, select } from "d3-selection";
import { zoom, zoomIdentity } from "d3-zoom";
import type { NetworkNode, NodeId } from "fairflow";
import { describeLink, drawMap, LEGEND } from "../../../src/analysis/drawing/map.js";
import { markup } from "../../../src/analysis/drawing/markup.js";
import type { Layout, Point } from "../../../src/analysis/drawing/placement.js";
import { amount, figure } from "../../../src/analysis/words.js";
import { Canvas } from "./canvas.js";
import type { Client } from "./client.js";
import { byId } from "./dom.js";
import type { Scene } from "./scene.js";

/** Pixels within which the pointer is on a node. */
const REACH = 14;
/** Square pixels that the map must have for each link, to write the links' figures beside them. */
const CAPTION_AREA = 12_000;
/** The same while the method is watched, when the figures matter more than a clear map. */
const WATCHED_AREA = 4000;

export const linkAt = ({ target }: Event): number =>
  Number((target as Element).closest("[data-link]")?.getAttribute("data-link") ?? -1);

export class Graph {
  /** The node that is being dragged, and the one that waits for the other end of a link or session. */
  held: (NetworkNode & Point) | undefined;
  marked: NodeId | undefined;
  private readonly svg = byId("graph");
  private readonly zoomer = zoom<HTMLElement, unknown>().scaleExtent([1, 40]);
  private scene: Scene | undefined;
  private layout: Layout | undefined;
  private isTooLarge = false;
  private scale = 1;
  /** The drawing's units in one pixel. */
  private pixel = 1;

  constructor(private readonly client: Client) {
    this.svg.addEventListener("pointerover", (event) => this.describe(linkAt(event)));
    // The plain wheel is left to scroll the page, until the map is zoomed in.
    this.zoomer.filter((event) => {
      if (event.type === "dblclick") return this.svg.dataset.tool === "move";
      if (event.type === "wheel") return this.scale > 1 || event.ctrlKey;
      return event.touches?.length > 1 || (this.scale > 1 && !this.nodeAt(event.touches?.[0] ?? event));
    });
    this.zoomer.on("zoom", ({ transform }) => byId("drawing").setAttribute("transform", transform));
    this.zoomer.on("end", ({ transform }) => {
      if (transform.k === this.scale) return;
      this.scale = transform.k;
      this.draw();
    });
    select(this.svg).call(this.zoomer);
    new ResizeObserver(() => this.draw()).observe(this.svg);
    byId("legend").innerHTML = `${LEGEND.text}<span>Pinch or double-click to zoom.</span>`;
  }

  update(scene: Scene): void {
    if (scene !== this.scene) void this.open(scene);
    this.draw();
  }

  nodeAt(event: Event | Touch): NetworkNode | undefined {
    const [x, y] = pointer(event, byId("drawing"));
    const away = (node: Point): number => Math.hypot(node.x - x, node.y - y);
    return this.layout?.nodes.filter((node) => away(node) < REACH * this.pixel).sort((m, n) => away(m) - away(n))[0];
  }

  hold(node: (NetworkNode & Point) | undefined): void {
    this.held = node && { ...node, ...this.scene?.canvas?.inside(node) };
    this.draw();
  }

  mark(id: NodeId | undefined): void {
    this.marked = id;
    this.draw();
  }

  /** A scene is laid out once. After that, nodes move only when they are moved. */
  private async open(scene: Scene): Promise<void> {
    const { nodes, links } = scene.problem;
    Object.assign(this, { scene, marked: undefined, isTooLarge: false });
    const isBlank = scene.nodes.length === 0;
    const layout = isBlank ? {} : await this.client.call("layOut", { nodes, links, sessions: [] });
    if (scene !== this.scene) return;
    this.isTooLarge = !layout;
    scene.canvas = layout && new Canvas(layout);
    if (scene.canvas) this.frame(scene.canvas);
    this.draw();
  }

  private frame({ width, height }: Canvas): void {
    this.svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    this.zoomer.translateExtent([
      [0, 0],
      [width, height],
    ]);
    select(this.svg).call(this.zoomer.transform, zoomIdentity);
  }

  private draw(): void {
    const { scene, held } = this;
    const layout = scene?.canvas?.layoutOf(scene.problem);
    this.layout = layout;
    this.describe(-1);
    byId("drawing").replaceChildren();
    if (!scene || !layout) return;
    const { problem, shown, unit } = scene;
    if (held) layout.nodes[layout.numbers.get(String(held.id)) as number] = held;
    const { width, height } = this.svg.getBoundingClientRect();
    const pixel = Math.max(layout.width / (width || 1), layout.height / (height || 1)) / this.scale;
    this.pixel = pixel;
    const lit =
      scene.paths.length === 0 || scene.frame ? undefined : new Set(scene.paths.flatMap(({ links }) => links));
    const hasRoom =
      problem.links.length * (scene.frame ? WATCHED_AREA : CAPTION_AREA) < (layout.width * layout.height) / pixel ** 2;
    const options = { loads: shown?.loads, unit, chosen: scene.link, lit, pixel };
    const map = drawMap(problem, layout, { ...options, captions: hasRoom ? captionsOf(scene) : undefined });
    const marked = layout.nodes.find(({ id }) => id === this.marked);
    const ring = marked && markup`<circle class="marked" cx="${marked.x}" cy="${marked.y}" r="${REACH * pixel}"/>`;
    byId("drawing").innerHTML = markup`${ring}${map}`.text;
  }

  /** The link under the pointer, or else the chosen one. */
  private describe(pointed: number): void {
    const { problem, shown, unit, link = 0 } = this.scene ?? {};
    const l = pointed < 0 ? link : pointed;
    const text =
      problem?.links[l] &&
      describeLink(problem, l, { loads: shown?.loads, unit }) + (shown ? `, price ${figure(shown.prices[l])}` : "");
    byId("tip").textContent = this.isTooLarge && text ? `The network is too large to draw. ${text}` : (text ?? "");
  }
}

/** An idle link shows its capacity, and any other its load and price too. */
function captionsOf({ problem, shown, unit }: Scene): string[] {
  return problem.links.map(({ capacity }, l) => {
    const [load, price] = [shown?.loads[l] ?? 0, shown?.prices[l] ?? 0];
    if (load <= 1e-3 * capacity) return amount(capacity, unit);
    return `${amount(load, unit)} of ${amount(capacity, unit)}${price > 0 ? `\nprice ${figure(price, 2)}` : ""}`;
  });
}
