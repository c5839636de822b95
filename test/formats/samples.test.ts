import { describe, expect, it } from "vitest";
import { seeded } from "../../bench/families.js";
import { readNetwork } from "../../src/formats/index.js";
import { FairflowError } from "../../src/index.js";
import { readProblem } from "../../src/problem/read.js";
import { errorOf, seeds } from "../support/audit.js";
import { byCity, file, SAMPLES, TRIANGLE, textOf } from "../support/samples.js";

const SAVINGS = {
  "as it is": (text) => Buffer.from(text),
  "with a byte-order mark and CRLF": (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`),
  "with CR alone": (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "in UTF-16LE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "in UTF-16BE without a mark": (text) => Buffer.from(text, "utf16le").swap16(),
  "in Windows-1252": (text) => Buffer.from(text, "latin1"),
  "with blank lines round it": (text) => Buffer.from(`\n\n${text}\n \n`),
  "without its last newline": (text) => Buffer.from(text.trimEnd()),
};

describe.each(SAMPLES.map(([format, ...names]) => [format, names]))("%s %j", (format, names) => {
  it.each(Object.entries(SAVINGS))("is the triangle %s", (_, save) => {
    const result = readNetwork(names.map((name) => file("unnamed", save(textOf(name)))));
    expect([result.format, byCity(result.problem)]).toEqual([format, TRIANGLE]);
  });

  it("is the triangle with its files in the wrong order, or its format named", () => {
    expect(byCity(readNetwork(names.map((name) => file(name)).reverse()).problem)).toEqual(TRIANGLE);
    expect(
      byCity(
        readNetwork(
          names.map((name) => file(name)),
          { format },
        ).problem,
      ),
    ).toEqual(TRIANGLE);
  });

  it("gives a valid problem or a typed error, however it is cut or mutated", () => {
    const scraps = [...'()[]{}<>"\n;:,.-#~&\\/ 0e', "1e999", "-5", "__proto__", "\u001b", "99999999999", "null"];
    for (const seed of seeds(1500)) {
      const random = seeded(seed);
      const files = names.map((name) => file(name));
      const victim = files[seed % files.length];
      for (let edits = 1 + (seed % 3); edits > 0; edits--) {
        const [text, length] = [victim.content, Math.floor(12 * random() ** 2)];
        const at = Math.floor(random() * text.length);
        const insert = [scraps[Math.floor(random() * scraps.length)], "", text.slice(at, at + 60)][
          Math.floor(3 * random())
        ];
        victim.content = seed % 7 === 0 ? text.slice(0, at) : text.slice(0, at) + insert + text.slice(at + length);
      }
      let result;
      try {
        result = readNetwork(files);
      } catch (error) {
        expect(error, `seed ${seed}`).toBeInstanceOf(FairflowError);
        expect(error.message, `seed ${seed}`).toSatisfy(
          (message) => names.some((name) => message.startsWith(name)) && !/\p{Cc}/u.test(message),
        );
      }
      if (result) expect(() => readProblem(result.problem), `seed ${seed}`).not.toThrow();
    }
  });
});

describe("a file that is cut short", () => {
  // A list in CSV has no count and no end mark, so a cut between its rows cannot be seen.
  it.each(
    SAMPLES.filter(([format]) => format !== "csv").flatMap(([, ...names]) =>
      names.filter((name) => name !== "demands.csv").map((name) => [name, names]),
    ),
  )("%s never loses a line unnoticed", (cut, names) => {
    const lines = textOf(cut).trimEnd().split("\n");
    for (let kept = 1; kept < lines.length; kept++) {
      const files = names.map((name) => (name === cut ? file(name, lines.slice(0, kept).join("\n")) : file(name)));
      let problem;
      try {
        const read = readNetwork(files);
        // A matrix need not be square, so one that stops early can only be doubted.
        if (!read.warnings.some((warning) => warning.includes("cut short"))) problem = read.problem;
      } catch (error) {
        expect(error.code).toBe("invalid-file");
      }
      if (problem) expect(byCity(problem), `${kept} lines`).toEqual(TRIANGLE);
    }
  });
});

describe("the rules from a file to a problem", () => {
  const changed = (name, from, to) => file(name, textOf(name).replace(from, to));

  it("uses a demand as a limit, a weight or both", () => {
    const first = (demands) => readNetwork(file("sndlib.txt"), { demands }).problem.sessions[0];
    const ends = { id: "D1", source: "Zürich", destination: "Lyon" };
    expect(["cap", "weight", "both"].map(first)).toEqual([
      { ...ends, maxRate: 3000 },
      { ...ends, weight: 3000 },
      { ...ends, weight: 3000, maxRate: 3000 },
    ]);
  });

  it("counts what it leaves out or assumes", () => {
    const notes = [readNetwork(file("sndlib.txt")), readNetwork([file("repetita.graph"), file("repetita.demands")])]
      .flatMap((result) => result.notes)
      .join("\n");
    for (const part of [
      "largest module as the capacity of 1 link",
      "hop limit of 1 demand",
      "admissible paths of 1 demand",
      "3 undirected links",
      "1 zero demand",
      "1 demand from a node to itself",
    ]) {
      expect(notes).toContain(part);
    }
  });

  it.each(["zoo.graphml", "zoo.gml", "node-link.json", "repetita.graph"])(
    "keeps the names and coordinates of %s",
    (name) => {
      const { problem } = readNetwork(file(name), { allPairs: true });
      expect(problem.nodes.map(({ label, x, y }) => [label, x, y])).toEqual([
        ["Zürich", 8.5, 47.4],
        ["Genève", 6.1, 46.2],
        ["Lyon", 4.8, 45.8],
      ]);
      expect(problem.sessions).toHaveLength(6);
    },
  );

  it("keeps nodes with one label apart, and will not choose between them", () => {
    const twins = changed("zoo.gml", "Zürich", "Lyon");
    expect(readNetwork(twins, { allPairs: true }).problem.nodes).toHaveLength(3);
    expect(() => readNetwork([twins, file("d.csv", "from,to,demand\nGenève,Lyon,5")])).toThrow(
      'd.csv line 2: "Lyon" could be node 0 or 2.',
    );
  });

  it("closes the zones of a TNTP network below its first through node", () => {
    const { problem } = readNetwork([changed("net.tntp", "THRU NODE> 1", "THRU NODE> 3"), file("trips.tntp")]);
    expect(problem.nodes.map((node) => node.transit)).toEqual([false, false, undefined]);
  });

  it("never guesses a capacity", () => {
    const bare = changed("zoo.gml", "capacity 2.5e3", "");
    expect(() => readNetwork(bare, { allPairs: true })).toThrow(
      /^zoo.gml line 10: no capacity is given for 1 of 3 links.*--default-capacity C/,
    );
    expect(
      readNetwork(bare, { allPairs: true, defaultCapacity: 7 }).problem.links.map((link) => link.capacity),
    ).toEqual([1250.5, 1250.5, 400, 400, 7, 7]);
  });

  it.each([
    [[file("zoo.gml")], /^zoo.gml: has no demands.*DEMANDS.*--all-pairs/],
    [[file("trips.tntp")], /^trips.tntp: holds demands but no links/],
    [[file("zoo.gml"), file("links.csv")], /^links.csv: holds no demands/],
    [[changed("sndlib.txt", "2500.00", "-2500")], /^sndlib.txt line 14: capacity -2500 must be/],
    [
      [changed("sndlib.txt", "L3 ( Zürich", "L3 ( Zurich")],
      /^sndlib.txt line 14: node "Zurich" is not in the list.*Did you mean "Zürich"/,
    ],
    [[changed("repetita.graph", "EDGES 6", "EDGES 7")], /^repetita.graph line 7: EDGES announces 7 rows, but 6 follow/],
    [[changed("problem.json", "400", '"400"')], /^problem.json, links\[2\].capacity: must be/],
    [[changed("problem.json", "400}", "400,}")], /^problem.json line 5: /],
    [[file("page.html", "<!DOCTYPE html><html></html>")], /get the raw file/],
    [[file("book.xlsx", Buffer.from("PK\x03\x04"))], /is a damaged zip archive or workbook/],
    [[file("empty", " \n")], /^empty: is empty/],
  ])("says where and why it refuses %#", (files, message) => {
    expect(errorOf(() => readNetwork(files))).toMatchObject({
      code: "invalid-file",
      message: expect.stringMatching(message),
    });
  });

  it.each([
    ["graph [ ".repeat(1e5)],
    [`{"links": ${"[".repeat(1e5)}`],
    [`<graphml>${"<a>".repeat(1e5)}`],
    [`NODES ( )\nADMISSIBLE_PATHS ${"( ".repeat(1e5)}`],
    [new Uint8Array(2 ** 28 + 1)],
  ])("refuses what is past a limit %#", (content) => {
    expect(errorOf(() => readNetwork(file("deep", content)))).toMatchObject({
      code: "too-large",
      message: expect.stringContaining("limit of"),
    });
  });

  it("expands no entity of the file's own", () => {
    const content = textOf("zoo.graphml")
      .replace("<graphml", '<!DOCTYPE graphml [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]>\n<graphml')
      .replace("Lyon", "&b;");
    expect(() => readNetwork(file("x", content), { allPairs: true })).toThrow(/^x line 11: undefined entity/);
  });

  it.each(["links.csv", "sndlib.txt", "sndlib.xml", "zoo.gml", "problem.json"])(
    "takes __proto__ for a name in %s",
    (name) => {
      const { problem } = readNetwork(
        [name, "matrix.csv"].map((each) => file(each, textOf(each).replaceAll("Lyon", "__proto__"))),
      );
      expect(problem.sessions.map((session) => session.maxRate)).toEqual([3000, 1200.25, 50]);
    },
  );
});
