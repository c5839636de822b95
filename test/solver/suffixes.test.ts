import { expect, it } from "vitest";
import { generate } from "../../bench/families.js";
import { withFewPaths } from "../../bench/given-paths.js";
import { readProblem } from "../../src/problem/read.js";
import { findUp, linksOf } from "../../src/problem/suffixes.js";

const problem = withFewPaths(generate("allpairs-30", 3), 4);
const given = problem.sessions.flatMap(({ paths }) => paths);
const { model } = readProblem(problem);
const { allowed } = model.shape;

it("holds every given path, and each suffix once", () => {
  expect(Array.from(allowed.path, (path) => linksOf(allowed, path))).toEqual(given);
  const suffixes = new Set(given.flatMap((path) => path.map((_, k) => path.slice(k).join())));
  expect(allowed.link).toHaveLength(1 + suffixes.size);
});

it("finds the paths whose links are all up", () => {
  const capacity = model.capacity.map((own, l) => (l % 7 === 0 ? 0 : own));
  const isUp = findUp(allowed, capacity);
  const expected = given.map((path) => Number(path.every((l) => l % 7 !== 0)));
  expect(Array.from(allowed.path, (path) => isUp[path])).toEqual(expected);
});
