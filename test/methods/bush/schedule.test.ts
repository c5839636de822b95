import { expect, it } from "vitest";
import { Schedule } from "../../../src/methods/bush/schedule.js";

it.each([
  ["a round after five steps, once its error is under the gap", 0.09, 5],
  ["no round whose error is above the gap", 0.11, 200],
])("cuts short %s", (_, error, steps) => {
  const schedule = new Schedule(1e-6);
  for (const gap of [0.2, 0.1]) schedule.advance(gap, 0.01);
  schedule.beginSteps();
  while (schedule.wantsAnotherStep(error));
  expect(schedule.steps).toBe(steps);
});

it("asks for rougher directions after a round that was not easy", () => {
  const allowedAfter = (steps) => {
    const schedule = new Schedule(1e-6);
    schedule.steps = steps;
    schedule.beginSteps();
    return schedule.directionError(10) / 10;
  };
  expect([3, 4].map(allowedAfter)).toEqual([0.12, 0.25]);
});

it.each([
  ["a utility's target gap by stages", false, [0.3, 0.09, 0.027, 0.01, 0.007]],
  ["that of fixed demands at once", true, [0.01, 0.007, 0.005, 0.005]],
])("lowers %s", (_, hasDemands, aims) => {
  const schedule = new Schedule(0.01, hasDemands);
  for (const aim of aims) {
    schedule.advance(0.05, 0.001);
    expect(schedule.targetGap).toBeCloseTo(aim, 12);
  }
});

it("shrinks τ after an easy round only if detours hold the gap up", () => {
  const shrinks = (detour) => {
    const schedule = new Schedule(1e-6);
    const { tau } = schedule;
    schedule.advance(0.1, detour);
    return schedule.tau < tau;
  };
  expect([0.01, 0.05].map(shrinks)).toEqual([false, true]);
});
