// Prints by how many MB each kind of tracker grows, from the first tenth of a million changes to the end.
import { createTracker } from "fairflow";
import { flowsOnFatTree } from "../../bench/changes.js";
import { seeded } from "../../bench/families.js";

const CHANGES = 1e6;

function megabytes() {
  // The second collection waits for the buffers that the first one found.
  gc();
  gc();
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 2 ** 20;
}

async function growthOf(objective, { isFixed = false, replaces = true, changesPerSolve }) {
  const random = seeded(0);
  const { links, newFlow } = flowsOnFatTree(4, random);
  const newSession = ({ paths, ...ends } = newFlow()) => ({
    ...ends,
    ...(isFixed && { paths }),
    maxRate: 0.1 + 2 * random(),
  });
  const tracker = await createTracker({ objective, links, sessions: Array.from({ length: 20 }, () => newSession()) });
  // A solution that is kept must not hold on to what came after it.
  const first = tracker.solve();
  let early = 0;
  for (let change = 1; change <= CHANGES; change++) {
    const f = Math.floor(20 * random());
    if (replaces && change % 4 === 0) {
      tracker.removeSession(f);
      tracker.addSession(newSession());
    } else if (change % 4 === 1) tracker.setLink(Math.floor(links.length * random()), { capacity: 5 + 10 * random() });
    else tracker.setSession(f, { maxRate: 2 * random() });
    if (change % changesPerSolve === 0 && tracker.solve().gap > 1e-6) throw new Error(`${objective} ended short.`);
    if (change === CHANGES / 10) early = megabytes();
  }
  const late = megabytes();
  return first.sessions.length === tracker.solve().sessions.length ? late - early : Number.NaN;
}

console.log(
  JSON.stringify({
    filling: await growthOf("max-min", { isFixed: true, changesPerSolve: 10 }),
    pool: await growthOf("least-utilisation", { replaces: false, changesPerSolve: 50 }),
    "least-cost": await growthOf("least-cost", { changesPerSolve: 500 }),
    "max-min": await growthOf("max-min", { changesPerSolve: 500 }),
    utility: await growthOf("utility", { changesPerSolve: 500 }),
  }),
);
