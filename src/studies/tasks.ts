// The work that a thread does for a study: a chunk of items in, and one result or one fault for each out.
import { attempt, type Fault, isFault } from "../batch/messages.js";
import { solveModel } from "../batch/tasks.js";
import type { Kernel } from "../kernel/kernel.js";
import { runToEnd } from "../kernel/slices.js";
import type { Settings } from "../methods/settings.js";
import { Router } from "../planning/router.js";
import type { Routed, Trial } from "../planning/types.js";
import type { Model } from "../problem/model.js";
import type { Answer } from "../solver/answer.js";
import { type Change, type Intact, type Outcome, outcomeOf, solveChanged } from "./change.js";
import type { Series, SeriesItem, SeriesResult } from "./series.js";

export const STUDY_TASKS = {
  changes(kernel: Kernel, settings: Settings, changes: Change[], intact: Intact): (Outcome | Fault)[] {
    return changes.map((change) =>
      attempt(() => outcomeOf(runToEnd(solveChanged(kernel, settings, intact, change)), intact.offered)),
    );
  },

  trials(kernel: Kernel, _: Settings, trials: Trial[], intact: Intact): (Routed | Fault)[] {
    const router = new Router(kernel, intact);
    return trials.map((trial) => attempt(() => runToEnd(router.route(trial))));
  },

  /** The readers are loaded here, so that other work does not wait for them. */
  async series(
    kernel: Kernel,
    settings: Settings,
    items: SeriesItem[],
    series: Series,
  ): Promise<(SeriesResult | Fault)[]> {
    const { solveMatrix } = await import("./series.js");
    const solve = (model: Model): Answer => solveModel(kernel, model, settings);
    return items.map(({ matrix }) => (isFault(matrix) ? matrix : attempt(() => solveMatrix(matrix, series, solve))));
  },
};
