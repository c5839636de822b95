// Certified intervals for the optimal utility, from an independent implementation.
import { describe, expect, it } from "vitest";
import { loadProblem } from "../../bench/problems.js";
import { createSolver } from "../../src/index.js";
import { expectOptimal, expectSameOptimum } from "../support/audit.js";
import { networks } from "../support/environment.js";

const ROWS = [
  ["wireless-5", "weight", 14, 2, 5.849569403636464, 5.849569419312054],
  ["wireless-10", "weight", 40, 3, 9.317028507761975, 9.317028526468272],
  ["wireless-30", "weight", 148, 6, 15.648474509550063, 15.648474512122313],
  ["spread-40", "weight", 152, 40, 12353.72809707783, 12353.728098622309],
  ["mesh-100", "weight", 498, 30, 3.622184015694837, 3.622184190629979],
  ["mesh-300", "weight", 1462, 60, -8.249113164219422, -8.249113008456014],
  ["allpairs-30", "weight", 148, 870, -2660.05799528825, -2660.0579931733605],
  ["allpairs-50", "weight", 246, 2450, -9809.095643848274, -9809.095629691257],
  ["abilene", "cap", 30, 132, 892.2885603856953, 892.2885613815124],
  ["abilene", "weight", 30, 132, 22977257.67349484, 22977257.674960766],
  ["polska", "cap", 36, 66, 311.0526192741919, 311.0526193406464],
  ["polska", "weight", 36, 66, 47905.14464485983, 47905.1446647525],
  ["geant", "cap", 72, 462, 2946.866203028372, 2946.866203540989],
  ["geant", "weight", 72, 462, 27377963.66653264, 27377963.66718313],
  ["janos-us", "cap", 84, 650, 565.0031009105484, 565.0031021341354],
  ["janos-us", "weight", 84, 650, 149876.98871851398, 149876.9888333832],
  ["germany50", "cap", 176, 662, 353.796262127537, 353.79626265791586],
  ["germany50", "weight", 176, 662, 3499.5684509879, 3499.5684532161067],
  ["ta2", "cap", 216, 1869, 14806.589184451193, 14806.58918598668],
  ["ta2", "weight", 216, 1869, 412314872.14815146, 412314872.176504],
  ["Rediris", "cap", 64, 340, 3093.7084550041554, 3093.7084560703074],
  ["Rediris", "weight", 64, 340, 365872023.5967864, 365872023.65143126],
  ["SiouxFalls", "cap", 76, 528, 3054.489953554364, 3054.4899537758924],
  ["SiouxFalls", "weight", 76, 528, 2380332.1384254317, 2380332.1387279565],
  ["EMA", "cap", 258, 1113, 3204.369889374701, 3204.3698928432054],
  ["EMA", "weight", 258, 1113, 407172.1957589555, 407172.19594998576],
  ["friedrichshain-center", "cap", 523, 506, 1365.479446249755, 1365.4794470928523],
  ["friedrichshain-center", "weight", 523, 506, 56368.472791984714, 56368.472849142956],
  ["Anaheim", "cap", 914, 1406, 4031.608313570363, 4031.6083201087117],
  ["Anaheim", "weight", 914, 1406, 619036.6727445407, 619036.673410779],
  ["rf1755", "cap", 322, 7441, 60956.96488441699, 60956.96489333071],
  ["rf1755", "weight", 322, 7441, 1260624288.6840358, 1260624288.8186333],
  ["brain", "cap", 332, 14311, 114160.41975981173, 114160.41977472488],
  ["brain", "weight", 332, 14311, 238053312943.84967, 238053312991.9923],
  ["mesh-1000", "weight", 3784, 200, -396.56770622636225, -396.5677058876444],
  ["allpairs-100", "weight", 1194, 9900, -34651.835481662965, -34651.835476793996],
];

const solver = await createSolver();

/** The intervals are for the numbers as the files have them. These two state Mbit/s, and so are read in bit/s. */
const IN_MEGABITS = ["abilene", "geant"];
const inMegabits = (problem, demands) => {
  const key = demands === "cap" ? "maxRate" : "weight";
  return {
    ...problem,
    links: problem.links.map((link) => ({ ...link, capacity: link.capacity / 1e6 })),
    sessions: problem.sessions.map((session) => ({ ...session, [key]: session[key] / 1e6 })),
  };
};

describe.each(ROWS)("%s %s", (name, demands, links, sessions, utility, bound) => {
  const read = loadProblem({ name, networks, demands });
  const problem = read && IN_MEGABITS.includes(name) ? inMegabits(read, demands) : read;

  it.skipIf(!problem && !networks)("is optimal at 1e-8, inside the known interval", () => {
    expect([problem.links.length, problem.sessions.length]).toEqual([links, sessions]);
    const solution = solver.solve(problem, { tolerance: 1e-8 });
    expectOptimal(problem, solution, 1e-8);
    expectSameOptimum(solution, { utility, bound });
  });
});

const BACKBONES = ["polska", "abilene", "geant", "janos-us", "germany50", "nobel-us", "cost266", "SiouxFalls"];

it.skipIf(!networks).each(BACKBONES)("distributed-newton solves %s", (name) => {
  for (const demands of ["cap", "weight"]) {
    const problem = loadProblem({ name, networks, demands });
    const method = "distributed-newton";
    expectOptimal(problem, solver.solve(problem, { method, tolerance: 1e-6 }), 1e-6, demands);
    expectOptimal(problem, solver.solve(problem, { method, scheme: "barrier" }), 1e-2, demands);
  }
});
