import type { Tracer } from "../../system.js";
import { HAS_CALL_NUMBERS } from "../calls.js";
import { hasProcfs } from "../proc-family.js";
import type { TracerLink } from "./protocol.js";
import { TracerThread } from "./thread.js";
import { TracedProgram } from "./traced-program.js";

/** A tracer in this thread, if that has been lent and follows no program. */
let local: TracerLink | undefined;

function take(): TracerLink {
  const link = local ?? TracerThread.take();
  local = undefined;
  return link;
}

const TRACER: Tracer = {
  prepare: () => void (local ?? TracerThread.prepare()),
  async lendThread() {
    const { LocalTracer } = await import("./local.js");
    const renew = (): void => void (local = new LocalTracer(renew));
    renew();
  },
  start: (program, connection, dateS) => TracedProgram.start(take(), program, connection, dateS),
};

/** The tracer, if this is Linux on a processor that it knows. */
export function tracer(): Tracer | undefined {
  return HAS_CALL_NUMBERS && hasProcfs() ? TRACER : undefined;
}
