import type { Line, Probe } from "./probe.js";

/** What a system can tell of a program's processes. */
export interface Signs {
  /** Whether the shell is the only one. It may be slow to answer. */
  isAlone(): boolean;
  /** Whether any of their threads runs at this instant. */
  readonly isComputing?: (() => boolean) | undefined;
}

/** How long to wait for a first sign of life, and then how long a silence counts as rest. */
interface Patience {
  readonly firstMs: number;
  readonly quietMs: number;
}

/** A program that is starting may be slow to say anything, and may pause while it loads. */
const STARTING: Patience = { firstMs: 1500, quietMs: 250 };
/** So may a command that a shell has just started. */
const COMMAND: Patience = { firstMs: 250, quietMs: 250 };
const RUNNING: Patience = { firstMs: 150, quietMs: 40 };
/** A shell at its prompt answers a key in one go, or two if it highlights. */
const AT_PROMPT: Patience = { firstMs: 150, quietMs: 8 };
/** Where computing can be seen, only waits for the disk and the system's services must be sat out. */
const MOST_IDLE_MS = 60;
/** Computing for less than this is a timer's tick, and a program that ticks would never count as resting. */
const TICK_MS = 3;
const LOOK_FOR_COMPANY_EVERY_MS = 200;

/** Judges a program by its silence, sharpened by a shell's prompt marks and by what signs there are. */
export class QuietProbe implements Probe {
  private patience = STARTING;
  private activeAtMs = performance.now();
  private computingSinceMs: number | undefined;
  private hasAnswered = false;
  private outputs = 0;
  private promptsAtInput = 0;
  private wasAtPrompt = false;
  private hasSettled = false;
  /** The prompt at which the shell was last found to have no company. */
  private aloneAtPrompt = -1;
  private hadCompanyAtMs = -Infinity;

  constructor(
    private readonly line: Line,
    private readonly signs: Signs,
  ) {}

  private get quietMs(): number {
    return Math.min(this.patience.quietMs, this.signs.isComputing ? MOST_IDLE_MS : Infinity);
  }

  get restedForMs(): number {
    return Math.min(performance.now() - this.activeAtMs, this.quietMs);
  }

  expectInput(bytes: number): void {
    if (bytes === 0) return;
    this.activeAtMs = performance.now();
    this.hasAnswered = false;
    this.outputs = this.line.outputs;
    this.promptsAtInput = this.line.prompts;
    this.wasAtPrompt = this.line.atPrompt;
  }

  private listen(): boolean {
    this.line.drain();
    if (this.line.outputs === this.outputs) return false;
    this.activeAtMs = performance.now();
    this.hasAnswered = true;
    this.outputs = this.line.outputs;
    return true;
  }

  private isComputing(): boolean {
    if (!this.signs.isComputing?.()) {
      this.computingSinceMs = undefined;
      return false;
    }
    const nowMs = performance.now();
    this.computingSinceMs ??= nowMs;
    if (nowMs - this.computingSinceMs > TICK_MS) this.activeAtMs = nowMs;
    return true;
  }

  isSettled(): boolean {
    // In this order, all that the program wrote before it stopped computing is heard.
    const isComputing = this.isComputing();
    this.listen();
    const { atPrompt, prompts } = this.line;
    const hasNewPrompt = atPrompt && prompts > this.promptsAtInput;
    if (atPrompt && !hasNewPrompt) this.patience = AT_PROMPT;
    else if (hasNewPrompt || this.hasSettled)
      this.patience = this.wasAtPrompt && !atPrompt ? COMMAND : RUNNING;
    const neededMs = this.hasAnswered ? this.quietMs : this.patience.firstMs;
    if (isComputing || performance.now() - this.activeAtMs < neededMs) return false;
    this.hasSettled = true;
    this.hasAnswered = true;
    this.wasAtPrompt = false;
    this.promptsAtInput = prompts;
    return true;
  }

  hasStirred(): boolean {
    return this.listen();
  }

  /** Nothing can happen only while a shell waits at its prompt, and no other process of its making is alive. */
  wakesInMs(): number {
    const { atPrompt, prompts } = this.line;
    if (!atPrompt) return 0;
    const mayLook = performance.now() - this.hadCompanyAtMs > LOOK_FOR_COMPANY_EVERY_MS;
    if (this.aloneAtPrompt !== prompts && mayLook) {
      if (this.signs.isAlone()) this.aloneAtPrompt = prompts;
      else this.hadCompanyAtMs = performance.now();
      // A job may have printed and ended during the look.
      this.line.drain();
    }
    return this.aloneAtPrompt === prompts && this.line.outputs === this.outputs ? Infinity : 0;
  }
}
