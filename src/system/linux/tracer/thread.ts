import { once } from "node:events";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { packageFile } from "../../../model/package-file.js";
import { onExit } from "../../clean-up.js";
import type { Exit } from "../../pty.js";
import { type Channel, COUNTER, type Crash, type Order, type TracerLink } from "./protocol.js";

/** Most answers come this soon, which is sooner than the event loop would notice. */
const PROMPT_MS = 4;
const START_MS = 60_000;
const HALT_MS = 2000;

/** The main thread's handle on a tracer's thread. */
export class TracerThread implements TracerLink {
  private static spare: TracerThread | undefined;
  onExit: ((exit: Exit) => void) | undefined;
  private readonly counters = new Int32Array(new SharedArrayBuffer(12));
  private readonly worker: Worker;
  private readonly port: MessagePort;
  private ordersSent = 0;
  private crash: Error | undefined;
  private cancelHalt: (() => void) | undefined;

  private constructor() {
    const { port1, port2 } = new MessageChannel();
    const workerData: Channel = { port: port2, counters: this.counters };
    this.port = port1;
    this.worker = new Worker(packageFile("dist/workers/tracer.cjs"), {
      workerData,
      transferList: [port2],
      execArgv: [],
      env: {},
    });
    this.worker.on("message", (exit: Exit) => this.onExit?.(exit));
    this.worker.on("error", (error) => (this.crash = error));
    this.worker.unref();
    this.haltOnExit();
  }

  /** Node.js aborts if it exits while a thread is in the C library. One that has no program stays out of it. */
  private haltOnExit(): void {
    this.cancelHalt ??= onExit(() => {
      if (this.crash) return;
      this.post({ kind: "close" });
      this.awaitAnswers(HALT_MS);
    });
  }

  /** Starts a thread before it is needed, since that takes a few hundredths of a second. */
  static prepare(): void {
    TracerThread.spare ??= new TracerThread();
  }

  static take(): TracerThread {
    const thread = TracerThread.spare ?? new TracerThread();
    TracerThread.spare = undefined;
    thread.haltOnExit();
    return thread;
  }

  keepNodeAlive(keep: boolean): void {
    if (keep) this.worker.ref();
    else this.worker.unref();
  }

  /** Keeps it for the next program, or ends it. */
  giveBack(): void {
    this.onExit = undefined;
    this.cancelHalt?.();
    this.cancelHalt = undefined;
    this.worker.unref();
    Atomics.store(this.counters, COUNTER.isEnding, 0);
    if (TracerThread.spare || this.crash) void this.worker.terminate();
    else TracerThread.spare = this;
  }

  letEnd(): void {
    Atomics.store(this.counters, COUNTER.isEnding, 1);
    Atomics.notify(this.counters, COUNTER.orders);
  }

  /** Blocks until every order is answered, or none has been for some time. */
  private awaitAnswers(waitMs: number): void {
    for (let answers; (answers = Atomics.load(this.counters, COUNTER.answers)) < this.ordersSent;) {
      if (Atomics.wait(this.counters, COUNTER.answers, answers, waitMs) === "timed-out") return;
    }
  }

  private post(order: Order): void {
    this.port.postMessage(order);
    this.ordersSent++;
    Atomics.add(this.counters, COUNTER.orders, 1);
    Atomics.notify(this.counters, COUNTER.orders);
  }

  private send(order: Order, waitMs: number): { message: unknown } | undefined {
    if (this.crash) throw this.crash;
    this.post(order);
    this.awaitAnswers(waitMs);
    return receiveMessageOnPort(this.port);
  }

  private checked<T>(answer: unknown): T {
    const crash = (answer as Crash | undefined)?.crash;
    if (crash) throw (this.crash = new Error(`the tracer has failed: ${crash}`));
    return answer as T;
  }

  askNow<T>(order: Order): T {
    const answer = this.send(order, START_MS);
    return this.checked(answer ? answer.message : { crash: "its thread does not answer" });
  }

  async ask<T>(order: Order): Promise<T> {
    const answer = this.send(order, PROMPT_MS);
    return this.checked(answer ? answer.message : (await once(this.port, "message"))[0]);
  }
}
