import type { InputModes } from "../capture/emulator.js";
import { encodeMouse, MOTION, MOUSE_BUTTONS, NO_BUTTON } from "../capture/input.js";
import { encodeKey } from "../capture/keyboard.js";
import { StepError } from "../model/errors.js";
import type { Capturer } from "../session/capturer.js";
import type { Gesture } from "../session/frame-log.js";
import type { Filming } from "./filming.js";
import type { MouseButton, Settings } from "./settings.js";
import { type Cell, cellOf, cellsBetween, isCell, type Target } from "./targets.js";
import type { Waits } from "./waits.js";

/** Well within the time that programs allow for a double click; ncurses allows the least, 166 ms. */
const SECOND_CLICK_MS = 80;

interface MouseEvent {
  readonly button: Gesture["button"];
  /** What the program is sent, if anything. */
  readonly encode: ((cell: Cell) => Buffer) | undefined;
}

/** The mouse of a session. Each event is one action, after its delay. */
export class Mouse {
  private readonly capturer: Capturer;
  private place: Cell | undefined;
  /** A hover that shows nothing still has a use if the wheel is then turned there. */
  private judgeHover: ((isExcused: boolean) => void) | undefined;

  constructor(
    private readonly filming: Filming,
    private readonly waits: Waits,
    private readonly settings: Readonly<Required<Settings>>,
  ) {
    this.capturer = filming.capturer;
  }

  private get modes(): InputModes {
    return this.capturer.terminal.emulator.modes;
  }

  /** Waits for a target's text to come, and refuses a target that names no single cell. */
  private async find(target: Target): Promise<Cell> {
    if (!isCell(target)) await this.waits.forTarget(target);
    return cellOf(this.capturer.screen, target);
  }

  private encodeButton(button: MouseButton, { col, row }: Cell, isPressed: boolean): Buffer {
    const { modes } = this;
    if (modes.mouse === "none")
      throw new StepError("the program has not asked for mouse events, so a click cannot reach it");
    if (modes.mouse === "x10" && !isPressed) return Buffer.alloc(0);
    return encodeMouse(MOUSE_BUTTONS[button], col, row, isPressed, modes);
  }

  /** A move with a button held, or none. The program is told only if it has asked for that kind. */
  private move(held: MouseButton | undefined): MouseEvent {
    const { modes } = this;
    const isHeard = modes.mouse === "any" || (modes.mouse === "drag" && held !== undefined);
    const number = MOTION + (held ? MOUSE_BUTTONS[held] : NO_BUTTON);
    const encode = ({ col, row }: Cell): Buffer => encodeMouse(number, col, row, true, modes);
    return { button: held ? "down" : "up", encode: isHeard ? encode : undefined };
  }

  /** One event at a target, which is looked up after the delay, since text may move meanwhile. */
  private async send(
    label: string,
    delayMs: number,
    target: Target,
    { button, encode }: MouseEvent,
  ): Promise<void> {
    const { capturer } = this;
    const arrive = (): Cell => {
      const cell = cellOf(capturer.screen, target);
      this.place = cell;
      this.judgeHover?.(false);
      if (this.settings.showPointer)
        capturer.frameLog.point({ col: cell.col - 1, row: cell.row - 1, button });
      return cell;
    };
    if (encode) await capturer.press(label, delayMs, () => encode(arrive()));
    else await capturer.act(label, delayMs, () => void arrive());
  }

  async click(target: Target, button: MouseButton, delayMs: number): Promise<void> {
    await this.find(target);
    const encode = (cell: Cell): Buffer =>
      Buffer.concat([this.encodeButton(button, cell, true), this.encodeButton(button, cell, false)]);
    await this.send("Click", delayMs, target, { button: "click", encode });
  }

  async doubleClick(target: Target, button: MouseButton, delayMs: number): Promise<void> {
    await this.click(target, button, delayMs);
    if (this.place) await this.click(this.place, button, SECOND_CLICK_MS);
  }

  async hover(target: Target, delayMs: number): Promise<void> {
    await this.find(target);
    const isSeen = this.modes.mouse === "any" || this.settings.showPointer;
    await this.send("Hover", delayMs, target, this.move(undefined));
    if (isSeen) return;
    this.judgeHover = this.filming.warnUnlessExcused(
      "hovering shows nothing: the program has not asked where the mouse moves, and ShowPointer is off",
    );
  }

  /** Both ends are found before the button goes down, since dragging may change the text. */
  async drag(from: Target, to: Target, button: MouseButton, delayMs: () => number): Promise<void> {
    await this.find(from);
    const end = await this.find(to);
    await this.send("Drag", delayMs(), from, {
      button: "down",
      encode: (cell) => this.encodeButton(button, cell, true),
    });
    for (const cell of cellsBetween(this.place ?? end, end))
      await this.send("Drag", delayMs(), cell, this.move(button));
    const isHeard = this.modes.mouse !== "none" && this.modes.mouse !== "x10";
    const release = (cell: Cell): Buffer => this.encodeButton(button, cell, false);
    await this.send("Drop", delayMs(), end, { button: "up", encode: isHeard ? release : undefined });
  }

  /** If the program does not take the mouse, the wheel is the arrow keys on the alternate screen, and else scrolls. */
  async wheel(direction: "up" | "down", delayMs: number): Promise<void> {
    const { modes } = this;
    const { col, row } = this.place ?? { col: 1, row: 1 };
    this.judgeHover?.(true);
    if (modes.mouse === "none" && !modes.alternateScreen) return this.scroll(direction, delayMs);
    await this.capturer.press("Wheel", delayMs, () =>
      modes.mouse === "none"
        ? encodeKey({ name: direction }, modes)
        : encodeMouse(MOUSE_BUTTONS[direction], col, row, true, modes),
    );
  }

  scroll(direction: "up" | "down", delayMs: number): Promise<void> {
    const { terminal } = this.capturer;
    return this.capturer.act("Scroll", delayMs, () => {
      const rows = terminal.scrolledBack + (direction === "up" ? 1 : -1);
      terminal.scrolledBack = Math.max(0, Math.min(rows, terminal.emulator.scrollbackRows));
    });
  }
}
