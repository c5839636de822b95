// The least utilisation of a series of matrices, beside HiGHS's simplex method with its basis kept.
import { createTracker } from "fairflow";
import { driftingDemands, type MatrixSeries, measuredGeant } from "../changes.js";
import { type Context, check, geometricMean, median, type Row, type Table, timed } from "../harness.js";
import { withWarmUtilisation } from "../highs.js";
import { asDemands, loadProblem } from "../problems.js";

const STEPS = 200;
const OPTIONS = { shortest: false };

function seriesOf({ networks }: Context): [string, MatrixSeries][] {
  const measured = measuredGeant(networks);
  const names = networks ? ["germany50", "janos-us", "ta2"] : ["allpairs-30", "mesh-100"];
  const drifts = names.flatMap((name): [string, MatrixSeries][] => {
    const problem = loadProblem({ name, networks });
    return problem ? [[`${name}, drifting`, driftingDemands(asDemands(problem), STEPS)]] : [];
  });
  return measured ? [["GEANT, measured", measured], ...drifts] : drifts;
}

/** Both contestants' milliseconds for each matrix. The first matrix is solved cold, and counts too. */
async function runBoth(name: string, { problem, matrices, published }: MatrixSeries): Promise<[number, number]> {
  const tracker = await createTracker(problem);
  const [ours, values] = timed(() =>
    matrices.map((maxRates) => {
      tracker.update({ maxRates });
      const { status, value } = tracker.solve(OPTIONS);
      return status === "optimal" ? value : Number.NaN;
    }),
  );
  const [theirs, optima] = withWarmUtilisation(problem, (solve) => timed(() => matrices.map(solve)));
  for (const truth of published ? [optima, published] : [optima])
    check(
      values.every((value, i) => Math.abs(value / truth[i] - 1) <= 1e-6),
      name,
    );
  return [ours / matrices.length, theirs / matrices.length];
}

export async function againstHighs(context: Context): Promise<Table> {
  const rows: Row[] = [];
  for (const [name, series] of seriesOf(context)) {
    const rounds: [number, number][] = [];
    for (let round = 0; round < (context.full ? 9 : 5); round++) rounds.push(await runBoth(name, series));
    const [ours, theirs] = [0, 1].map((i) => median(rounds.map((times) => times[i])));
    rows.push({
      Series: name,
      Matrices: series.matrices.length,
      ms: ours,
      "HiGHS ms": theirs,
      "× HiGHS": theirs / ours,
    });
  }
  const ratios = rows.map((row) => row["× HiGHS"] as number);
  const notes = [`Geometric mean ${geometricMean(ratios).toFixed(1)}, least ${Math.min(...ratios).toFixed(1)}.`];
  return { title: "Least utilisation over a series, for each matrix", rows, notes };
}
