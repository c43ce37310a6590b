import type { Location, Warn } from "../model/errors.js";
import { type Matcher, matches } from "../model/pattern.js";
import { rowText, type Screen, screenText } from "../model/screen.js";
import type { Capturer } from "../session/capturer.js";

/** How Vim and Emacs say that an earlier run left changes unsaved. */
const RECOVERY = /^E325: |^\S.* has auto save data; consider /;
/** How Vim and Neovim show an error, and Emacs one in a timer or a hook. Its commands' errors come over the bridge. */
const ERROR = /^E\d+: |^Error (running timer|in \S+-hook|executing)/;
/** The foot of Vim's messages, where they take more than the last row. */
const PAGED = /^(Press ENTER|-- More --)/;
/** An error is known to be on the screen by so much of its start. */
const KNOWN_BY = 20;

/** Watches for what an editor says that no step fails with, and that spoils a film or a test. */
export class EditorNotices {
  private last: Screen | undefined;
  private hasMetRecovery = false;
  /** The errors so far, each with the step at which it came. */
  private readonly errors = new Map<string, Location | undefined>();
  private readonly sought: { matcher: Matcher; screen: Screen }[] = [];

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
    // Vim's ruler may share the row.
    const foot = rowText(screen.rows.at(-1)!);
    const messages = PAGED.test(foot) ? rows : rows.filter((text) => text === foot);
    const shown = messages.filter((text) => ERROR.test(text)).map((text) => text.replace(/ {2}.*/, ""));
    for (const text of [...editor.takeNotices(), ...shown])
      if (!this.errors.has(text)) this.errors.set(text, at);
  }

  /** Notes a search that has passed, so that an error which the script expects is no news. */
  noteFound(matcher: Matcher): void {
    if (this.capturer.editor) this.sought.push({ matcher, screen: this.capturer.screen });
  }

  private wasExpected(error: string): boolean {
    return this.sought.some(
      ({ matcher, screen }) =>
        matches(matcher, error) && screenText(screen).includes(error.slice(0, KNOWN_BY)),
    );
  }

  /** Warns of a command whose result and error the film ends without. */
  noteEnd(at: Location | undefined): void {
    const { editor, frameLog, hasExited, screen } = this.capturer;
    const isAtPrompt = screen.cursor.row === screen.rows.length - 1;
    if (editor?.isCalling && !isAtPrompt && !frameLog.endsOnPause && !hasExited)
      this.warn(
        "the editor's command has not returned, so neither its result nor an error is seen; wait for it",
        at,
      );
  }

  /** Warns of the first error that was not expected. The editor's log, which it gives as it quits, has each in full. */
  noteClosed(launchAt: Location | undefined): void {
    const { editor } = this.capturer;
    if (!editor) return;
    const logged = editor.takeNotices();
    const seen = Array.from(this.errors, ([text, at]) => ({
      text: logged.find((whole) => whole.startsWith(text)) ?? text,
      at,
    }));
    const error = [...seen, ...logged.map((text) => ({ text, at: undefined }))].find(
      ({ text }) => !RECOVERY.test(text) && !this.wasExpected(text),
    );
    if (error)
      this.warn(
        `${editor.name} met an error, which fails no step; if it is meant, expect its text: ${error.text}`,
        error.at ?? launchAt,
      );
  }
}
