// Races whole processes. A shared machine's speed drifts within seconds, so they take turns and are stopped in between.
import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { check } from "./harness.js";

export interface Runner {
  /** The clock starts once this is done. */
  start(): ChildProcess | Promise<ChildProcess>;
  /** Its turns are shorter by this factor, so that all end at about the same time. */
  threads: number;
}

/** Milliseconds. Windows cannot stop a process, so there a turn lasts to the end. */
const TURN = process.platform === "win32" ? 2 ** 30 : 1000;

/** Yields the milliseconds of each turn. */
async function* turnsOf({ start, threads }: Runner): AsyncGenerator<number, void> {
  const child = await start();
  const exit = once(child, "exit");
  try {
    for (;;) {
      const began = performance.now();
      const ending = await Promise.race([exit, sleep(TURN / threads, undefined, { ref: false })]);
      if (ending) check(ending[0] === 0, `a process ended with ${ending[0] ?? ending[1]}`);
      else child.kill("SIGSTOP");
      yield performance.now() - began;
      if (ending) return;
      child.kill("SIGCONT");
    }
  } finally {
    child.kill("SIGKILL");
  }
}

/** The seconds that each process ran. */
export async function raceProcesses(runners: Runner[]): Promise<number[]> {
  const all = runners.map(turnsOf);
  const seconds = runners.map(() => 0);
  try {
    for (let isRunning = true; isRunning; ) {
      isRunning = false;
      for (const [i, turns] of all.entries()) {
        const { value: milliseconds = 0, done } = await turns.next();
        seconds[i] += milliseconds / 1000;
        isRunning ||= !done;
      }
    }
  } finally {
    for (const turns of all) await turns.return();
  }
  return seconds;
}
