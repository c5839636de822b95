// Where problems come from: the examples, a shared link, and files that are opened or dropped.
import type { Problem } from "fairflow";
import type { ReadOptions } from "fairflow/formats";
import type { Unit } from "../../../src/analysis/words.js";
import type { Client } from "./client.js";
import { byId, inPageWords, make, say, setOptions, showError } from "./dom.js";
import { readAmount } from "./edits.js";
import { EXAMPLES } from "./examples.js";
import { sharedFile } from "./sharing.js";

function readingOptions(form: FormData): ReadOptions {
  const text = (name: string): string => String(form.get(name) ?? "").trim();
  const columns = text("column")
    .split(",")
    .filter(Boolean)
    .map((pair) => pair.split("=").map((side) => side.trim()));
  return {
    demands: (text("demands") || undefined) as ReadOptions["demands"],
    decimal: (text("decimal") || undefined) as ReadOptions["decimal"],
    names: (text("names") || undefined) as ReadOptions["names"],
    priorities: (text("priorities") || undefined) as ReadOptions["priorities"],
    column: Object.fromEntries(columns),
    defaultCapacity: readAmount("Default capacity", text("defaultCapacity")),
    allPairs: form.has("allPairs"),
    undirected: form.has("undirected"),
  };
}

/** Calls `show` with a first problem, and then with each that the user picks; or with none, if a file cannot be read. */
export function watchSources(client: Client, show: (problem?: Problem, unit?: Unit) => void): void {
  const examples = byId<HTMLSelectElement>("example");
  const reading = byId<HTMLDetailsElement>("reading");
  const form = byId<HTMLFormElement>("reading-options");
  const picker = byId<HTMLInputElement>("files");
  let files: File[] = [];
  let wantsDemands = false;
  let turn = 0;

  const fail = (error: unknown): void => {
    examples.selectedIndex = EXAMPLES.length;
    show();
    showError(error);
  };
  const read = async (knownUnit?: Unit): Promise<void> => {
    const own = ++turn;
    say();
    reading.hidden = false;
    byId("reading-title").textContent = `Reading options and notes for ${files.map(({ name }) => name).join(" and ")}`;
    byId("notes").replaceChildren();
    try {
      const { problem, notes, warnings, unit } = await client.call("read", {
        files,
        options: readingOptions(new FormData(form)),
      });
      if (own !== turn) return;
      wantsDemands = false;
      examples.selectedIndex = EXAMPLES.length;
      const items = notes.map((note) =>
        Object.assign(make("li", inPageWords(note)), { className: warnings.includes(note) ? "warning" : "" }),
      );
      byId("notes").replaceChildren(...items);
      reading.open = warnings.length > 0 || (reading.open && notes.length > 0);
      const isDefaultInBits = /\d\s*[a-df-z]/i.test(String(new FormData(form).get("defaultCapacity")));
      show(problem, unit ?? (isDefaultInBits ? "bit/s" : knownUnit));
    } catch (error) {
      if (own !== turn) return;
      wantsDemands = /has no demands/.test((error as Error).message);
      reading.open = true;
      fail(error);
    }
  };
  const leaveLink = (): void => history.replaceState(null, "", location.pathname + location.search);
  const open = (list: FileList | null | undefined): void => {
    if (!list?.length) return;
    const isSecond =
      wantsDemands &&
      files.length === 1 &&
      list.length === 1 &&
      /demand|trips|traffic|matrix|\.([ct]sv|npy|xlsx)$/i.test(list[0].name);
    files = isSecond ? [...files, ...list] : [...list];
    if (!isSecond) form.reset();
    reading.open = true;
    leaveLink();
    void read();
  };
  const showExample = (): void => {
    const { about, make: makeProblem } = EXAMPLES[examples.selectedIndex];
    turn++;
    reading.hidden = true;
    wantsDemands = false;
    leaveLink();
    say(about);
    show(makeProblem());
  };
  const openLink = async (): Promise<boolean> => {
    const shared = await sharedFile();
    if (!shared) return false;
    files = [shared.file];
    form.reset();
    await read(shared.unit);
    return true;
  };

  setOptions(examples, [...EXAMPLES.map(({ name }) => name), "Your own"]);
  examples.options[EXAMPLES.length].disabled = true;
  examples.addEventListener("change", showExample);
  byId("open").addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    open(picker.files);
    picker.value = "";
  });
  form.addEventListener("change", () => read());
  form.addEventListener("submit", (event) => event.preventDefault());
  for (const name of ["dragover", "dragleave", "drop"] as const) {
    addEventListener(name, (event) => {
      event.preventDefault();
      document.body.classList.toggle("dropping", name === "dragover");
      if (name === "drop") open(event.dataTransfer?.files);
    });
  }
  addEventListener("hashchange", () => openLink().catch(fail));
  openLink().then((isShared) => isShared || showExample(), fail);
}
