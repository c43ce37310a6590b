import { type CastEvent, ENDING, EVENT, overlayOf, resizeOf } from "../model/event.js";
import { type Frame, type Marker, type Overlays, parseOverlay, samePicture } from "../model/frame.js";
import { sameScreen, type Screen } from "../model/screen.js";
import { Emulator, type EmulatorOptions } from "./emulator.js";
import { isOnlyLines, withoutUnseenLines } from "./flood.js";
import { decodeInput, describeInput } from "./input.js";
import { withoutPasswords } from "./password-signs.js";

/** A synchronized update that stays open this long is shown anyway. */
export const UPDATE_TIMEOUT_MS = 1000;
/** Times closer than this are the same moment. */
const INSTANT_MS = 0.0005;
/** The most output that is held back in case a flood of it need not be emulated, in UTF-16 units. */
const MOST_HELD = 1 << 20;

/** How events become frames. */
export interface ReplayOptions extends EmulatorOptions {
  readonly cols: number;
  readonly rows: number;
  /** Changes within this time of a frame's start belong to that frame. */
  readonly windowMs: number;
  /** Whether the input may hold passwords, as another recorder's does. Frames' keys then leave them out. */
  readonly hasPasswords?: boolean;
  /** How long the last frame lasts, given when it starts and, if an event said so, when it ends. */
  lastFrameMs(startMs: number, endMs: number | undefined): number;
}

/** What is on show. Neither part is ever changed, so the same objects are the same picture. */
interface Picture {
  readonly screen: Screen;
  readonly overlays: Overlays;
}

function looksSame(a: Picture, b: Picture): boolean {
  if (a.overlays === b.overlays) return sameScreen(a.screen, b.screen);
  return samePicture({ screen: a.screen, ...a.overlays }, { screen: b.screen, ...b.overlays });
}

/** The state that a cast's events build up: the terminal, the overlays, and keys not yet answered. */
class Player {
  private readonly emulator: Emulator;
  private overlays: Overlays = {};
  private updatingSinceMs: number | undefined;
  private heldLines = "";
  typed = "";

  constructor(options: ReplayOptions) {
    this.emulator = new Emulator(options.cols, options.rows, 0, options);
  }

  apply({ timeMs, code, data }: CastEvent): void {
    if (code === EVENT.output) this.write(data);
    else if (code === EVENT.resize) {
      this.writeHeldLines();
      this.emulator.resize(...resizeOf(data)!);
    } else if (code === EVENT.input) this.typed = (this.typed + data).slice(-256);
    const overlay = overlayOf(code);
    if (overlay) this.overlays = { ...this.overlays, ...parseOverlay(overlay, data) };
    this.updatingSinceMs = this.emulator.updating ? (this.updatingSinceMs ?? timeMs) : undefined;
  }

  private write(output: string): void {
    const isHeld = this.emulator.takesFloods && isOnlyLines(output);
    if (isHeld) this.heldLines += output;
    if (!isHeld || this.heldLines.length > MOST_HELD) this.writeHeldLines();
    if (!isHeld) this.emulator.write(output);
  }

  private writeHeldLines(): void {
    if (this.heldLines) this.emulator.write(withoutUnseenLines(this.heldLines, this.emulator.rows));
    this.heldLines = "";
  }

  isMidUpdate(timeMs: number): boolean {
    return this.updatingSinceMs !== undefined && timeMs - this.updatingSinceMs < UPDATE_TIMEOUT_MS;
  }

  picture(): Picture {
    this.writeHeldLines();
    return { screen: this.emulator.snapshot(), overlays: this.overlays };
  }
}

/** Plays events through a terminal and gives a frame for each change of the picture. */
export function* replay(events: Iterable<CastEvent>, options: ReplayOptions): Generator<Frame> {
  const player = new Player(options);
  const windowMs = Math.max(INSTANT_MS, options.windowMs - INSTANT_MS);
  let held: Picture | undefined;
  let key: string | undefined;
  let heldStartMs = 0;
  let endMs: number | undefined;
  let marks: { name: string; timeMs: number }[] = [];
  /** When the picture first differed from the held frame; the opening picture always counts. */
  let changedMs: number | undefined = 0;

  const differs = (): boolean => !held || !looksSame(held, player.picture());
  const release = (durationMs: number, isLast: boolean): Frame => {
    const due = marks.filter(({ timeMs }) => isLast || timeMs < heldStartMs + durationMs - INSTANT_MS);
    marks = marks.slice(due.length);
    const markers = due.map(({ name, timeMs }): Marker => ({
      name,
      offsetMs: Math.min(timeMs - heldStartMs, durationMs),
    }));
    const { screen, overlays } = held!;
    // V8 copies a spread quickly only where nothing follows it.
    return {
      screen,
      durationMs,
      label: key,
      key,
      sampled: key === undefined,
      byHand: key !== undefined,
      markers: markers.length ? markers : undefined,
      ...overlays,
    };
  };
  function* take(startMs: number): Generator<Frame> {
    changedMs = undefined;
    if (!differs()) return;
    if (held) yield release(startMs - heldStartMs, false);
    const before = held?.screen;
    held = player.picture();
    if (player.typed && options.hasPasswords)
      player.typed = withoutPasswords(player.typed, before ?? held.screen, held.screen);
    key = (player.typed && describeInput(decodeInput(player.typed))) || undefined;
    heldStartMs = startMs;
    player.typed = "";
  }

  for (const event of events) {
    const { timeMs } = event;
    if (changedMs !== undefined && timeMs - changedMs >= windowMs && !player.isMidUpdate(timeMs))
      yield* take(changedMs);
    if (event.code === EVENT.marker) marks.push({ name: event.data, timeMs });
    if (event.code === ENDING) endMs = timeMs;
    player.apply(event);
    if (changedMs === undefined && !player.isMidUpdate(timeMs) && differs()) changedMs = timeMs;
  }
  if (changedMs !== undefined) yield* take(changedMs);
  yield release(options.lastFrameMs(heldStartMs, endMs), true);
}
