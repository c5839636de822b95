// What follows from the surveys of an epoch. Every node hears the same gaps in the same rounds, so all decide alike.

/** The network may settle once a survey proves this gap. */
export const SETTLED_GAP = 1e-3;
/** Under `SETTLED_GAP` the network goes on while the gap halves within this many rounds, since further digits then come cheaply. */
const PATIENCE = 100;
/** At this gap the network settles in any case. */
const LEAST_GAP = 1e-5;
/** After a change, the floor under the barrier is worth this share of the gap's scale. A well-centred point recovers sooner. */
const FIRST_FLOOR = 3e-4;
/** After a survey, the floor under the barrier is at most this share of the proved gap. */
const FLOOR_OF_GAP = 0.1;
/** The floor under the barrier halves at each survey, in case it is what holds the gap up, but not below this. */
const LAST_FLOOR = 1e-10;

export class Schedule {
  /** The last proved gap, or 1 if there is none. */
  gap = 1;
  /** The floor under the barrier, as a share of the gap's scale. */
  leastBarrier = FIRST_FLOOR;
  isSettled = false;
  private milestone = { gap: 1, round: 0 };

  /** Whether a survey has lowered the floor. A change must then wake the network, or it would recover slowly. */
  get isCalm(): boolean {
    return this.leastBarrier < FIRST_FLOOR;
  }

  /** Takes in the gap of a survey that ended in that round. It has none if some node changed meanwhile. */
  takeIn(gap: number | undefined, round: number): void {
    this.gap = gap ?? 1;
    const lowered = Math.max(LAST_FLOOR, Math.min(this.leastBarrier / 2, FLOOR_OF_GAP * this.gap));
    this.leastBarrier = gap === undefined ? FIRST_FLOOR : lowered;
    if (this.gap > SETTLED_GAP || this.gap < this.milestone.gap / 2) this.milestone = { gap: this.gap, round };
    this.isSettled = this.gap <= LEAST_GAP || round >= this.milestone.round + PATIENCE;
  }
}
