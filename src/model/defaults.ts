/** Defaults that the help quotes or that several jobs share. Those of the look and of outputs are in their tables. */

/** A terminal's size where nothing says otherwise. */
export const DEFAULT_GRID = { cols: 80, rows: 24 } as const;

/** The theme of a cast that names none, as in agg. */
export const CAST_THEME = "dracula";

/** How another tool's cast is paced, as in agg. Times are in seconds. */
export const CAST_PACING = { idleTimeLimit: 5, fpsCap: 30, lastFrameDuration: 3 } as const;

/** How a person's session is recorded. The limit is in seconds. */
export const RECORDING = { prefix: "C-]", idleTimeLimit: 2 } as const;

/** How `stopmo shot` differs from a tape. The rows are as many as a terminal keeps once they have scrolled off. */
export const SHOT = {
  look: { fit: true, fontSize: 16, padding: 20 },
  timeoutMs: 60_000,
  mostRows: 1000,
} as const;

/** The real time that each script of `stopmo test` may take. */
export const TEST_TIMEOUT_MS = 60_000;

/** How long a film holds its last frame, unless it ends on a pause of its own. */
export const FINAL_HOLD_MS = 2000;
