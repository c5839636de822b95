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

export function figure(value: number, digits = 3): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e15)) return value.toExponential(Math.min(digits, 4) - 2);
  return value.toLocaleString("en-US", {
    maximumSignificantDigits: digits,
    notation: size >= 1e6 ? "compact" : "standard",
  });
}

export function showError(error?: unknown): void {
  byId("error").hidden = error === undefined;
  byId("error").textContent = error instanceof Error ? error.message : "";
}

export function download(name: string, blob: Blob): void {
  const link = Object.assign(make("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
