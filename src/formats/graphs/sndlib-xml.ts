import type { Source } from "../text/source.js";
import { child, readXml, type XmlElement } from "../text/xml.js";
import type { Draft } from "../types.js";
import { ADMISSIBLE, applyUnit, HOP_LIMITS, settleDirection, sndlibCapacity } from "./sndlib.js";

export function readSndlibXml(source: Source): Draft {
  const nodes: Draft["nodes"] = [];
  const links: Draft["links"] = [];
  const demands: Draft["demands"] = [];
  const text = (element: XmlElement, name: string): string =>
    child(element, name)?.text || source.fail(element.line, `<${element.name}> has no <${name}>. Add one.`);
  const number = (element: XmlElement, name: string): number =>
    source.number(text(element, name), child(element, name)?.line ?? element.line, name);

  const node = (element: XmlElement): void => {
    const id = element.attributes.id ?? source.fail(element.line, "<node> has no id. Add one.");
    const at = child(element, "coordinates");
    nodes.push({ id, where: element.line, ...(at && { x: number(at, "x"), y: number(at, "y") }) });
  };
  const link = (element: XmlElement): void => {
    const installed = child(element, "preInstalledModule");
    const modules = (child(element, "additionalModules")?.children ?? []).map((module) => number(module, "capacity"));
    const capacity = sndlibCapacity(source, installed ? number(installed, "capacity") : 0, modules);
    const [from, to] = [text(element, "source"), text(element, "target")];
    links.push({ id: element.attributes.id, from, to, ...capacity, directed: false, where: element.line });
  };
  const demand = (element: XmlElement): void => {
    const value = (child(element, "routingUnit") ? number(element, "routingUnit") : 1) * number(element, "demandValue");
    if (child(element, "maxPathLength")) source.tally(HOP_LIMITS, "demand");
    if (child(element, "admissiblePaths")) source.tally(ADMISSIBLE, "demand");
    const ends = { source: text(element, "source"), destination: text(element, "target") };
    demands.push({ id: element.attributes.id, ...ends, value, where: element.line });
  };
  let unit: string | undefined;
  const meta = (element: XmlElement): void => {
    unit = child(element, "unit")?.text;
  };
  readXml(source, { node, link, demand, meta });
  settleDirection(source, links);
  return applyUnit(source, links.length > 0 ? { nodes, links, demands } : { demands }, unit);
}
