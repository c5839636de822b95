// A fresh process's milliseconds from the import to its first answer: `node first-answer.mjs ENTRY_URL PROBLEM.json`.
// It is plain JavaScript, since a TypeScript loader would slow the import.
import { readFileSync } from "node:fs";

const [entry, file] = process.argv.slice(2);
const problem = JSON.parse(readFileSync(file, "utf8"));
const began = performance.now();
const { createSolver } = await import(entry);
const imported = performance.now();
const solver = await createSolver();
const created = performance.now();
const { status } = solver.solve(problem);
const solved = performance.now();
console.log(
  JSON.stringify({ status, import: imported - began, createSolver: created - imported, solve: solved - created }),
);
