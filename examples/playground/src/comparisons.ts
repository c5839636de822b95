// The gap plot and the race. They have a worker of their own, so that they never hold up a solve.
import * as Plot from "@observablehq/plot";
import type { Problem } from "fairflow";
import { figure } from "../../../src/analysis/words.js";
import { Client } from "./client.js";
import { byId, fillBar, make, showError } from "./dom.js";
import type { Trace } from "./protocol.js";
import type { Scene } from "./scene.js";

const CHOSEN = "your choice";
const COLOURS: Record<string, string> = {
  "primal-dual": "#7470f0",
  barrier: "#c28a12",
  subgradient: "#e0602c",
  [CHOSEN]: "#14a08f",
};
/** Milliseconds without an edit before the methods are compared. */
const SETTLE = 300;

export class Comparisons {
  private readonly client = new Client();
  private tracing = new AbortController();
  private timer: number | undefined;
  private traces: Trace[] = [];

  constructor(private readonly scene: () => Scene) {
    byId("race").addEventListener("click", () => this.race(scene().problem));
    addEventListener("resize", () => this.draw());
  }

  /** Stops, and clears what was shown for the problem as it was. */
  stop(): void {
    clearTimeout(this.timer);
    this.tracing.abort();
    this.traces = [];
    for (const id of ["plot", "methods"]) byId(id).replaceChildren();
    if (!byId<HTMLButtonElement>("race").disabled) byId("race-result").replaceChildren();
  }

  follow(problem: Problem): void {
    this.stop();
    this.tracing = new AbortController();
    const { signal } = this.tracing;
    byId("methods").replaceChildren(make("li", "Running each method…"));
    this.draw();
    this.timer = window.setTimeout(async () => {
      const traces = await this.client.call("trace", problem, { signal }).catch(showError);
      if (signal.aborted || !traces) return;
      this.traces = traces;
      this.draw();
    }, SETTLE);
  }

  /** The paper's methods at their defaults, and over them the chosen run as far as it has come. */
  draw(): void {
    const { digest, frame } = this.scene();
    const own = digest?.steps.filter(({ iteration }) => iteration <= (frame?.step.iteration ?? Infinity)) ?? [];
    const chosen = own.length > 0 ? [{ name: CHOSEN, outcome: frame ? "under way" : digest?.status, steps: own }] : [];
    const traces = [...this.traces, ...chosen];
    if (traces.length === 0) return;
    const points = traces.flatMap(({ name, steps }) =>
      steps.map(({ sweeps, gap }) => ({ name, sweeps: Math.max(sweeps, 1), gap: Math.max(gap, 1e-12) })),
    );
    const channels = { x: "sweeps", y: "gap", stroke: "name" };
    const plot = Plot.plot({
      width: byId("plot").clientWidth,
      height: 170,
      marginTop: 10,
      marginLeft: 40,
      marginBottom: 32,
      ariaLabel: "The proven gap against sweeps, for each of the paper's methods",
      x: { type: "log", label: "Sweeps", ticks: 4, tickFormat: "~s" },
      y: { type: "log", label: null, grid: true, ticks: 4, tickFormat: ".0e" },
      color: { domain: Object.keys(COLOURS), range: Object.values(COLOURS) },
      marks: [
        Plot.line(points, { ...channels, strokeWidth: ({ name }) => (name === CHOSEN ? 3 : 1.5) }),
        Plot.dot(
          points.slice(-1).filter(({ name }) => name === CHOSEN),
          { ...channels, fill: "name", r: 4 },
        ),
      ],
    });
    byId("plot").replaceChildren(plot);
    const keys = traces.map(({ name, outcome }) => {
      const swatch = make("i");
      swatch.style.background = COLOURS[name];
      return make("li", swatch, make("b", ` ${name}`), `: ${outcome}`);
    });
    byId("methods").replaceChildren(...keys);
  }

  private async race(problem: Problem): Promise<void> {
    const [button, result] = [byId<HTMLButtonElement>("race"), byId("race-result")];
    button.disabled = true;
    result.textContent = "Racing…";
    try {
      const { wasm, ts, iterations } = await this.client.call("race", problem);
      const bar = (name: string, time: number): HTMLElement =>
        fillBar(make("div"), name, `${figure(time)} ms`, time / Math.max(wasm, ts));
      const verdict = make(
        "p",
        make("b", `${figure(ts / wasm, 2)} times`),
        ` the speed of TypeScript, over ${iterations} Newton steps.`,
      );
      result.replaceChildren(bar("WebAssembly SIMD", wasm), bar("Pure TypeScript", ts), verdict);
    } catch (error) {
      result.textContent = (error as Error).message;
    }
    button.disabled = false;
  }
}
