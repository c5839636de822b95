// A list of nodes, as GMNS's node.csv or Gephi's: ids, names, coordinates and zones.
import type { NodeId } from "../../problem/types.js";
import { counted } from "../../text.js";
import { wholeName } from "../steps/names.js";
import { plainNumber, type Source } from "../text/source.js";
import type { Draft } from "../types.js";
import { NO_VALUE, TOTAL } from "./cells.js";
import { type Row, splitRows } from "./rows.js";

const COLUMNS = {
  id: /^(node.?id|node|id)$/i,
  label: /^((node.?)?name|label|site|city|router)$/i,
  x: /^(x.?coord|x|lon|long|lng|longitude)$/i,
  y: /^(y.?coord|y|lat|latitude)$/i,
  zone: /^zone.?id$/i,
  type: /^(node.?type|is.?centroid)$/i,
};

const indexOf = ({ cells }: Row, role: keyof typeof COLUMNS): number =>
  cells.findIndex((cell) => COLUMNS[role].test(cell));

/** The column that links name a node by: its id, or else its name. */
const keyOf = (row: Row): number => (indexOf(row, "id") >= 0 ? indexOf(row, "id") : indexOf(row, "label"));

const hasPlace = (row: Row): boolean => indexOf(row, "zone") >= 0 || (indexOf(row, "x") >= 0 && indexOf(row, "y") >= 0);

/** Whether the headings could be of nothing but nodes. Ids with names alone could be of people, say. */
export const isSurelyNodes = (row: Row): boolean => hasPlace(row) && indexOf(row, "id") >= 0;

export function findNodeHeading(rows: Row[]): Row | undefined {
  return rows.find(
    (row) => keyOf(row) >= 0 && (hasPlace(row) || (indexOf(row, "id") >= 0 && indexOf(row, "label") >= 0)),
  );
}

export function readNodeList(source: Source, heading: Row, delimiter: string): Draft {
  const ids = keyOf(heading);
  const [, labels, xs, ys, zoneIds, types] = (Object.keys(COLUMNS) as (keyof typeof COLUMNS)[]).map((role) =>
    indexOf(heading, role),
  );
  const [zones, centroids] = [new Map<string, NodeId[]>(), new Map<string, NodeId[]>()];
  const rows = splitRows(source, delimiter)
    .filter(({ line, isRemark }) => line > heading.line && !isRemark)
    .filter(({ cells }) => !TOTAL.test(cells[0]));
  const nodes = rows.map(({ cells, line }) => {
    if (cells.length <= Math.max(ids, xs, ys))
      source.fail(
        line,
        `has ${counted(cells.length, "cell")} under ${heading.cells.length} headings. Mend the row, or get the whole file.`,
      );
    const id = cells[ids] || source.fail(line, "has no node id. Fill it in, or remove the row.");
    const [x, y] = [xs, ys].map((i) => plainNumber((cells[i] ?? "").normalize("NFKC").replace(",", ".")));
    const zone = wholeName(cells[zoneIds] ?? "");
    const isCentroid = /^(centroid|1|true)$/i.test(cells[types] ?? "");
    if (!NO_VALUE.test(zone)) {
      if (!zones.get(zone)?.push(id)) zones.set(zone, [id]);
      if (isCentroid && !centroids.get(zone)?.push(id)) centroids.set(zone, [id]);
    }
    return {
      id,
      ...(cells[labels] && labels !== ids && { label: cells[labels] }),
      ...(Number.isFinite(x + y) && { x, y }),
      where: line,
    };
  });
  return {
    nodes,
    isPartial: !isSurelyNodes(heading),
    zones: zones.size > 0 ? new Map([...zones, ...centroids]) : undefined,
  };
}
