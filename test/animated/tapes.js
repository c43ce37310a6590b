import { delimiter } from "node:path";
import { fileURLToPath } from "node:url";

/** Where `test/animated/build` puts the programs. */
export const ANIMATED_BIN = fileURLToPath(new URL("built/bin", import.meta.url));

const OPENING = `Set Sandbox true
Set Columns 60
Set Rows 14
Set FontSize 12
Set Padding 4
Set Shell bash
Set TypingSpeed 50ms
Env PATH ${JSON.stringify(ANIMATED_BIN + delimiter + process.env.PATH)}
`;

/** What follows each program's name and Enter. The last `Sleep` brings the tape to ten seconds. */
const STEPS = {
  bubbletea: 'Sleep 1s Down Sleep 500ms Down Sleep 500ms Enter Sleep 6s Type "q" Sleep 1300ms',
  ratatui: 'Sleep 3s Tab Sleep 2s Tab Sleep 3s Type "q" Sleep 1450ms',
  indicatif: "Sleep 9500ms",
  ink: "Sleep 2s Enter Sleep 7750ms",
  clack: 'Sleep 2s Type "teapot" Sleep 500ms Enter Sleep 1s Down Sleep 1s Enter Sleep 4750ms',
  ora: "Sleep 9800ms",
  rich: "Sleep 9750ms",
  textual: 'Sleep 2s Space Sleep 3s Space Sleep 3s Type "q" Sleep 1450ms',
  tqdm: "Sleep 9750ms",
  ticker: "Sleep 9650ms",
};

/** A ten-second tape for each program. All show "took 2.0s" on the way, except `ticker`: "took 8.0s". */
export const ANIMATED_TAPES = Object.fromEntries(
  Object.entries(STEPS).map(([name, steps]) => [name, `${OPENING}Type "${name}" Enter\n${steps}\n`]),
);

/**
 * The same, with Ink loaded from one file. On a slow machine, loading its 500 modules passes the 2 s of work after which
 * the clock takes real time.
 */
export const REPEATABLE_TAPES = { ...ANIMATED_TAPES, ink: `Env INK_BUNDLED "1"\n${ANIMATED_TAPES.ink}` };
