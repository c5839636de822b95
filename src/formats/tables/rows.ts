// A delimited text as rows of trimmed cells, whatever its delimiter.
import Papa from "papaparse";
import type { Source } from "../source.js";

export interface Row {
  cells: string[];
  line: number;
}

const DELIMITERS = [",", ";", "\t", "|"];
const INVISIBLE = /[\u200b\u2060\ufeff]/g;

function tidy(cell: string): string {
  const text = cell.replace(INVISIBLE, "").trim();
  // Quotes after a space, and the ="007" by which spreadsheets keep a cell as text.
  return (text.endsWith('"') && /^=?"([^"]*)"$/.exec(text)?.[1].trim()) || text;
}

/** The rows that hold something, up to `most` of them. Broken quotes are an error only when all are read. */
export function splitRows(source: Source, delimiter: string, most = Infinity): Row[] {
  const text = most === Infinity ? source.text : source.text.slice(0, 1 << 20);
  const rows: Row[] = [];
  let line = 1;
  let nextBreak = text.indexOf("\n");
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    step({ data, errors, meta }, parser) {
      if (errors.length > 0 && most === Infinity) {
        source.fail(line, 'a quoted cell is not closed properly. Close it, and write a quote inside it as "".');
      }
      const cells = data.map(tidy);
      const isRemark = /^sep=.?$/i.test(cells[0]) || (cells[0][0] === "#" && cells.length === 1);
      if (!isRemark && cells.some((cell) => cell !== "")) rows.push({ cells, line });
      for (; nextBreak >= 0 && nextBreak < meta.cursor; nextBreak = text.indexOf("\n", nextBreak + 1)) line++;
      if (rows.length >= most) parser.abort();
    },
  });
  return rows;
}

/** The first delimiter under which `recognise` finds something in the opening rows. */
export function findTable<Found>(
  source: Source,
  recognise: (rows: Row[]) => Found | undefined,
): { delimiter: string; found: Found } | undefined {
  for (const delimiter of DELIMITERS) {
    const found = recognise(splitRows(source, delimiter, 40));
    if (found !== undefined) return { delimiter, found };
  }
  return undefined;
}
