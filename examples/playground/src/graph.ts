// The drawing of the network.
import cytoscape from "cytoscape";
import { byId, figure } from "./dom.js";
import type { Scene } from "./scene.js";

const MAX_DRAWN_LINKS = 5000;
const MAX_FORCE_LAYOUT_NODES = 200;
const CHOSEN = "#4f46e5";
const RAMP = [
  [203, 213, 225],
  [45, 212, 191],
  [250, 204, 21],
  [228, 87, 46],
];

function loadColour(share: number): string {
  const position = Math.min(0.999, share) * (RAMP.length - 1);
  const [low, high] = RAMP.slice(Math.floor(position));
  return `rgb(${low.map((value, i) => Math.round(value + (high[i] - value) * (position % 1)))})`;
}

const STYLE: cytoscape.StylesheetJson = [
  {
    selector: "node",
    style: {
      label: "data(name)",
      width: "data(size)",
      height: "data(size)",
      "background-color": "#172033",
      "border-width": 2,
      "border-color": "white",
      color: "#172033",
      "font-size": 12,
      "font-weight": 600,
      "min-zoomed-font-size": 7,
      "text-margin-y": -4,
      "text-outline-color": "white",
      "text-outline-width": 3,
    },
  },
  {
    selector: "node.crowded",
    style: { "font-size": 9, "font-weight": 400, "text-outline-width": 1.5, "text-margin-y": -1, "border-width": 0.5 },
  },
  {
    selector: "node.end",
    style: { "background-color": CHOSEN, color: CHOSEN, width: 16, height: 16, "font-size": 13 },
  },
  {
    selector: "edge",
    style: {
      width: "data(width)",
      "curve-style": "bezier",
      "control-point-step-size": "data(bend)" as never,
      "line-color": "data(colour)",
      "target-arrow-color": "data(colour)",
      "target-arrow-shape": "triangle",
      "arrow-scale": 0.6,
      label: "data(split)",
      color: CHOSEN,
      "font-size": 12,
      "font-weight": 700,
      "text-outline-color": "white",
      "text-outline-width": 3,
    },
  },
  { selector: "edge.down", style: { "line-style": "dashed" } },
  { selector: "edge.dim", style: { opacity: 0.22 } },
  { selector: "edge.picked", style: { "underlay-color": "#172033", "underlay-opacity": 0.12, "underlay-padding": 7 } },
];

export class Graph {
  private readonly container = byId("graph");
  private readonly view = cytoscape({
    container: this.container,
    style: STYLE,
    minZoom: 0.05,
    maxZoom: 8,
    boxSelectionEnabled: false,
    autounselectify: true,
  });
  private scene: Scene | undefined;

  constructor(onPick: (link: number) => void) {
    const tip = byId("tip");
    this.view.on("tap", "edge", ({ target }) => onPick(target.data("link")));
    this.view.on("mouseover", "edge", ({ target, renderedPosition: { x, y } }) => {
      if (!this.scene) return;
      const { from, to } = this.scene.problem.links[target.data("link")];
      tip.textContent = `${this.scene.route(from, to)}\n${describeLink(this.scene, target.data("link"))}`;
      tip.hidden = false;
      tip.style.left = `${Math.max(0, Math.min(x + 24, this.container.clientWidth - tip.offsetWidth))}px`;
      tip.style.top = `${y + this.container.offsetTop + 16}px`;
    });
    this.view.on("mouseout remove", "edge", () => {
      tip.hidden = true;
    });
    new ResizeObserver(() => {
      this.view.resize();
      this.layOut(false);
    }).observe(this.container);
  }

  /** Returns a note if the network is too large to draw. */
  load(scene: Scene): string | undefined {
    this.view.elements().remove();
    this.scene = undefined;
    const { nodes, problem } = scene;
    if (problem.links.length + nodes.length > MAX_DRAWN_LINKS)
      return `The network is solved but not drawn: it has over ${MAX_DRAWN_LINKS} links and nodes.`;
    this.scene = scene;
    const crowded = nodes.length > 40;
    this.view.add([
      ...nodes.map(({ id }, n) => ({
        data: { id: `n${n}`, name: scene.nameOf(id).slice(0, 30), size: crowded ? 6 : 16 },
        classes: nodes.length > 120 ? "crowded packed" : crowded ? "crowded" : "",
      })),
      ...problem.links.map(({ from, to }, link) => ({
        data: {
          source: `n${scene.numberOf(from)}`,
          target: `n${scene.numberOf(to)}`,
          link,
          bend: crowded ? 6 : 22,
          width: 1,
          colour: "#cbd5e1",
          split: "",
        },
      })),
    ]);
    this.layOut(true);
    return undefined;
  }

  update(): void {
    if (!this.scene) return;
    const { problem, digest, paths, session, link: picked, nodes, baseCapacity } = this.scene;
    const widest = baseCapacity.reduce((a, b) => Math.max(a, b), 0);
    const total = paths.reduce((sum, { rate }) => sum + rate, 0);
    const shares = new Map<number, number>();
    for (const { links, rate } of paths) for (const l of links) shares.set(l, (shares.get(l) ?? 0) + rate / total);
    const ends = session === undefined ? [] : [problem.sessions[session].source, problem.sessions[session].destination];
    this.view.batch(() => {
      for (const edge of this.view.edges()) {
        const l: number = edge.data("link");
        const { capacity } = problem.links[l];
        const share = shares.get(l);
        edge.data({
          width: (1.2 + 6 * Math.sqrt(capacity / widest)) * (nodes.length > 40 ? 0.35 : 1),
          colour: share ? CHOSEN : capacity === 0 ? "#475569" : loadColour((digest?.loads[l] ?? 0) / capacity),
          split: share && share >= 0.005 && shares.size <= 40 ? `${Math.round(100 * share)}%` : "",
        });
        edge
          .toggleClass("down", capacity === 0)
          .toggleClass("dim", session !== undefined && !share)
          .toggleClass("picked", l === picked);
      }
      this.view.nodes(".end").removeClass("end");
      for (const id of ends) this.view.getElementById(`n${this.scene?.numberOf(id)}`).addClass("end");
    });
  }

  /** Nodes go to their coordinates, or beside a neighbour that has some. Without any, a layout finds places. */
  private layOut(isNew: boolean): void {
    if (!this.scene) return;
    const { nodes } = this.scene;
    const placed = nodes.flatMap(({ x, y }, n) => (x === undefined || y === undefined ? [] : [{ n, x, y }]));
    const [xs, ys] = [placed.map(({ x }) => x), placed.map(({ y }) => y)];
    const [left, top] = [Math.min(...xs), Math.max(...ys)];
    const [spanX, spanY] = [Math.max(...xs) - left, top - Math.min(...ys)];
    if (placed.length < nodes.length / 2 || !(spanX > 0 && spanY > 0)) {
      if (!isNew) return void this.view.fit(undefined, 30);
      this.view.layout({ name: "circle" }).run();
      if (nodes.length <= MAX_FORCE_LAYOUT_NODES)
        this.view.layout({ name: "cose", animate: false, numIter: 300, padding: 30 }).run();
      else this.view.layout({ name: "breadthfirst", circle: true }).run();
      return;
    }
    const [width, height] = [this.container.clientWidth - 90, this.container.clientHeight - 70];
    const positions = new Map(
      placed.map(({ n, x, y }) => [`n${n}`, { x: ((x - left) / spanX) * width, y: ((top - y) / spanY) * height }]),
    );
    this.view.nodes().positions((node, n) => {
      const near = node
        .neighborhood("node")
        .map((other) => positions.get(other.id()))
        .find(Boolean) ?? { x: 0, y: 0 };
      return positions.get(node.id()) ?? { x: near.x + 30 * Math.cos(n), y: near.y + 30 * Math.sin(n) };
    });
    this.view.fit(undefined, 18);
  }
}

export function describeLink({ problem, digest }: Scene, l: number): string {
  const { capacity } = problem.links[l];
  if (capacity === 0) return "Failed: it carries nothing.";
  return digest ? `Load ${figure(digest.loads[l])} of ${figure(capacity)}, price ${figure(digest.prices[l])}` : "";
}
