// The decisions of bush-newton: how freely the ratios may move in each round, and how exactly its prices are found.
// Errors and gaps are shares of the spend. The constants come from a search over generated problems, and are not critical.

/** τ starts here, and stays within these. */
const [FIRST_TAU, LEAST_TAU, MOST_TAU] = [0.4, 1e-7, 1];
/** Both τ and the aim start here if the bushes are those of an earlier stage. */
const RESUMED = 0.1;
/** τ shrinks after a round of so few steps, while detours are this share of the tolerance. It grows after so many. */
const [SHRINK, EASY, DETOURS_MATTER, GROWTH, HARD] = [0.65, 3, 0.3, 1.3, 15];
/** Few rounds need more than ten steps, but one that is cut short spoils the centre of the next. */
const MOST_STEPS = 200;
/** A round aims at this many times the detours, since it cannot beat those, and at no less than this share of the gap. */
const [AIM_OF_DETOUR, AIM_OF_GAP] = [1.8, 0.1];
/** The barrier's part of the aim, and of the spend at the most. */
const [BARRIER_OF_AIM, MOST_BARRIER] = [0.5, 0.13];
/** A round's steps end at this share of its aim, or of the tolerance in a final round; and of the error that they met. */
const [ERROR_OF_AIM, ERROR_OF_TOLERANCE, ERROR_FALL] = [0.55, 0.35, 0.8];
/** A round is final with the detours and the gap within these many tolerances. Each is more exact than the last. */
const [FINAL_DETOUR, FINAL_GAP, TIGHTENING, TIGHTEST] = [2, 30, 0.7, 0.01];
/** A direction may leave this share of the present error, or of the one at which the steps end. */
const [FORCING, OF_ENOUGH] = [0.14, 0.7];
/** A round is idle unless it brings the gap under this share of the best. Above a gap of 1 it counts for this much. */
const [PROGRESS, FAR_ROUND] = [0.9, 0.2];
/** After so many idle rounds τ shrinks, however hard they were; after so many it starts again from the top. */
const [CREEPING, PATIENCE] = [3, 25];
/** The starts that are allowed, as long as the gap is too large for rounding to be the cause. */
const [MOST_STARTS, ROUNDING_GAP] = [5, 1e-6];
/** The proximal term on the prices, as a share of the aim. Tied rates do not yield to a price, so theirs swing more. */
const [STABILITY, TIED_STABILITY] = [0.1, 1];

export class Schedule {
  /** The proximal weight, as a share of a path's price. */
  tau: number;
  rounds = 0;
  steps = 0;
  /** The gap that this round works towards. */
  private aim: number;
  private isFinal = false;
  private tightness = 1;
  private enough = 0;
  private leastGap = Infinity;
  private idle = 0;
  private starts = 1;

  constructor(
    private readonly tolerance: number,
    private readonly isTied = false,
    isResumed = false,
  ) {
    [this.tau, this.aim] = isResumed ? [RESUMED, RESUMED] : [FIRST_TAU, 1];
  }

  /** The weight of the proximal term on the prices. */
  get stability(): number {
    return (this.isTied ? TIED_STABILITY : STABILITY) * this.aim;
  }

  /** μ × links */
  get barrier(): number {
    return Math.min(MOST_BARRIER, BARRIER_OF_AIM * this.aim * (this.isFinal ? this.tightness : 1));
  }

  /** Sets the next round by the last one's gap, and the part of it that detours make up. Returns false on a stall. */
  advance(gap: number, detour: number): boolean {
    const { tolerance } = this;
    const reached = Math.min(gap, 1);
    if (gap < Math.min(1, PROGRESS * this.leastGap)) [this.leastGap, this.idle] = [gap, 0];
    else this.idle += gap < 1 ? 1 : FAR_ROUND;
    if (this.idle > PATIENCE) return this.startAgain();
    if (this.isFinal) this.tightness = Math.max(TIGHTEST, this.tightness * TIGHTENING);
    this.isFinal = Math.abs(detour) < FINAL_DETOUR * tolerance && gap < FINAL_GAP * tolerance;
    const within = Math.max(tolerance, AIM_OF_DETOUR * detour || 0, AIM_OF_GAP * reached);
    this.aim = this.isFinal ? tolerance : Math.min(this.aim, reached, within);
    const isCreeping = this.idle > CREEPING && this.steps < MOST_STEPS;
    const isEasy = this.steps <= EASY && detour > DETOURS_MATTER * tolerance;
    if (isCreeping || isEasy) this.tau = Math.max(LEAST_TAU, this.tau * SHRINK);
    else if (this.steps >= HARD) this.tau = Math.min(MOST_TAU, this.tau * GROWTH);
    // Tied rates must go round a bottleneck, by paths that the bushes gain slowly. A τ under those detours only makes steps hard.
    if (this.isTied && detour > this.tau) this.tau = Math.min(MOST_TAU, detour);
    return true;
  }

  beginSteps(error: number): void {
    const share = this.isFinal ? ERROR_OF_TOLERANCE * this.tightness : ERROR_OF_AIM;
    this.rounds++;
    this.steps = 0;
    this.enough = Math.min(share * this.aim, ERROR_FALL * error);
  }

  /** The error that a Newton direction may leave. */
  directionError(error: number): number {
    return Math.max(FORCING * error, OF_ENOUGH * this.enough);
  }

  /** Takes in the error after a step. */
  wantsAnotherStep(error: number): boolean {
    return ++this.steps < MOST_STEPS && !(error < this.enough);
  }

  private startAgain(): boolean {
    [this.tau, this.aim, this.tightness, this.idle] = [MOST_TAU, Math.min(1, this.leastGap), 1, 0];
    return ++this.starts <= MOST_STARTS && this.leastGap > ROUNDING_GAP;
  }
}
