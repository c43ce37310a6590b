import { setImmediate as nextTurn, setTimeout as delay } from "node:timers/promises";
import { StepError } from "../../model/errors.js";
import { formatDuration } from "../../model/quantities.js";
import type { Clock } from "../clocks/clock.js";
import type { Terminal } from "../terminal.js";
import type { Bridge, Pending, Reply } from "./bridge.js";

const CONNECT_MS = 3000;
const QUIT_MS = 500;
/** Code that sleeps is looked at this soon to see whether it has answered, and then each time a tenth later. */
const LOOK_MS = 20;

/** Takes in what has come over the bridge. The first turn may start after the event loop has polled. */
async function hear(): Promise<void> {
  await nextTurn();
  await nextTurn();
}

/** A launched editor, driven through its bridge in step with the clock. */
export class Editor {
  private lastLook: Pending | undefined;

  constructor(
    private readonly bridge: Bridge,
    private readonly terminal: Terminal,
    private readonly clock: Clock,
  ) {}

  get name(): string {
    return this.bridge.kind.name;
  }

  /** Whether a command that was called is still at work, and waits for no keys as far as is known. */
  get isCalling(): boolean {
    return this.bridge.isCalling;
  }

  /** Notes a key, which a command that is under way may have asked for. */
  noteKey(): void {
    this.bridge.isCalling = false;
  }

  /** The errors that the editor has shown since the last call, outside any step's code. */
  takeNotices(): string[] {
    return this.bridge.notices.splice(0);
  }

  /** Lets time pass until something has come over the bridge or the editor is gone; says whether either happened. */
  private async awaitBridge(
    hasCome: () => boolean,
    mostMs: number,
    meanwhile?: () => Promise<void>,
  ): Promise<boolean> {
    const isDone = (): boolean => hasCome() || this.terminal.pty.exit !== undefined;
    await hear();
    // An answer must not end a pass, as the moment at which it is heard is not the script's.
    for (let waitedMs = 0; !isDone() && waitedMs < mostMs;) {
      await meanwhile?.();
      const stepMs = isDone() ? 0 : Math.max(LOOK_MS, Math.round(waitedMs / 10));
      await this.clock.pass(stepMs);
      await hear();
      waitedMs += stepMs;
    }
    return isDone();
  }

  private async send(operation: string, argument: unknown, draws: boolean): Promise<Pending> {
    await this.clock.synchronize();
    this.terminal.pty.probe?.expectInput(draws ? 1 : 0);
    const pending = this.bridge.request(operation, argument);
    await this.clock.settle();
    await hear();
    return pending;
  }

  /** Has the editor answer for code that is reading a key, which opens no prompt that it could notice. */
  private async lookForPrompt(evaluation: Pending): Promise<void> {
    const look = async (): Promise<Reply | undefined> =>
      (this.lastLook = await this.send("look", 0, true)).reply;
    if (this.clock.isBusy || (this.lastLook && !this.lastLook.reply)) return;
    const first = await look();
    if (evaluation.reply || !first?.truthy) return;
    // Vim has been fed a key that means nothing. If it was reading one, it now listens only to the terminal.
    if (!(await look()) && !this.clock.isBusy) evaluation.reply ??= { prompting: true };
  }

  /** Has the editor do something, and waits for its answer; code that sleeps or waits takes script time. */
  async request(operation: string, argument: unknown, timeoutMs: number, draws: boolean): Promise<Reply> {
    const { bridge } = this;
    await this.awaitBridge(() => bridge.isConnected, CONNECT_MS);
    if (!bridge.isConnected) {
      const cause =
        this.name === "Vim"
          ? "it needs Vim 9 with +channel"
          : "it may still be starting, or be stuck at a prompt";
      throw new StepError(`${this.name} has not connected to stopmo; ${cause}`);
    }
    const pending = await this.send(operation, argument, draws);
    const look = (): Promise<void> => this.lookForPrompt(pending);
    if (
      await this.awaitBridge(
        () => pending.reply !== undefined,
        timeoutMs,
        operation === "eval" ? look : undefined,
      )
    )
      return pending.reply ?? {};
    const hint =
      this.name === "Neovim"
        ? "; it takes no requests at a hit-enter prompt, or in the middle of a key sequence"
        : "";
    throw new StepError(`${this.name} did not answer within ${formatDuration(timeoutMs)}${hint}`);
  }

  /** Fails with the first error that the editor has reported since the last call. */
  async throwReported(): Promise<void> {
    await hear();
    const [message] = this.bridge.errors.splice(0);
    if (message !== undefined) throw new StepError(`${this.name}: ${message}`);
  }

  /** Asks the editor to quit, so that it leaves no swap, lock or auto-save file as it would on a hang-up. */
  async quit(): Promise<void> {
    if (this.bridge.isConnected && !this.terminal.pty.exit) {
      this.bridge.request("quit", 0);
      const waited = new AbortController();
      await Promise.race([this.terminal.pty.exited, delay(QUIT_MS, undefined, { signal: waited.signal })]);
      waited.abort();
    }
    // Its last words are the errors in its log.
    await hear();
  }
}
