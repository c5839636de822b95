// A ring of any size, in each format.
import type { Format } from "fairflow/formats";

type Each = (write: (a: number, b: number) => string, separator?: string) => string;

export const RINGS: Record<Format, (each: Each, size: number) => string> = {
  problem: (each) => `{"links": [${each((a, b) => `{"from": ${a}, "to": ${b}, "capacity": 10}`, ",\n")}]}`,
  "node-link": (each) =>
    `{"directed": true, "nodes": [${each((a) => `{"id": ${a}}`, ",")}], "links": [${each((a, b) => `{"source": ${a}, "target": ${b}, "capacity": 10}`, ",\n")}]}`,
  sndlib: (each) =>
    `NODES (\n${each((a) => `${a} ( 1 2 )`)}\n)\nLINKS (\n${each((a, b) => `L${a} ( ${a} ${b} ) 10 0 0 0 ( )`)}\n)`,
  "sndlib-xml": (each) => {
    const link = (a: number, b: number): string =>
      `<link id="L${a}"><source>${a}</source><target>${b}</target><preInstalledModule><capacity>10</capacity></preInstalledModule></link>`;
    return `<network><nodes>${each((a) => `<node id="${a}"/>`)}</nodes><links>${each(link)}</links></network>`;
  },
  graphml: (each) => {
    const edges = each((a, b) => `<edge source="${a}" target="${b}"><data key="c">10</data></edge>`);
    return `<graphml><key id="c" attr.name="capacity"/><graph edgedefault="directed">${each((a) => `<node id="${a}"/>`)}${edges}</graph></graphml>`;
  },
  gml: (each) =>
    `graph [\n${each((a) => `node [ id ${a} label "n${a}" ]`)}\n${each((a, b) => `edge [ source ${a} target ${b} capacity 10 ]`)}\n]`,
  repetita: (each, size) =>
    `NODES ${size}\n${each((a) => `n${a} 0 0`)}\nEDGES ${size}\n${each((a, b) => `e${a} ${a - 1} ${b - 1} 1 10 1`)}`,
  tntp: (each, size) => `<NUMBER OF LINKS> ${size}\n<END OF METADATA>\n${each((a, b) => `${a} ${b} 10 1 1 ;`)}`,
  csv: (each) => `from,to,capacity\n${each((a, b) => `${a},${b},10`)}`,
};

/** The ring, and one demand on it. */
export function ringFile(format: Format, size: number): { name: string; content: Uint8Array }[] {
  const each: Each = (write, separator = "\n") =>
    Array.from({ length: size }, (_, i) => write(i + 1, ((i + 1) % size) + 1)).join(separator);
  const files = { ring: RINGS[format](each, size), demands: "source,destination,demand\n1,2,5" };
  return Object.entries(files).map(([name, text]) => ({ name, content: new TextEncoder().encode(text) }));
}
