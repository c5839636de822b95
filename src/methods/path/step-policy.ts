/** How bold one attempt of path-newton is. */
export interface StepPolicy {
  /** The share of the unknowns that a step may take past 0, and the share of the way to the boundary that it goes. */
  passing: number;
  fractionToBoundary: number;
  /** The barrier target's least share of the last one, of the master's missed saving, and of the certified gap's lag. */
  fall: number;
  savingShare: number;
  gapShare: number;
  /** A path joins the master if it would save its session this many times what a path adds to the gap. */
  entry: number;
  /** A dear path may leave the master if it carries under this share of its session. */
  light: number;
  /** A link is left out of the matrix if the sessions add less than this share to its diagonal. */
  coupling: number;
  /** The share of the diagonal that is added to it. */
  dualRegularisation: number;
  /** Iterations without a better gap, after which the attempt has stalled. */
  patience: number;
  /** How far a warm start moves into the interior. */
  lift: number;
  /** Whether the system is known to be wide, and too hard for a few conjugate gradients. */
  startsCostlyToFactor: boolean;
}

/** The fastest. Its values come from a search over generated and public problems, and no single one is critical. */
export const BOLD: StepPolicy = {
  passing: 0.025,
  fractionToBoundary: 0.999,
  fall: 1e-4,
  savingShare: 0.02,
  gapShare: 0.008,
  entry: 0.5,
  light: 0.02,
  coupling: 0.75,
  dualRegularisation: 1e-14,
  patience: 12,
  lift: 0.1,
  startsCostlyToFactor: false,
};

/** A warm start has most of its paths already, so it is choosier about new ones. */
export const WARM: StepPolicy = {
  ...BOLD,
  passing: 0.08,
  savingShare: 0.2,
  gapShare: 0.002,
  entry: 100,
  light: 0.1,
  patience: 8,
};

/** Paths stripped from bushes are still too few, so the gap stands still for long while more join. */
export const FROM_BUSHES: StepPolicy = { ...BOLD, fall: 0.2, patience: 25, lift: 0.8, startsCostlyToFactor: true };

/**
 * Demands cannot give way to an overload, so its steps are more exact, and it takes fewer new paths. It is patient, since
 * the simplex method that follows a stall is far slower where many links are full.
 */
export const FOR_DEMANDS: StepPolicy = { ...BOLD, passing: 0.003, entry: 3, coupling: 0.01, patience: 30 };

/** A textbook interior-point method, for the rare problem on which the others stall. */
export const CAREFUL: StepPolicy = {
  ...BOLD,
  passing: 0,
  fractionToBoundary: 0.9,
  fall: 0.1,
  savingShare: 0.06,
  gapShare: 0.01,
  light: 0,
  coupling: 1e-3,
  dualRegularisation: 0,
  patience: 40,
};
