import * as check from "./checks.js";
import { MODEL, type Model } from "./model.js";

const FIELDS = {
  capacities: { array: "capacity", each: "link", test: check.isCapacity, rule: check.CAPACITY },
  weights: { array: "weight", each: "session", test: check.isWeight, rule: check.WEIGHT },
  maxRates: { array: "maxRate", each: "session", test: check.isMaxRate, rule: check.MAX_RATE },
} as const;

/** A copy of the model with the scenario's values, validated. */
export function applyScenario(base: Model, scenario: unknown): Model {
  if (!check.isRecord(scenario)) check.expected("scenario", "an object of arrays", scenario);
  const model = MODEL.create(base.shape, base.bytes);
  for (const key in scenario) {
    if (!Object.hasOwn(FIELDS, key)) check.unknownKey("scenario", key, Object.keys(FIELDS));
    const { array, each, test, rule } = FIELDS[key as keyof typeof FIELDS];
    const values = scenario[key] as ArrayLike<unknown> | undefined;
    if (values === undefined) continue;
    const target = model[array];
    if (typeof values?.length !== "number") check.expected(key, `an array with a number for each ${each}`, values);
    if (values.length !== target.length) {
      check.invalid(key, `has ${values.length} values, but needs ${target.length}: one for each ${each}.`);
    }
    for (let i = 0; i < target.length; i++) {
      const value = values[i];
      target[i] = test(value) ? value : check.expected(`${key}[${i}]`, rule, value);
    }
  }
  return model;
}
