// What the controls do to the problem. An edit that cannot be made throws its reason.
import type { Link, NodeId, Objective, Session } from "fairflow";
import { Quantities } from "../../../src/formats/fields/quantity.js";
import { Source } from "../../../src/formats/text/source.js";
import type { Scene } from "./scene.js";

export function readAmount(name: string, text: string): number | undefined {
  return text.trim() === ""
    ? undefined
    : new Quantities(new Source({ name, content: "" }), "the value").read(text.trim(), undefined);
}

function editCircuit(scene: Scene, change: (link: Link) => Link, gesture?: string): void {
  const { circuit } = scene;
  scene.edit({ links: scene.problem.links.map((link, l) => (circuit.includes(l) ? change(link) : link)) }, gesture);
}

function editSession(scene: Scene, fields: (session: Session) => Partial<Session>, gesture?: string): void {
  const sessions = scene.problem.sessions.map((session, f) =>
    f === scene.session ? scene.changed(session, fields(session)) : session,
  );
  scene.edit({ sessions }, gesture);
}

/** Sliders run over powers of two around the file's own value. */
export function scaleCapacity(scene: Scene, power: number): void {
  editCircuit(scene, (link) => scene.changed(link, { capacity: scene.memoryOf(link).base * 2 ** power }), "capacity");
}

export function scaleWeight(scene: Scene, power: number): void {
  editSession(scene, (session) => ({ weight: scene.memoryOf(session).base * 2 ** power }), "weight");
}

export function setDemand(scene: Scene, text: string): void {
  const maxRate = readAmount("Demand", text);
  editSession(scene, () => ({ maxRate }));
}

export function setDown(scene: Scene, isDown: boolean): void {
  editCircuit(scene, (link) => {
    const { base, up = base } = scene.memoryOf(link);
    return scene.changed(link, { capacity: isDown ? 0 : link.capacity || up }, link.capacity || up);
  });
}

export function setAlpha(scene: Scene, alpha: number): void {
  scene.edit({ sessions: scene.problem.sessions.map((session) => scene.changed(session, { alpha })) }, "alpha");
}

/** Under the two `least-` objectives a session needs a demand. One that has none takes the rate that it has now. */
export function setObjective(scene: Scene, objective: Objective): string {
  const { problem, digest } = scene;
  const lacks = ({ maxRate }: Session): boolean => objective.startsWith("least-") && maxRate === undefined;
  const sessions = problem.sessions.map(({ alpha, ...session }, f) =>
    lacks(session) ? { ...session, maxRate: Number((digest?.rates[f] ?? 1).toPrecision(3)) } : session,
  );
  scene.edit({ objective: objective === "utility" ? undefined : objective, sessions });
  return problem.sessions.some(lacks)
    ? "Sessions without a demand took their last rate for one. Choose a session to change it."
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
    : objective?.startsWith("least-")
      ? 1
      : undefined;
  const session = {
    source,
    destination,
    weight: mean(sessions.map(({ weight = 1 }) => weight)) || 1,
    alpha: sessions[0]?.alpha,
    maxRate,
  };
  scene.edit({ sessions: [...sessions, session] });
  scene.session = sessions.length;
}

export function removeSession(scene: Scene): void {
  scene.edit({ sessions: scene.problem.sessions.filter((_, f) => f !== scene.session) });
}

/** Both directions, with the chosen link's capacity. A name that no node has makes a new node. */
export function addLink(scene: Scene, ...names: string[]): void {
  const [from, to] = names.map(
    (name) => scene.nodes.find(({ id }) => scene.nameOf(id) === name.trim())?.id ?? name.trim(),
  );
  if (String(from) === String(to) || from === "" || to === "")
    throw new Error("A link joins two different nodes. Name both.");
  const { links } = scene.problem;
  const capacity = links[scene.link]?.capacity || scene.largestCapacity;
  scene.edit({ links: [...links, { from, to, capacity }, { from: to, to: from, capacity }] });
  scene.link = links.length;
}

/** Its nodes stay, and so do the sessions' own paths that did not cross it. */
export function removeLink(scene: Scene): void {
  const { circuit, nodes, problem } = scene;
  const renumbered = (path: readonly number[]): number[] =>
    path.map((l) => l - circuit.filter((gone) => gone < l).length);
  const isWhole = (path: readonly number[]): boolean => !path.some((l) => circuit.includes(l));
  const sessions = problem.sessions.map((session) =>
    session.paths ? { ...session, paths: session.paths.filter(isWhole).map(renumbered) } : session,
  );
  scene.edit({ nodes, links: problem.links.filter((_, l) => !circuit.includes(l)), sessions });
}
