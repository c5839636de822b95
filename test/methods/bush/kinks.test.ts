// What keeps Newton's steps long where narrow detours go round a trunk.
import { expect, it } from "vitest";
import { runToEnd } from "../../../src/kernel/slices.js";
import { Schedule } from "../../../src/methods/bush/schedule.js";
import { startBushes } from "../../support/bushes.js";

/** A trunk from a to b, and a detour by c with a thousandth of its capacity. */
const problem = {
  links: [
    { from: "a", to: "b", capacity: 1000 },
    { from: "a", to: "c", capacity: 1 },
    { from: "c", to: "b", capacity: 1 },
  ],
  sessions: [
    { source: "a", destination: "b", weight: 1000 },
    { source: "c", destination: "b" },
  ],
};

/** The bush at prices that make the detour as dear as the trunk, centred on the trunk. */
async function atKink() {
  const started = await startBushes(problem);
  const { engine, network, loadsAt } = started;
  const inKernelOrder = (...values) => network.linkOrigin.map((l) => values[l]);
  const price = network.net.weight[0] / network.net.capacity[network.linkOrigin.indexOf(0)];
  loadsAt(inKernelOrder(price, price / 2, price / 2));
  runToEnd(engine.search());
  runToEnd(engine.recentre(new Schedule(1e-6)));
  return { ...started, price, inKernelOrder, detour: network.linkOrigin.indexOf(1) };
}

it("moves traffic to a narrow link in step with its capacity", async () => {
  const { network, loadsAt, price, inKernelOrder, detour } = await atKink();
  const load = loadsAt(inKernelOrder(price, 0.3 * price, 0.5 * price))[detour] / network.net.capacity[detour];
  expect(load).toBeGreaterThan(0.1);
  expect(load).toBeLessThan(5);
});

it("stiffens a link that a step has overloaded, and no other, and then forgets", async () => {
  const { network, engine, detour } = await atKink();
  const { bush } = engine;
  const { net, kernel } = network;
  bush.load.set(net.capacity.map((capacity) => 0.9 * capacity));
  bush.stability = engine.mu = 0;
  const curvatureAfter = (overload) => {
    engine.linearise();
    bush.dual[detour] *= 0.9;
    bush.load[detour] += overload;
    kernel.run.noteKinks(net.ref, bush.ref, 0);
    bush.dual.set(bush.basePrice);
    bush.load[detour] -= overload;
    engine.linearise();
    return [...bush.barrierCurvature];
  };
  const [plain, stiff, later] = [0, 10 * net.capacity[detour], 0].map(curvatureAfter);
  expect(stiff.map((curvature, l) => curvature > 10 * plain[l])).toEqual(plain.map((_, l) => l === detour));
  expect(later[detour]).toBeLessThan(0.8 * stiff[detour]);
});
