// Large problems, and how time and memory grow.
import { readNetwork } from "fairflow/formats";
import { FAMILIES } from "../families.js";
import { type Context, check, inChild, type Row, race, type Table } from "../harness.js";
import { type ProblemName, publicFiles } from "../problems.js";

export async function scale(context: Context): Promise<Table[]> {
  const { full, networks } = context;
  const files = full ? publicFiles({ name: "ChicagoSketch", networks }) : undefined;
  const counts = full ? [1000, 10_000, 100_000] : [1000, 10_000];
  const problems: ProblemName[] = [
    { name: "mesh-1000" },
    { name: "allpairs-100" },
    ...counts.map((sessions) => ({ name: "mesh-100's network", recipe: { ...FAMILIES["mesh-100"], sessions } })),
    ...(files ? (["cap", "weight"] as const).map((demands) => ({ name: "ChicagoSketch", networks, demands })) : []),
  ];
  const rows: Row[] = [];
  for (const named of problems) {
    const result = await inChild("solve", named);
    check(result !== undefined, `${named.name} did not end`);
    const { sessions, iterations, milliseconds, added, peak } = result;
    const name = named.demands ? `${named.name}, ${named.demands}` : named.name;
    rows.push({
      Problem: name,
      Sessions: sessions,
      Iterations: iterations,
      Seconds: milliseconds / 1000,
      "MB added": added,
      "Peak MB": peak,
    });
  }
  const notes = files && [
    `Reading ChicagoSketch's files takes ${race(context, [() => readNetwork(files)])[0].toFixed(0)} ms.`,
  ];
  return [{ title: "One solve in a fresh process, default tolerance", rows, notes }];
}
