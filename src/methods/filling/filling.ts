// Max-min fairness by progressive filling, where each session has one path.
import type { WasmKernels } from "../../../build/bindings.js";
import type { Run } from "../../kernel/slices.js";
import { type Ending, FINISHED, type MaxMinJob } from "../job.js";
import { FILLING } from "./layout.js";
import { numberLevels } from "./levels.js";

export function* fillProgressively({ network, prover, budget, incumbent }: MaxMinJob): Run<Ending> {
  const { kernel, net, units } = network;
  const run = kernel.run as WasmKernels;
  const { links, sessions } = net;
  const { levels } = incumbent;
  run.wantBelow(net.ref, Infinity);
  yield* prover.price(prover.found);
  const filling = kernel.store.create(FILLING, { links, sessions, hopCapacity: 1 + run.hopCount(prover.found.ref) });
  filling.capacity.set(net.capacity);
  filling.weight.set(net.weight);
  filling.maxRate.set(net.maxRate);
  run.attachRouting(filling.ref, prover.found.ref);
  run.fillLinks(filling.ref);
  run.proveLowest(filling.ref);
  budget.charge(filling.work);

  prover.found.rate.set(filling.rate);
  const routes = prover.copyFound();
  if (filling.lowestLink >= 0) routes.price[filling.lowestLink] = filling.lowestPrice;
  routes.objectiveValue = routes.objectiveBound = (filling.lowestLevel * units.rate) / units.utility;
  levels.count = numberLevels(filling, levels);
  levels.rates.set(filling.rate);
  incumbent.takeVertex({ routes, gap: 0 });
  return FINISHED;
}
