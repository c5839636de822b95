import { readFileSync } from "node:fs";
import { sample } from "./environment.js";

/** One triangle with three demands, in every format. */
export const SAMPLES = [
  ["problem", "problem.json"],
  ["sndlib", "sndlib.txt"],
  ["sndlib-xml", "sndlib.xml"],
  ["graphml", "zoo.graphml", "demands.csv"],
  ["gml", "zoo.gml", "matrix.csv"],
  ["repetita", "repetita.graph", "repetita.demands"],
  ["tntp", "net.tntp", "trips.tntp"],
  ["node-link", "node-link.json"],
  ["csv", "links.csv", "demands.csv"],
  ["csv", "links.csv", "matrix.csv"],
];

export const textOf = (name) => readFileSync(sample(name), "utf8");
export const file = (name, content = textOf(name)) => ({ name, content });

const CITIES = ["Zürich", "Genève", "Lyon"];

/** A problem's figures by city, whatever ids its format gives the nodes. */
export function byCity({ nodes, links, sessions }) {
  const city = (id) => (nodes ? CITIES[nodes.findIndex((node) => node.id === id)] : id);
  return {
    links: links.map(({ from, to, capacity }) => `${city(from)} ${city(to)} ${capacity}`),
    sessions: sessions.map(({ source, destination, maxRate }) => `${city(source)} ${city(destination)} ${maxRate}`),
  };
}

export const TRIANGLE = {
  links: [
    "Zürich Genève 1250.5",
    "Genève Zürich 1250.5",
    "Genève Lyon 400",
    "Lyon Genève 400",
    "Zürich Lyon 2500",
    "Lyon Zürich 2500",
  ],
  sessions: ["Zürich Lyon 3000", "Genève Lyon 1200.25", "Lyon Zürich 50"],
};
