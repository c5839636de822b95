// Small helpers for the page. Text only ever goes in as text nodes, so a name from a file is never markup.

export function byId<Element extends HTMLElement = HTMLElement>(id: string): Element {
  return document.getElementById(id) as Element;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  ...children: (string | Node)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

/** A labelled figure over a bar of the given share. */
export function fillBar(bar: HTMLElement, label: string, value: string, share: number): HTMLElement {
  bar.className = "bar";
  bar.style.setProperty("--share", `${100 * (share || 0)}%`);
  bar.replaceChildren(make("span", label), make("span", value));
  return bar;
}

export function setOptions(select: HTMLSelectElement, labels: string[]): void {
  const options = document.createDocumentFragment();
  for (const [index, label] of labels.entries()) options.append(new Option(label, String(index)));
  select.replaceChildren(options);
}

/** The readers' advice names the command's flags. Here they are the controls under "Reading options". */
const CONTROLS: [flag: RegExp, control: string][] = [
  [
    /Give a DEMANDS file as the second argument, or use --all-pairs/g,
    "Drop a file of demands now, or tick “All pairs”",
  ],
  [/--all-pairs/g, "“All pairs”"],
  [/--undirected/g, "“Undirected”"],
  [/--default-capacity( C)?/g, "“Default capacity”"],
  [/--decimal/g, "“Decimal mark”"],
  [/--demands/g, "“Demands are”"],
  [/--names( id or --names label)?/g, "“Nodes are named by”"],
  [/--priorities/g, "“Priorities”:"],
  [/--column (\w+=[^\s.,]+)/g, "$1 under “Columns”"],
  [/--column/g, "“Columns”"],
];

export const inPageWords = (text: string): string =>
  CONTROLS.reduce((words, [flag, control]) => words.replace(flag, control), text);

export function say(text = ""): void {
  byId("about").hidden = text === "";
  byId("about").textContent = text;
}

export function showError(error?: unknown): void {
  byId("error").hidden = error === undefined;
  byId("error").textContent = error instanceof Error ? inPageWords(error.message) : "";
}

export function download(name: string, blob: Blob): void {
  const link = Object.assign(make("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
