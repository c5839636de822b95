// Workbooks as offices make them, and containers by their specifications.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { relationships, workbook, workbookParts, zipOf } from "../support/containers.js";
import { fairflow, scratchFolder } from "../support/environment.js";
import { figuresOf, read } from "../support/tables.js";

const folder = scratchFolder();
const Links = [
  ["from", "to", "capacity"],
  ["a", "b", 10],
  ["b", "c", 4],
];
const Demands = [
  ["source", "destination", "demand"],
  ["a", "b", 2],
  ["a", "c", 3],
];
const BOTH = ["a>b 10, b>c 4", "a>b 2, a>c 3"];
const withCell = (rows, cell) => rows.with(1, rows[1].with(2, cell));
const headed = (rows, ...headings) => rows.with(0, headings);

it.each([
  ["merged cells", { Links, Demands: [...Demands.with(2, ["", "c", 3]), "A2:A3"] }],
  [
    "merged headings and remarks",
    {
      Demands,
      Links: [
        ["Ends", "", "Capacity"],
        ["From", "To"],
        ...Links.slice(1),
        ["Made for the review"],
        "A1:B1",
        "C1:C2",
        "A5:C5",
      ],
    },
  ],
  [
    "a pivot table",
    {
      Links,
      Sheet2: [
        ["Sum of demand", "Column Labels"],
        ["Row Labels", "b", "c", "Grand Total"],
        ["a", 2, 3, 5],
        ["Grand Total", 2, 3, 5],
      ],
    },
  ],
  [
    "a matrix without names",
    {
      Sheet1: [
        [0, 2, 3],
        [0, 0, 0],
        [0, 0, 0],
      ],
      Sheet2: Links,
    },
  ],
  [
    "other sheets",
    {
      Log: [
        ["Date", "From", "To"],
        [46023, "v1", "v2"],
      ],
      People: [
        ["ID", "Name"],
        [1, "x"],
      ],
      Links,
      Budget: [
        [1, 2],
        [3, 4],
      ],
      Demands,
    },
  ],
  [
    "sheets that their names tell apart",
    { Traffic: headed(Demands, "from", "to", "bandwidth"), Circuits: headed(Links, "from", "to", "bandwidth") },
  ],
  [
    "a matrix of capacities",
    {
      Traffic: [
        ["", "b", "c"],
        ["a", 2, 3],
      ],
      Capacities: [
        ["", "b", "c"],
        ["a", 10],
        ["b", "", 4],
      ],
    },
  ],
  [
    "a formula that is computed, and one that is not used",
    {
      Links: withCell(Links, { formula: "5*2", value: 10 }),
      Demands: Demands.map((row, i) => [...row, i ? { formula: "C2*2" } : "twice"]),
    },
  ],
])("reads a workbook with %s", (_, sheets) => {
  const result = read([workbook(sheets)]);
  expect([figuresOf(result), result.warnings]).toEqual([BOTH, []]);
});

it("takes the sheet that has every node for the network, and warns if both have", () => {
  const sheets = (demands) =>
    workbook({ One: headed(demands, "from", "to", "bw"), Two: headed(Links, "from", "to", "bw") });
  expect(figuresOf(read([sheets(Demands.slice(0, 2))]))).toEqual([BOTH[0], "a>b 2"]);
  expect(read([sheets(Demands)]).warnings).toEqual([expect.stringContaining('Name the sheets "Links" and "Demands"')]);
});

it.each([
  ['0" Gbps"', 10, 1e10],
  ["#,##0.0\\ \\M\\b\\i\\t\\/\\s;[Red]-0", 1.125, 1.125e6],
  ['0.0,,," Gbit/s"', 4e10, 4e10],
  ['General" kbps"', 7, 7e3],
  ['0,"k"', 12000, 12000],
  ['0" veh/h"', 9, 9],
  ["0.00E+00", 9, 9],
])("reads the number format %s", (format, value, capacity) => {
  expect(
    read([workbook({ Links: withCell(Links.slice(0, 2), { value, format }) })], { allPairs: true }).problem.links[0]
      .capacity,
  ).toBe(capacity);
});

it.each([
  [
    { Links: withCell(Links, { formula: "5*2" }), Demands },
    "",
    /sheet Links line 2: capacity "=5\*2" is a formula that was never computed/,
  ],
  [
    { Links, Demands: withCell(Demands, { formula: "50*2", value: 0 }) },
    'fullCalcOnLoad="1"',
    /sheet Demands line 2: .*"=50\*2" is a formula/,
  ],
  [{ Links: Links.with(1, [{ formula: "B3" }, "b", 1]), Demands }, "", /"=B3" is a formula/],
  [{ Links: withCell(Links, { value: 46023, format: "d-mmm" }), Demands }, "", /"2026-01-01 00:00:00" is not a number/],
  [
    {
      Links,
      Sheet2: [
        ["", "b", "q"],
        ["a", 2, 3],
      ],
    },
    "",
    /sheet Sheet2 line 2: the network has no node "q"/,
  ],
  [{ Links, Mon: Demands, Tue: Demands }, "", /sheet Tue: is one table too many/],
])("refuses a workbook with the cause %#", (sheets, calculation, message) => {
  expect(() => read([workbook(sheets, calculation)])).toThrow(message);
});

describe("containers", () => {
  const parts = workbookParts({ Links });
  const { "xl/worksheets/s0.xml": sheet, "xl/sharedStrings.xml": strings, "xl/workbook.xml": book } = parts;
  const withSheet = (text) => zipOf({ ...parts, "xl/worksheets/s0.xml": text });
  const moved = (target, path) =>
    zipOf({
      "_rels/.rels": relationships(["officeDocument", "/book/main.xml"]),
      "book/main.xml": book,
      "book/_rels/main.xml.rels": relationships(["worksheet", target], ["sharedStrings", "Texts.xml"]),
      "book/texts.XML": strings,
      [path]: sheet,
    });
  const flipped = (bytes, at) => Uint8Array.from(bytes).with(at, bytes.at(at) ^ 8);
  const stored = Buffer.from(zipOf(parts, 0));
  const [first, second] = ["from,to,capacity\na,b,10\n", "b,c,4\n"].map((text) => gzipSync(text));
  const zeros = Buffer.alloc(512);

  function byCommand(bytes, flags = []) {
    writeFileSync(join(folder, "file0"), bytes);
    return fairflow(["convert", join(folder, "file0"), "--all-pairs"], "", flags);
  }

  it.each([
    ["several members", Buffer.concat([first, second])],
    ["zeros between and after members", Buffer.concat([first, zeros, second, zeros])],
    ["stored entries", stored],
    ["a target with dots", moved("./sheets/../a%20b.xml", "book/a b.xml")],
    ["a target from the root", moved("/s.xml", "s.xml")],
    [
      "cells with no place",
      withSheet(
        sheet
          .replace(/<c r="C/g, '<c r="E')
          .replace(/<c r="E(\d)"/g, '<c r="D$1"/><c')
          .replace(/<row r="\d"/g, "<row"),
      ),
    ],
    ["escapes", zipOf({ ...parts, "xl/sharedStrings.xml": strings.replace("<t>c<", "<t>_x0063__x000D_<") })],
  ])("reads %s, as the command does", (_, bytes) => {
    const result = read([bytes], { allPairs: true });
    expect([figuresOf(result)[0], JSON.parse(byCommand(bytes).stdout)]).toEqual([BOTH[0], result.problem]);
  });

  it.each([
    ["a gzip file with a wrong checksum", flipped(first, -6), /damaged gzip file \(its checksum/],
    [
      "a second member that is cut short",
      Buffer.concat([first, second.subarray(0, 12)]),
      /damaged gzip file \(it is cut short/,
    ],
    ["other bytes after a member", Buffer.concat([first, Buffer.from("more")]), /damaged gzip/],
    [
      "a workbook with a changed digit",
      flipped(stored, stored.indexOf(">10<") + 1),
      /damaged zip archive or workbook \(its checksum/,
    ],
    ["a workbook without its sheet", moved("s.xml", "other.xml"), /it lacks book\/s.xml/],
  ])("refuses %s, as the command does", (_, bytes, message) => {
    expect(() => read([bytes], { allPairs: true })).toThrow(message);
    expect(byCommand(bytes)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });

  it.each([
    ["empty lines", () => gzipSync(`from,to,capacity${"\n".repeat(6e7)}a,b,?`), /line 60000001: capacity "\?"/],
    ["empty rows", () => gzipSync(`from,to,capacity${"\r\n,,".repeat(1e7)}\r\na,b,?`), /line 10000002: capacity "\?"/],
    ["empty cells", () => gzipSync(`from,to,capacity\na,b,1${",".repeat(6e7)}`), /more cells than the limit/],
    [
      "a sheet's empty cells",
      () => withSheet(sheet.replace("</row>", `${"<c/>".repeat(1e7)}</row>`)),
      /over 16384 cells/,
    ],
    [
      "a sheet's empty rows",
      () => withSheet(sheet.replace("</sheetData>", `${"<row/>".repeat(5e6)}</sheetData>`)),
      /over 1048576 rows/,
    ],
  ])("takes little memory for a small file of %s", (_, bytesOf, message) => {
    expect(byCommand(bytesOf(), ["--max-old-space-size=200"])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});
