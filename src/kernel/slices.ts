// Work that can pause, and the two ways to run it.

/** Work under way. It yields wherever an asynchronous caller may let other work run. */
export interface Run<Result> {
  next(): IteratorResult<void, Result>;
  [Symbol.iterator](): Run<Result>;
}

/** Work that is done already. It costs less than a generator, which a small solve feels. */
export class Done<Result> implements Run<Result> {
  readonly done = true;

  constructor(readonly value: Result) {}

  next(): this {
    return this;
  }

  [Symbol.iterator](): this {
    return this;
  }
}

export function runToEnd<Result>(run: Run<Result>): Result {
  for (;;) {
    const step = run.next();
    if (step.done) return step.value;
  }
}

/** Milliseconds of work between two turns of the event loop. */
const SLICE = 20;

export async function runInSlices<Result>(run: Run<Result>): Promise<Result> {
  for (let resumed = performance.now(); ; ) {
    const step = run.next();
    if (step.done) return step.value;
    if (performance.now() - resumed < SLICE) continue;
    await nextTurn();
    resumed = performance.now();
  }
}

/** A message, unlike a timer, is not slowed in a nested call or a background tab. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") return void setImmediate(resolve);
    if (typeof MessageChannel !== "function") return void setTimeout(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}
