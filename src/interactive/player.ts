import { openSync } from "node:fs";
import { ReadStream } from "node:tty";
import { decodeInput } from "../capture/input.js";
import { interruption, type Reporting } from "../model/control.js";
import type { Film, Frame } from "../model/frame.js";
import { formatKbd } from "../model/key.js";
import { system } from "../system/system.js";
import { refit } from "../timeline/refit.js";
import { Viewer } from "./viewer.js";

/** The frames of a film by number. Going back plays it again from the start, so none are held but the current one. */
class Playhead {
  index = -1;
  frame!: Frame;
  /** The frames passed so far that hold a marker. */
  readonly marked = new Set<number>();
  private rest: Iterator<Frame>;

  constructor(private readonly frames: Iterable<Frame>) {
    this.rest = frames[Symbol.iterator]();
    this.next();
  }

  next(): boolean {
    const result = this.rest.next();
    if (result.done) return false;
    this.frame = result.value;
    this.index++;
    if (this.frame.markers) this.marked.add(this.index);
    return true;
  }

  goTo(index: number): void {
    if (index < this.index) {
      this.close();
      this.rest = this.frames[Symbol.iterator]();
      this.index = -1;
    }
    while (this.index < Math.max(0, index) && this.next());
  }

  nextMarker(): void {
    const from = this.index;
    while (this.next()) if (this.frame.markers) return;
    this.goTo(from);
  }

  close(): void {
    this.rest.return?.();
  }
}

const MOVES: Record<string, (playhead: Playhead) => void> = {
  ".": (playhead) => playhead.next(),
  "<right>": (playhead) => playhead.next(),
  ",": (playhead) => playhead.goTo(playhead.index - 1),
  "<left>": (playhead) => playhead.goTo(playhead.index - 1),
  "]": (playhead) => playhead.nextMarker(),
  "[": (playhead) =>
    playhead.goTo(Math.max(0, ...[...playhead.marked].filter((index) => index < playhead.index))),
};

/** The user's keyboard, where they watch a film that has come by standard input. */
function openKeyboard(): ReadStream | undefined {
  if (process.stdin.isTTY || !process.stdout.isTTY) return undefined;
  try {
    return new ReadStream(openSync(system.keyboardPath, "r+"));
  } catch {
    return undefined;
  }
}

/** Plays a film in the user's terminal, under their keys, until it ends or they quit. */
export async function playFilm(
  film: Film,
  { loop, paused }: { loop: boolean; paused: boolean },
  { signal, onWarning }: Reporting,
): Promise<void> {
  const playhead = new Playhead(film.frames);
  const keyboard = openKeyboard();
  const viewer = new Viewer(keyboard);
  const keys: string[] = [];
  let needed: string | undefined;
  let wake = (): void => undefined;
  const onAbort = (): void => wake();
  signal.addEventListener("abort", onAbort);
  if (viewer.isInteractive) {
    viewer.listen((data) => {
      keys.push(...decodeInput(data).flatMap((part) => (part.kind === "key" ? [formatKbd(part.key)] : [])));
      wake();
    });
  }
  try {
    let isPaused = viewer.isInteractive && paused;
    for (let dueMs = performance.now() + playhead.frame.durationMs; ;) {
      const { screen } = playhead.frame;
      const { cols = screen.cols, rows = screen.rows.length } = viewer.size ?? {};
      if (screen.cols > cols || screen.rows.length > rows) needed = `${screen.cols}×${screen.rows.length}`;
      const [fitted] = refit([playhead.frame], { rows: Math.min(rows, screen.rows.length) }, () => undefined);
      viewer.show(fitted!.screen, false);
      if (keys.length === 0) {
        await new Promise<void>((resolve) => {
          const timer = setTimeout(
            resolve,
            Math.min(isPaused ? Infinity : Math.max(0, dueMs - performance.now()), 1e9),
          );
          wake = () => resolve(clearTimeout(timer));
        });
      }
      signal.throwIfAborted();
      const key = keys.shift();
      if (key === "q" || key === "ESC") return;
      if (key === "C-c") throw interruption();
      if (key === "SPC" || (key && Object.hasOwn(MOVES, key))) {
        isPaused = key === "SPC" ? !isPaused : isPaused || !"[]".includes(key);
        MOVES[key]?.(playhead);
        dueMs = performance.now() + playhead.frame.durationMs;
      } else if (!isPaused && performance.now() >= dueMs - 1) {
        if (!playhead.next()) {
          if (!loop) return;
          playhead.goTo(0);
        }
        dueMs += playhead.frame.durationMs;
      }
    }
  } finally {
    signal.removeEventListener("abort", onAbort);
    playhead.close();
    viewer.release();
    keyboard?.destroy();
    if (needed) onWarning(`the cast needs a terminal of ${needed}, so only a part of it was shown`);
  }
}
