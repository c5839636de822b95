import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { generate } from "../../bench/families.js";
import { readNetwork, splitRatios, writeCsv } from "../../src/formats/index.js";
import { solve } from "../../src/index.js";
import { file } from "../support/samples.js";

const linksOf = (text, options = {}) =>
  readNetwork(file("l.csv", text), { allPairs: true, ...options }).problem.links.map(
    ({ from, to, capacity }) => `${from}>${to} ${capacity}`,
  );
const sessionsOf = (text, options) =>
  readNetwork([file("l.csv", "from,to,capacity\na,b,1\nb,c,1"), file("d.csv", text)], options).problem.sessions;

describe("a table of links", () => {
  it.each([
    "Source;Target;Bandwidth\na;b;1.250,5\nb;c;3",
    "sep=;\nSRC;DST;Cap\na;b;1250,5\nb;c;3,0",
    'From Node,To Node,Link capacity\na,b,"1,250.5"\nb,c,3',
    "from\tto\tcapacity\na\tb\t1 250.5\nb\tc\t3",
    'Backbone, March,,\n,,,\nnotes,to,from,capacity\n"x, ""y""\nz",b,a,1250.5\n,,,\n,c,b,3\nTotal,,,1253.5',
    ' from , to , capacity ,\n a , "b" , 1.2505E+03 ,\n b , c , 3 ,',
  ])("reads %j", (text) => {
    expect(linksOf(text)).toEqual(["a>b 1250.5", "b>c 3"]);
  });

  it("converts units in cells and headings to bit/s", () => {
    const cells = ["10G", "155 Mbit/s", "2.5Gbps", "64 kb/s", "1 MB/s", "40GbE"];
    expect(linksOf(`from,to,capacity\n${cells.map((cell) => `a,b,${cell}`).join("\n")}`)).toEqual(
      [1e10, 155e6, 2.5e9, 64e3, 8e6, 4e10].map((c) => `a>b ${c}`),
    );
    expect(linksOf("from,to,Capacity (Mbit/s)\na,b,155\na,b,1G")).toEqual(["a>b 155000000", "a>b 1000000000"]);
  });

  it("takes units from a row under the headings", () => {
    expect(linksOf("from,to,capacity\n,,[Gbit/s]\na,b,2.5")).toEqual(["a>b 2500000000"]);
  });

  it("takes both ways of writing an accent for one name, and refuses a mix of encodings", () => {
    expect(linksOf("from,to,capacity\n\u00e9,b,1\nb,e\u0301,1")).toEqual(["é>b 1", "b>é 1"]);
    const mixed = Buffer.concat([Buffer.from("from,to,capacity\né,b,1\n"), Buffer.from("b,é,1", "latin1")]);
    expect(() => linksOf(mixed)).toThrow("l.csv line 3: has bytes that fit neither");
  });

  it("is directed unless told otherwise", () => {
    expect(linksOf("from,to,capacity\na,b,2", { undirected: true })).toEqual(["a>b 2", "b>a 2"]);
    expect(linksOf("from,to,capacity,directed\na,b,2,no\nb,c,3,yes")).toEqual(["a>b 2", "b>a 2", "b>c 3"]);
  });

  it("settles a doubtful number by the others, or by the option", () => {
    expect(linksOf("from;to;capacity\na;b;1,250\nb;c;2,5")[0]).toBe("a>b 1.25");
    expect(linksOf("from;to;capacity\na;b;1.250", { decimal: "," })).toEqual(["a>b 1250"]);
  });

  it("keeps Windows-1252's own characters", () => {
    expect(linksOf(Buffer.from("from,to,capacity\n\x8akoda,\x80,1", "latin1"))).toEqual(["Škoda>€ 1"]);
  });

  it.each([
    [
      'from,to,capacity\n\na,b,"1,250"',
      'l.csv line 3: capacity "1,250" could be 1250 or 1.25. Write it without the comma',
    ],
    ["from;to;capacity\na;b;1.250", 'l.csv line 2: capacity "1.250" could be 1250 or 1.25.'],
    ["from,to,capacity\na,b,1,250", "l.csv line 2: has 4 cells under 3 headings."],
    [
      "from,to,capacity\na,b,10G\nb,c,100",
      'l.csv line 3: capacity "100" has no unit, but "10G" (l.csv line 2) has one.',
    ],
    ["from,to,capacity\na,b,fast", 'l.csv line 2: capacity "fast" is not a number.'],
    ["from,to,capacity\na,b,0x10", "is not a number"],
    ["from,to,capacity\na,b,1\nb", 'l.csv line 3: "to" is empty.'],
    ['from,to,capacity\na,"b,1\nb,c,2', "l.csv line 2: a quoted cell is not closed"],
    ["from,source,to,capacity\na,x,b,1", '"from" (column 1) and "source" (column 2) could mean the same.'],
    ["p,q,r\nb,c,2", 'none of "p", "q", "r" says where a row starts and ends'],
  ])("refuses %j", (text, message) => {
    expect(() => linksOf(text)).toThrow(message);
  });
});

describe("a table of demands", () => {
  it("takes weights, limits and alphas from their own columns, and keeps repeats", () => {
    expect(sessionsOf("id,origin,dest,weight,max rate,alpha\nv,a,c,2,,0.5\nw,A,c,,4,")).toEqual([
      { id: "v", source: "a", destination: "c", weight: 2, alpha: 0.5 },
      { id: "w", source: "a", destination: "c", maxRate: 4 },
    ]);
  });

  it.each([
    "Traffic\nfrom/to;c;b;a;Total\na;1,5;-;;1,5\nb;;;;0\nc;0;0;0;0\nTotal;1,5;0;0;1,5",
    "a,b,c\na,0,0,1.5\nb,0,0,0\nc,0,0,0",
    "C,B,A,,Remarks\n1.5,0,0,a,busy\n0,0,0,b,\n0,0,0,c,",
  ])("reads the matrix %j", (text) => {
    expect(sessionsOf(text)).toEqual([{ source: "a", destination: "c", maxRate: 1.5 }]);
  });

  it.each([
    ["from,to,demand\na,cc,1", 'd.csv line 2: the network has no node "cc".'],
    ["from,to,demand\na,c,-1", "d.csv line 2: demand -1 must be"],
    ["from,to,demand\na,c,", 'd.csv line 2: "demand" has no value.'],
    [",a,b,c\na,0,#REF!,2\nb,0,0,0\nc,0,0,0", 'd.csv line 2: demand "#REF!" is not a number.'],
    ["from,to,peak\na,c,5", 'column "peak" may hold the demands'],
    [",a,b,c\na,0,1,2\nb,0,0", "d.csv line 3: has 2 values for 3 columns."],
  ])("refuses %j", (text, message) => {
    expect(() => sessionsOf(text)).toThrow(message);
  });
});

describe("a solution as CSV", () => {
  it.each(["sessions", "links", "paths", "splits"])("runs no name of the %s table as a formula", async (table) => {
    const [a, b] = ['=HYPERLINK("x")\nmore', "@SUM(1,2)"];
    const solution = await solve({
      nodes: [{ id: a, label: "+1" }],
      links: [{ id: "-l", from: a, to: b, capacity: 2 }],
      sessions: [{ label: " =1", source: a, destination: b }],
    });
    const [headings, ...rows] = Papa.parse(writeCsv(solution, table).trimEnd()).data;
    expect(rows).toHaveLength(1);
    expect(rows[0]).toHaveLength(headings.length);
    expect(rows[0]).toEqual(expect.arrayContaining([`'${a}`, `'${b}`, "2"]));
    expect(rows[0].filter((cell) => /^\s*[=+\-@]/.test(cell))).toEqual([]);
  });

  it("gives split ratios that, followed hop by hop, make the solution's loads", async () => {
    const solution = await solve(generate("allpairs-30"));
    const splits = splitRatios(solution);
    const loads = solution.links.map(() => 0);
    let moving = new Map(solution.sessions.map(({ source, destination, rate }) => [`${source} ${destination}`, rate]));
    for (let hop = 0; hop < 500; hop++) {
      const moved = new Map();
      for (const { node, destination, link, next, share } of splits) {
        const rate = share * (moving.get(`${node} ${destination}`) ?? 0);
        loads[link] += rate;
        moved.set(`${next} ${destination}`, (moved.get(`${next} ${destination}`) ?? 0) + rate);
      }
      moving = moved;
    }
    expect(loads).toEqual(Array.from(solution.loads, (load) => expect.closeTo(load, 9)));
  });
});
