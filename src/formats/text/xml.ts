// XML as a stream of small trees. Only the five standard entities are known, so nothing is expanded or fetched.
import { SaxesParser } from "saxes";
import { printable } from "../../text.js";
import type { Source } from "./source.js";

/** An element keeps no more of its children, which bounds the memory that a small packed file can take. */
const MOST_CHILDREN = 1_000_000;

export interface XmlElement {
  /** Without a namespace prefix. */
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  text: string;
  /** The text with its spaces. */
  raw?: string;
  line: number;
  parent?: XmlElement;
}

export type XmlHandlers = Record<string, (element: XmlElement) => void>;

export function child(element: XmlElement | undefined, name: string): XmlElement | undefined {
  return element?.children.find((candidate) => candidate.name === name);
}

/** Calls the handler of each element's name as it closes. A handled element is not kept in its parent. The text is the
 * source's, or comes in `pieces`. */
export function readXml(source: Source, handlers: XmlHandlers, pieces?: Iterable<string>): void {
  const parser = new SaxesParser();
  // The declaration must come first, but editors leave blank lines before it.
  const text = source.text.trimStart();
  const skipped = source.lineAt(source.text.length - text.length) - 1;
  let open: XmlElement | undefined;
  let depth = 0;
  let ended = false;
  const addText = (part: string): void => {
    if (open) open.text += part;
  };
  parser.on("error", ({ message }) => {
    const cause = printable(message.replace(/^\d+:\d+: /, "").slice(0, 100)).replace(/\.$/, "");
    const remedy = ended ? "The file is cut short: get the whole file." : "Mend the XML there.";
    source.fail(
      parser.line + skipped,
      `${cause}. ${cause.includes("entity") ? 'Write the character itself, and "&" as "&amp;".' : remedy}`,
    );
  });
  parser.on("opentag", ({ name, attributes }) => {
    const line = parser.line + skipped;
    source.refuseDepth(line, ++depth);
    open = { name: name.slice(name.indexOf(":") + 1), attributes, children: [], text: "", line, parent: open };
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("closetag", () => {
    const element = open as XmlElement;
    element.raw = element.text;
    element.text = element.text.trim();
    open = element.parent;
    depth--;
    if (Object.hasOwn(handlers, element.name)) handlers[element.name](element);
    else if (open && open.children.push(element) > MOST_CHILDREN)
      source.refuseSize(
        open.line,
        `<${printable(open.name)}> holds more than the limit of ${MOST_CHILDREN} elements of no use here.`,
      );
  });
  let isBegun = false;
  for (const piece of pieces ?? [text]) {
    parser.write(isBegun ? piece : piece.trimStart());
    isBegun ||= piece.trim() !== "";
  }
  ended = true;
  parser.close();
}
