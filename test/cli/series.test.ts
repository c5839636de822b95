import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { seeds } from "../support/audit.js";
import { npy, workbook } from "../support/containers.js";
import { fairflow, parseLines, scratchFolder } from "../support/environment.js";
import { lines, SAVINGS } from "../support/tables.js";

const folder = scratchFolder();

function save(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const network = save("net.csv", "from,to,capacity\na,b,10\nb,c,20");
/** A demand of k from a to c, which fills the first link to k tenths. */
const flat = (k) => [0, 0, k, 0, 0, 0, 0, 0, 0];

function series(...args) {
  const { status, stdout, stderr } = fairflow(["series", network, ...args, "--objective", "least-utilisation"]);
  const rows = Papa.parse(stdout.trim(), { header: true }).data;
  return { status, stderr, rows, tenths: rows.map(({ value, error }) => error || Math.round(10 * value)) };
}

it("solves matrices of every form in their order, with an error row in the place of each bad one", () => {
  const { status, rows, tenths } = series(
    save("list.csv", "from,to,demand\na,c,1"),
    save("lines.txt", `# a day\n${flat(2).join(" ")}\n0 1 3\n,,,\n"${flat(3).join('","')}",\n`),
    join(folder, "missing.csv"),
    save("cube.npy", npy([2, 3, 3], [...flat(4), ...flat(5)])),
    save("columns.npy", npy([2, 9], [0, 0, 0, 0, 6, 7, ...Array(12).fill(0)], { isFortran: true })),
    save("cut.npy", npy([2, 9], flat(8))),
    save(
      "book.xlsx",
      workbook({
        Mon: [
          ["", "c"],
          ["a", 9],
        ],
        Tue: [
          ["from", "to", "demand"],
          ["a", "x", 1],
        ],
      }),
    ),
    save("square.gz", gzipSync("0,0,30\n0,0,0\n0,0,0")),
  );
  const [line, missing, cut, unknown] = [
    /lines.txt line 3: has 3 cells/,
    /no such file/,
    /does not hold the 2/,
    /sheet Tue line 2.*"x"/,
  ].map((pattern) => expect.stringMatching(pattern));
  expect([status, tenths]).toEqual([2, [1, 2, line, 3, missing, 4, 5, 6, 7, 8, cut, 9, unknown, 30]]);
  expect(rows.map(({ matrix }) => Number(matrix))).toEqual(seeds(14));
  expect(rows[5]).toMatchObject({ name: join(folder, "cube.npy[0]"), status: "optimal", demand: "4", traffic: "4" });
});

describe.each(Object.entries(SAVINGS))("a series saved %s", (saving, change) => {
  const [one, two] = [flat(1).join(), flat(2).join()];

  it("is read as monitoring tools export it", () => {
    const tables = [
      `0,1,2,3,4,5,6,7,8 / ${one} / ${two}`,
      `,0,1,2,3,4,5,6,7,8 / 0,${one} / 1,${two}`,
      `Traffic by the hour / 2026-01-01 00:00,${one} / 2026-01-01 01:00,${two}`,
      `time,${seeds(9).map((i) => `c${i}`)} / 00:00,${one} / 01:00,${two}`,
      "timestamp,source,destination,demand / 2026-01-01 00:00,a,c,1 / 2026-01-01 01:00,a,c,1.5 / 2026-01-01 01:00,a,b,0.5",
      "source,destination,date,time,demand / a,c,1/2/2026,9:00,1 / a,c,1/2/2026,10:00,2",
      "source,destination,09:00,10:00 / a,c,1,2",
      "time,b->c,a->b / 1767225600,,1 / 1767229200,3,2",
    ];
    const { status, tenths } = series(...tables.map((table, i) => save(`${saving}-${i}.csv`, change(lines(table)))));
    expect([status, tenths]).toEqual([0, tables.flatMap(() => [1, 2])]);
  });
});

it("takes a series from a workbook that holds the network too, and names each matrix and each fault", () => {
  const hour = (value) => ({ value: 46023 + value / 24, format: "yyyy-mm-dd hh:mm" });
  const book = save(
    "one.xlsx",
    workbook({
      Notes: [["Made for the review"]],
      Links: [
        ["from", "to", "capacity"],
        ["a", "b", 10],
        ["b", "c", 20],
      ],
      Mon: [
        ["from", "to", "demand"],
        ["a", "c", 1],
      ],
      Tue: [flat(2), flat(3)],
      Wed: [["Time", "from", "to", "demand"], [hour(0), "a", "c", 4], [], [hour(1), "a", "c", "?"]],
    }),
  );
  const { stdout } = fairflow(["series", book, book]);
  const rows = Papa.parse(stdout.trim(), { header: true }).data;
  expect(rows.map(({ traffic, error }) => error || Number(traffic))).toEqual([
    1,
    2,
    3,
    4,
    expect.stringMatching(/sheet Wed, 2026-01-01 01:00:00 line 4: demand "\?"/),
  ]);
});

it("streams long files across their chunks, and tells each kind of note once", () => {
  const counts = seeds(3000, 1);
  const packed = gzipSync(
    counts
      .map((k) =>
        flat(k)
          .map((value) => value.toExponential(12))
          .join(","),
      )
      .join("\r\n"),
  );
  const { status, stderr, tenths } = series(
    save("long.gz", packed),
    save("long.npy", npy([3000, 9], counts.flatMap(flat))),
  );
  expect([status, tenths, stderr.match(/has no names/g).length]).toEqual([0, [...counts, ...counts], 1]);
});

it("gives with --json what solve gives for each", () => {
  const demands = save("two.csv", "from,to,demand\na,c,30\nb,c,15");
  const { stdout } = fairflow(["series", network, demands, "-", "--json", "--alpha", "2"], "nonsense");
  const alone = JSON.parse(fairflow(["solve", network, demands, "--json", "--alpha", "2"]).stdout);
  expect(parseLines(stdout)).toEqual([
    alone,
    { matrix: 1, name: "standard input", error: expect.stringContaining("no format") },
  ]);
});

it("finds GMNS's node.csv beside link.csv, and tells warnings last", () => {
  const links = save("link.csv", "link_id,from_node_id,to_node_id,directed,capacity\n1,1,2,true,5G");
  save("node.csv", "node_id,zone_id\n1,2\n2,1");
  const { stdout, stderr } = fairflow(["convert", links, save("demand.csv", "o_zone_id,d_zone_id,volume\n2,1,4")]);
  expect(JSON.parse(stdout).sessions).toEqual([{ source: "1", destination: "2", maxRate: 4 }]);
  expect(stderr).toMatch(/^(note: .*\n)+warning: .*the demands have none.*\n$/);
});
