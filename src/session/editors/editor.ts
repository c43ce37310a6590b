import { StepError } from "../../model/errors.js";
import { formatDuration } from "../../model/quantities.js";
import type { Clock, ScriptTimers } from "../clock.js";
import type { Terminal } from "../terminal.js";
import type { Bridge, Pending, Reply } from "./bridge.js";

/** An editor that can answer at all does so within this time; one that does not is waiting for something else. */
const PROMPT_REPLY_MS = 250;
const CONNECT_MS = 3000;

/** A launched editor, driven through its bridge in step with the clock. */
export class Editor implements ScriptTimers {
  private lastSync: Pending | undefined;

  constructor(
    private readonly bridge: Bridge,
    private readonly terminal: Terminal,
    private readonly clock: Clock,
  ) {
    bridge.onConnect = () => {
      terminal.probe.trustSockets?.();
      if (this.name === "Emacs") clock.timers = this;
    };
  }

  get name(): string {
    return this.bridge.kind.name;
  }

  /** Waits in real time, for a while, until a condition holds or the editor is gone. */
  private async awaitBriefly(isDone: () => unknown, mostMs: number): Promise<void> {
    const startMs = performance.now();
    for (
      let waitedMs = 0;
      !isDone() && !this.terminal.pty.exit && waitedMs < mostMs;
      waitedMs = performance.now() - startMs
    ) {
      await this.clock.nap(waitedMs);
    }
  }

  private async send(operation: string, argument: unknown, bytes: number): Promise<Pending> {
    this.terminal.probe.expectInput(bytes);
    const pending = this.bridge.request(operation, argument);
    await this.awaitBriefly(() => pending.reply, PROMPT_REPLY_MS);
    return pending;
  }

  async sync(nowMs: number, quietUntilMs: number): Promise<{ nextMs: number; fired: boolean }> {
    if (!this.lastSync || this.lastSync.reply) {
      const pending = (this.lastSync = await this.send("sync", [nowMs, quietUntilMs], 0));
      // On a loaded machine the answer is merely late.
      if (!pending.reply) await this.clock.settle().then(() => this.clock.nap(Infinity));
    }
    const { value, truthy = false } = this.lastSync.reply ?? {};
    return { nextMs: value ? Number(value) : Infinity, fired: truthy };
  }

  /** Has the editor do something, and waits for its answer; code that sleeps or waits takes script time. */
  async request(operation: string, argument: unknown, timeoutMs: number, draws: boolean): Promise<Reply> {
    const { bridge, clock, terminal } = this;
    await this.awaitBriefly(() => bridge.isConnected, CONNECT_MS);
    if (!bridge.isConnected) {
      const cause =
        this.name === "Vim"
          ? "it needs Vim 9 with +channel"
          : "it may still be starting, or be stuck at a prompt";
      throw new StepError(`${this.name} has not connected to stopmo; ${cause}`);
    }
    const pending = await this.send(operation, argument, draws ? 1 : 0);
    await clock.settle();
    if (!pending.reply) await clock.nap(Infinity);
    const isOver = (): boolean => Boolean(pending.reply ?? terminal.pty.exit);
    // A reply ends a real-time wait at once, but time that is skipped must not outrun one that is on its way.
    for (let waitedMs = 0; !isOver() && waitedMs < timeoutMs; waitedMs += 50) {
      await clock.pass(50, isOver);
      await clock.nap(0);
    }
    const hint =
      this.name === "Neovim"
        ? "; it takes no requests at a hit-enter prompt, or in the middle of a key sequence"
        : "";
    if (!isOver())
      throw new StepError(`${this.name} did not answer within ${formatDuration(timeoutMs)}${hint}`);
    return pending.reply ?? {};
  }

  /** Fails with the first error that the editor has reported since the last call. */
  async throwReported(): Promise<void> {
    await this.clock.nap(0);
    const [message] = this.bridge.errors.splice(0);
    if (message !== undefined) throw new StepError(`${this.name}: ${message}`);
  }

  /** Asks the editor to quit, so that it leaves no swap, lock or auto-save file as it would on a hang-up. */
  async quit(): Promise<void> {
    if (!this.bridge.isConnected || this.terminal.pty.exit) return;
    this.bridge.request("quit", 0);
    let timer: NodeJS.Timeout | undefined;
    await Promise.race([
      this.terminal.pty.exited,
      new Promise((resolve) => (timer = setTimeout(resolve, 2 * PROMPT_REPLY_MS))),
    ]);
    clearTimeout(timer);
  }
}
