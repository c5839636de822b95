// The objective, session and link panels.
import type { Objective } from "fairflow";
import { amount, figure, percent } from "../../../src/analysis/words.js";
import { byId, fillBar, make, say, setOptions } from "./dom.js";
import * as edits from "./edits.js";
import type { Scene } from "./scene.js";

const MAX_LISTED = 100;

const input = (id: string): HTMLInputElement => byId(id);
const select = (id: string): HTMLSelectElement => byId(id);

const CONTROLS: [id: string, event: string, edit: (scene: Scene, control: HTMLInputElement) => void][] = [
  ["objective", "change", (scene, { value }) => say(edits.setObjective(scene, value as Objective))],
  ["alpha", "input", (scene, { valueAsNumber }) => edits.setAlpha(scene, valueAsNumber)],
  ["weight", "input", (scene, { valueAsNumber }) => edits.scaleWeight(scene, valueAsNumber)],
  ["demand", "change", (scene, { value }) => edits.setDemand(scene, value)],
  ["remove", "click", edits.removeSession],
  [
    "add",
    "submit",
    (scene) =>
      edits.addSession(
        scene,
        scene.nodes[select("add-source").selectedIndex]?.id,
        scene.nodes[select("add-destination").selectedIndex]?.id,
      ),
  ],
  ["capacity", "input", (scene, { valueAsNumber }) => edits.scaleCapacity(scene, valueAsNumber)],
  ["capacity-text", "change", (scene, { value }) => edits.setCapacity(scene, value)],
  ["down", "change", (scene, { checked }) => edits.setDown(scene, checked)],
  ["remove-link", "click", edits.removeLink],
  ["add-link", "submit", (scene) => edits.addLink(scene, input("add-from").value, input("add-to").value)],
  ["undo", "click", (scene) => scene.step("undo")],
  ["redo", "click", (scene) => scene.step("redo")],
];

export class Panels {
  private scene!: Scene;
  private listed: [session: number, button: HTMLElement][] = [];
  /** The counts for which the lists were last built. */
  private counts = "";

  /** `apply` makes a change to the problem, and `onChoose` follows one to the chosen link or session. */
  constructor(
    apply: (change: (scene: Scene) => void) => void,
    private readonly onChoose: () => void,
  ) {
    for (const [id, event, edit] of CONTROLS) {
      byId(id).addEventListener(event, (happening) => {
        if (event === "submit") happening.preventDefault();
        apply((scene) => edit(scene, input(id)));
      });
      if (event === "input") byId(id).addEventListener("change", () => this.scene.endGesture());
    }
    addEventListener("keydown", ({ key, ctrlKey, metaKey, shiftKey, target }) => {
      const isTyping = target instanceof HTMLInputElement && ["text", "search"].includes(target.type);
      if (key.toLowerCase() === "z" && (ctrlKey || metaKey) && !isTyping) byId(shiftKey ? "redo" : "undo").click();
    });
    select("link").addEventListener("change", () => {
      this.scene.link = select("link").selectedIndex;
      onChoose();
    });
    input("filter").addEventListener("input", () => {
      this.listSessions();
      this.update(this.scene);
    });
  }

  update(scene: Scene): void {
    const { problem, shown, session, unit } = scene;
    const counts = `${problem.links.length} ${problem.sessions.length} ${scene.nodes.length}`;
    if (scene !== this.scene) input("filter").value = "";
    if (scene !== this.scene || counts !== this.counts) this.buildLists(scene);
    this.counts = counts;
    const largest = this.listed.reduce((most, [f]) => Math.max(most, shown?.rates[f] ?? 0), 0);
    for (const [f, button] of this.listed) {
      const { source, destination, maxRate } = problem.sessions[f];
      const rate = shown?.rates[f];
      fillBar(
        button,
        scene.route(source, destination) + (maxRate === undefined ? "" : `, wants ${amount(maxRate, unit)}`),
        rate === undefined ? "…" : amount(rate, unit),
        (rate ?? 0) / largest,
      );
      button.setAttribute("aria-pressed", String(f === session));
    }
    byId("chosen").hidden = session === undefined;
    if (session !== undefined) this.showSession(session);
    input("undo").disabled = scene.past.length === 0;
    input("redo").disabled = scene.future.length === 0;
    this.showObjective();
    this.showLink();
  }

  private buildLists(scene: Scene): void {
    this.scene = scene;
    const names = scene.nodes.map(({ id }) => scene.nameOf(id));
    setOptions(
      select("link"),
      scene.problem.links.map(({ from, to }) => scene.route(from, to)),
    );
    for (const id of ["add-source", "add-destination"]) setOptions(select(id), names);
    select("add-destination").selectedIndex = names.length - 1;
    byId("node-names").replaceChildren(...names.slice(0, 1000).map((name) => new Option(name)));
    this.listSessions();
  }

  private showObjective(): void {
    const { objective = "utility", sessions } = this.scene.problem;
    const alpha = sessions[0]?.alpha ?? 1;
    select("objective").value = objective;
    byId("fairness").hidden = objective !== "utility";
    input("alpha").value = String(alpha);
    byId("alpha-value").textContent = sessions.every((other) => (other.alpha ?? 1) === alpha) ? String(alpha) : "mixed";
  }

  private showLink(): void {
    const { scene } = this;
    const link = scene.problem.links[scene.link];
    for (const id of ["down", "remove-link", "capacity-text"]) input(id).disabled = !link;
    input("capacity").disabled = !link?.capacity;
    if (!link) return;
    const { base, up = base } = scene.memoryOf(link);
    select("link").selectedIndex = scene.link;
    input("down").checked = link.capacity === 0;
    const text = amount(link.capacity || up, scene.unit);
    this.showSlider("capacity", (link.capacity || up) / base, text);
    if (document.activeElement !== input("capacity-text")) input("capacity-text").value = text.replaceAll(",", "");
  }

  private showSlider(id: string, factor: number, text: string): void {
    input(id).value = String(Math.log2(factor));
    input(id).setAttribute("aria-valuetext", text);
  }

  private showSession(f: number): void {
    const { scene } = this;
    const { problem, paths } = scene;
    const { source, weight = 1, maxRate } = problem.sessions[f];
    const total = paths.reduce((sum, { rate }) => sum + rate, 0);
    this.showSlider("weight", weight / scene.memoryOf(problem.sessions[f]).base, figure(weight));
    byId("weight-value").textContent = figure(weight);
    if (document.activeElement !== input("demand"))
      input("demand").value = maxRate === undefined ? "" : amount(maxRate, scene.unit).replaceAll(",", "");
    const lines = paths.map(({ links, rate }) =>
      make("li", make("b", `${percent(rate / total)} `), scene.route(source, ...links.map((l) => problem.links[l].to))),
    );
    byId("paths").replaceChildren(...(lines.length > 0 ? lines : [make("li", "No path carries this session.")]));
  }

  private listSessions(): void {
    const { scene } = this;
    const { sessions } = scene.problem;
    const wanted = input("filter").value.toLowerCase();
    const matches = [...sessions.keys()].filter(
      (f) => !wanted || scene.route(sessions[f].source, sessions[f].destination).toLowerCase().includes(wanted),
    );
    const shown = new Set(matches.slice(0, MAX_LISTED));
    if (scene.session !== undefined) shown.add(scene.session);
    this.listed = [...shown].map((f) => {
      const button = make("button");
      button.addEventListener("click", () => {
        Object.assign(scene, { session: scene.session === f ? undefined : f, paths: [] });
        this.onChoose();
      });
      return [f, button];
    });
    byId("sessions").replaceChildren(...this.listed.map(([, button]) => make("li", button)));
    input("filter").hidden = sessions.length <= 12;
    byId("more").textContent =
      matches.length > MAX_LISTED
        ? `The first ${MAX_LISTED} of ${matches.length.toLocaleString("en-US")}. Filter to see others.`
        : "Choose one to see its paths.";
  }
}
