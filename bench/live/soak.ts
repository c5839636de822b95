// Random changes of every kind to a live network that loses messages, most of them before it has got over the last.
import { type NodeId, solve } from "fairflow";
import { type SimulatedNetwork, simulateNetwork } from "fairflow/agents";
import { generate, logUniform, seeded } from "../families.js";
import { check } from "../harness.js";
import { scenarioOf } from "./changes.js";
import { deliver, shortfall } from "./delivery.js";

const RECIPE = { nodes: 14, neighbours: 3, sessions: 16, capacities: [0.5, 50], weights: [0.3, 3] } as const;
const LOSS = 0.05;
/** The rounds between two changes. */
const PAUSE = [1, 300] as const;
/** After the last change the network has this long to settle. */
const MOST_ROUNDS = 50_000;

export interface SoakResult {
  network: SimulatedNetwork;
  /** Of what is delivered in the end, against the optimum. */
  shortfall: number;
}

/** `onChange` is called after each change and its rounds. */
export async function soak(seed: number, changes: number, onChange?: (done: number) => void): Promise<SoakResult> {
  const random = seeded(seed);
  const pick = <Item>(items: Item[]): Item => items[Math.floor(random() * items.length)];
  const problem = generate(RECIPE, seed);
  const { links, sessions } = problem;
  const ids = [...new Set(links.map(({ from }) => from))];
  const stopped = new Set<NodeId>();
  const network = await simulateNetwork(problem, { seed, loss: LOSS });

  const repair = (): void => {
    for (const link of links) link.capacity ||= logUniform(random, RECIPE.capacities);
  };
  const restart = (): void => {
    for (const id of stopped) network.start(id);
    stopped.clear();
  };
  const kinds = [
    () => Object.assign(pick(links), { capacity: logUniform(random, RECIPE.capacities) }),
    () => Object.assign(pick(links), { capacity: 0 }),
    () => Object.assign(pick(sessions), { weight: logUniform(random, [0.1, 10]) }),
    () => Object.assign(pick(sessions), { maxRate: pick([0, Infinity, Infinity, logUniform(random, [0.1, 10])]) }),
    function partition() {
      const side = new Set(ids.filter(() => random() < 0.3));
      for (const link of links) if (side.has(link.from) !== side.has(link.to)) link.capacity = 0;
    },
    repair,
    repair,
    function die() {
      const id = pick(ids);
      stopped.add(id);
      network.stop(id);
    },
    restart,
  ];
  for (let done = 1; done <= changes; done++) {
    // The last two changes leave sessions to serve.
    ([restart, repair][changes - done] ?? pick(kinds))();
    network.update(scenarioOf(problem));
    network.run(Math.round(logUniform(random, PAUSE)));
    const amounts = network.states.flatMap((state) => [
      state.gap,
      ...state.sessions.map(({ rate }) => rate),
      ...state.splits.map(({ share }) => share),
      ...state.links.map(({ price }) => price),
    ]);
    check(
      amounts.every((amount) => amount >= 0 && amount < Infinity),
      `a rate, share or price after change ${done} of seed ${seed}`,
    );
    onChange?.(done);
  }

  for (const end = network.rounds + MOST_ROUNDS; !network.settled && network.rounds < end; ) network.run(100);
  const best = (await solve(problem, { tolerance: 1e-8 })).rates;
  return { network, shortfall: shortfall(problem, best, deliver(problem, network.rates, network.splits).rates) };
}
