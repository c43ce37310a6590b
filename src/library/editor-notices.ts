import type { Location, Warn } from "../model/errors.js";
import { type Matcher, matches } from "../model/pattern.js";
import { rowText, type Screen } from "../model/screen.js";
import type { Capturer } from "../session/capturer.js";

/** How Vim and Emacs say that an earlier run left changes unsaved. */
const RECOVERY = /^E325: |^\S.* has auto save data; consider /;
/** How Vim and Neovim show an error, and Emacs one in a timer or a hook. Its commands' errors come over the bridge. */
const ERROR = /^E\d+: |^Error (running timer|in \S+-hook|executing)/;

/** Watches for what an editor says that no step fails with, and that spoils a film or a test. */
export class EditorNotices {
  private last: Screen | undefined;
  private hasMetRecovery = false;
  /** The errors that the script has not looked for, each with the step at which it came. */
  private readonly errors = new Map<string, Location | undefined>();
  private readonly sought = new Set<string>();

  constructor(
    private readonly capturer: Capturer,
    private readonly warn: Warn,
  ) {}

  look(at: Location | undefined): void {
    const { editor, screen } = this.capturer;
    const before = this.last?.rows;
    const rows = screen === this.last ? [] : screen.rows.filter((row, y) => row !== before?.[y]).map(rowText);
    this.last = screen;
    if (!this.hasMetRecovery && rows.some((text) => RECOVERY.test(text))) {
      this.hasMetRecovery = true;
      this.warn(
        "the editor has found a swap or auto-save file, as a run leaves that ends with changes unsaved; " +
          "delete the file, and then quit the editor before the end, or use Launch or a sandbox",
      );
    }
    if (!editor) return;
    const shown = rows.filter((text) => ERROR.test(text) && !RECOVERY.test(text));
    for (const text of [...editor.takeNotices(), ...shown])
      if (!this.errors.has(text)) this.errors.set(text, at);
  }

  /** Notes a search that has passed, so that an error which the script expects is no news. */
  noteFound(matcher: Matcher): void {
    for (const text of this.errors.keys()) if (matches(matcher, text)) this.sought.add(text);
  }

  /** Warns of the first error that was not expected, and of a command whose error could not have been seen. */
  noteEnd(at: Location | undefined): void {
    const { editor, frameLog, hasExited } = this.capturer;
    const [text, place] = [...this.errors].find(([each]) => !this.sought.has(each)) ?? [];
    if (text !== undefined)
      this.warn(
        `${editor!.name} met an error, which fails no step; if it is meant, expect its text: ${text}`,
        place,
      );
    if (editor?.isCalling && !frameLog.endsOnPause && !hasExited)
      this.warn(
        "the editor's command has not returned, so neither its result nor an error is seen; wait for it",
        at,
      );
  }
}
