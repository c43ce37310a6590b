import { alsoStoppedBy, type Reporting } from "../model/control.js";
import { type Location, StepError, StopmoError, type Warn } from "../model/errors.js";
import type { Film, Frame } from "../model/frame.js";
import { matcherOf } from "../model/pattern.js";
import type { Screen } from "../model/screen.js";
import type { Theme } from "../model/theme.js";
import { Capturer, type CapturerOptions } from "../session/capturer.js";
import type { LoggedFrame } from "../session/frame-log.js";
import { shellSetup } from "../session/shells.js";
import type { Workspace } from "../session/workspace.js";
import { system } from "../system/system.js";
import type { Mask } from "../timeline/mask.js";
import { maskFrames } from "../timeline/masked-frames.js";
import { Masker } from "../timeline/masker.js";
import type { ClockChoice } from "./clock-choice.js";
import { CommandWatch } from "./command-watch.js";
import { EditorNotices } from "./editor-notices.js";
import { filmFrames, maskLogged, stillFrames, unseenHighlights } from "./frames.js";
import { LeakWatch } from "./leaks.js";
import { LineWatch } from "./line-watch.js";
import { SearchWatch } from "./search-watch.js";
import { DEFAULT_SHELL, type ShellOptions } from "./settings.js";

/** What to run under a capturer. */
export type Program = Pick<CapturerOptions, "file" | "args" | "env" | "shell">;

/** What to run, and how to film it, with nothing left to decide. */
export interface FilmingSetup extends ClockChoice, Pick<CapturerOptions, "cell" | "followsTitle"> {
  readonly program: Program;
  readonly plugins: readonly string[];
  readonly cols: number;
  readonly rows: number;
  readonly theme: Theme;
  readonly framerate: number;
  readonly title: string | undefined;
  readonly masks?: readonly Mask[];
  /** Where a script names the program. */
  readonly at?: Location;
}

/** What a filming's owner is told. */
export interface FilmingHooks {
  /** Told of the screen whenever it may have changed. */
  readonly onScreen?: ((screen: Screen) => void) | undefined;
  /** Runs once the program has ended. */
  readonly afterClose?: () => Promise<void>;
}

/** A point in a filming, whose frame can be had later with every mask applied. */
export interface Moment {
  /** Its place in the frame log; negative while hidden. */
  readonly index: number;
  readonly frame: LoggedFrame;
}

/** The program that is a shell with stopmo's prompt. */
export function shellProgram({
  shell = system.defaultShell(),
  prompt = DEFAULT_SHELL.prompt,
}: ShellOptions): Program {
  const { args, env, marksPrompts = false } = shellSetup(shell, prompt);
  return { file: shell, args, env, shell: { marksPrompts } };
}

/** The masks of a run in a workspace, whose own comes first. */
export function maskerFor(
  workspace: Workspace | undefined,
  masks: readonly Mask[] = [],
  warn?: Warn,
): Masker {
  const masker = new Masker(masks, warn, workspace?.pathMask);
  for (const value of Object.values(workspace?.env ?? {})) masker.learn(value);
  return masker;
}

/** A place whose quoted line is masked. */
export function maskedPlace(at: Location, masker: Masker): Location {
  return at.source ? { ...at, source: masker.text(at.source) } : at;
}

/** A running program and what has been filmed of it. `Session` is its public face; the script runner holds both. */
export class Filming {
  readonly capturer: Capturer;
  /** Its signal also fires when the filming is closed, and what it is told is masked. */
  readonly reporting: Reporting;
  readonly masker: Masker;
  readonly leaks: LeakWatch;
  readonly commands: CommandWatch;
  readonly lines: LineWatch;
  readonly searches: SearchWatch;
  readonly notices: EditorNotices;
  /** Where in a script the step under way stands, if a script is running. Warnings are placed there. */
  at: Location | undefined;
  private readonly written = new Map<string, Iterable<Frame>>();
  private readonly doubts = new Set<() => void>();
  private readonly stopper = new AbortController();
  private queue: Promise<unknown> = Promise.resolve();
  private pendingCount = 0;
  private hasFailed = false;
  private closing: Promise<void> | undefined;

  /** Starts the program; `open` must follow. */
  constructor(
    private readonly setup: FilmingSetup,
    readonly workspace: Workspace,
    private readonly caller: Reporting,
    private readonly hooks: FilmingHooks = {},
  ) {
    const masker = maskerFor(workspace, setup.masks, (message, at) => this.reporting.onWarning(message, at));
    this.masker = masker;
    this.reporting = {
      ...alsoStoppedBy(this.stopper.signal, caller),
      onWarning: (message, at = this.at) =>
        caller.onWarning(masker.text(message), at && maskedPlace(at, masker)),
      onNote: (message) => caller.onNote(masker.text(message)),
    };
    const options = {
      ...setup,
      ...setup.program,
      workspace,
      signal: this.reporting.signal,
      warn: this.reporting.onWarning,
      note: this.reporting.onNote,
      onScreen: (screen: Screen) => {
        if (this.isHidden) masker.learn(screen);
        hooks.onScreen?.(screen);
      },
      onOutput: (bytes: Buffer) => this.commands.noteOutput(bytes),
    };
    const outside = workspace.leftOutside(setup.program.args);
    if (outside !== undefined)
      this.reporting.onWarning(
        `${outside} is not in the sandbox; if your file is meant, copy it in as a fixture`,
        setup.at,
      );
    this.capturer = new Capturer(options);
    this.leaks = new LeakWatch(this.capturer, masker, this.reporting.onWarning);
    this.lines = new LineWatch(this.capturer, this.reporting.onWarning);
    this.notices = new EditorNotices(this.capturer, this.reporting.onWarning);
    this.commands = new CommandWatch(this.capturer, this.reporting.onWarning);
    this.searches = new SearchWatch(this.capturer, this.commands, this.reporting.onWarning);
  }

  /** Runs a step after those before it; a failure carries the screen. */
  step<T>(work: () => T | Promise<T>): Promise<T> {
    this.pendingCount++;
    const result = this.queue.then(async () => {
      try {
        this.reporting.signal.throwIfAborted();
        return await work();
      } catch (error) {
        this.hasFailed = true;
        if (error instanceof StepError) error.screen ??= this.capturer.screen;
        throw error;
      } finally {
        this.pendingCount--;
        this.leaks.noteStep();
        this.commands.noteStatuses();
        this.searches.noteStep();
        this.notices.look(this.at);
      }
    });
    this.queue = result.catch(() => undefined);
    return result;
  }

  /** Makes a change after the steps that have been asked for, and so at once if there are none. */
  inTurn(change: () => void): void {
    if (this.pendingCount === 0) change();
    else this.step(change).catch(() => undefined);
  }

  /** Notes a line that is about to be entered. */
  noteEnter(text: string): void {
    this.searches.noteEnter(text);
    this.commands.noteEnter(text, this.at);
  }

  /** Waits for the opening screen. */
  open(): Promise<void> {
    return this.step(() => this.capturer.open());
  }

  /** Lets the last action have its late effects, unless the program has been ended. */
  async finish(): Promise<void> {
    if (!this.closing) await this.step(() => this.capturer.linger());
  }

  /** Ends the program and everything that it started. A step still running is stopped. */
  close(): Promise<void> {
    this.stopper.abort(this.caller.signal.reason ?? new StepError("the session is closed"));
    return (this.closing ??= this.closeCapturer().finally(this.hooks.afterClose));
  }

  private async closeCapturer(): Promise<void> {
    await this.capturer.close();
    // A failure has said more already.
    if (!this.hasFailed) this.notices.noteClosed(this.setup.at);
  }

  get isHidden(): boolean {
    return this.capturer.frameLog.isHidden;
  }

  /** The screen as the film shows it now, where a secret is also known by the frames before. */
  maskedScreen(): Screen {
    const [still] = this.stills([this.moment()]).frames;
    return still!.screen;
  }

  /** Masks an error in place, and gives it back. */
  maskedError<T>(error: T): T {
    const showsNow = error instanceof StepError && error.screen === this.capturer.screen;
    this.masker.error(error);
    if (
      error instanceof StopmoError &&
      error.at &&
      this.capturer.frameLog.secretLines.has(this.capturer.frameLog.line)
    )
      error.at = { ...error.at, source: undefined };
    if (showsNow) error.screen = this.maskedScreen();
    return error;
  }

  /** This moment. */
  moment(): Moment {
    const { frameLog, screen } = this.capturer;
    return {
      index: this.isHidden ? -1 : frameLog.index,
      frame: frameLog.frameOf(screen),
    };
  }

  /** This moment, for a screenshot. */
  still(): Moment {
    this.searches.noteStill();
    this.capturer.frameLog.noteStill();
    return this.moment();
  }

  private maskedFrames(): LoggedFrame[] {
    return maskLogged(this.capturer.frameLog.frames(), this.masker);
  }

  /** The film so far, masked. */
  film(): Film {
    const { theme, title } = this.setup;
    return { frames: filmFrames(this.maskedFrames()), theme, title: title && this.masker.text(title) };
  }

  /** A film with one frame for each of some moments, masked as those frames are in the whole film. */
  stills(moments: readonly Moment[]): Film {
    const logged = this.capturer.frameLog.frames();
    const masked = maskLogged(logged, this.masker);
    const frames = moments.map(({ index, frame }) => {
      const [alone] = maskLogged([frame], this.masker);
      if (logged[index]?.screen !== frame.screen) return alone!;
      const { screen, cues } = masked[index]!;
      return { ...alone!, screen, cues: { ...alone!.cues, gesture: frame.cues.gesture && cues.gesture } };
    });
    return { frames: stillFrames(frames), theme: this.setup.theme };
  }

  /** Notes the frames that some files show, so that a mask that comes too late for them can say so. */
  noteWritten(paths: readonly string[], frames: Iterable<Frame>): void {
    for (const path of paths) this.written.set(path, frames);
  }

  /** Adds a mask, which applies to earlier frames too. */
  addMask(mask: Mask): void {
    this.masker.add(mask);
    for (const [path, shown] of this.written) {
      const frames = [...shown];
      if (maskFrames(frames, mask).some((frame, index) => frame !== frames[index]))
        this.reporting.onWarning(`${path} was written before this mask, and shows what it hides`);
    }
  }

  /** Holds back a warning of this step until the result is called, or else the end. */
  warnUnlessExcused(message: string): (isExcused: boolean) => void {
    const { at } = this;
    const warn = (): void => this.reporting.onWarning(message, at);
    this.doubts.add(warn);
    return (isExcused) => {
      if (this.doubts.delete(warn) && !isExcused) warn();
    };
  }

  /** Gives the warnings that were held back and, unless the program has been ended, those of what it has left undone. */
  warnAtClose(): void {
    for (const warn of this.doubts) warn();
    this.doubts.clear();
    if (this.reporting.signal.aborted) return;
    this.commands.noteExit(this.setup.at);
    this.commands.noteUnread();
    this.searches.noteEnd();
  }

  /** Warns of what is amiss with the program as the film ends, unless the program has been ended. */
  warnAtEnd(remedy: string, at?: Location): void {
    if (this.closing) return;
    this.warnAtClose();
    this.commands.noteEnd(remedy, at);
    this.notices.noteEnd(at);
  }

  /** Warns of each highlight that the film so far never shows. */
  warnOfUnseenHighlights(): void {
    if (!this.capturer.frameLog.frames().some(({ cues }) => cues.highlight)) return;
    for (const { pattern, at } of unseenHighlights(this.maskedFrames())) {
      const name = `${matcherOf(pattern)}`;
      const isMasked = this.masker.text(name) !== name;
      this.reporting.onWarning(
        isMasked
          ? "a highlight sees the screen after its masks, so aim it at the replacement"
          : `${name} is not on the screen while it is highlighted`,
        at,
      );
    }
  }
}
