// The file that configures `fairflow node`.
import { readFileSync } from "node:fs";
import { isIPv4 } from "node:net";
import { dirname, resolve } from "node:path";
import { IdMap, readFields, readName } from "../../agents/live/local.js";
import type { SessionOptions } from "../../agents/live/types.js";
import { FairflowError } from "../../errors.js";
import { expected, invalid, isId, isRecord, listAt } from "../../problem/checks.js";
import type { NodeId } from "../../problem/types.js";
import { messageOf, show } from "../../text.js";
import { fileError } from "../input.js";

export const LOOPBACK = "127.0.0.1";
/** A shorter shared key could be guessed from one captured message. */
const SHORTEST_KEY = 16;

export interface LinkConfig {
  neighbour: NodeId;
  capacity: number;
  /** Where the neighbour listens. Without it, this node waits for the neighbour to call. */
  url?: string;
}

export interface NodeConfig {
  id: NodeId;
  transit?: boolean;
  timeout?: number;
  host?: string;
  port?: number;
  key?: string;
  /** Paths of PEM files. */
  tls?: { certificate?: string; privateKey?: string; ca?: string };
  links?: LinkConfig[];
  sessions?: (SessionOptions & { id: NodeId })[];
}

export interface Listening {
  id: NodeId;
  host: string;
  port: number;
  key: string | undefined;
  tls: { cert?: Buffer; key?: Buffer; ca?: Buffer };
}

/** Throws the error again, with `place` before its own. */
export function rethrowWithin(place: string, error: unknown): never {
  throw error instanceof FairflowError
    ? new FairflowError("invalid-file", `${place}: ${error.place}`, error.reason)
    : error;
}

export function within<Result>(place: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    rethrowWithin(place, error);
  }
}

export function parseJson(place: string, text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    // The engine's message quotes the text, which may hold a key.
    const position = / at position \d+/.exec(messageOf(error))?.[0] ?? "";
    throw new FairflowError("invalid-file", place, `is not valid JSON${position}.`);
  }
}

const isLoopback = (host: string): boolean =>
  host === "localhost" || host === "::1" || (isIPv4(host) && host.startsWith("127."));

function readTls(value: unknown, configPath: string): Listening["tls"] {
  const fields = readFields("tls", value, ["certificate", "privateKey", "ca"]);
  const [cert, key, ca] = ["certificate", "privateKey", "ca"].map((name) => {
    const path = fields[name];
    if (path === undefined) return undefined;
    if (typeof path !== "string") expected(`tls.${name}`, "the path of a PEM file", path);
    try {
      return readFileSync(resolve(dirname(configPath), path));
    } catch (error) {
      throw fileError(path, error);
    }
  });
  if (!cert !== !key) invalid("tls", "needs both certificate and privateKey to listen on wss://, or neither.");
  return { cert, key, ca };
}

/** A later entry with the same name would replace the earlier one in silence. */
function refuseRepeats(place: string, list: unknown, key: string): void {
  const seen = new IdMap<number>();
  for (const [i, item] of listAt(place, list ?? []).entries()) {
    const name = isRecord(item) && item[key];
    if (!isId(name)) continue;
    if (seen.has(name))
      invalid(`${place}[${i}].${key}`, `${show(name)} is already that of ${place}[${seen.get(name)}].`);
    seen.set(name, i);
  }
}

/** Checks all but the links and the sessions, which are checked as changes are. */
export function readConfig(value: unknown, path: string): { config: NodeConfig; listening: Listening } {
  const keys = ["id", "transit", "timeout", "host", "port", "key", "tls", "links", "sessions"];
  const fields = readFields("configuration", value, keys);
  const { host = LOOPBACK, port = 0, key = process.env.FAIRFLOW_KEY || undefined, tls = {} } = fields;
  if (typeof host !== "string" || host === "") expected("host", "an address to listen on", host);
  if (!(typeof port === "number" && Number.isInteger(port) && port >= 0 && port < 2 ** 16))
    expected("port", "a whole number from 0 to 65535", port);
  if (key !== undefined && !(typeof key === "string" && key.length >= SHORTEST_KEY))
    invalid("key", `must be a string of at least ${SHORTEST_KEY} characters, the same at every node.`);
  if (key === undefined && !isLoopback(host))
    invalid("key", "is missing. A node that listens beyond loopback needs a shared key, here or in FAIRFLOW_KEY.");
  refuseRepeats("links", fields.links, "neighbour");
  refuseRepeats("sessions", fields.sessions, "id");
  const listening = { id: readName("id", fields.id), host, port, key, tls: readTls(tls, path) };
  return { config: fields as unknown as NodeConfig, listening };
}

export function readUrl(value: unknown): string | undefined {
  if (value === undefined) return undefined;
  const url = typeof value === "string" && URL.canParse(value) ? new URL(value) : undefined;
  if (!url || !/^wss?:$/.test(url.protocol) || url.hash || url.username || url.password)
    invalid("url", "must be ws://HOST:PORT or wss://HOST:PORT.");
  return url.href;
}
