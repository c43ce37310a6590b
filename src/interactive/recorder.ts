import { StringDecoder } from "node:string_decoder";
import type { EmulatorOptions } from "../capture/emulator.js";
import { decodeInput, decodeMouse, endsInsidePaste, type Input } from "../capture/input.js";
import { encodeKey } from "../capture/keyboard.js";
import { paint } from "../capture/paint.js";
import type { Deed, Happening } from "../formats/tape.js";
import { EVENT } from "../model/event.js";
import { isEmptyScreen, type Screen } from "../model/screen.js";
import { hasPrintedSinceLeaving, PARTING_MS } from "../session/parting.js";
import { PasswordWatch, type Verdict } from "../session/password.js";
import type { Program } from "../system/pty.js";
import { Terminal } from "../session/terminal.js";
import type { Journal } from "./journal.js";
import { Pauses } from "./pauses.js";
import type { Viewer } from "./viewer.js";

/** Output that comes on its own is gathered for this long. */
const SAMPLE_MS = 40;
/** Output this soon after an action is its answer, and so is more while the program stays busy with it. */
const ANSWER_MS = { settled: 150, busy: 500 };
const PASTE_MS = 500;
const PASSWORD_GAP: Deed = { kind: "gap", reason: "A password was typed here, and is left out." };
/** What keys such as F13 and the keypad's 5 send. No answer of a terminal has these forms. */
const UNKNOWN_KEY = /^.(O.|\[[\d;]*[~E])$/;
const POLL_MS = 10;
const MOST_PENDING_CHARACTERS = 1 << 20;

/** What a recorder keeps, and how it is controlled. */
export interface RecorderOptions extends EmulatorOptions {
  readonly cols: number;
  readonly rows: number;
  /** The bytes of the key that comes before p (pause or resume), m (marker) and q (stop). */
  readonly prefix: string;
  /** Whether keys are kept for a tape, and whether they go into the cast. */
  readonly keepsKeys: boolean;
  readonly storesKeys: boolean;
  /** Whether a full-screen program that exits without a word stays on its own last screen. */
  readonly keepsLastScreen: boolean;
}

/** Keys that came together. */
interface Batch {
  readonly acts: readonly Input[];
  /** The same, with the moves and releases of the mouse among them. */
  readonly deeds: readonly Input[];
  readonly atMs: number;
}

/** A key's bytes where no modes are set. A program such as Vim has the person's terminal send it in other ways. */
function plainBytes(input: Input): string {
  return input.kind === "key" ? encodeKey(input.key, { applicationCursor: false }) : input.data;
}

/** Passes keys and output between a person and a program at once, and journals one event for each action. */
export class Recorder {
  readonly terminal: Terminal;
  /** Keys are noted once they are judged, and so may follow a later move of the mouse. */
  readonly happenings: Happening[] = [];
  /** When the program wrote, on the clock of the happenings. */
  readonly outputsMs: number[] = [];
  /** What the person should hear of once the terminal is theirs again. */
  readonly slips = new Set<string>();
  /** Resolves when the person stops the recording. */
  readonly stopped: Promise<void>;
  private stop!: () => void;
  private readonly decoder = new StringDecoder("utf8");
  private readonly startMs = performance.now();
  private pending = "";
  /** When the pending output began, or the action that it answers. */
  private since: { readonly atMs: number; readonly isAction: boolean } | undefined;
  /** The last keys, held until the screen's answer tells whether they were secret. */
  private unjudged: { readonly batch: Batch; judge(after: Screen): Verdict<Batch>[] } | undefined;
  private readonly passwords: PasswordWatch<Batch>;
  private readonly pauses: Pauses;
  private pasteTimer: NodeJS.Timeout | undefined;
  private timer: NodeJS.Timeout | undefined;
  private outputAtMs: number | undefined;
  private unread = "";
  private afterPrefix = false;
  /** After a pause the cast has missed some output, so from then on it is painted from the screen. */
  private painted: { screen: Screen | undefined } | undefined;
  /** The last full screen that was recorded with something on it, and when the program last left the full screen. */
  private fullScreen: Screen | undefined;
  private leftAtMs = 0;
  private markerCount = 0;
  /** The terminal's size as the cast has it. */
  private size: { cols: number; rows: number };

  constructor(
    program: Program,
    private readonly viewer: Viewer,
    private readonly journal: Journal,
    private readonly options: RecorderOptions,
  ) {
    this.size = { cols: options.cols, rows: options.rows };
    this.stopped = new Promise((resolve) => (this.stop = resolve));
    this.pauses = new Pauses(
      viewer.output,
      () => this.terminal.screen,
      (slip) => this.slips.add(slip),
    );
    this.terminal = new Terminal(program, {
      ...options,
      // A taller window would bring back what had scrolled off during a pause.
      scrollbackRows: 0,
      scriptMs: () => this.nowMs,
      onOutput: (bytes) => this.output(bytes),
    });
    this.terminal.emulator.onLeavingAlternateScreen(() => (this.leftAtMs = this.nowMs));
    this.passwords = new PasswordWatch(this.terminal.pty);
  }

  private get nowMs(): number {
    return this.pauses.nowMs;
  }

  private output(bytes: Buffer): void {
    this.pauses.show(Buffer.from(bytes));
    const text = this.decoder.write(bytes);
    if (this.pauses.isOn) return;
    if (this.pending.length > MOST_PENDING_CHARACTERS) this.flush();
    this.pending += text;
    // A key that was not answered at once is not the cause of output that comes much later.
    if (!this.since || (!this.timer && this.nowMs - this.since.atMs > ANSWER_MS.busy))
      this.begin(this.outputAtMs === undefined);
    this.outputAtMs = this.nowMs;
    this.timer ??= setTimeout(() => this.poll(), POLL_MS);
  }

  private begin(isAction: boolean): void {
    this.judgeKeys();
    this.since = { atMs: this.nowMs, isAction };
  }

  /** Keeps keys unless they were secret. Those before the `last` were in doubt, and have no frame of their own to begin. */
  private keep({ inputs, isSecret }: Verdict<Batch>, last?: Batch): void {
    for (const batch of inputs) {
      const { acts, deeds, atMs } = batch;
      // Without its Enter, a replay would type all that follows into the password prompt.
      const enters = acts.filter((act) => plainBytes(act) === "\r");
      for (const deed of isSecret ? [PASSWORD_GAP, ...enters] : deeds) this.note(deed, atMs);
      if (!isSecret && this.options.storesKeys)
        this.journal.add(EVENT.input, acts.map(({ data }) => data).join(""), atMs, batch === last);
    }
  }

  /** Judges the last keys, and says whether they went into the cast. */
  private judgeKeys(): boolean {
    if (!this.unjudged) return false;
    const { batch, judge } = this.unjudged;
    this.unjudged = undefined;
    const verdicts = judge(this.terminal.screen);
    for (const verdict of verdicts) this.keep(verdict, batch);
    return (
      this.options.storesKeys && verdicts.some(({ inputs, isSecret }) => !isSecret && inputs.includes(batch))
    );
  }

  /** Writes all that is pending, before something that must come after it. */
  private flushAll(): void {
    this.flush();
    this.keep(this.passwords.settle());
  }

  /** The full screen that the pending output gives up, unless the program has put something in its place. */
  private get partingScreen(): Screen | undefined {
    const { options, terminal } = this;
    if (!options.keepsLastScreen || !terminal.partingScreen) return undefined;
    const isReplaced = terminal.emulator.modes.alternateScreen || hasPrintedSinceLeaving(terminal);
    if (isReplaced) return undefined;
    // tmux clears its screen before it leaves.
    return isEmptyScreen(terminal.partingScreen) ? this.fullScreen : terminal.partingScreen;
  }

  private poll(): void {
    const { since, terminal } = this;
    const waitedMs = since ? this.nowMs - since.atMs : Infinity;
    const isAnswered = (): boolean =>
      waitedMs > ANSWER_MS.busy || (waitedMs > ANSWER_MS.settled && terminal.isSettled());
    const isUnderWay =
      terminal.isMidUpdate || (this.nowMs - this.leftAtMs <= PARTING_MS && this.partingScreen);
    if (!isUnderWay && (since?.isAction ? isAnswered() : waitedMs >= SAMPLE_MS)) this.flush();
    else this.timer = setTimeout(() => this.poll(), POLL_MS);
  }

  /** Writes the pending output as one event, which ends on `last` if that is given. */
  flush(last?: Screen): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const { since, painted, terminal } = this;
    if (!since || this.pauses.isOn) return;
    if (last) this.pending += paint(terminal.screen, last);
    const data = painted ? paint(painted.screen, last ?? terminal.screen) : this.pending;
    if (painted) painted.screen = terminal.screen;
    if (!terminal.emulator.modes.alternateScreen) this.fullScreen = undefined;
    else if (this.options.keepsLastScreen && !isEmptyScreen(terminal.screen))
      this.fullScreen = terminal.screen;
    this.pauses.typing.look(last ?? terminal.screen);
    const hasKeys = this.judgeKeys();
    if (data) this.journal.add(EVENT.output, data, since.atMs, since.isAction && !hasKeys);
    if (this.pending && this.options.keepsKeys) this.outputsMs.push(this.outputAtMs! - this.startMs);
    this.forgetPending();
  }

  private forgetPending(): void {
    this.pending = "";
    this.since = this.terminal.partingScreen = undefined;
  }

  private note(deed: Deed, atMs = this.nowMs): void {
    if (this.options.keepsKeys) this.happenings.push({ ...deed, timeMs: atMs - this.startMs });
  }

  private pause(): void {
    this.terminal.drain();
    this.flushAll();
    this.pauses.begin();
  }

  private resume(): void {
    const { workedMs } = this.pauses;
    // A replay needs that time. The program was at work up to the pause too.
    if (workedMs > 0) {
      this.outputsMs.push(this.nowMs - this.startMs - 1);
      this.note({ kind: "skip", ms: workedMs });
    }
    this.pauses.end(() => this.terminal.drain());
    this.noteSize();
    // The program may have left a scrolling region or an odd mode behind, which painting does not expect.
    this.journal.add(EVENT.output, `\x1bc${paint(undefined, this.terminal.screen)}`, this.nowMs, true);
    this.painted = { screen: this.terminal.screen };
    this.forgetPending();
  }

  /** Does what the key after the prefix asks for. Ctrl may still be held. */
  private command(bytes: string): void {
    const letter = { "\x10": "p", "\x11": "q", "\r": "m" }[bytes] ?? bytes.toLowerCase();
    if (letter === "p" && this.pauses.isOn) this.resume();
    else if (letter === "p") this.pause();
    else if (letter === "q") this.stop();
    else if (letter === "m") this.mark();
    else {
      this.viewer.output.write("\x07");
      this.slips.add("a key after the prefix was none of p, m and q, and did nothing");
    }
  }

  private mark(): void {
    const name = `marker ${++this.markerCount}`;
    this.flushAll();
    this.journal.add(EVENT.marker, name, this.nowMs);
    this.note({ kind: "marker", name });
  }

  private forward(inputs: readonly Input[]): void {
    if (inputs.length === 0) return;
    const { terminal, options } = this;
    const data = inputs.map((input) => input.data).join("");
    const acts = inputs.filter(({ kind }) => kind !== "report");
    const deeds = inputs.filter(({ kind, data }) => kind !== "report" || decodeMouse(data));
    if (inputs.some(({ kind, data }) => kind === "report" && UNKNOWN_KEY.test(data))) {
      this.flushAll();
      this.note({ kind: "gap", reason: "A key that tapes have no name for is left out here." });
    }
    if (acts.length && this.pauses.isOn) {
      this.note({ kind: "gap", reason: "Keys typed during a pause are left out here." });
      this.pauses.typing.add(acts);
    } else if (acts.length) {
      terminal.drain();
      this.flush();
      this.begin(true);
      this.pauses.typing.addFilmed(acts, terminal.screen);
      if (options.keepsKeys || options.storesKeys) {
        const batch = { acts, deeds, atMs: this.nowMs };
        const plain = acts.map(plainBytes).join("");
        this.unjudged = { batch, judge: this.passwords.watch(batch, terminal.screen, plain) };
      }
    } else if (!this.pauses.isOn) for (const deed of deeds) this.note(deed);
    terminal.send(data);
  }

  /** Takes what the person's terminal sent. */
  input(data: string): void {
    this.unread += data;
    clearTimeout(this.pasteTimer);
    // A long paste comes in parts; one whose end never comes must not lock the keyboard.
    if (endsInsidePaste(this.unread)) this.pasteTimer = setTimeout(() => this.readInput(), PASTE_MS);
    else this.readInput();
  }

  private readInput(): void {
    let batch: Input[] = [];
    for (const input of decodeInput(this.unread)) {
      const plain = plainBytes(input);
      const isPrefix = input.data === this.options.prefix || plain === this.options.prefix;
      if (input.kind === "report" || isPrefix === this.afterPrefix) batch.push(input);
      else {
        this.forward(batch);
        batch = [];
        if (this.afterPrefix) this.command(plain);
      }
      if (input.kind !== "report") this.afterPrefix = isPrefix && !this.afterPrefix;
    }
    this.unread = "";
    this.forward(batch);
  }

  private noteSize(): void {
    const { cols, rows } = this.terminal.screen;
    if (cols === this.size.cols && rows.length === this.size.rows) return;
    this.size = { cols, rows: rows.length };
    this.journal.add(EVENT.resize, `${cols}x${rows.length}`, this.nowMs);
    this.note({ kind: "resize", ...this.size });
  }

  resize(cols: number, rows: number): void {
    this.terminal.drain();
    this.flushAll();
    this.terminal.resize(cols, rows);
    if (this.pauses.isOn) return;
    this.noteSize();
    this.begin(true);
  }

  /** Writes what is left, and ends the program. What it says on being ended is not recorded. */
  async close(): Promise<void> {
    const { terminal } = this;
    clearTimeout(this.pasteTimer);
    terminal.drain();
    if (terminal.pty.exit) this.flush(this.partingScreen);
    this.flushAll();
    if (terminal.pty.exit) this.journal.add(EVENT.exit, String(terminal.pty.exit.status), this.nowMs);
    this.pauses.close();
    await terminal.close();
  }
}
