// Tables: a list of links, a list of demands, or a square matrix of demands.

import type { Source } from "../source.js";
import type { Draft, ReadOptions } from "../types.js";
import { findHeader } from "./header.js";
import { CsvList } from "./list.js";
import { findMatrixHeading, readMatrix } from "./matrix.js";
import { findTable } from "./rows.js";

export interface Table {
  /** What the headings alone say that it holds. */
  holds: "links" | "demands" | undefined;
  read(as: "links" | "demands", options: ReadOptions): Draft;
}

export function openTable(source: Source): Table | undefined {
  const list = findTable(source, findHeader);
  if (list) {
    const { delimiter, found: header } = list;
    const { capacity, value, maxRate, alpha } = header.columns;
    const surelyLinks = capacity && !/^(bw|bandwidth)/i.test(capacity.heading);
    return {
      holds: surelyLinks ? "links" : (value ?? maxRate ?? alpha) && !capacity ? "demands" : undefined,
      read: (as, options) => new CsvList(source, header, delimiter, options).read(as),
    };
  }
  const matrix = findTable(source, findMatrixHeading);
  return (
    matrix && { holds: "demands", read: (_, options) => readMatrix(source, matrix.found, matrix.delimiter, options) }
  );
}
