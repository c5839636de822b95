// The gap plot and the race. They have a worker of their own, so that they never hold up a solve.
import * as Plot from "@observablehq/plot";
import type { Problem } from "fairflow";
import { figure } from "../../../src/analysis/words.js";
import { Client } from "./client.js";
import { byId, fillBar, make, showError } from "./dom.js";
import type { Trace } from "./protocol.js";

const COLOURS = {
  "path-newton": "#14a08f",
  "bush-newton": "#c28a12",
  "distributed-newton": "#7470f0",
  subgradient: "#e0602c",
};
/** Milliseconds without an edit before the methods are compared. */
const SETTLE = 300;

export class Comparisons {
  private readonly client = new Client();
  private tracing = new AbortController();
  private timer: number | undefined;
  private traces: Trace[] = [];

  constructor(current: () => Problem) {
    byId("race").addEventListener("click", () => this.race(current()));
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
    this.timer = window.setTimeout(async () => {
      const traces = await this.client.call("trace", problem, { signal }).catch(showError);
      if (signal.aborted || !traces) return;
      this.traces = traces;
      this.draw();
    }, SETTLE);
  }

  private draw(): void {
    if (this.traces.length === 0) return;
    const points = this.traces.flatMap(({ method, points }) =>
      points.map(({ iteration, gap }) => ({ method, iteration, gap: Math.max(gap, 1e-12) })),
    );
    const plot = Plot.plot({
      width: byId("plot").clientWidth,
      height: 220,
      marginLeft: 44,
      marginBottom: 36,
      ariaLabel: "The proven gap by iteration, for each method",
      x: { type: "log", label: "Iteration", ticks: 5, tickFormat: "~s" },
      y: { type: "log", label: null, grid: true, ticks: 5, tickFormat: ".0e" },
      color: { domain: Object.keys(COLOURS), range: Object.values(COLOURS) },
      marks: [Plot.line(points, { x: "iteration", y: "gap", stroke: "method", strokeWidth: 2, marker: "dot" })],
    });
    byId("plot").replaceChildren(plot);
    const keys = this.traces.map(({ method, outcome }) => {
      const swatch = make("i");
      swatch.style.background = COLOURS[method];
      return make("li", swatch, make("b", ` ${method}`), `: ${outcome}`);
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
