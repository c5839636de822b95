// A problem in a link's fragment, which browsers send to no server.
import type { Problem } from "fairflow";
import type { Unit } from "../../../src/analysis/words.js";

const MARK = "#problem=";
/** Characters that mail and chat programs can be trusted to pass on, about. */
const LONGEST = 100_000;

export async function linkTo(problem: Problem, unit: Unit): Promise<string> {
  const packed = new Blob([JSON.stringify({ problem, unit })]).stream().pipeThrough(new CompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  if (bytes.length > 0.75 * LONGEST)
    throw new Error("This problem is too large for a link. Download it, and send the file.");
  const text = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return new URL(MARK + text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", ""), location.href).href;
}

/** The problem in this page's address, as a file for the reader to check. */
export async function sharedFile(): Promise<{ file: File; unit: Unit } | undefined> {
  if (!location.hash.startsWith(MARK)) return undefined;
  try {
    const text = location.hash
      .slice(MARK.length, MARK.length + LONGEST + 4)
      .replaceAll("-", "+")
      .replaceAll("_", "/");
    const bytes = Uint8Array.from(atob(text), (c) => c.charCodeAt(0));
    const { problem, unit } = await new Response(
      new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")),
    ).json();
    return { file: new File([JSON.stringify(problem)], "the shared link"), unit: unit === "bit/s" ? unit : undefined };
  } catch {
    throw new Error("This link is damaged or cut short. Ask for it again, or for the problem's file.");
  }
}
