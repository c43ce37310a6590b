import { cursorRow } from "../capture/password-signs.js";
import type { Location, Warn } from "../model/errors.js";
import { isText } from "../model/key.js";
import type { Screen } from "../model/screen.js";
import type { Capturer } from "../session/capturer.js";
import { ENDS_IN_CLEAR } from "./hidden-commands.js";
import type { Press } from "./leaks.js";

/** The last row of less and more, and of less as man and systemctl start it. */
const PAGER_PROMPT = /^(:|(.* )?\(END\)|--More--.*|lines \d+-\d+.*| ?Manual page .*)\s*$/;
/** On a file's first page, less shows its name there. */
const ENDS_IN_PAGER = /(^|[;&|] *)(less|more) [^;&|]*$/;
/** A pager's own keys move or search, and a line with a q has left it. */
const COMMAND = /^(?![jkfbdugGnN\d]+( |$))(?!.*q)(\.\/|[a-z])[\w.-]+( |$)/;
const STRING_OR_COMMENT = /"[^"]*"|'[^']*'|(?<!\S)#.*/g;
const TIMES_WORK =
  /(?:^|[;&|(]) *(?:\w+=\S* +)*(?:\/usr\/bin\/)?(time|hyperfine) +(?!(-\w +|[({] *)?sleep )\S/;

/** How things stood at a line's first key. */
interface Start {
  readonly at: Location | undefined;
  readonly isHidden: boolean;
  readonly isAtPrompt: boolean;
  readonly isAtPager: boolean;
}

/** Warns of a line for the shell that will not do what it says: a pager takes it, it joins another, or it times work. */
export class LineWatch {
  private start: Start | undefined;
  /** The line that was entered at the shell's prompt, and still runs. */
  private command = "";
  /** Whether filming has just resumed on a hidden command that seems whole, and has not been entered. */
  private isLeftOpen = false;

  constructor(
    private readonly capturer: Capturer,
    private readonly warn: Warn,
  ) {}

  noteShow(unentered: string): void {
    const { start } = this;
    const isOwnLine = start !== undefined && start.isHidden && start.isAtPrompt;
    this.isLeftOpen = isOwnLine && /[\w.)]["']?$/.test(unentered) && !ENDS_IN_CLEAR.test(unentered);
  }

  notePress({ key, before, typed, typedBefore, at }: Press): void {
    const { frameLog, options, screen, terminal } = this.capturer;
    if (!options.shell) return;
    if (this.isLeftOpen && isText(key) && /[a-z.#]/i.test(key.name) && typedBefore)
      this.warn("this is typed onto the end of a hidden line that was not entered; add Enter before Show");
    this.isLeftOpen = false;
    if (key.name === "enter" && this.start) this.noteEnter(typed.trim(), this.start);
    if (terminal.atPrompt) this.command = "";
    if (!typed || key.name === "enter") this.start = undefined;
    else if (isText(key) && !typedBefore.trim())
      this.start = {
        at,
        isHidden: frameLog.isHidden,
        isAtPrompt: terminal.atPrompt,
        // Vim's command line has a colon too, and shows what is typed.
        isAtPager: this.showsPager(before) && !cursorRow(screen).endsWith(`:${key.name}`),
      };
  }

  private showsPager(screen: Screen): boolean {
    const isOnLastRow = screen.cursor.row === screen.rows.length - 1;
    return PAGER_PROMPT.test(cursorRow(screen)) || (isOnLastRow && ENDS_IN_PAGER.test(this.command));
  }

  private noteEnter(line: string, { at, isAtPager, isAtPrompt }: Start): void {
    const { clock, frameLog, options } = this.capturer;
    if (isAtPrompt) this.command = line;
    if (isAtPager && !isAtPrompt && COMMAND.test(line))
      this.warn(
        'a pager is open, and takes this for its own keys; leave it first with q, or set Env PAGER "cat"',
        at,
      );
    const [, timer] = TIMES_WORK.exec(line.replace(STRING_OR_COMMENT, "x")) ?? [];
    if (timer && isAtPrompt && !frameLog.isHidden && clock.name === "virtual" && !options.clock)
      this.warn(
        `computing takes no time on the virtual clock, so the figures of ${timer} are wrong; use Set Clock real, or name the virtual one if they do not matter`,
        at,
      );
  }
}
