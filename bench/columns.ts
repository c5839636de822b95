import type { Columns, Problem, ProblemInput } from "fairflow";

/** The items' values by key. A column of numbers alone is a typed array. */
function columnsOf<Item extends object>(items: Item[]): Columns<Item> | Item[] {
  const keys = new Set(items.flatMap((item) => Object.keys(item))) as Set<keyof Item>;
  const columns = [...keys].map((key) => {
    const values: unknown[] = items.map((item) => item[key]);
    if (values.every((value) => value === ((value as number) | 0))) return [key, Int32Array.from(values)];
    return [key, values.every((value) => typeof value === "number") ? Float64Array.from(values) : values];
  });
  return items.length > 0 ? Object.fromEntries(columns) : items;
}

export const asColumns = (problem: Problem): ProblemInput => ({
  ...problem,
  links: columnsOf(problem.links),
  sessions: columnsOf(problem.sessions),
});
