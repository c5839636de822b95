/** Sizes at which a solve changes course. They are too large to reach in a test, so a test may lower them. */
export const SIZES = {
  /** With this many sessions, their paths take gigabytes, so routes are held as bushes. */
  pathSessions: 200_000,
  /** The most rows of the simplex method's basis. Its dense inverse then takes 800 MB. */
  basis: 10_000,
};
