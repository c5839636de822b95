// The choice of method, and its run shown step by step. A solve is repeatable, so a step is the solve stopped there.
import type { Method } from "fairflow";
import { figure } from "../../../src/analysis/words.js";
import type { Client } from "./client.js";
import { byId, showError } from "./dom.js";
import { type Choice, hasSteps } from "./protocol.js";
import type { Scene } from "./scene.js";

/** Milliseconds that a whole run should take to watch, and that one step takes at most. */
const DURATION = 8000;
const LONGEST_STEP = 400;

const input = (id: string): HTMLInputElement => byId(id);

export class Replay {
  /** The step that is shown, or none for the answer. */
  private at: number | undefined;
  private isRunning = false;
  /** Grows whenever the steps that are on their way lose their use. */
  private turn = 0;

  constructor(
    private readonly client: Client,
    private readonly scene: () => Scene,
    onChoice: () => void,
    private readonly onStep: () => void,
  ) {
    for (const id of ["method", "scheme", "splitting-alpha", "momentum", "own-momentum"])
      byId(id).addEventListener("input", onChoice);
    byId("run").addEventListener("click", () => (this.isRunning ? this.pause() : this.run()));
    byId("step").addEventListener("click", () => {
      this.pause();
      void this.show(this.next);
    });
  }

  /** The paper's methods know utilities alone. */
  get choice(): Choice {
    const method = (input("method").value || undefined) as Method | undefined;
    if (this.scene().problem.objective) return {};
    if (method !== "distributed-newton") return { method };
    if (input("scheme").value !== "barrier") return { method, scheme: "primal-dual" };
    const momentum = input("own-momentum").checked ? undefined : input("momentum").valueAsNumber;
    return { method, scheme: "barrier", splittingAlpha: input("splitting-alpha").valueAsNumber, momentum };
  }

  /** Goes back to showing the answer. */
  stop(): void {
    this.turn++;
    [this.at, this.isRunning, this.scene().frame] = [undefined, false, undefined];
  }

  update(): void {
    const { problem, digest, frame } = this.scene();
    const { choice } = this;
    const { scheme } = choice;
    const steps = digest?.steps ?? [];
    input("method").disabled = problem.objective !== undefined;
    byId("scheme-field").hidden = scheme === undefined;
    byId("splitting").hidden = scheme !== "barrier";
    byId("replay").hidden = !hasSteps(choice);
    input("momentum").disabled = input("own-momentum").checked;
    byId("splitting-alpha-value").textContent = input("splitting-alpha").value;
    byId("momentum-value").textContent = input("own-momentum").checked ? "" : input("momentum").value;
    for (const id of ["run", "step"]) input(id).disabled = steps.length === 0;
    byId("run").textContent = this.isRunning ? "Pause" : "Run";
    const step = frame?.step ?? steps.at(-1);
    const place = frame ? `Step ${(this.at ?? 0) + 1} of ${steps.length}` : "The end";
    byId("position").textContent = step
      ? `${place}: ${step.sweeps.toLocaleString("en-US")} sweeps, gap ${figure(step.gap, 2)}`
      : "";
  }

  private get next(): number {
    return (this.at ?? -1) + 1;
  }

  private pause(): void {
    this.turn++;
    this.isRunning = false;
    this.onStep();
  }

  private async run(): Promise<void> {
    const turn = ++this.turn;
    const wait = Math.min(LONGEST_STEP, DURATION / (this.scene().digest?.steps.length ?? 1));
    this.isRunning = true;
    while (turn === this.turn) await Promise.all([this.show(this.next), new Promise((go) => setTimeout(go, wait))]);
  }

  private async show(at: number): Promise<void> {
    const [scene, turn] = [this.scene(), this.turn];
    const step = scene.digest?.steps[at];
    const asked = step && { problem: scene.problem, choice: this.choice, iteration: step.iteration };
    const figures = asked && (await this.client.call("stopAt", asked).catch(showError));
    if (turn !== this.turn) return;
    if (step && figures) [this.at, scene.frame] = [at, { ...figures, step }];
    else this.stop();
    this.onStep();
  }
}
