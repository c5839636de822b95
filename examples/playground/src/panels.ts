// The session, link and fairness panels.
import { byId, figure, fillBar, make, setOptions, showError } from "./dom.js";
import { describeLink } from "./graph.js";
import type { Scene } from "./scene.js";

const MAX_LISTED = 100;

const input = (id: string): HTMLInputElement => byId(id);
const select = (id: string): HTMLSelectElement => byId(id);

export class Panels {
  private scene!: Scene;
  private listed: [session: number, button: HTMLElement][] = [];

  /** `onEdit` follows a change to the problem, and `onChoose` one to the chosen link or session. */
  constructor(
    onEdit: () => void,
    private readonly onChoose: () => void,
  ) {
    const edits = (id: string, event: string, change: (scene: Scene, control: HTMLInputElement) => void): void =>
      byId(id).addEventListener(event, (happening) => {
        if (event === "submit") happening.preventDefault();
        change(this.scene, input(id));
        onEdit();
      });
    // Sliders run over powers of two around the file's own value.
    edits("capacity", "input", ({ problem, link, baseCapacity, upCapacity }, { valueAsNumber }) => {
      upCapacity[link] = baseCapacity[link] * 2 ** valueAsNumber;
      problem.links[link].capacity = upCapacity[link];
    });
    edits("down", "change", ({ problem, link, upCapacity }, { checked }) => {
      problem.links[link].capacity = checked ? 0 : upCapacity[link];
    });
    edits("weight", "input", ({ problem, session = 0, baseWeight }, { valueAsNumber }) => {
      problem.sessions[session].weight = baseWeight[session] * 2 ** valueAsNumber;
    });
    edits("alpha", "input", ({ problem }, { valueAsNumber }) => {
      for (const session of problem.sessions) session.alpha = valueAsNumber;
    });
    edits("remove", "click", (scene) => {
      for (const list of [scene.problem.sessions, scene.baseWeight]) list.splice(scene.session ?? 0, 1);
      Object.assign(scene, { session: undefined, paths: [], digest: undefined });
      this.listSessions();
      select("add-source").focus();
    });
    byId("add").addEventListener("submit", (event) => {
      event.preventDefault();
      if (this.addSession()) onEdit();
    });
    select("link").addEventListener("change", () => {
      this.scene.link = select("link").selectedIndex;
      onChoose();
    });
    input("filter").addEventListener("input", () => {
      this.listSessions();
      this.update();
    });
  }

  load(scene: Scene): void {
    this.scene = scene;
    setOptions(
      select("link"),
      scene.problem.links.map(({ from, to }) => scene.route(from, to)),
    );
    for (const id of ["add-source", "add-destination"])
      setOptions(
        select(id),
        scene.nodes.map((node) => scene.nameOf(node.id)),
      );
    select("add-destination").selectedIndex = scene.nodes.length - 1;
    input("filter").value = "";
    input("alpha").value = String(scene.problem.sessions[0]?.alpha ?? 1);
    this.listSessions();
  }

  update(): void {
    const { scene } = this;
    const { problem, digest, session, link } = scene;
    const largest = this.listed.reduce((most, [f]) => Math.max(most, digest?.rates[f] ?? 0), 0);
    for (const [f, button] of this.listed) {
      const { source, destination } = problem.sessions[f];
      const rate = digest?.rates[f];
      fillBar(button, scene.route(source, destination), rate === undefined ? "…" : figure(rate), (rate ?? 0) / largest);
      button.setAttribute("aria-pressed", String(f === session));
    }
    byId("chosen").hidden = session === undefined;
    if (session !== undefined) this.showSession(session);

    const alpha = problem.sessions[0]?.alpha ?? 1;
    byId("alpha-value").textContent = problem.sessions.every((other) => (other.alpha ?? 1) === alpha)
      ? String(alpha)
      : "mixed";
    const capacity = problem.links[link]?.capacity;
    input("down").disabled = capacity === undefined;
    input("capacity").disabled = !capacity;
    if (capacity === undefined) return;
    select("link").selectedIndex = link;
    input("down").checked = capacity === 0;
    this.showSlider("capacity", scene.upCapacity[link], scene.baseCapacity[link]);
    byId("link-figures").textContent = describeLink(scene, link);
  }

  private showSlider(id: string, value: number, base: number): void {
    input(id).value = String(Math.log2(value / base));
    input(id).setAttribute("aria-valuetext", figure(value));
    byId(`${id}-value`).textContent = figure(value);
  }

  private showSession(f: number): void {
    const { problem, paths, baseWeight } = this.scene;
    const { source, weight = 1 } = problem.sessions[f];
    const total = paths.reduce((sum, { rate }) => sum + rate, 0);
    this.showSlider("weight", weight, baseWeight[f]);
    const lines = paths.map(({ links, rate }) =>
      make(
        "li",
        make("b", `${figure((100 * rate) / total)}% `),
        this.scene.route(source, ...links.map((l) => problem.links[l].to)),
      ),
    );
    byId("paths").replaceChildren(...(lines.length > 0 ? lines : [make("li", "No path carries this session.")]));
  }

  private addSession(): boolean {
    const { scene } = this;
    const [source, destination] = ["add-source", "add-destination"].map(
      (id) => scene.nodes[select(id).selectedIndex]?.id,
    );
    if (source === destination) {
      showError(new Error("A session joins two different nodes. Choose another destination."));
      return false;
    }
    const { sessions } = scene.problem;
    const weight = scene.baseWeight.reduce((sum, value) => sum + value, 0) / sessions.length || 1;
    scene.baseWeight.push(weight);
    scene.session = sessions.push({ source, destination, weight, alpha: input("alpha").valueAsNumber }) - 1;
    scene.paths = [];
    this.listSessions();
    this.listed.at(-1)?.[1].scrollIntoView({ block: "nearest" });
    return true;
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
