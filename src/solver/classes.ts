// Priorities: each class is solved in turn, on the capacity that those above it leave.
import { LOAD_ROUNDING } from "../../assembly/problem/rounding.js";
import type { Run } from "../kernel/slices.js";
import type { Settings } from "../methods/settings.js";
import { liveGraph } from "../problem/graph.js";
import { MODEL, type Model } from "../problem/model.js";
import { classesOf } from "../problem/rules.js";
import { ANSWER, type Answer, type AnswerShape } from "./answer.js";
import { pathsOf } from "./strip.js";

/** A link that has a price counts as full with this many times the tolerance left. An exact solve would have filled it. */
const PRICED_SLACK = 10;
/** A link with more than this share of its capacity left never counts as full. */
const MOST_SLACK = 1e-4;

export function* solveClasses(
  model: Model,
  settings: Settings,
  solve: (model: Model, settings: Settings, priority: number) => Run<Answer>,
): Run<Answer> {
  const priorities = model.shape.priority as Float64Array;
  const classes = classesOf(priorities);
  const { onIteration, tolerance } = settings;
  const answers: Answer[] = [];
  const own = MODEL.create(model.shape, model.bytes);
  for (const priority of classes) {
    own.maxRate.set(model.maxRate.map((limit, f) => (priorities[f] === priority ? limit : 0)));
    const isLast = answers.length === classes.length - 1;
    settings.log?.(`Priority ${priority}`);
    const ownSettings: Settings = {
      ...settings,
      ...(!isLast && { shortest: true, skipsPostsolve: false }),
      onIteration: onIteration && ((progress) => onIteration({ ...progress, priority })),
    };
    const answer = yield* solve(own, ownSettings, priority);
    answers.push(answer);
    for (const [l, load] of answer.load.entries()) {
      const left = own.capacity[l] - load;
      const share = Math.max(LOAD_ROUNDING, answer.price[l] > 0 ? Math.min(PRICED_SLACK * tolerance, MOST_SLACK) : 0);
      if (load > 0) own.capacity[l] = left > share * own.capacity[l] ? left : 0;
    }
  }
  return join(model, classes, answers);
}

/** The figures of the whole. Under `max-min` the value is that of the class whose level is lowest. */
function summarise(model: Model, classes: number[], answers: Answer[]): AnswerShape {
  const shapes = answers.map(({ shape }) => shape);
  const last = shapes[shapes.length - 1];
  const sum = (key: "value" | "bound" | "levels" | "unsettled"): number =>
    shapes.reduce((total, shape) => total + (shape[key] ?? 0), 0);
  const lowest = shapes.reduce((least, shape) =>
    shape.levels && (shape.value < least.value || !least.levels) ? shape : least,
  );
  const { unreachable } = liveGraph(model);
  const isUnreachable = new Set(unreachable);
  return {
    ...last,
    ...(last.objective
      ? { value: lowest.value, bound: lowest.bound, levels: sum("levels") }
      : { value: sum("value"), bound: sum("bound") }),
    status: shapes.findLast(({ status }) => status !== "optimal")?.status ?? "optimal",
    gap: Math.max(...shapes.map(({ gap }) => gap)),
    unsettled: sum("unsettled"),
    unreachable,
    turns: shapes.flatMap(({ turns = [] }) => turns),
    starved: shapes.flatMap((shape) => shape.unreachable.filter((f) => !isUnreachable.has(f))),
    classes: answers.map(({ shape: { value, bound, gap }, price }, k) => ({
      priority: classes[k],
      value,
      bound,
      gap,
      prices: [...price],
    })),
  };
}

function join(model: Model, classes: number[], answers: Answer[]): Answer {
  const routes = answers.map((answer) => pathsOf(model, answer));
  const count = (name: "pathRate" | "hop"): number => routes.reduce((sum, own) => sum + own[name].length, 0);
  const sizes = { paths: count("pathRate"), hops: count("hop"), bushes: 0, arcs: 0 };
  const whole = ANSWER.create({ ...summarise(model, classes, answers), ...sizes });
  let paths = 0;
  let hops = 0;
  let levels = 0;
  whole.linkLevel.fill(-1);
  for (const [k, answer] of answers.entries()) {
    const { pathRange, pathRate, firstHop, hop } = routes[k];
    const levelOf = (own: number): number => (own >= 0 ? levels + own : -1);
    for (const [f, priority] of (model.shape.priority as Float64Array).entries()) {
      if (priority !== classes[k]) continue;
      whole.rate[f] = answer.rate[f];
      whole.pathRange.set([paths + pathRange[2 * f], paths + pathRange[2 * f + 1]], 2 * f);
      whole.sessionLevel[f] = levelOf(answer.sessionLevel[f]);
    }
    for (const [l, load] of answer.load.entries()) {
      whole.load[l] = Math.min(model.capacity[l], whole.load[l] + load);
      whole.price[l] += answer.price[l];
      if (whole.linkLevel[l] < 0) whole.linkLevel[l] = levelOf(answer.linkLevel[l]);
    }
    whole.pathRate.set(pathRate, paths);
    whole.hop.set(hop, hops);
    for (let p = 1; p <= pathRate.length; p++) whole.firstHop[paths + p] = hops + firstHop[p];
    paths += pathRate.length;
    hops += hop.length;
    levels += answer.shape.levels ?? 0;
  }
  return whole;
}
