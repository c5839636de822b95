// The decisions of bush-newton: how freely the ratios may move in each round, and how exactly its prices are found.
// Errors and gaps are shares of the gap's scale. The constants come from a search over generated problems, and are not critical.

/** τ starts here. */
const FIRST_TAU = 0.4;
/** Under this, the ratios lose their digits. */
const LEAST_TAU = 1e-7;
/** At this, they are as smooth as is of any use. */
const MOST_TAU = 1;
/** Both τ and the aim start here if the bushes are those of an earlier subproblem. */
const RESUMED = 0.1;
/** A round of so few steps was easy. */
const EASY_STEPS = 3;
/** τ shrinks to this share after one. */
const SHRINK = 0.65;
/** It does so only while the detours are this share of the gap. */
const DETOURS_MATTER = 0.3;
/** A round of so many steps was hard. */
const HARD_STEPS = 15;
/** τ grows by this factor after one. */
const GROWTH = 1.3;
/** Few rounds need more than ten steps, but one that is cut short spoils the centre of the next. */
const MOST_STEPS = 200;
/** After so many steps the bushes are out of date, and a utility's round ends if its error is under the gap. */
const STALE_STEPS = 5;
/** A round aims at this many times the detours, since it cannot beat those. */
const AIM_OF_DETOUR = 1.8;
/** It aims at no less than this share of the gap. */
const AIM_OF_GAP = 0.1;
/** A utility's aim keeps this share of the last round's. If the barrier falls faster, idle links' prices collapse. */
const AIM_OF_LAST = 0.3;
/** The barrier's part of the aim. */
const BARRIER_OF_AIM = 0.5;
/** The barrier's part of the gap's scale, at the most. */
const MOST_BARRIER = 0.13;
/** A round's steps end at this share of its aim. */
const ERROR_OF_AIM = 0.55;
/** In a final round they end at this share of the tolerance. */
const ERROR_OF_TOLERANCE = 0.35;
/** They also cut the error that they met to this share. */
const ERROR_FALL = 0.8;
/** In a final round the detours are within this many tolerances. */
const FINAL_DETOUR = 2;
/** Its gap is within this many. */
const FINAL_GAP = 30;
/** Each final round allows this share of the last one's error. */
const TIGHTENING = 0.7;
/** None allows less than this share of the first one's. */
const TIGHTEST = 0.01;
/** A direction may leave this share of the present error. */
const FORCING = 0.12;
/** After a utility's round that was not easy it may leave this share, since kinks then spoil an exact direction. */
const LOOSE_FORCING = 0.25;
/** It may always leave this share of the error at which the steps end. */
const OF_ENOUGH = 0.7;
/** A round is idle unless it brings the gap under this share of the best. */
const PROGRESS = 0.9;
/** Above a gap of 1, an idle round counts for this much. */
const FAR_ROUND = 0.2;
/** After so many idle rounds τ shrinks, however hard they were. */
const CREEPING = 3;
/** After so many, τ starts again from the top. */
const PATIENCE = 25;
/** So many new starts in a row without progress are a stall. */
const IDLE_STARTS = 4;
/** Under this gap rounding may be the cause, so a new start would not help. */
const ROUNDING_GAP = 1e-6;
/** The proximal term on the prices, as a share of the aim. */
const STABILITY = 0.1;
/** Fixed demands do not yield to a price, so theirs swing more. */
const DEMANDS_STABILITY = 1;

export class Schedule {
  /** The proximal weight, as a share of a path's price. */
  tau: number;
  rounds = 0;
  steps = 0;
  /** The gap that this round works towards. */
  aim: number;
  private isFinal = false;
  private tightness = 1;
  private enough = 0;
  private forcing = FORCING;
  private leastGap = Infinity;
  private idle = 0;
  private idleStarts = 0;

  constructor(
    private readonly tolerance: number,
    private readonly hasDemands = false,
    isResumed = false,
  ) {
    [this.tau, this.aim] = isResumed ? [RESUMED, RESUMED] : [FIRST_TAU, 1];
  }

  /** The weight of the proximal term on the prices. */
  get stability(): number {
    return (this.hasDemands ? DEMANDS_STABILITY : STABILITY) * this.aim;
  }

  /** μ × links */
  get barrier(): number {
    return Math.min(MOST_BARRIER, BARRIER_OF_AIM * this.aim * (this.isFinal ? this.tightness : 1));
  }

  /** Sets the next round by the last one's gap, and the part of it that detours make up. Returns false on a stall. */
  advance(gap: number, detour: number): boolean {
    const { tolerance } = this;
    const reached = Math.min(gap, 1);
    // Fixed demands have the simplex method to fall back on, so there a round of many idle steps counts as several.
    if (gap < Math.min(1, PROGRESS * this.leastGap)) [this.leastGap, this.idle, this.idleStarts] = [gap, 0, 0];
    else this.idle += (this.hasDemands ? Math.max(1, this.steps / HARD_STEPS) : 1) * (gap < 1 ? 1 : FAR_ROUND);
    if (this.idle > PATIENCE) return this.startAgain();
    if (this.isFinal) this.tightness = Math.max(TIGHTEST, this.tightness * TIGHTENING);
    const least = this.hasDemands ? 0 : AIM_OF_LAST * this.aim;
    this.isFinal = Math.abs(detour) < FINAL_DETOUR * tolerance && gap < FINAL_GAP * tolerance && least <= tolerance;
    const within = Math.max(tolerance, AIM_OF_DETOUR * detour || 0, AIM_OF_GAP * reached);
    this.aim = this.isFinal ? tolerance : Math.max(least, Math.min(this.aim, reached, within));
    const isCreeping = this.idle > CREEPING && this.steps < MOST_STEPS;
    const isEasy = this.steps <= EASY_STEPS && detour > DETOURS_MATTER * gap;
    if (isCreeping || isEasy) this.tau = Math.max(LEAST_TAU, this.tau * SHRINK);
    else if (this.steps >= HARD_STEPS) this.tau = Math.min(MOST_TAU, this.tau * GROWTH);
    // Fixed demands must go round a bottleneck, by paths that the bushes gain slowly. A τ under those detours only makes steps hard.
    if (this.hasDemands && detour > this.tau) this.tau = Math.min(MOST_TAU, detour);
    return true;
  }

  beginSteps(error: number): void {
    const share = this.isFinal ? ERROR_OF_TOLERANCE * this.tightness : ERROR_OF_AIM;
    this.forcing = this.steps > EASY_STEPS && !this.hasDemands ? LOOSE_FORCING : FORCING;
    this.rounds++;
    this.steps = 0;
    this.enough = Math.min(share * this.aim, ERROR_FALL * error);
  }

  /** The error that a Newton direction may leave. */
  directionError(error: number): number {
    return Math.max(this.forcing * error, OF_ENOUGH * this.enough);
  }

  /** Takes in the error after a step. */
  wantsAnotherStep(error: number): boolean {
    const isStale = ++this.steps >= STALE_STEPS && !this.hasDemands && error < this.leastGap;
    return this.steps < MOST_STEPS && !(error < this.enough) && !isStale;
  }

  private startAgain(): boolean {
    [this.tau, this.aim, this.tightness, this.idle] = [MOST_TAU, Math.min(1, this.leastGap), 1, 0];
    return ++this.idleStarts <= IDLE_STARTS && this.leastGap > ROUNDING_GAP;
  }
}
