import { rowText, type Screen } from "../model/screen.js";
import type { Pty } from "./pty.js";

const ASKS_FOR_SECRET =
  /\b(pass(word|phrase|code|wd)|pin|secret|token|(api|encryption)[ _-]?key)\b[^:?›»]{0,80}[:?›»]\s*(\[[^\]]*\]\s*)?[*•●·.]*$/i;

/**
 * Whether the next key would go into a password prompt: the terminal reads a line without echoing it, or, for
 * programs that draw their own prompt, the cursor's row asks for a secret and shows nothing of it.
 */
export function isAtPasswordPrompt(pty: Pty, screen: Screen): boolean {
  if (ASKS_FOR_SECRET.test(rowText(screen.rows[screen.cursor.row]!))) return true;
  const settings = pty.lineSettings();
  return !settings || (settings.isCanonical && !settings.echoes);
}
