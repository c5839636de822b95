// Where problems come from: the examples, and files that are opened or dropped.
import type { Problem } from "fairflow";
import type { ReadOptions } from "fairflow/formats";
import { generateWithPoints } from "../../../bench/families.js";
import backbone from "../../backbone.json";
import type { Client } from "./client.js";
import { byId, make, setOptions, showError } from "./dom.js";

function generated(family: string): Problem {
  const { problem, points } = generateWithPoints(family);
  return { nodes: points.map((point, n) => ({ id: `n${n}`, ...point })), ...problem };
}

const EXAMPLES: [string, () => Problem][] = [
  ["European backbone", () => structuredClone(backbone)],
  ["Wireless, 30 nodes", () => generated("wireless-30")],
  ["Mesh, 100 nodes", () => generated("mesh-100")],
  ["All pairs, 9,900 sessions", () => generated("allpairs-100")],
];

function readingOptions(): ReadOptions {
  const form = new FormData(byId<HTMLFormElement>("reading-options"));
  return {
    demands: (form.get("demands") || undefined) as ReadOptions["demands"],
    decimal: (form.get("decimal") || undefined) as ReadOptions["decimal"],
    defaultCapacity: form.get("defaultCapacity") ? Number(form.get("defaultCapacity")) : undefined,
    allPairs: form.has("allPairs"),
    undirected: form.has("undirected"),
  };
}

/** Calls `show` with the first example now, and with each problem that the user picks. It may return a note. */
export function watchSources(client: Client, show: (problem: Problem) => string | undefined): void {
  const examples = byId<HTMLSelectElement>("example");
  const reading = byId<HTMLDetailsElement>("reading");
  const picker = byId<HTMLInputElement>("files");
  let files: File[] = [];
  let wantsDemands = false;
  let turn = 0;

  const read = async (): Promise<void> => {
    const own = ++turn;
    reading.hidden = false;
    byId("reading-title").textContent = `Reading options and notes for ${files.map(({ name }) => name).join(" and ")}`;
    byId("notes").replaceChildren();
    try {
      const { problem, notes } = await client.call("read", { files, options: readingOptions() });
      if (own !== turn) return;
      wantsDemands = false;
      examples.selectedIndex = EXAMPLES.length;
      const remarks = [...notes, show(problem) ?? ""].filter((note) => note !== "");
      byId("notes").replaceChildren(...remarks.map((note) => make("li", note)));
      reading.open = remarks.length > 0;
    } catch (error) {
      if (own !== turn) return;
      wantsDemands = /has no demands/.test((error as Error).message);
      reading.open = true;
      if (wantsDemands) byId("notes").replaceChildren(make("li", "Drop a file of demands now, or tick All pairs."));
      showError(error);
    }
  };
  const open = (list: FileList | null | undefined): void => {
    if (!list?.length) return;
    files =
      wantsDemands &&
      files.length === 1 &&
      list.length === 1 &&
      /demand|trips|traffic|matrix|\.[ct]sv$/i.test(list[0].name)
        ? [...files, ...list]
        : [...list];
    if (files.length === 2)
      (byId<HTMLFormElement>("reading-options").elements.namedItem("allPairs") as HTMLInputElement).checked = false;
    void read();
  };
  const showExample = (): void => {
    turn++;
    reading.hidden = true;
    wantsDemands = false;
    show(EXAMPLES[examples.selectedIndex][1]());
  };

  setOptions(examples, [...EXAMPLES.map(([name]) => name), "Your file"]);
  examples.options[EXAMPLES.length].disabled = true;
  examples.addEventListener("change", showExample);
  byId("open").addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    open(picker.files);
    picker.value = "";
  });
  byId("reading-options").addEventListener("change", read);
  byId("reading-options").addEventListener("submit", (event) => event.preventDefault());
  for (const name of ["dragover", "dragleave", "drop"] as const) {
    addEventListener(name, (event) => {
      event.preventDefault();
      document.body.classList.toggle("dropping", name === "dragover");
      if (name === "drop") open(event.dataTransfer?.files);
    });
  }
  showExample();
}
