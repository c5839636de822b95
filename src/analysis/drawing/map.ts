// The network as SVG, coloured by load. A link is drawn from its tail: half way if its reverse takes the other half.
import type { ReadonlyProblem } from "../../problem/types.js";
import { pairLinks } from "../circuits.js";
import { amount, namer, percent, type Unit } from "../words.js";
import { type Markup, markup } from "./markup.js";
import { type Layout, type Point, passing } from "./placement.js";

export interface MapOptions {
  loads?: ArrayLike<number>;
  unit?: Unit;
  /** A few words for each link, written beside it. */
  captions?: string[];
  /** Links to stand out, each whole and with its arrow, while the others fade. */
  lit?: Set<number>;
  chosen?: number;
  /** The drawing's units in one pixel of the screen. Lines and names keep their size, so more names fit as it falls. */
  pixel?: number;
}

/** From each utilisation up. The colours differ in lightness too, for print and for colour-blind readers. */
const BANDS = [
  { from: 0, colour: "#aab4c0", name: "idle" },
  { from: 1e-6, colour: "#5aa9d6", name: "under 50%" },
  { from: 0.5, colour: "#2a9d78", name: "50 to 80%" },
  { from: 0.8, colour: "#eab022", name: "80 to 99%" },
  { from: 0.99, colour: "#d9482b", name: "full" },
  { from: 1.001, colour: "#c95fd6", name: "over 100%" },
  { from: 2, colour: "#6d1bb8", name: "over 200%" },
];
const FONT = 11.5;
const LONGEST_NAME = 22;
/** Pixels between parallel links, and between a link and a node that it bends round. */
const APART = 12;
/** Links × nodes up to which links bend round nodes. A larger map is too crowded for that to help. */
const MOST_PAIRS = 10_000;

export const LEGEND: Markup = markup`${BANDS.map(
  ({ colour, name }) =>
    markup`<span><svg width="22" height="8" aria-hidden="true"><path d="M0 4H22" stroke="${colour}" stroke-width="5"/></svg> ${name}</span>`,
)}`;

export function describeLink(
  problem: ReadonlyProblem,
  l: number,
  { loads, unit }: MapOptions,
  nameOf = namer(problem.nodes),
): string {
  const { from, to, capacity } = problem.links[l];
  const load = loads && `${amount(loads[l], unit)} of ${amount(capacity, unit)} (${percent(loads[l] / capacity)})`;
  return `${nameOf(from)} → ${nameOf(to)}: ${capacity === 0 ? "down" : (load ?? amount(capacity, unit))}`;
}

/** How far the middle of the link from `a` to `b` must move aside, so that no node lies on the link. */
function detour(nodes: Point[], a: Point, b: Point, room: number): number {
  const needs = nodes
    .map((node) => passing(a, b, node))
    .filter(({ along, aside }) => along > 0.02 && along < 0.98 && Math.abs(aside) < room / 2)
    .map(({ along }) => (1.5 * room) / Math.max(0.4, 2 * Math.min(along, 1 - along)));
  return Math.max(0, ...needs);
}

function drawLinks(problem: ReadonlyProblem, { nodes, numbers }: Layout, options: MapOptions, size: number): Markup[] {
  const { loads, captions, lit, chosen, pixel = 1 } = options;
  const nameOf = namer(problem.nodes);
  const [tail, head] = (["from", "to"] as const).map((end) =>
    problem.links.map((link) => numbers.get(String(link[end])) as number),
  );
  const largest = problem.links.reduce((most, { capacity }) => Math.max(most, capacity), 0);
  const parallels = new Map<string, number>();
  const drawn = pairLinks(tail, head, () => true).flatMap((circuit) => {
    const [low, high] = [tail[circuit[0]], head[circuit[0]]].sort((m, n) => m - n);
    const rank = parallels.get(`${low} ${high}`) ?? 0;
    parallels.set(`${low} ${high}`, rank + 1);
    // Parallel links bend to either side in turn.
    const [a, b] = [nodes[low], nodes[high]];
    const round = nodes.length * tail.length <= MOST_PAIRS ? detour(nodes, a, b, APART * pixel) : 0;
    const aside = round + (rank % 2 ? 1 : -1) * Math.ceil(rank / 2) * APART * pixel;
    const bend = aside / (Math.hypot(b.x - a.x, b.y - a.y) || 1);
    const middle = { x: (a.x + b.x) / 2 + bend * (b.y - a.y), y: (a.y + b.y) / 2 - bend * (b.x - a.x) };
    return circuit.map((l) => {
      const { capacity } = problem.links[l];
      const [start, end] = [nodes[tail[l]], nodes[head[l]]];
      const used = capacity > 0 ? (loads?.[l] ?? 0) / capacity : 0;
      const width = size * (0.35 + 0.6 * Math.sqrt(capacity / largest || 0));
      const isLit = Boolean(lit?.has(l));
      const isWhole = circuit.length === 1 || isLit;
      const line = markup`M${start.x} ${start.y}L${middle.x} ${middle.y}${isWhole && markup`L${end.x} ${end.y}`}`;
      const colour = BANDS.findLast(({ from }) => used >= from)?.colour;
      const shape = markup`<g data-link="${l}" stroke="${colour}"${lit && !isLit && markup` opacity="0.15"`}><title>${describeLink(problem, l, options, nameOf)}</title>${
        l === chosen &&
        !lit &&
        markup`<path d="${line}" stroke="currentColor" stroke-opacity="0.25" stroke-width="${width + 8 * pixel}"/>`
      }<path d="${line}" stroke-width="${width}"${capacity === 0 && markup` stroke-dasharray="${size}"`}/>${
        isWhole && arrowAt(middle, start, end, size + width / 2, width)
      }</g>`;
      const caption = captions?.[l] && captionAt(start, middle, captions[l], pixel);
      return { used, isLit, shape, caption: (!lit || isLit) && caption };
    });
  });
  drawn.sort((p, q) => Number(p.isLit) - Number(q.isLit) || p.used - q.used);
  return [...drawn.map(({ shape }) => shape), ...drawn.flatMap(({ caption }) => caption || [])];
}

function captionAt(start: Point, middle: Point, text: string, pixel: number): Markup {
  const [x, y] = (["x", "y"] as const).map((axis) => 0.4 * start[axis] + 0.6 * middle[axis]);
  // One line stands above the link, and a second below.
  const lines = text
    .split("\n")
    .map((line, i) => markup`<tspan x="${x}" y="${y + (19 * i - 6) * pixel}">${line}</tspan>`);
  return markup`<text fill="currentColor" stroke="var(--paper)" stroke-width="${3 * pixel}" paint-order="stroke" font-size="${0.9 * FONT * pixel}" text-anchor="middle" pointer-events="none">${lines}</text>`;
}

function arrowAt({ x, y }: Point, start: Point, end: Point, size: number, width: number): Markup {
  const angle = Math.atan2(end.y - start.y, end.x - start.x);
  const [left, right] = [-0.6, 0.6].map(
    (turn) => markup`${x - size * Math.cos(angle + turn)} ${y - size * Math.sin(angle + turn)}`,
  );
  return markup`<path d="M${left}L${x} ${y}L${right}" stroke-width="${0.6 * width}"/>`;
}

/** The names that fit without covering a node or each other, those of the best-connected nodes first. */
function drawNames(
  problem: ReadonlyProblem,
  { nodes, numbers, width }: Layout,
  radius: number,
  pixel: number,
): Markup[] {
  const degree = nodes.map(() => 0);
  for (const { from, to } of problem.links) for (const id of [from, to]) degree[numbers.get(String(id)) as number]++;
  const high = FONT * pixel;
  const taken = nodes.map(({ x, y }) => ({ x, y, wide: radius, high: radius }));
  return [...nodes.keys()]
    .sort((m, n) => degree[n] - degree[m])
    .flatMap((n) => {
      const { id, label, x, y } = nodes[n];
      const whole = [...(label || String(id))];
      const name = whole.length > LONGEST_NAME ? [...whole.slice(0, LONGEST_NAME - 1), "…"] : whole;
      const wide = 0.29 * high * name.length + pixel;
      const [across, up] = [radius + wide + pixel, radius + 0.7 * high];
      const box = [
        [0, -up],
        [0, up],
        [across, 0],
        [-across, 0],
      ]
        .map(([right, down]) => ({ x: x + right, y: y + down, wide, high: 0.6 * high }))
        .find(
          (own) =>
            own.y > own.high &&
            own.x > wide &&
            own.x + wide < width &&
            taken.every(
              (other) =>
                Math.abs(own.x - other.x) >= wide + other.wide || Math.abs(own.y - other.y) >= own.high + other.high,
            ),
        );
      if (!box) return [];
      taken.push(box);
      return markup`<text x="${box.x}" y="${box.y + 0.35 * high}">${name.join("")}</text>`;
    });
}

/** The content of an `<svg>` whose view box is the layout's. Its ink is `currentColor`, on the CSS variable `--paper`. */
export function drawMap(problem: ReadonlyProblem, layout: Layout, options: MapOptions = {}): Markup {
  const { pixel = 1 } = options;
  const nameOf = namer(problem.nodes);
  const spacing = Math.sqrt((layout.width * layout.height) / layout.nodes.length);
  const size = Math.min(6.5 * pixel, Math.max(1.6 * pixel, spacing / 16));
  const nodes = layout.nodes.map(
    ({ id, x, y }) => markup`<circle cx="${x}" cy="${y}" r="${0.85 * size}"><title>${nameOf(id)}</title></circle>`,
  );
  return markup`<g fill="none" stroke-linejoin="round">${drawLinks(problem, layout, options, size)}</g>
<g fill="var(--paper)" stroke="currentColor" stroke-width="${0.3 * size}">${nodes}</g>
<g fill="currentColor" stroke="var(--paper)" stroke-width="${3 * pixel}" stroke-linejoin="round" paint-order="stroke" font-size="${FONT * pixel}" text-anchor="middle" pointer-events="none">${drawNames(problem, layout, size, pixel)}</g>`;
}
