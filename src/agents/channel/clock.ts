// A node's clock and its one timer, in milliseconds.

/** The clock stands still while the timer is overdue. So time in which this thread was busy is not held against a neighbour. */
export class Clock {
  private base = 0;
  private baseRead = performance.now();
  private alarm = Infinity;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly onAlarm: () => void) {}

  now(): number {
    return Math.min(this.alarm, this.base + (performance.now() - this.baseRead));
  }

  /** Calls `onAlarm` at that time, unless it is already due sooner. */
  wakeBy(time: number): void {
    if (time >= this.alarm) return;
    const now = this.now();
    const delay = Math.max(1, Math.ceil(time - now));
    if (now + delay >= this.alarm) return;
    clearTimeout(this.timer);
    this.alarm = now + delay;
    this.timer = setTimeout(() => {
      this.base = this.alarm;
      this.baseRead = performance.now();
      this.alarm = Infinity;
      this.onAlarm();
    }, delay);
  }

  stop(): void {
    clearTimeout(this.timer);
  }
}
