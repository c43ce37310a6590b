import type { Warn } from "../model/errors.js";
import { type CellPixels, DEFAULT_CELL } from "../model/image.js";
import {
  type Cursor,
  LINE_SIZE_FINALS,
  type LineSize,
  type Row,
  type Screen,
  sameScreen,
} from "../model/screen.js";
import type { Theme } from "../model/theme.js";
import { Colors } from "./colors.js";
import { watchDropped } from "./dropped.js";
import { Images } from "./images/images.js";
import { Surface } from "./images/surface.js";
import type { KeyModes } from "./keyboard.js";
import { KeyboardModes } from "./keyboard-modes.js";
import { createXterm, type Xterm, type XtermLine } from "./xterm/core.js";
import { Lines } from "./xterm/lines.js";
import { onEscapeStrings } from "./xterm/strings.js";

/** The modes that a program has set which change what keys and the mouse send. */
export interface InputModes extends KeyModes {
  readonly bracketedPaste: boolean;
  readonly mouse: "none" | "x10" | "vt200" | "drag" | "any";
  readonly sgrMouse: boolean;
  readonly alternateScreen: boolean;
}

/** What a live program needs from its terminal besides a screen. */
export interface Listener {
  /** The theme from which colour queries are answered. */
  readonly theme: Theme;
  reply(data: string): void;
  /** A shell's prompt mark (OSC 133), such as `C` or `D;0`. */
  promptMark(mark: string): void;
}

/** What an emulator may be told besides its size. */
export interface EmulatorOptions {
  /** The size that programs are told, and by which their images are laid on cells. */
  readonly cell?: CellPixels | undefined;
  /** Whether screens hold the title that the program gives its window. */
  readonly followsTitle?: boolean | undefined;
  /** Told once of each kind of output that is left out of the picture. */
  readonly warn?: Warn | undefined;
}

const LONGEST_TITLE = 256;

/** A terminal without a window: bytes go in, screens come out. */
export class Emulator {
  readonly cell: CellPixels;
  /** Whether a live program has tried to go up into rows that have scrolled off, as it does to redraw them. */
  hasMissedRows = false;
  private readonly xterm: Xterm;
  private readonly lines: Lines;
  private readonly keyboard: KeyboardModes;
  private readonly colors: Colors;
  private readonly images: Images;
  private readonly warnings = new Set<string>();
  private listener: Listener | undefined;
  private title: string | undefined;
  private last: Screen | undefined;
  private stale = true;

  constructor(
    cols: number,
    rows: number,
    private readonly scrollback = 0,
    private readonly options: EmulatorOptions = {},
  ) {
    this.cell = options.cell ?? DEFAULT_CELL;
    this.xterm = createXterm(cols, rows, scrollback);
    const { terminal, core } = this.xterm;
    const reply = (data: string): void => this.listener?.reply(data);
    const drop = (what: string): void => this.drop(what);
    this.lines = new Lines(core);
    this.keyboard = new KeyboardModes(terminal, reply);
    this.colors = new Colors(terminal, reply);
    this.images = new Images(this.xterm, new Surface(this.lines, this.cell, reply, drop));
    watchDropped(this.xterm, drop);
    // `ESC k` names a window of screen or tmux, which no terminal shows.
    onEscapeStrings(this.xterm, { k: () => undefined, _: (bytes) => this.images.handleCommand(bytes) });
    terminal.parser.registerEscHandler({ final: "c" }, () => this.reset());
    for (const [size, final] of Object.entries(LINE_SIZE_FINALS)) {
      terminal.parser.registerEscHandler({ intermediates: "#", final }, () => {
        this.lines.setSize(size as LineSize);
        return true;
      });
    }
    if (options.followsTitle)
      terminal.onTitleChange(
        (title) => (this.title = [...title].slice(0, LONGEST_TITLE).join("") || undefined),
      );
  }

  /** Does the part of a full reset that xterm.js does not, and leaves the rest to it. */
  private reset(): false {
    this.xterm.core.coreService.isCursorHidden = false;
    this.keyboard.reset();
    this.images.reset();
    this.colors.changes = undefined;
    return false;
  }

  private drop(what: string): void {
    if (!this.warnings.has(what)) this.options.warn?.(`the picture leaves out ${what}`);
    this.warnings.add(what);
  }

  /** Parses output, all of it before returning. */
  write(data: string | Uint8Array): void {
    this.stale = true;
    this.xterm.core._inputHandler.parse(data);
  }

  /** Whether output that `isOnlyLines` would do no more than that here, and be lost as it scrolls off. */
  get takesFloods(): boolean {
    const { buffer, rows } = this.lines;
    const isInSequence = this.xterm.core._inputHandler._parser.currentState !== 0;
    return (
      !isInSequence && this.scrollback === 0 && buffer.scrollTop === 0 && buffer.scrollBottom === rows - 1
    );
  }

  get rows(): number {
    return this.lines.rows;
  }

  resize(cols: number, rows: number): void {
    this.stale = true;
    this.xterm.terminal.resize(cols, rows);
    this.lines.touchAll();
  }

  /** Answers the program's queries, and reports what a session needs to know. */
  listen(listener: Listener): void {
    const { terminal } = this.xterm;
    this.listener = listener;
    this.colors.theme = listener.theme;
    terminal.onData((data) => listener.reply(data));
    terminal.parser.registerOscHandler(133, (data) => {
      listener.promptMark(data);
      return true;
    });
    for (const final of ["A", "F"]) {
      terminal.parser.registerCsiHandler({ final }, ([count]) => {
        this.hasMissedRows ||= this.scrollbackRows > 0 && (Number(count) || 1) > this.lines.buffer.y;
        return false;
      });
    }
  }

  /** Has a function called just before the alternate screen is given up. */
  onLeavingAlternateScreen(handle: () => void): void {
    this.xterm.terminal.parser.registerCsiHandler({ prefix: "?", final: "l" }, (modes) => {
      if (this.modes.alternateScreen && modes.some((mode) => mode === 47 || mode === 1047 || mode === 1049))
        handle();
      return false;
    });
  }

  get modes(): InputModes {
    const { terminal, core } = this.xterm;
    const { applicationCursorKeysMode, bracketedPasteMode, mouseTrackingMode } = terminal.modes;
    return {
      applicationCursor: applicationCursorKeysMode,
      kittyFlags: this.keyboard.kittyFlags,
      modifyOtherKeys: this.keyboard.modifyOtherKeys,
      bracketedPaste: bracketedPasteMode,
      mouse: mouseTrackingMode,
      sgrMouse: core.coreMouseService.activeEncoding === "SGR",
      alternateScreen: terminal.buffer.active.type === "alternate",
    };
  }

  /** The text of the main screen's rows, also while the alternate screen covers them. */
  get mainRows(): string[] {
    const { normal } = this.xterm.terminal.buffer;
    return Array.from(
      { length: this.rows },
      (_, y) =>
        normal
          .getLine(normal.baseY + y)
          ?.translateToString()
          .trim() ?? "",
    );
  }

  /** Whether the program is in the middle of a synchronized update (mode 2026). */
  get updating(): boolean {
    return this.xterm.core.coreService.decPrivateModes.synchronizedOutput;
  }

  /** How many rows have scrolled off the top and are still kept. */
  get scrollbackRows(): number {
    return this.lines.buffer.ybase;
  }

  /** The screen now. Unchanged rows are shared with earlier screens, and an unchanged screen is the same object. */
  snapshot(): Screen {
    if (this.stale) {
      const { last } = this;
      const screen = this.look();
      this.last = last && isIdentical(last, screen) ? last : screen;
      this.stale = false;
    }
    return this.last!;
  }

  /** The screen as seen when scrolled back some rows. Unlike `snapshot`, this may be called from a listener. */
  look(scrolledBack = 0): Screen {
    const { lines } = this;
    const back = Math.min(scrolledBack, lines.buffer.ybase);
    const shown: XtermLine[] = [];
    const rows: Row[] = [];
    for (let y = 0; y < lines.rows; y++) {
      const line = lines.at(y - back);
      shown.push(line);
      rows.push(lines.read(line, this.last?.rows[y], rows.at(-1)));
    }
    if (lines.buffer.x > 0) lines.scrolledOff.noteHalfShown(lines.at(lines.buffer.y));
    const hasSizes = shown.some((line) => line.notes?.size);
    return {
      cols: lines.cols,
      rows,
      cursor: this.cursor(back),
      images: this.images.stripsOf(shown),
      lineSizes: hasSizes ? shown.map((line) => line.notes?.size ?? "single") : undefined,
      colors: this.colors.changes,
      title: this.title,
      above: lines.scrolledOff.above(shown[0]!),
    };
  }

  private cursor(scrolledBack: number): Cursor {
    const { buffer, cols, rows } = this.lines;
    const { coreService } = this.xterm.core;
    const lineCols = this.lines.at(buffer.y).notes?.size ? cols >> 1 : cols;
    return {
      col: Math.min(buffer.x, lineCols - 1),
      row: Math.min(buffer.y + scrolledBack, rows - 1),
      visible: !coreService.isCursorHidden && buffer.y + scrolledBack < rows,
      shape: coreService.decPrivateModes.cursorStyle ?? "block",
    };
  }
}

/** Whether two screens are the same also in what does not show. */
function isIdentical(a: Screen, b: Screen): boolean {
  const sameCursor = a.cursor.col === b.cursor.col && a.cursor.row === b.cursor.row;
  return sameCursor && a.cursor.shape === b.cursor.shape && a.above === b.above && sameScreen(a, b);
}
