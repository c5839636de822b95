import type { Problem, Progress } from "fairflow";
import { Client } from "./client.js";
import { Comparisons } from "./comparisons.js";
import { byId, download, figure, showError } from "./dom.js";
import { Graph } from "./graph.js";
import { Panels } from "./panels.js";
import { Scene } from "./scene.js";
import { watchSources } from "./sources.js";

/** Milliseconds before a solve shows its progress, so that quick ones do not flicker. */
const QUIET = 120;

const client = new Client();
let scene: Scene;
let solving: AbortController | undefined;
/** Whether the problem has changed since the solve under way began. */
let stale = false;

const graph = new Graph((link) => {
  scene.link = link;
  render();
});
const panels = new Panels(solve, choose);
const comparisons = new Comparisons(() => scene.problem);

function render(): void {
  graph.update();
  panels.update();
  const { digest } = scene;
  byId<HTMLButtonElement>("save-solution").disabled = !digest || solving !== undefined;
  byId("utility").textContent = digest ? figure(digest.utility, 6) : "–";
  byId("gap").textContent = digest ? figure(digest.gap) : "–";
  byId("iterations").textContent = digest ? String(digest.iterations) : "–";
  byId("time").textContent = digest ? `${figure(digest.milliseconds, 2)} ms` : "–";
}

function showStatus(status: string): void {
  byId("status").textContent = status;
  byId("status").dataset.status = status;
}

function showProgress({ iteration, gap }: Progress): void {
  if (byId("busy").hidden) return;
  byId<HTMLProgressElement>("progress").value = Math.max(0, Math.log(Math.max(gap, 1e-6)) / Math.log(1e-6));
  byId("iterations").textContent = String(iteration);
  byId("gap").textContent = figure(gap);
}

async function choose(): Promise<void> {
  const [asked, { session }] = [scene, scene];
  const paths = session === undefined || !scene.digest ? [] : await client.call("paths", session);
  if (asked === scene && session === scene.session) scene.paths = paths;
  render();
}

/** Solves the present problem. Edits during a solve cut it short, and one more solve follows for them all. */
async function solve(): Promise<void> {
  stale = true;
  comparisons.stop();
  if (solving) {
    solving.abort();
    return render();
  }
  const timer = setTimeout(() => {
    showStatus("solving");
    byId("busy").hidden = false;
  }, QUIET);
  showError();
  while (stale) {
    stale = false;
    solving = new AbortController();
    render();
    const input = { problem: scene.problem, warm: scene.digest !== undefined };
    const digest = await client
      .call("solve", input, { signal: solving.signal, onProgress: showProgress })
      .catch((error) => (stale ? undefined : showError(error)));
    if (stale) continue;
    scene.digest = digest ?? undefined;
    await choose();
  }
  solving = undefined;
  clearTimeout(timer);
  byId("busy").hidden = true;
  byId("progress").removeAttribute("value");
  showStatus(scene.digest?.status ?? "no solution");
  render();
  if (scene.digest?.status === "optimal") comparisons.follow(scene.problem);
}

byId("cancel").addEventListener("click", () => solving?.abort());
byId("save-problem").addEventListener("click", () =>
  download("problem.json", new Blob([JSON.stringify(scene.problem)], { type: "application/json" })),
);
byId("save-solution").addEventListener("click", async () =>
  download("solution.json", await client.call("solutionFile", null)),
);
addEventListener("unhandledrejection", ({ reason }) => showError(reason));

watchSources(client, (problem: Problem) => {
  scene = new Scene(problem);
  panels.load(scene);
  showError();
  showStatus("solving");
  const note = graph.load(scene);
  void solve();
  return note;
});
