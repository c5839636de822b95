// Teal's two largest networks on one thread: the greatest throughput, and given paths.
import type { Context, Row, Table } from "../harness.js";
import { isAtHand } from "../huge.js";
import { SECOND_RELEASE } from "../release.js";
import { measureHuge } from "./threads.js";

const TOLERANCE = 1e-2;

async function throughput(networks?: string): Promise<Table> {
  const rows: Row[] = [];
  for (const total of [5e6, 1e7, 2e7]) {
    const problem = { name: "ASN2k", networks, total, tolerance: TOLERANCE };
    if (!isAtHand(problem)) continue;
    const logarithm = await measureHuge({ ...problem, commit: SECOND_RELEASE });
    const { seconds, peak } = await measureHuge({ ...problem, alpha: 0 });
    rows.push({
      "Total demand": total,
      Seconds: seconds,
      "Peak MB": peak,
      "Release's seconds for the logarithm": logarithm.seconds,
      Ratio: seconds / logarithm.seconds,
    });
  }
  return { title: `ASN2k's greatest throughput, to a gap of ${TOLERANCE}`, rows };
}

async function givenPaths(networks?: string): Promise<Table> {
  const rows: Row[] = [];
  for (const alpha of [1, 0]) {
    const problem = { name: "Kdl", networks, total: 1.8e6, alpha, paths: 4, tolerance: TOLERANCE };
    if (!isAtHand(problem)) continue;
    const before = await measureHuge({ ...problem, commit: SECOND_RELEASE });
    const now = await measureHuge(problem);
    rows.push({
      Alpha: alpha,
      Seconds: now.seconds,
      "Release's": before.seconds,
      "× release": before.seconds / now.seconds,
      "MB added": now.peak - now.before,
      "Release's MB": before.peak - before.before,
    });
  }
  return { title: `Kdl with up to four paths for each session, to a gap of ${TOLERANCE}`, rows };
}

export const teal = async ({ full, networks }: Context): Promise<Table[]> =>
  full ? [await throughput(networks), await givenPaths(networks)] : [];
