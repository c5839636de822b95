// Each kernel against dense matrices built from the paper's definitions.
import { describe, expect, it } from "vitest";
import { seeded } from "../../../bench/families.js";
import { createKernels } from "../../../src/methods/paper/kernels.js";
import { apply, dot, expectClose, invert, multiply, transpose } from "../../support/dense.js";

/** A one-way ring with random chords, a parallel link, and a dead end that no session can use. */
function randomNetwork(random, sessions) {
  const ring = 4 + Math.floor(3 * random());
  const node = () => Math.floor(ring * random());
  const other = (a) => (a + 1 + Math.floor((ring - 1) * random())) % ring;
  const pairs = [...Array(ring).keys()].map((a) => [a, (a + 1) % ring]);
  for (let k = 0; k < 6; k++) pairs.push([k % ring, other(k % ring)]);
  pairs.push([0, 1], [1, 0], [node(), ring]);
  const source = Array.from({ length: sessions }, node);
  const [tail, head] = transpose(pairs);
  return {
    nodes: ring + 1,
    tail,
    head,
    capacity: pairs.map(() => 1 + 4 * random()),
    source,
    destination: source.map(other),
  };
}

/** Moves the kernels to a random point, and builds H, M and the gradient there. */
async function randomPoint(backend, sessions, seed) {
  const random = seeded(100 * sessions + seed);
  const network = randomNetwork(random, sessions);
  const k = await createKernels(network, { backend });
  const t = 1 + 5 * random();
  k.flow.set(k.flow.map((x) => x * (0.2 + 0.8 * random())));
  k.rate.set(k.rate.map(() => 0.1 + random()));
  k.sourcePull.set(k.rate.map((s) => (t + 1) / s));
  k.sourceInverse.set(k.rate.map((s) => s ** 2 / (t + 1)));
  k.invertLinks();

  const flows = [...k.flow.entries()]
    .filter(([, x]) => x > 0)
    .map(([at, x]) => ({ at, x, l: Math.floor(at / k.width), f: at % k.width }));
  const slack = network.capacity.map((c, l) => flows.reduce((left, flow) => left - (flow.l === l ? flow.x : 0), c));
  const unknowns = [...Array.from(k.rate, (s, f) => ({ s, f })), ...flows];
  const rows = [...new Set(flows.map(({ l, f }) => network.tail[l] * k.width + f))];
  const hessian = unknowns.map((a) =>
    unknowns.map((b) =>
      a.s ? Number(a === b) * ((t + 1) / a.s ** 2) : Number(a === b) / a.x ** 2 + Number(a.l === b.l) / slack[a.l] ** 2,
    ),
  );
  const gradient = unknowns.map((a) => (a.s ? -(t + 1) / a.s : 1 / slack[a.l] - 1 / a.x));
  const balance = rows.map((row) => {
    const [n, f] = [Math.floor(row / k.width), row % k.width];
    return unknowns.map(
      (a) =>
        Number(a.f === f) *
        (a.s ? Number(network.source[f] === n) : Number(network.head[a.l] === n) - Number(network.tail[a.l] === n)),
    );
  });
  const inverse = invert(hessian);
  const scaled = multiply(balance, inverse);
  const matrix = multiply(scaled, transpose(balance));
  const point = unknowns.map((a) => a.s ?? a.x);
  // The paper's right side, plus the imbalance that an infeasible start must repair.
  const right = balance.map((row, i) => dot(row, point) - dot(scaled[i], gradient));
  const w = rows.map(() => 4 * random() - 2);
  for (const [i, row] of rows.entries()) k.potential[row] = w[i];
  const pick = (array) => rows.map((row) => array[row]);
  const step = () => [...k.rateStep, ...flows.map(({ at }) => k.flowStep[at])];
  return { k, random, flows, slack, hessian, inverse, gradient, balance, matrix, right, point, w, pick, step };
}

const cases = ["wasm", "ts"].flatMap((backend) =>
  [1, 2, 3, 4, 5, 6, 8, 9, 12].flatMap((sessions) => [0, 1].map((seed) => [backend, sessions, seed])),
);

describe.each(cases)("%s, %i sessions, seed %i", (backend, sessions, seed) => {
  it("applies the closed-form link inverses", async () => {
    const { k, random, flows, inverse, step } = await randomPoint(backend, sessions, seed);
    const v = flows.map(() => random() - 0.5);
    for (const [i, { at }] of flows.entries()) k.flowStep[at] = v[i];
    k.applyLinkInverses();
    expectClose(step(), apply(inverse, [...Array(sessions).fill(0), ...v]));
  });

  it.each([
    [0.55, 0],
    [1, 0],
    [0.7, 0.9],
  ])("splits and sweeps at alpha %f, momentum %f", async (alpha, momentum) => {
    const { k, matrix, right, w, pick } = await randomPoint(backend, sessions, seed);
    const diagonal = matrix.map(
      (row, i) => row[i] + alpha * row.reduce((sum, value, j) => sum + (i === j ? 0 : Math.abs(value)), 0),
    );
    k.split(alpha);
    expectClose(
      pick(k.gain).map((gain, i) => gain * diagonal[i]),
      diagonal.map(() => 1),
    );
    expect(k.gain.filter((gain) => gain !== 0).length).toBe(diagonal.length);

    let [now, before] = [w, w];
    for (let sweep = 0; sweep < 7; sweep++) {
      const product = apply(matrix, now);
      [now, before] = [
        now.map((value, i) => value + (right[i] - product[i]) / diagonal[i] + momentum * (value - before[i])),
        now,
      ];
    }
    k.sweep(3, momentum);
    k.sweep(4, momentum);
    expectClose(pick(k.potential), now);
  });

  it("solves the dual system directly, and its full step balances the flows", async () => {
    const { k, matrix, right, balance, point, pick, step } = await randomPoint(backend, sessions, seed);
    k.split(0.55);
    k.solveDual();
    expectClose(pick(k.potential), apply(invert(matrix), right));
    k.direction();
    expectClose(
      apply(balance, step()),
      apply(balance, point).map((value) => -value),
    );
  });

  it("finds the direction, its limit, the decrement and the line search's sum, and steps", async () => {
    const { k, flows, slack, hessian, inverse, gradient, balance, point, w, step } = await randomPoint(
      backend,
      sessions,
      seed,
    );
    const descent = apply(transpose(balance), w).map((value, i) => -value - gradient[i]);
    const direction = apply(inverse, descent);
    const limit = k.direction();
    expectClose(step(), direction);
    expectClose([k.decrement()], [dot(direction, apply(hessian, direction))]);

    const changes = direction.slice(sessions);
    const growths = [
      ...flows.map(({ x }, i) => changes[i] / x),
      ...slack.map(
        (spare, l) =>
          -dot(
            changes,
            flows.map((flow) => Number(flow.l === l)),
          ) / spare,
      ),
    ];
    expectClose([limit], [-1 / Math.min(...growths)]);
    expectClose(
      [k.barrierGain(limit / 2)],
      [growths.reduce((sum, growth) => sum + Math.log1p((growth * limit) / 2), 0)],
    );
    k.advance(limit / 2);
    expectClose(
      [...k.rate, ...flows.map(({ at }) => k.flow[at])],
      point.map((value, i) => value + (direction[i] * limit) / 2),
    );
  });
});

describe("bad input", () => {
  const line = { nodes: 3, tail: [0, 1], head: [1, 2], capacity: [1, 1], source: [0], destination: [2] };

  it.each([
    [{ head: [1, 3] }, "head[1]: must be a node from 0 to 2, but is 3."],
    [{ capacity: [1, Number.NaN] }, "capacity[1]: must be a positive number"],
    [{ capacity: [1] }, "capacity: must be an array with one entry for each"],
    [{ source: [2], destination: [0] }, "destination[0]: cannot be reached from node 2."],
    [{ nodes: 1e9 }, "the limit is 20000000"],
  ])("refuses %j", async (change, message) => {
    await expect(createKernels({ ...line, ...change })).rejects.toThrow(message);
  });

  it("refuses a step past the boundary, and an alpha at which the splitting can diverge", async () => {
    const k = await createKernels(line);
    k.potential[0] = -100;
    expect(() => k.advance(k.direction())).toThrow(/^step: /);
    expect(() => k.split(0.5)).toThrow(/^alpha: /);
  });
});
