// Finds a file's format from its content, and opens it with that reader.

import { readGml } from "./graphs/gml.js";
import { readGraphml } from "./graphs/graphml.js";
import { isNodeLink, parseJson, readNodeLink, readProblemJson } from "./graphs/json.js";
import { readRepetita } from "./graphs/repetita.js";
import { readSndlib } from "./graphs/sndlib.js";
import { readSndlibXml } from "./graphs/sndlib-xml.js";
import { readTntp } from "./graphs/tntp.js";
import type { Source } from "./source.js";
import { openTable, type Table } from "./tables/csv.js";
import { type Draft, FORMATS, type Format } from "./types.js";

export type OpenFile = Table & { source: Source; format: Format };

const READERS = {
  sndlib: readSndlib,
  "sndlib-xml": readSndlibXml,
  graphml: readGraphml,
  gml: readGml,
  repetita: readRepetita,
  tntp: readTntp,
};

function sniff(source: Source): Format | "json" {
  const start = source.text.trimStart().slice(0, 65536);
  const lines = start.split("\n").map((line) => line.trim());
  const code = lines.filter((line) => line !== "" && !/^([#~]|\/\/)/.test(line)).join("\n");
  if (/^(\{|\[\s*[[{\]"\d])/.test(code)) return "json";
  if (/^<\s*(NUMBER OF|TOTAL OD|FIRST THRU|END OF META|ORIGINAL HEADER)/i.test(code)) return "tntp";
  if (start[0] === "<") {
    if (/<(\w+:)?graphml[\s>]/.test(start)) return "graphml";
    if (/<(\w+:)?network[\s>]/.test(start)) return "sndlib-xml";
    source.fail(
      undefined,
      "is XML or HTML, but neither GraphML nor SNDlib. If it is a saved web page, get the raw file.",
    );
  }
  if (/^(\?SNDlib|(META|NODES|LINKS|DEMANDS)\s*\()/i.test(code)) return "sndlib";
  if (/^(NODES|DEMANDS)[ \t]+\d+(\n|$)/i.test(code)) return "repetita";
  return /^graph\s*\[/im.test(code) ? "gml" : "csv";
}

export function openFile(source: Source, given?: Format): OpenFile {
  if (source.text.trim() === "") source.fail(undefined, "is empty. Give a file with a network or demands.");
  let format = given ?? sniff(source);
  // An accent is one character or two, by the system that saved it. JSON keeps its names to the letter.
  if (!["json", "problem", "node-link"].includes(format)) source.text = source.text.normalize();
  if (format === "csv") {
    const table = openTable(source);
    if (table) return { ...table, source, format };
    const headings =
      'A table needs a heading row such as "from,to,capacity" or "source,destination,demand", or the nodes\' names along both sides.';
    source.fail(1, given ? headings : `is in no format that fairflow reads (${FORMATS.join(", ")}). ${headings}`);
  }
  let draft: Draft;
  if (format === "json" || format === "problem" || format === "node-link") {
    const json = parseJson(source);
    if (format === "json") format = isNodeLink(json) ? "node-link" : "problem";
    draft = (format === "problem" ? readProblemJson : readNodeLink)(source, json);
  } else draft = READERS[format](source);
  const isNetwork =
    draft.problem !== undefined || (draft.links !== undefined && (draft.links.length > 0 || !draft.demands));
  return { source, format, holds: isNetwork ? "links" : "demands", read: () => draft };
}
