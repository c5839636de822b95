// An agent's timer. It counts ticks and not the clock, so that time in which the thread was held up is not held
// against a neighbour.

/** A node gives a sign of life this often in each timeout, so that one which only waits is not taken for dead. */
export const BEATS = 4;
/** Milliseconds between ticks just after a loss. An agent that has not moved for a tick signals, which reveals the next. */
const QUICKEST = 1;
/** Ticks slow down by this factor. It is small, or the wait after one loss would lengthen the wait after the next. */
const SLOWING = 1.05;

export class Pulse {
  private readonly slowest: number;
  private interval = QUICKEST;
  private sinceSignal = 0;
  private hasProgressed = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    timeout: number,
    private readonly onTick: (milliseconds: number, isSignalDue: boolean) => void,
  ) {
    this.slowest = timeout / BEATS;
    this.schedule();
  }

  noteProgress(): void {
    this.hasProgressed = true;
  }

  quicken(): void {
    const isSlow = this.interval > 2 * QUICKEST;
    this.interval = QUICKEST;
    if (!isSlow) return;
    this.stop();
    this.schedule();
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  private schedule(): void {
    const passed = Math.floor(this.interval);
    this.timer = setTimeout(() => {
      this.interval = Math.min(this.slowest, SLOWING * this.interval);
      this.sinceSignal += passed;
      const isSignalDue = !this.hasProgressed || this.sinceSignal + this.interval > this.slowest;
      if (isSignalDue) this.sinceSignal = 0;
      this.hasProgressed = false;
      this.schedule();
      this.onTick(passed, isSignalDue);
    }, passed);
  }
}
