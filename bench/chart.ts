import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";

export const COLOURS = ["#0f766e", "#c2410c", "#4f46e5", "#a16207", "#64748b"];

/** Writes a plot as a stand-alone SVG, on white so that it reads on any page. */
export function writeChart(path: string, options: Plot.PlotOptions): void {
  const { document } = parseHTML("<html></html>");
  const svg = Plot.plot({
    width: 720,
    marginTop: 32,
    marginBottom: 44,
    ...options,
    document,
  });
  svg.setAttribute("style", "background: white; color: #1e293b; font-size: 12px");
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `${svg.outerHTML.replace(/(\.\d\d)\d+(?![^<]*<\/text)/g, "$1")}\n`);
}
