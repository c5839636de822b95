// The linear objectives beside HiGHS, on the public networks.
import { createSolver, type Problem } from "fairflow";
import { type Context, check, geometricMean, type Row, race, type Table } from "../harness.js";
import { fastest, leastUtilisation, maxMinRates } from "../highs.js";
import { describeBuilds } from "../native.js";
import { asDemands, loadProblem } from "../problems.js";

export const USUAL = [
  "polska",
  "nobel-us",
  "abilene",
  "geant",
  "janos-us",
  "cost266",
  "germany50",
  "SiouxFalls",
  "Rediris",
];
export const LARGE = ["ta2", "EMA", "friedrichshain-center", "Anaheim", "rf1755", "brain"];
export const MOST_FOR_MAX_MIN = 2000;

function tableOf(title: string, rows: Row[]): Table {
  const ratios = rows.map((row) => row["× HiGHS"]).filter((ratio) => typeof ratio === "number");
  const summary = `geometric mean ${geometricMean(ratios).toFixed(1)}, least ${Math.min(...ratios).toFixed(1)}`;
  return { title, rows, notes: [`On the ${ratios.length} that HiGHS solved: ${summary}.`, describeBuilds("highspy")] };
}

export async function objectives(context: Context): Promise<Table[]> {
  const { full, networks } = context;
  const solver = await createSolver();
  const seconds = full ? 30 : 10;
  const [utilisations, levels]: Row[][] = [[], []];
  for (const name of networks ? [...USUAL, ...(full ? LARGE : [])] : ["mesh-100", "allpairs-30"]) {
    const weighted = loadProblem({ name, networks });
    if (!weighted) continue;
    const { sessions } = weighted;
    const demands = asDemands(weighted);
    const peer = fastest((tuning) => leastUtilisation(demands, tuning), seconds);
    const { value } = solver.solve(demands);
    check(!peer || Math.abs((peer.value as number) / value - 1) < 1e-5, `${name}'s utilisation`);
    const [time, shortened] = race(context, [
      () => solver.solve(demands, { shortest: false }),
      () => solver.solve(demands),
    ]);
    const size = { Problem: name, Sessions: sessions.length };
    const beside = (milliseconds: number | undefined, own: number): Row => ({
      "HiGHS ms": milliseconds ?? "no answer",
      "× HiGHS": milliseconds && milliseconds / own,
    });
    utilisations.push({
      ...size,
      "fairflow ms": time,
      "With shortest": shortened,
      ...beside(peer?.milliseconds, time),
    });

    if (sessions.length > MOST_FOR_MAX_MIN) continue;
    const fair: Problem = { ...weighted, objective: "max-min" };
    const ours = solver.solve(fair);
    const theirs = maxMinRates(fair, { seconds, isNative: true });
    const isSame = theirs.value?.every((rate, f) => Math.abs(rate / ours.rates[f] - 1) < 1e-3);
    check(ours.status === "optimal", `${name}'s max-min ended as ${ours.status}`);
    const [own] = race(context, [() => solver.solve(fair)]);
    levels.push({
      ...size,
      Levels: ours.levels,
      "fairflow ms": own,
      ...beside(isSame ? theirs.milliseconds : undefined, own),
    });
  }
  return [
    tableOf("least-utilisation against HiGHS", utilisations),
    tableOf("max-min, with demands as weights, against HiGHS", levels),
  ];
}
