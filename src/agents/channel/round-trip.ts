// An estimate of a channel's round-trip time, as TCP keeps one: a moving mean and a moving deviation.

/** The weight of a new sample in the moving mean and in the moving deviation. */
const GAIN = 0.25;
/** An acknowledgement rides on the next message, so it may take this many round trips without any loss. */
const ROUND_TRIPS = 1.5;
/** The wait for an acknowledgement also allows for this many deviations. */
const DEVIATIONS = 3;

export class RoundTrip {
  private mean: number | undefined;
  private deviation = 0;

  constructor(
    /** The wait before the first sample. */
    private readonly first: number,
    private readonly longest: number,
  ) {}

  add(sample: number): void {
    const time = Math.min(sample, this.longest);
    this.mean ??= time;
    this.deviation += GAIN * (Math.abs(time - this.mean) - this.deviation);
    this.mean += GAIN * (time - this.mean);
  }

  /** How long a message may stay unacknowledged before it is presumed lost. It is at least one tick of the clock. */
  get wait(): number {
    if (this.mean === undefined) return this.first;
    return Math.min(this.longest, Math.max(1, ROUND_TRIPS * this.mean + DEVIATIONS * this.deviation));
  }
}
