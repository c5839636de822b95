// Random changes to a tracker, and the same changes to a plain problem.
import { seeded } from "../../bench/families.js";
import { linearProblem, randomProblem } from "../../bench/random-problem.js";

/** Up to `most` simple paths of a session, by a depth-first search in a random order. They may cross links that are down. */
function somePaths({ nodes, links }, { source, destination }, most, random) {
  const paths = [];
  const seen = new Set([source]);
  const extend = (path, at) => {
    if (at === destination) return paths.push(path);
    if (path.length > 0 && nodes[at].transit === false) return;
    const onward = [...links.keys()].filter((l) => links[l].from === at).map((l) => [random(), l]);
    for (const [, l] of onward.sort(([a], [b]) => a - b)) {
      const { to } = links[l];
      if (seen.has(to) || paths.length >= most) continue;
      if (to !== destination) seen.add(to);
      extend([...path, l], to);
    }
  };
  extend([], source);
  return paths;
}

const SQUARE_ROOT = {
  value: (rate) => Math.sqrt(rate),
  derivative: (rate) => 0.5 / Math.sqrt(rate),
  secondDerivative: (rate) => -0.25 / rate ** 1.5,
};

/**
 * A seeded problem, and `change(tracker)`, which makes one valid change to both. The `rules` are `free`, `mixed` (given
 * paths, limits on cost, names and custom utilities), `fixed` (one path each) or `classes`.
 */
export function changingProblem(seed, objective, rules) {
  const random = seeded(seed + 5e6);
  const below = (count) => Math.floor(random() * count);
  const pick = (...choices) => choices[below(choices.length)];
  const hasDemands = objective.startsWith("least-");
  const tame = { capacityDecades: seed % 3, weightDecades: 1, alphas: [1, 2], nodes: 3 + (seed % 6) };
  const drawn = rules === "free" ? randomProblem(seed) : randomProblem(seed, tame);
  const base =
    objective === "utility"
      ? drawn
      : rules === "free"
        ? linearProblem(seed, objective)
        : { ...drawn, objective, sessions: drawn.sessions.map(({ alpha, ...own }) => own) };
  const capacities = base.links.map(({ capacity }) => capacity).filter((capacity) => capacity > 0);
  const someCapacity = () => pick(...capacities) ?? 1;
  const someLimit = () => pick(0, someCapacity() * pick(0.01, 0.1, 1), hasDemands ? 0.03 * someCapacity() : Infinity);

  function withRules({ alpha, ...session }) {
    const own = { ...session, ...(alpha !== undefined && { alpha }) };
    if (hasDemands) own.maxRate ??= someLimit();
    if (rules === "fixed") return { ...own, paths: somePaths(base, own, 1, random) };
    if (rules === "classes") return { ...own, priority: below(3) };
    if (rules === "free") return own;
    if (objective === "utility" && random() < 0.2) return { ...session, utility: SQUARE_ROOT };
    return {
      ...own,
      ...pick({}, { id: below(99) }, { maxCost: 1 + below(3) }, { paths: somePaths(base, own, 3, random) }),
    };
  }

  const isUsable = (session) => rules !== "fixed" || session.paths.length === 1;
  const problem = { ...base, sessions: base.sessions.map(withRules).filter(isUsable) };
  const vacant = [];
  const present = () => [...problem.sessions.keys()].filter((f) => !vacant.includes(f));
  const vary = (value) => value * pick(1, 0.9 + 0.2 * random(), 0.9 + 0.2 * random(), 0.2 + 3 * random());
  const setLink = (l, capacity) => problem.links.splice(l, 1, { ...problem.links[l], capacity });
  const setSession = (f, changes) => problem.sessions.splice(f, 1, { ...problem.sessions[f], ...changes });

  const CHANGES = {
    link(tracker, l = below(problem.links.length)) {
      if (problem.links.length === 0) return;
      setLink(l, pick(0, someCapacity(), vary(problem.links[l].capacity)));
      tracker.setLink(l, { capacity: problem.links[l].capacity });
    },
    session(tracker, f = pick(...present())) {
      if (f === undefined) return;
      const changes = pick({ weight: vary(problem.sessions[f].weight) }, { maxRate: someLimit() });
      setSession(f, changes);
      tracker.setSession(f, changes);
    },
    scenario(tracker) {
      const scenario = {
        ...(random() < 0.3 && { capacities: problem.links.map(({ capacity }) => vary(capacity)) }),
        ...(random() < 0.5 && { weights: Float64Array.from(problem.sessions, ({ weight }) => vary(weight)) }),
        ...(random() < 0.7 && {
          maxRates: problem.sessions.map(({ maxRate = Infinity }) => vary(maxRate) || someLimit()),
        }),
      };
      for (const [l, capacity] of scenario.capacities?.entries() ?? []) setLink(l, capacity);
      for (const [f, weight] of scenario.weights?.entries() ?? []) setSession(f, { weight });
      for (const f of scenario.maxRates ? present() : []) setSession(f, { maxRate: scenario.maxRates[f] });
      tracker.update(scenario);
    },
    add(tracker) {
      const source = below(base.nodes.length);
      const destination = (source + 1 + below(base.nodes.length - 1)) % base.nodes.length;
      const { weight = 1, alpha } = pick(...base.sessions) ?? {};
      const session = withRules({ source, destination, weight, alpha, maxRate: someLimit() });
      if (!isUsable(session)) return;
      const expected = vacant.pop() ?? problem.sessions.length;
      problem.sessions[expected] = session;
      const index = tracker.addSession(session);
      if (index !== expected) throw new Error(`the new session has index ${index}, not ${expected}`);
    },
    remove(tracker, f = pick(...present())) {
      if (f === undefined) return;
      vacant.push(f);
      setSession(f, { maxRate: 0 });
      tracker.removeSession(f);
    },
  };

  /** Calls that must throw. Where they can, they hold good values before the bad one. */
  const badChanges = () => [
    (tracker) => tracker.setLink(problem.links.length, { capacity: 1 }),
    (tracker) => tracker.setLink(0, { capacity: Number.NaN }),
    (tracker) => tracker.setSession(0, { weight: 7, maxRate: -1 }),
    (tracker) => tracker.setSession(vacant[0] ?? -1, { weight: 7 }),
    (tracker) => tracker.removeSession(vacant[0] ?? 0.5),
    (tracker) => tracker.update({ capacities: problem.links.map(() => 7), weights: [...problem.sessions.keys(), 0] }),
    (tracker) => tracker.addSession({ source: 0, destination: "nowhere", maxRate: 1 }),
    (tracker) => tracker.addSession({ source: 0, destination: 1, maxRate: 1, paths: [[-1]] }),
  ];

  return {
    problem,
    change: (tracker) => pick(...Object.values(CHANGES), CHANGES.scenario)(tracker),
    badChange: (tracker) => pick(...badChanges())(tracker),
    pick,
  };
}
