import type { Progress } from "fairflow";
import { figure } from "../../../src/analysis/words.js";
import { Client } from "./client.js";
import { Comparisons } from "./comparisons.js";
import { byId, download, make, say, showError } from "./dom.js";
import { Graph } from "./graph.js";
import { Panels } from "./panels.js";
import { Pointing } from "./pointing.js";
import { Replay } from "./replay.js";
import { Scene } from "./scene.js";
import { linkTo } from "./sharing.js";
import { watchSources } from "./sources.js";

/** Milliseconds before a solve shows its progress, so that quick ones do not flicker. */
const QUIET = 120;

const client = new Client();
let scene = new Scene({ links: [], sessions: [] }, undefined);
let solving: AbortController | undefined;
/** Whether the problem has changed since the solve under way began. */
let stale = false;

const graph = new Graph(client);
const pointing = new Pointing(graph, {
  edit,
  choose(link) {
    scene.link = link;
    render();
  },
});
const panels = new Panels(edit, choose);
const comparisons = new Comparisons(() => scene);
const replay = new Replay(
  client,
  () => scene,
  solve,
  () => {
    render();
    comparisons.draw();
  },
);

function edit(change: (scene: Scene) => void): void {
  try {
    change(scene);
    void solve();
  } catch (error) {
    showError(error);
  }
}

/** Of a step, the verdict would say too much. */
function headline({ problem, digest, frame }: Scene): (Node | string)[] {
  if (frame) return [make("strong", "The method at work"), "Rates, loads and prices are the best that it has so far."];
  if (problem.sessions.length === 0)
    return [make("strong", "No sessions yet"), "Draw nodes, link them, and add a session from one to another."];
  return digest ? [make("strong", digest.verdict.headline), digest.verdict.details.join(" ")] : [];
}

function render(): void {
  const { digest } = scene;
  const isLoaded = !byId("main").hidden;
  byId<HTMLButtonElement>("save-solution").disabled = !digest || solving !== undefined || !isLoaded;
  for (const id of ["save-problem", "share"]) byId<HTMLButtonElement>(id).disabled = !isLoaded;
  byId("verdict").replaceChildren(...headline(scene));
  const proof = digest && `${digest.verdict.proof}, in ${figure(digest.milliseconds, 2)} ms`;
  byId("proof").textContent = proof ? `${scene.frame ? "At the end, " : ""}${proof}` : "";
  byId("status").hidden = scene.frame !== undefined;
  panels.update(scene);
  replay.update();
  graph.update(scene);
}

function showStatus(status: string): void {
  byId("status").textContent = status;
  byId("status").dataset.status = status;
}

function showProgress({ iteration, gap }: Progress): void {
  if (byId("busy").hidden) return;
  byId<HTMLProgressElement>("progress").value = Math.max(0, Math.log(Math.max(gap, 1e-6)) / Math.log(1e-6));
  byId("proof").textContent = `iteration ${iteration}, gap ${figure(gap, 2)}`;
}

async function choose(): Promise<void> {
  const [asked, { session, problem }] = [scene, scene];
  const paths = session === undefined || !scene.digest ? [] : await client.call("paths", session);
  if (asked === scene && session === scene.session && problem === scene.problem) scene.paths = paths;
  render();
}

/** Solves the present problem. Edits during a solve cut it short, and one more solve follows for them all. */
async function solve(): Promise<void> {
  stale = true;
  comparisons.stop();
  replay.stop();
  showError();
  if (solving) {
    solving.abort();
    return render();
  }
  const timer = setTimeout(() => {
    showStatus("solving");
    byId("busy").hidden = false;
  }, QUIET);
  while (stale) {
    stale = false;
    solving = new AbortController();
    render();
    const input = { problem: scene.problem, warm: scene.digest !== undefined, unit: scene.unit, choice: replay.choice };
    const digest = await client
      .call("solve", input, { signal: solving.signal, onProgress: showProgress })
      .catch((error) => (stale ? undefined : showError(error)));
    if (stale) continue;
    replay.stop();
    scene.digest = digest ?? undefined;
    await choose();
  }
  solving = undefined;
  clearTimeout(timer);
  byId("busy").hidden = true;
  byId("progress").removeAttribute("value");
  showStatus((!byId("main").hidden && scene.digest?.status) || "no solution");
  render();
  const isSettled = scene.digest && scene.digest.status !== "cancelled" && scene.problem.sessions.length > 0;
  if (isSettled) comparisons.follow(scene.problem);
}

function showTheme(isDark: boolean): void {
  document.documentElement.dataset.theme = isDark ? "dark" : "light";
  byId("theme").setAttribute("aria-pressed", String(isDark));
}

showTheme(matchMedia("(prefers-color-scheme: dark)").matches);
byId("theme").addEventListener("click", () => showTheme(document.documentElement.dataset.theme !== "dark"));
byId("cancel").addEventListener("click", () => solving?.abort());
byId("share").addEventListener("click", async () => {
  const link = await linkTo(scene.problem, scene.unit);
  history.replaceState(null, "", link);
  const isCopied = await navigator.clipboard?.writeText(link).then(
    () => true,
    () => false,
  );
  say(`The link to this problem is in the address bar${isCopied ? ", and on the clipboard" : ""}.`);
});
byId("save-problem").addEventListener("click", () =>
  download("problem.json", new Blob([JSON.stringify(scene.problem)], { type: "application/json" })),
);
byId("save-solution").addEventListener("click", async () =>
  download("solution.json", await client.call("solutionFile", null)),
);
addEventListener("unhandledrejection", ({ reason }) => showError(reason));

// A file that cannot be read hides the last network, whose figures would pass for its own.
watchSources(client, (problem, unit) => {
  byId("main").hidden = !problem;
  showStatus(problem ? "solving" : "no solution");
  scene = new Scene(problem ?? { links: [], sessions: [] }, unit);
  pointing.take(scene.nodes.length === 0 ? "node" : "move");
  void solve();
});
