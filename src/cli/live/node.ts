// `fairflow node`: one live node as a process.
import { readFields, readName } from "../../agents/live/local.js";
import { DEFAULT_TIMEOUT, startNode } from "../../agents/live/start.js";
import type { LiveNode, SessionOptions } from "../../agents/live/types.js";
import { FairflowError } from "../../errors.js";
import { Source } from "../../formats/text/source.js";
import { invalid } from "../../problem/checks.js";
import type { NodeId } from "../../problem/types.js";
import { printable, show } from "../../text.js";
import { chunksOf, type Line, linesOf, nameOf, readWhole } from "../input.js";
import { jsonLine } from "../output.js";
import { EXIT, interruptible, note, tell } from "../terminal.js";
import { type Listening, type NodeConfig, parseJson, readConfig, readUrl, rethrowWithin, within } from "./config.js";
import { failureOf, News, parseLine, readChanges } from "./lines.js";
import { Sockets } from "./sockets.js";

/** One warning is not repeated within so many milliseconds. */
const WARNING_PERIOD = 5000;
/** At most so many different warnings are told in that time. */
const MOST_WARNINGS = 50;

function warner(id: NodeId): (warning: string) => void {
  const told = new Set<string>();
  setInterval(() => told.clear(), WARNING_PERIOD).unref();
  return (warning) => {
    if (told.has(warning) || told.size >= MOST_WARNINGS) return;
    told.add(warning);
    tell(`warning: node ${show(id)}: ${printable(warning)}\n`);
  };
}

/** The changes that a line can hold, by their keys. They are the node's own calls. */
function changesOf(node: LiveNode, sockets: Sockets): Record<string, (value: unknown) => void> {
  return {
    setLink(value) {
      const { neighbour, capacity, url } = readFields("link", value, ["neighbour", "capacity", "url"]);
      const id = readName("neighbour", neighbour);
      const address = readUrl(url);
      const isKnown = node.state.links.some((link) => String(link.neighbour) === String(id));
      try {
        node.setLink(id, { capacity: capacity as number, channel: sockets.channelTo(id, undefined) });
      } catch (error) {
        if (!isKnown) sockets.remove(id);
        throw error;
      }
      sockets.channelTo(id, address);
    },
    removeLink(id) {
      node.removeLink(id as NodeId);
      sockets.remove(id as NodeId);
    },
    setSession(value) {
      const { id, maxRate, ...session } = readFields("session", value, [
        "id",
        "destination",
        "weight",
        "alpha",
        "maxRate",
      ]);
      node.setSession(id as NodeId, { ...session, maxRate: maxRate ?? undefined } as SessionOptions);
    },
    removeSession: (id) => node.removeSession(id as NodeId),
  };
}

/** With the path `-`, the configuration is the first line of standard input. */
async function loadConfig(
  path: string,
  lines: AsyncIterator<Line>,
): Promise<{ config: NodeConfig; listening: Listening }> {
  let value: unknown;
  if (path !== "-") value = parseJson(printable(path), new Source(await readWhole(path)).text);
  else {
    const first = await lines.next();
    if (first.done)
      throw new FairflowError("invalid-file", nameOf(path), "is empty. Its first line is the configuration.");
    value = parseLine(first.value);
  }
  return within(printable(nameOf(path)), () => readConfig(value, path));
}

export async function nodeCommand([path]: string[]): Promise<number> {
  const lines = linesOf(chunksOf("-"));
  const { config, listening } = await loadConfig(path, lines);
  const { id, transit, timeout = DEFAULT_TIMEOUT } = config;
  const place = printable(nameOf(path));
  const news = new News();
  const warn = warner(id);
  const node = await startNode({ id, transit, timeout, onChange: () => news.announce(), onWarning: warn }).catch(
    (error) => rethrowWithin(place, error),
  );
  const sockets = new Sockets(listening, timeout, warn);
  const changes = changesOf(node, sockets);
  let applied = 0;
  const apply = (change: unknown): void => {
    const [entry, ...more] = Object.entries(readFields("change", change, Object.keys(changes)));
    if (!entry || more.length > 0) invalid("change", `must have one of the keys ${Object.keys(changes).join(", ")}.`);
    changes[entry[0]](entry[1]);
    applied++;
    news.announce();
  };
  try {
    for (const [i, session] of (config.sessions ?? []).entries())
      within(`${place}: sessions[${i}]`, () => changes.setSession(session));
    for (const [i, link] of (config.links ?? []).entries())
      within(`${place}: links[${i}]`, () => changes.setLink(link));
    const url = await sockets.listen().catch((error) => rethrowWithin(place, error));
    // Under `fairflow network` a node is quiet, and ends with its parent however that ends.
    if (process.send) process.on("disconnect", () => process.exit(EXIT.interrupted));
    else note(`node ${show(id)} listens at ${url}. Ctrl-C stops.`);
    if (process.send && !process.connected) return EXIT.interrupted;
    const latest = (): { text: string } => ({ text: jsonLine({ ...node.state, changes: applied }) });
    await interruptible((signal) => Promise.race([news.publish(latest, signal), failureOf(readChanges(lines, apply))]));
    return EXIT.optimal;
  } finally {
    node.close();
    sockets.close();
  }
}
