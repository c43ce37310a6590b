// The tracer's thread. It is apart from the main one, so that a program goes on while that is busy or blocked.
import { parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { CALL } from "../calls.js";
import { syscall } from "../libc.js";
import { type Channel, COUNTER, type Crash, type Order, type Report, type Started } from "./protocol.js";
import { BRIEF_BREAK_MS, Service } from "./service.js";

/** The next order usually comes within this time, and waking a processor that has gone idle can take as long. */
const EAGER_MS = 1;
const { port, counters } = workerData as Channel;
let ordersTaken = 0;
let isIdle = false;

const isEnding = (): boolean => Atomics.load(counters, COUNTER.isEnding) === 1;
const hasOrder = (): boolean => Atomics.load(counters, COUNTER.orders) !== ordersTaken;

const service = new Service(
  () => hasOrder() || (isEnding() && !isIdle),
  (exit) => parentPort!.postMessage(exit),
);

function answer(message: Started | Report | Crash | undefined): void {
  port.postMessage(message);
  Atomics.add(counters, COUNTER.answers, 1);
  Atomics.notify(counters, COUNTER.answers);
}

function awaitOrder(): Order {
  isIdle = true;
  const eagerUntilMs = performance.now() + EAGER_MS;
  while (service.simulation && !hasOrder() && performance.now() < eagerUntilMs) syscall(CALL.sched_yield);
  for (let waitMs = BRIEF_BREAK_MS; ; waitMs = service.idle(isEnding())) {
    Atomics.wait(counters, COUNTER.orders, ordersTaken, waitMs);
    if (hasOrder()) break;
  }
  isIdle = false;
  ordersTaken++;
  return receiveMessageOnPort(port)!.message as Order;
}

try {
  // This loads the C library while the main thread is still getting ready.
  syscall(CALL.gettid);
} catch {
  // A start meets the same failure, and reports it.
}
try {
  for (;;) answer(service.obey(awaitOrder()));
} catch (error) {
  // The kernel kills the traced processes as this thread ends.
  answer({ crash: (error as Error).stack ?? String(error) });
}
