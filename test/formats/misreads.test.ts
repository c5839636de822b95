// Files from NetworkX, spreadsheets and road models that invite a wrong reading.
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { readNetwork } from "../../src/formats/index.js";
import { errorOf } from "../support/audit.js";
import { npy, workbook } from "../support/containers.js";

const read = (contents, options) =>
  readNetwork(
    contents.map((content, i) => ({ name: `f${i}`, content })),
    options,
  );

function figures(contents, options) {
  const { nodes = [], links, sessions } = read(contents, options).problem;
  const name = (id) => nodes.find((node) => node.id === id)?.label ?? id;
  return [
    links.map(({ from, to, capacity }) => `${name(from)}>${name(to)} ${capacity}`).join(", "),
    sessions
      .map(({ source, destination, maxRate = "any" }) => `${name(source)}>${name(destination)} ${maxRate}`)
      .join(", "),
  ];
}

const PQ = "from,to,capacity\np,q,2G";
const LINE = "from,to,capacity\nA,B,9\nB,C,8\nC,D,7";
const gml = (labels, edges) =>
  `graph [ directed 1 ${labels.map((label, id) => `node [ id ${id} label "${label}" ]`).join(" ")} ${edges.map(([a, b, c]) => `edge [ source ${a} target ${b} capacity ${c} ]`).join(" ")} ]`;
const nodeLink = (ids, links, more = "") =>
  `{"directed": true, "nodes": [${ids.map((id) => `{"id": ${id}}`)}], "links": [${links}]${more}}`;
const tntp = (headings, ...rows) =>
  `<NUMBER OF NODES> 2\n<NUMBER OF LINKS> ${rows.length}\n<END OF METADATA>\n~ ${headings} ;\n${rows.map((row) => `${row} ;`).join("\n")}`;
const trips = (text) => `<NUMBER OF ZONES> 3\n<END OF METADATA>\n${text}`;
const SNDLIB =
  "?SNDlib native format\nMETA (\n unit = GBITPERSEC\n)\nNODES (\n p ( 0 0 )\n q ( 1 1 )\n)\nLINKS (\n)\nDEMANDS (\n d ( p q ) 1 3 UNLIMITED\n)";
const SQUARE = [0, 1, 2, 3, 4, 0, 5, 6, 7, 8, 0, 9, 10, 11, 12, 0];
const TWELVE = "A>B 1, A>C 2, A>D 3, B>A 4, B>C 5, B>D 6, C>A 7, C>B 8, C>D 9, D>A 10, D>B 11, D>C 12";
const grid = (separator, write = String) =>
  [0, 4, 8, 12]
    .map((i) =>
      SQUARE.slice(i, i + 4)
        .map(write)
        .join(separator),
    )
    .join("\n");

describe("demands", () => {
  it.each([
    [
      "by label, where ids would fit some",
      [gml([1, 2, 3], [[0, 1, 5]]), "from,to,demand\n1,2,4\n2,3,6"],
      "1>2 4, 2>3 6",
    ],
    ["with SNDlib's unit", [PQ, SNDLIB], "p>q 3000000000"],
    ["with a unit in the title", [PQ, "Busy hour [kbit/s]\n,p,q\np,,7\nq,,"], "p>q 7000"],
    ["with a unit in the corner", [PQ, "Mbps,p,q\np,0,7\nq,0,0"], "p>q 7000000"],
    ["in tonnes", ["from,to,capacity\np,q,9", "from,to,demand [t]\np,q,6"], "p>q 6"],
    ["under O, D and a measure", ["from,to,capacity\np,q,9", "o,d,tonnes\np,q,6"], "p>q 6"],
    ["of nodes written as floats", ["from,to,capacity\n7.0,8,9\n8.0,9,1", "from,to,demand\n7,9.0,6"], "7>9 6"],
    ["as a matrix without names", [LINE, grid(",")], TWELVE],
    ["as numpy.savetxt writes them", [LINE, grid(" ", (value) => value.toExponential(18))], TWELVE],
    ["with a comma after each row", [LINE, `${grid(",").replaceAll("\n", ",\n")},`], TWELVE],
    ["flattened on one line", [LINE, SQUARE.join(" ")], TWELVE],
    ["as .npy", [LINE, npy([4, 4], SQUARE, { type: "<i4" })], TWELVE],
    [
      "as .npy by columns",
      [
        LINE,
        npy(
          [4, 4],
          SQUARE.map((_, i) => SQUARE[4 * (i % 4) + (i >> 2)]),
          { isFortran: true },
        ),
      ],
      TWELVE,
    ],
    [
      "of nodes named like headings",
      ["from,to,capacity\nNode A,Node B,1", ",Node A,Node B\nNode A,0,2\nNode B,3,0"],
      "Node A>Node B 2, Node B>Node A 3",
    ],
    [
      "of nodes A and B, with a unit",
      [LINE, "Gbps,A,B,C\nA,0,2,0\nB,0,0,3\nC,0,0,0"],
      "A>B 2000000000, B>C 3000000000",
    ],
    ["in a matrix that is not square", [LINE, ",B,D\nA,1,2\nC,3,4"], "A>B 1, A>D 2, C>B 3, C>D 4"],
    [
      "between sparse TNTP ids",
      [tntp("init_node term_node capacity", "70 2146237932 5"), trips("Origin 70\n 2146237932 : 4;")],
      "70>2146237932 4",
    ],
    [
      "in trips without semicolons",
      [tntp("init_node term_node capacity", "1 2 5"), trips("Origin 1\n 1 : 0 2 : 6\nOrigin 2\n 1 : 7")],
      "1>2 6, 2>1 7",
    ],
    [
      "beside node-link JSON's links",
      [
        nodeLink(
          ['"p"', '"q"'],
          '{"source": "p", "target": "q", "capacity": 1}',
          ', "demands": [{"source": "q", "target": "p", "demand": 2}]',
        ),
      ],
      "q>p 2",
    ],
  ])("are read %s", (_, contents, sessions) => {
    expect(figures(contents)[1]).toBe(sessions);
  });

  it("are refused where ids and labels both fit and disagree, until a way is named", () => {
    const contents = [gml([1, 0], [[0, 1, 5]]), "from,to,demand\n0,1,4"];
    expect(() => read(contents)).toThrow("--names");
    expect(["id", "label"].map((names) => figures(contents, { names })[1])).toEqual(["1>0 4", "0>1 4"]);
  });
});

describe("links", () => {
  const at = (from, to, more = "") => `{"source": ${from}, "target": ${to}, "capacity": 6${more}}`;
  it.each([
    ["with a column of units", "from,to,capacity,units\np,q,3,Gbit/s\nq,r,5,kbps", "p>q 3000000000, q>r 5000"],
    ["by capacity, not speed", "from,to,speed_kmh,Capacity (veh/h)\np,q,80,2000", "p>q 2000"],
    [
      "with a capacity each way",
      "a_node,b_node,direction,speed,capacity_ab,capacity_ba\n5,6,0,30,700,600",
      "5>6 700, 6>5 600",
    ],
    [
      "with GMNS's lanes",
      "link_id,from_node_id,to_node_id,directed,capacity,lanes\n9,5,6,false,900,2",
      "5>6 1800, 6>5 1800",
    ],
    ["with a blank direction", "link_id,from_node_id,to_node_id,directed,capacity\n9,5,6,,900", "5>6 900"],
    ["by position, as NetworkX 1 has them", nodeLink([1, 2, 0], at(0, 1), ', "graph": []'), "1>2 6"],
    ["by position among names", nodeLink(['"p"', '"q"'], at(1, 0)), "q>p 6"],
    ["beside Python's NaN", nodeLink(['"p"', '"q"'], at('"p"', '"q"', ', "jitter": NaN')), "p>q 6"],
    [
      "under a TNTP heading in another order",
      tntp("init_node term_node length free_flow_time capacity", "1 2 3 4 5"),
      "1>2 5",
    ],
    ["parted by spaces", "src   dst  capacity\np q\t4", "p>q 4"],
    ["without headings", "p q 4\nq r 5", "p>q 4, q>r 5"],
    ["with Python's dictionaries", "p q {'weight': 2, 'capacity': 4}", "p>q 4"],
    ["between an A end and a Z end", "A end,Z end,BW\np,q,40G", "p>q 40000000000"],
    ["inside gzip", gzipSync(gml(["p", "q"], [[0, 1, 3]])), "p>q 3"],
  ])("are read %s", (_, content, links) => {
    expect(figures([content], { allPairs: true })[0]).toBe(links);
  });

  it("take igraph's NaN for no capacity", () => {
    expect(
      figures(
        [
          gml(
            ["p", "q"],
            [
              [0, 1, "NaN"],
              [1, 0, 2],
            ],
          ),
        ],
        { allPairs: true, defaultCapacity: 7 },
      )[0],
    ).toBe("p>q 7, q>p 2");
  });

  it("keep an id, a cost and risks, and say where the cost is from", () => {
    const { problem, notes } = read(["Circuit ID,from,to,capacity,Delay (ms),SRLG\nX-4,p,q,1,2.5,duct; bridge"], {
      allPairs: true,
    });
    expect(problem.links).toEqual([
      { id: "X-4", from: "p", to: "q", capacity: 1, cost: 2.5, risks: ["duct", "bridge"] },
    ]);
    expect(notes).toContain('f0: took each link\'s cost from "Delay (ms)".');
  });

  it("read costs by the table's decimal mark", () => {
    const { links } = read(["from;to;capacity;metric\np;q;2,5;2.000\nq;p;1;1 500"], { allPairs: true }).problem;
    expect(links.map(({ cost }) => cost)).toEqual([2000, 1500]);
  });

  it("are refused where two headings fit equally, until one is named", () => {
    const contents = ["from,to,capacity 2024,capacity 2025\np,q,1,2"];
    expect(() => read(contents, { allPairs: true })).toThrow("--column");
    expect(figures(contents, { allPairs: true, column: { capacity: "capacity 2025" } })[0]).toBe("p>q 2");
  });
});

it("reads a workbook's sheets in any order, and passes over others", () => {
  const book = workbook({
    Notes: [["Made for the review"]],
    "Traffic (Mbps)": [
      ["", "p", "q"],
      ["p", "", 1.125],
      ["q", 2, ""],
    ],
    Links: [
      ["From", "To", "Capacity (Gbps)"],
      ["p", "q", 10],
    ],
  });
  expect(figures([book])).toEqual(["p>q 10000000000", "p>q 1125000, q>p 2000000"]);
});

it("places GMNS zones by the table of nodes", () => {
  const links = "link_id,from_node_id,to_node_id,directed,capacity\n1,1,2,true,5\n2,2,3,true,5";
  const nodes = "node_id,x_coord,y_coord,zone_id\n1,0,0,2\n2,1,0,\n3,2,0,1";
  expect(figures([links, "o_zone_id,d_zone_id,volume\n2,1,4", nodes])[1]).toBe("1>3 4");
});

it.each([
  [[PQ, "from,to,demand\np,q,300"], {}, /2,000,000,000 bit\/s.*typically 300/],
  [["from,to,capacity\np,q,1\nq,p,1"], { undirected: true, allPairs: true }, /both/],
])("warns last of what may mean a wrong answer %#", (contents, options, warning) => {
  const { notes, warnings } = read(contents, options);
  expect([warnings, notes.at(-1)]).toEqual([[expect.stringMatching(warning)], warnings[0]]);
});

it("gives no hint of --undirected for a table that lists both ways", () => {
  expect(read(["from,to,capacity\np,q,1\nq,p,1"], { allPairs: true }).notes.join()).not.toContain("--undirected");
});

it.each([
  ["INTERFACES_TABLE\nnode_object_name,remote_node_object_name,name,cost,capacity\np,q,i,1,9", /pyNTM.*CSV/],
  [
    '<network><nodes><node id="1"/></nodes><links><link id="1" from="1" to="1" capacity="5"/></links></network>',
    /MATSim.*CSV/,
  ],
  ["digraph net {\n p -> q\n}", /Graphviz.*GML/],
  [Buffer.from("\x80\x05\x95rest", "latin1"), /pickle.*never loaded/],
  [npy([1], [0], { type: "|O" }), /pickled.*never loaded/],
  ["from,to,girth\np,q,4", /"girth".*--column capacity=/],
  [gml(["p", "q"], [[0, 1, "INF"]]), /has no limit. Write a number/],
  [gzipSync("from,to,capacity\np,q,4").subarray(0, 25), /damaged gzip/],
])("names the true cause of a refusal %#", (content, cause) => {
  expect(errorOf(() => read([content], { allPairs: true }))).toMatchObject({
    code: "invalid-file",
    message: expect.stringMatching(cause),
  });
});

it("holds the unpacked bytes to the limit on size", () => {
  const member = gzipSync(Buffer.alloc(2 ** 24, " "));
  expect(errorOf(() => read([Buffer.concat(Array(17).fill(member))])).code).toBe("too-large");
});
