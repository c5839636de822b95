// The map: the report's drawing, with zoom, and a link to point at or choose.
import { select } from "d3-selection";
import { zoom, zoomIdentity } from "d3-zoom";
import { describeLink, drawMap, LEGEND } from "../../../src/analysis/drawing/map.js";
import type { Layout } from "../../../src/analysis/drawing/placement.js";
import { figure } from "../../../src/analysis/words.js";
import type { Client } from "./client.js";
import { byId } from "./dom.js";
import type { Scene } from "./scene.js";

export class Graph {
  private readonly svg = byId("graph");
  private readonly zoomer = zoom<HTMLElement, unknown>().scaleExtent([1, 40]);
  private scene: Scene | undefined;
  /** The layout, once it is there, and the links for which it was asked. */
  private layout: Layout | undefined;
  private asked: { scene: Scene; links: number; isDone?: boolean } | undefined;
  private scale = 1;

  constructor(
    private readonly client: Client,
    onChoose: (link: number) => void,
  ) {
    const linkAt = ({ target }: Event): number =>
      Number((target as Element).closest("[data-link]")?.getAttribute("data-link") ?? -1);
    this.svg.addEventListener("click", (event) => linkAt(event) >= 0 && onChoose(linkAt(event)));
    this.svg.addEventListener("pointerover", (event) => this.describe(linkAt(event)));
    // One finger and the plain wheel are left to scroll the page, until the map is zoomed in.
    this.zoomer.filter(
      (event) => this.scale > 1 || event.ctrlKey || event.type === "dblclick" || event.touches?.length > 1,
    );
    this.zoomer.on("zoom", ({ transform }) => byId("drawing").setAttribute("transform", transform));
    this.zoomer.on("end", ({ transform }) => {
      if (transform.k === this.scale) return;
      this.scale = transform.k;
      this.draw();
    });
    select(this.svg).call(this.zoomer);
    addEventListener("resize", () => this.draw());
    byId("legend").innerHTML = `${LEGEND.text}<span>Pinch or double-click to zoom.</span>`;
  }

  update(scene: Scene): void {
    const { nodes, links } = scene.problem;
    this.scene = scene;
    if (scene !== this.asked?.scene || links.length !== this.asked.links) {
      const asked = { scene, links: links.length, isDone: false };
      [this.asked, this.layout] = [asked, undefined];
      void this.client.call("layOut", { nodes, links, sessions: [] }).then((layout) => {
        if (asked !== this.asked) return;
        [asked.isDone, this.layout] = [true, layout];
        if (layout) this.frame(layout);
        this.draw();
      });
    }
    this.draw();
  }

  private frame({ width, height }: Layout): void {
    this.svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    select(this.svg).call(
      this.zoomer.translateExtent([
        [0, 0],
        [width, height],
      ]).transform,
      zoomIdentity,
    );
  }

  private draw(): void {
    const { scene, layout } = this;
    this.describe(-1);
    byId("drawing").replaceChildren();
    if (!scene || !layout) return;
    const { width, height } = this.svg.getBoundingClientRect();
    const pixel = Math.max(layout.width / (width || 1), layout.height / (height || 1)) / this.scale;
    const lit = scene.session === undefined ? undefined : new Set(scene.paths.flatMap(({ links }) => links));
    const options = { loads: scene.digest?.loads, unit: scene.unit, chosen: scene.link, lit, pixel };
    byId("drawing").innerHTML = drawMap(scene.problem, layout, options).text;
  }

  /** The link under the pointer, or else the chosen one. */
  private describe(pointed: number): void {
    const { problem, digest, unit, link = 0 } = this.scene ?? {};
    const l = pointed < 0 ? link : pointed;
    const text =
      problem?.links[l] &&
      describeLink(problem, l, { loads: digest?.loads, unit }) + (digest ? `, price ${figure(digest.prices[l])}` : "");
    byId("tip").textContent =
      this.asked?.isDone && !this.layout && text ? `The network is too large to draw. ${text}` : (text ?? "");
  }
}
