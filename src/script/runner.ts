import type { Session } from "../library/session.js";
import { DEFAULT_SHELL } from "../library/settings.js";
import { compilePattern } from "../model/pattern.js";
import type { Workspace } from "../session/workspace.js";
import { literalPattern } from "./lexer.js";
import type { Host, Playback, Tape } from "./tape.js";

/** Runs a tape's steps on a session. */
export async function playTape(
  { plan, steps }: Tape,
  session: Session,
  workspace: Workspace,
  host: Host,
  signal: AbortSignal,
): Promise<void> {
  const promptEnd = [...(plan.prompt?.trimEnd() || DEFAULT_SHELL.prompt.trimEnd())].at(-1)!;
  const waitPattern = compilePattern(`${literalPattern(promptEnd)}$`);
  const playback: Playback = { session, workspace, host, clipboard: "", waitPattern, stepDelayMs: 0 };
  for (const step of steps) {
    await host.perform(step, async () => {
      await step.run(playback, signal);
      if (step.isAction && playback.stepDelayMs) await host.delay(playback.stepDelayMs);
    });
  }
}
