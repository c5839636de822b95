import { readNetwork } from "../../src/formats/index.js";

/** Tables are written with " / " between rows. Each comes as people save it: otherwise parted, in another case, with empty rows. */
export const SAVINGS = {
  plain: (text) => text,
  semicolons: (text) => text.replace(/,(?! ')/g, ";"),
  "tabs and CRLF": (text) => text.replace(/,(?! ')/g, "\t").replaceAll("\n", "\r\n"),
  "upper case": (text) => (text.includes("{") ? text : text.toUpperCase().replaceAll("BIT/S", "bit/s")),
  "empty rows": (text) => `\n${text.replaceAll("\n", "\n\n,,\n")}\n\n`,
};

export const lines = (table) => table.replaceAll(" / ", "\n");

export const read = (contents, options) =>
  readNetwork(
    contents.map((content, i) => ({ name: `file${i}`, content })),
    options,
  );

/** The links and the sessions, each as "a>b 5", sorted and in lower case. */
export function figuresOf({ problem: { links, sessions, nodes = [] } }) {
  const nameOf = (id) => String(nodes.find((node) => node.id === id)?.label ?? id).toLowerCase();
  const list = (items) =>
    items
      .map(([from, to, value]) => `${nameOf(from)}>${nameOf(to)} ${value}`)
      .sort()
      .join(", ");
  return [
    list(links.map(({ from, to, capacity }) => [from, to, capacity])),
    list(sessions.map(({ source, destination, maxRate }) => [source, destination, maxRate])),
  ];
}
