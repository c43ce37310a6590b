import { FINAL_HOLD_MS } from "../model/defaults.js";
import type { Location } from "../model/errors.js";
import type { Frame } from "../model/frame.js";
import type { Pattern } from "../model/pattern.js";
import { type Screen, sameScreen, screenText } from "../model/screen.js";

/** An action just before a cut has no time of its own, so it borrows this much from what follows. */
const BORROWED_MS = 20;

/** Text to draw the eye to, and where a script asked for that. */
export interface Highlight {
  readonly pattern: Pattern;
  readonly at: Location | undefined;
}

/** What the mouse did to make a frame, at a cell counted from 0. A click lets go by itself. */
export interface Gesture {
  readonly col: number;
  readonly row: number;
  readonly button: "up" | "down" | "click";
}

/** What the script had asked for when a frame came. It is drawn later, over the masked screen. */
export interface Cues {
  readonly lineDelayMs?: number | undefined;
  readonly highlight?: Highlight | undefined;
  /** The last gesture, while the pointer is drawn. The frames that follow one share the object. */
  readonly gesture?: Gesture | undefined;
  /** Whether keys are no longer shown, so that those in the strip are not to stay. */
  readonly endsKeys?: boolean;
}

/** A frame as it was filmed. */
export interface LoggedFrame extends Frame {
  readonly cues: Cues;
}

type Entry = { -readonly [Field in keyof LoggedFrame]: LoggedFrame[Field] };

/** Collects a session's frames and their times. It keeps those that repeat or last no time; the timeline drops them. */
export class FrameLog {
  /** Script time is divided by this. */
  speed = 1;
  /** While set, script time passes and the film's does not. */
  frozen = false;
  /** Whether the script has paused since its last action. */
  endsOnPause = false;
  /** How long it has, even if a wait has followed. */
  pausedMs = 0;
  /** How long it has paused out of sight since its last action. */
  hiddenPauseMs = 0;
  private caption: string | undefined;
  private highlight: Highlight | undefined;
  private gesture: Gesture | undefined;
  /** The line of the script that is running. */
  line: number | undefined;
  /** The lines of the script that typed something which the screen did not show, such as a password. */
  readonly secretLines = new Set<number | undefined>();
  /** The texts that each line of the script typed or pasted. */
  readonly textsByLine = new Map<number | undefined, string[]>();
  private readonly entries: Entry[] = [];
  /** What has been set since the film's time last moved. */
  private readonly unseen = new Set<"caption" | "highlight">();
  private lineDelayMs = 0;
  private endsKeys = false;
  private hidden = false;
  /** How long the last frame has stood, in script time. */
  private ageMs = 0;
  private owedMs = 0;

  /** `samplePeriodMs` is the least time between frames that no action made. */
  constructor(readonly samplePeriodMs: number) {}

  get isHidden(): boolean {
    return this.hidden;
  }

  /** The number of the frame now shown. */
  get index(): number {
    return this.entries.length - 1;
  }

  private get last(): Entry | undefined {
    return this.hidden ? undefined : this.entries.at(-1);
  }

  /** The frame that a screen would begin now. */
  frameOf(screen: Screen): LoggedFrame {
    const { caption, line, highlight, gesture, endsKeys } = this;
    return {
      screen,
      durationMs: 0,
      caption,
      line,
      cues: { highlight, gesture, endsKeys, lineDelayMs: this.lineDelayMs / this.speed },
    };
  }

  private push(entry: Omit<Frame, "durationMs">): void {
    if (this.hidden) return;
    this.entries.push({ ...this.frameOf(entry.screen), ...entry });
    this.ageMs = 0;
  }

  /** Starts the frame of an action. */
  action(screen: Screen, label: string, key?: string): void {
    this.push({ screen, label, key });
    this.hiddenPauseMs = 0;
    if (this.hidden) return;
    this.endsOnPause = false;
    this.pausedMs = 0;
  }

  /** Notes a text that the running line has typed or pasted, and whether it went unseen. */
  noteText(text: string, isUnseen: boolean): void {
    const texts = this.textsByLine.get(this.line) ?? [];
    texts.push(...text.split(/[\r\n]+/));
    this.textsByLine.set(this.line, texts);
    if (isUnseen) this.secretLines.add(this.line);
  }

  /** Forgets which key made a frame, as it was a part of a password. */
  forgetKey(index: number): void {
    const entry = this.entries[index]!;
    Object.assign(entry, { key: undefined, label: "key" });
    this.secretLines.add(entry.line);
  }

  /** Notes what the program shows. Within `graceMs` of an action, it is still that action's result. */
  observe(screen: Screen, graceMs: number): void {
    const { last } = this;
    if (!last || sameScreen(last.screen, screen)) return;
    if (last.sampled ? this.ageMs < this.samplePeriodMs : this.ageMs <= graceMs) last.screen = screen;
    else this.push({ screen, sampled: true });
  }

  /**
   * Notes the end of a wait. On another run, what it waited for might have come in a pause before it, and delayed lines
   * and fading keys cut a frame at times of their own; a frame is then not marked as awaited.
   */
  noteWait(tookTime: boolean): void {
    const { last } = this;
    if (!last?.sampled || this.frozen) return;
    const isPlain = this.pausedMs === 0 && this.endsKeys && !this.lineDelayMs;
    if (tookTime && isPlain && this.ageMs <= this.samplePeriodMs) last.awaited = true;
    else delete last.awaited;
  }

  /** Shows one screen in all frames from a given one on. */
  holdFrom(index: number, screen: Screen): void {
    for (const entry of this.entries.slice(index)) entry.screen = screen;
  }

  advance(ms: number): void {
    const { last } = this;
    if (!last || this.frozen) return;
    const repaidMs = Math.min(this.owedMs, ms / this.speed);
    if (ms > 0) this.unseen.clear();
    this.owedMs -= repaidMs;
    this.ageMs += ms;
    last.durationMs += ms / this.speed - repaidMs;
  }

  /** Notes how long the script has just paused, in which case the film needs no final hold; a wait is no pause. */
  notePause(ms: number): void {
    if (this.hidden) return void (this.hiddenPauseMs += ms);
    this.endsOnPause = ms > 0;
    this.pausedMs += ms;
  }

  hide(): void {
    if (this.isOpening) this.cue({ lineDelayMs: 0 });
    this.hidden = true;
  }

  show(screen: Screen): void {
    if (!this.hidden) return;
    this.hidden = false;
    const { last } = this;
    if (last?.durationMs === 0 && this.index > 0) {
      last.durationMs = BORROWED_MS;
      this.owedMs += BORROWED_MS;
    }
    this.action(screen, "Show");
    // What was printed while hidden is there at once.
    this.cue({ lineDelayMs: 0 });
  }

  private cue(cues: Cues): void {
    const { last } = this;
    if (last) last.cues = { ...last.cues, ...cues };
  }

  /** The frame that is to show a change of what is drawn over the screen: one that has had no time, not even for its lines. */
  private frameFor(label: string): Entry | undefined {
    const { last } = this;
    if (last && (last.durationMs > 0 || last.cues.lineDelayMs)) this.action(last.screen, label);
    return this.last;
  }

  /** Sets the caption, and says whether it replaces one that no time was given to. */
  setCaption(text: string): boolean {
    const isLost = this.unseen.has("caption") && text !== this.caption;
    this.caption = text || undefined;
    this.unseen[text ? "add" : "delete"]("caption");
    const frame = this.frameFor("Caption");
    if (frame) frame.caption = this.caption;
    return isLost;
  }

  /** Sets the highlight, and says whether it replaces one that no time was given to. */
  setHighlight(highlight: Highlight | undefined): boolean {
    const isLost = this.unseen.has("highlight");
    this.highlight = highlight;
    this.unseen[highlight ? "add" : "delete"]("highlight");
    this.frameFor("Highlight");
    this.cue({ highlight });
    return isLost;
  }

  /** Notes that a still has been taken, which shows the caption and the highlight. */
  noteStill(): void {
    this.unseen.clear();
  }

  /** Sets the delay between lines that are printed at once, for the opening screen too if that has had no time yet. */
  delayLines(ms: number): void {
    this.lineDelayMs = ms;
    if (this.isOpening) this.cue({ lineDelayMs: ms / this.speed });
  }

  /** Whether the film has only its first screen, and no time yet. */
  get isOpening(): boolean {
    return this.index === 0 && this.entries[0]!.durationMs === 0;
  }

  /** Says whether keys have stopped being shown. */
  endKeys(endsKeys: boolean): void {
    if (endsKeys && !this.endsKeys) this.cue({ endsKeys });
    this.endsKeys = endsKeys;
  }

  /** Notes what the mouse does in the action under way. */
  point(gesture: Gesture): void {
    this.gesture = gesture;
    this.cue({ gesture });
  }

  hidePointer(): void {
    if (!this.gesture) return;
    const { last } = this;
    this.gesture = undefined;
    if (last) this.action(last.screen, "Pointer");
  }

  mark(name: string): void {
    const last = this.entries.at(-1)!;
    last.markers = [...(last.markers ?? []), { name, offsetMs: last.durationMs }];
  }

  /** The number of the frame with which the filming last started again, or -1. */
  get shownIndex(): number {
    return this.entries.findLastIndex(({ label }) => label === "Show");
  }

  /** Whether the frame now shown is an Enter's, and has had no time. */
  get isJustEntered(): boolean {
    return this.last?.label === "RET" && this.last.durationMs === 0;
  }

  /** Whether the text of a frame passes a test, among the first `count` or else all. */
  hasShown(test: (text: string) => boolean, count = Infinity): boolean {
    return this.entries.some(({ screen }, index) => index < count && test(screenText(screen)));
  }

  /** The frames so far, as they would be if the script ended here. */
  frames(): LoggedFrame[] {
    const frames = this.entries.map((entry) => ({ ...entry }));
    const last = frames.at(-1)!;
    if (!this.endsOnPause) last.durationMs += FINAL_HOLD_MS - this.owedMs;
    else if (last.durationMs === 0) last.durationMs = BORROWED_MS;
    return frames;
  }
}
