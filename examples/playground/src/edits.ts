// What the controls do to the problem. An edit that cannot be made throws its reason.
import type { Link, NetworkNode, NodeId, Objective, Problem, Session } from "fairflow";
import type { Point } from "../../../src/analysis/drawing/placement.js";
import { Quantities } from "../../../src/formats/fields/quantity.js";
import { Source } from "../../../src/formats/text/source.js";
import { carriesDemands } from "../../../src/problem/objective.js";
import type { Scene } from "./scene.js";

/** That of the first link of a blank network. */
const FIRST_CAPACITY = 10;
/** How far a node that is named, and not pointed at, stands from the others. */
const NAMED_ROOM = 70;

export function readAmount(name: string, text: string): number | undefined {
  return text.trim() === ""
    ? undefined
    : new Quantities(new Source({ name, content: "" }), "the value").read(text.trim(), undefined);
}

function editCircuit(scene: Scene, change: (link: Link) => Link, gesture?: string): void {
  const { circuit } = scene;
  scene.edit({ links: scene.problem.links.map((link, l) => (circuit.includes(l) ? change(link) : link)) }, gesture);
}

function editSession(scene: Scene, change: (session: Session) => Session, gesture?: string): void {
  const sessions = scene.problem.sessions.map((session, f) => (f === scene.session ? change(session) : session));
  scene.edit({ sessions }, gesture);
}

/** Sliders run over powers of two around the file's own value. */
export function scaleCapacity(scene: Scene, power: number): void {
  editCircuit(scene, (link) => scene.changed(link, { capacity: scene.memoryOf(link).base * 2 ** power }), "capacity");
}

export function setCapacity(scene: Scene, text: string): void {
  const capacity = readAmount("Capacity", text);
  if (!capacity) throw new Error("Type a capacity above 0, such as 12 or 10G. For none, tick “Failed”.");
  editCircuit(scene, (link) => scene.changed(link, { capacity }, { base: capacity }));
}

export function scaleWeight(scene: Scene, power: number): void {
  editSession(
    scene,
    (session) => scene.changed(session, { weight: scene.memoryOf(session).base * 2 ** power }),
    "weight",
  );
}

export function setDemand(scene: Scene, text: string): void {
  const maxRate = readAmount("Demand", text);
  editSession(scene, (session) => scene.changed(session, { maxRate }, { isLent: false }));
}

export function setDown(scene: Scene, isDown: boolean): void {
  editCircuit(scene, (link) => {
    const { base, up = base } = scene.memoryOf(link);
    return scene.changed(link, { capacity: isDown ? 0 : link.capacity || up }, { up: link.capacity || up });
  });
}

export function setAlpha(scene: Scene, alpha: number): void {
  scene.edit({ sessions: scene.problem.sessions.map((session) => scene.changed(session, { alpha })) }, "alpha");
}

/** Under the two `least-` objectives a session needs a demand. One that has none is lent its rate, for as long as they last. */
export function setObjective(scene: Scene, objective: Objective): string {
  const { problem, digest } = scene;
  const needsDemands = carriesDemands(objective);
  const sessions = problem.sessions.map((session, f) => {
    const isLent = session.maxRate === undefined || Boolean(scene.memoryOf(session).isLent);
    const lent = session.maxRate ?? Number((digest?.rates[f] ?? 1).toPrecision(3));
    const maxRate = isLent && !needsDemands ? undefined : lent;
    return scene.changed(session, { alpha: undefined, maxRate }, { isLent: isLent && needsDemands });
  });
  scene.edit({ objective: objective === "utility" ? undefined : objective, sessions });
  return sessions.some((session) => scene.memoryOf(session).isLent)
    ? "Under this objective, sessions without a demand take their last rate for one. Choose a session to change it."
    : "";
}

export function addSession(scene: Scene, source: NodeId, destination: NodeId): void {
  if (source === destination) throw new Error("A session joins two different nodes. Choose another destination.");
  const { sessions, objective } = scene.problem;
  const mean = (values: number[]): number =>
    Number((values.reduce((sum, value) => sum + value, 0) / values.length).toPrecision(3));
  const hasDemands = sessions.length > 0 && sessions.every(({ maxRate }) => maxRate !== undefined);
  const maxRate = hasDemands
    ? mean(sessions.map((session) => session.maxRate as number))
    : carriesDemands(objective)
      ? 1
      : undefined;
  const session = {
    source,
    destination,
    weight: mean(sessions.map(({ weight = 1 }) => weight)) || 1,
    alpha: sessions[0]?.alpha,
    maxRate,
  };
  const isLent = carriesDemands(objective) && sessions.every((other) => scene.memoryOf(other).isLent);
  scene.edit({ sessions: [...sessions, scene.changed<Session>(session, {}, { isLent })] });
  scene.session = sessions.length;
}

export function removeSession(scene: Scene): void {
  scene.edit({ sessions: scene.problem.sessions.filter((_, f) => f !== scene.session) });
}

export function addNode(scene: Scene, wanted: Point): void {
  const { canvas, problem, nodes } = scene;
  const taken = new Set(nodes.map(({ id }) => scene.nameOf(id)).concat(nodes.map(({ id }) => String(id))));
  let number = 1;
  while (taken.has(`N${number}`)) number++;
  if (canvas) moveNode(scene, { id: `N${number}` }, canvas.clearSpot(problem, wanted));
}

export function moveNode(scene: Scene, node: NetworkNode, point: Point): void {
  if (scene.canvas) scene.edit({ nodes: scene.canvas.withNode(scene.problem, node, point) });
}

/** Both directions, with the chosen link's capacity. */
export function joinNodes(scene: Scene, from: NodeId, to: NodeId, nodes = scene.problem.nodes): void {
  const { links } = scene.problem;
  const capacity = links[scene.link]?.capacity || (links.length > 0 ? scene.largestCapacity : FIRST_CAPACITY);
  scene.edit({ nodes, links: [...links, { from, to, capacity }, { from: to, to: from, capacity }] });
  scene.link = links.length;
}

/** A name that no node has makes a new node, near the other end. */
export function addLink(scene: Scene, ...names: string[]): void {
  const ends = names.map((name) => scene.nodes.find(({ id }) => scene.nameOf(id) === name.trim())?.id ?? name.trim());
  const [from, to] = ends;
  if (String(from) === String(to) || from === "" || to === "")
    throw new Error("A link joins two different nodes. Name both.");
  const { canvas } = scene;
  let { problem } = scene;
  for (const [i, id] of ends.entries()) {
    const layout = canvas?.layoutOf(problem);
    if (!canvas || !layout || layout.numbers.has(String(id))) continue;
    const near = layout.nodes[layout.numbers.get(String(ends[1 - i])) ?? -1] ?? {
      x: canvas.width / 2,
      y: canvas.height / 2,
    };
    problem = { ...problem, nodes: canvas.withNode(problem, { id }, canvas.clearSpot(problem, near, NAMED_ROOM)) };
  }
  joinNodes(scene, from, to, problem.nodes);
}

/** The sessions keep those of their own paths that cross none of the links that are `gone`. */
function withoutLinks({ links, sessions }: Problem, gone: number[]): Pick<Problem, "links" | "sessions"> {
  const renumbered = (path: readonly number[]): number[] =>
    path.map((l) => l - gone.filter((other) => other < l).length);
  const isWhole = (path: readonly number[]): boolean => !path.some((l) => gone.includes(l));
  return {
    links: links.filter((_, l) => !gone.includes(l)),
    sessions: sessions.map((session) =>
      session.paths ? { ...session, paths: session.paths.filter(isWhole).map(renumbered) } : session,
    ),
  };
}

/** Its nodes stay. */
export function removeLink(scene: Scene): void {
  scene.edit({ nodes: scene.nodes, ...withoutLinks(scene.problem, scene.circuit) });
}

/** Its links and sessions go with it. */
export function removeNode(scene: Scene, id: NodeId): void {
  const isAt = (...ends: NodeId[]): boolean => ends.some((end) => String(end) === String(id));
  const gone = scene.problem.links.flatMap(({ from, to }, l) => (isAt(from, to) ? l : []));
  const { links, sessions } = withoutLinks(scene.problem, gone);
  scene.edit({
    nodes: scene.nodes.filter((node) => !isAt(node.id)),
    links,
    sessions: sessions.filter(({ source, destination }) => !isAt(source, destination)),
  });
}
