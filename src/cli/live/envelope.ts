// A message between two node processes, as the text of one WebSocket message:
//
//   SIGNATURE {"from":…,"to":…,"message":…}
//
// The signature is the HMAC-SHA256 of the JSON under the shared key, so the key itself never travels. With no key it is "-".
import { createHmac, timingSafeEqual } from "node:crypto";
import { isName } from "../../agents/live/local.js";
import { isRecord } from "../../problem/checks.js";
import type { NodeId } from "../../problem/types.js";

export interface Envelope {
  from: NodeId;
  to: NodeId;
  message: unknown;
}

const sign = (json: string | Buffer, key: string | undefined): string =>
  key === undefined ? "-" : createHmac("sha256", key).update(json).digest("base64");

export function seal(envelope: Envelope, key: string | undefined): string {
  const json = JSON.stringify(envelope);
  return `${sign(json, key)} ${json}`;
}

/** The envelope, or why it is dropped. */
export function unseal(data: Buffer, key: string | undefined): Envelope | string {
  const space = data.indexOf(" ");
  const json = data.subarray(space + 1);
  const signature = Buffer.from(sign(json, key));
  if (!(space === signature.length && timingSafeEqual(signature, data.subarray(0, space))))
    return key === undefined ? "it is malformed, or signed with a key that this node lacks" : "it lacks the shared key";
  let envelope: unknown;
  try {
    envelope = JSON.parse(json.toString());
  } catch {
    return "it is not JSON";
  }
  if (!(isRecord(envelope) && isName(envelope.from) && isName(envelope.to))) return "it names no sender or no receiver";
  return { from: envelope.from, to: envelope.to, message: envelope.message };
}
