import type { Screen } from "../model/screen.js";
import { PauseBadge } from "./pause-badge.js";
import { PausedTyping } from "./paused-typing.js";

const filmedAfterAll = (how: string): string =>
  `text that was typed in a pause ${how}, so it is filmed; \`stopmo edit --replace\` takes it out of a cast`;

/** The pauses of a recording: the time that they take out of it, their badge, and what is typed in them. */
export class Pauses {
  readonly typing = new PausedTyping();
  private readonly badge: PauseBadge;
  private sinceMs: number | undefined;
  private totalMs = 0;
  /** How far into the present pause the program last wrote. */
  private wroteAfterMs = 0;

  /** `warn` is told of what the person should hear of once the terminal is theirs again. */
  constructor(
    private readonly output: NodeJS.WriteStream,
    private readonly screenNow: () => Screen,
    private readonly warn: (message: string) => void,
  ) {
    this.badge = new PauseBadge(output, screenNow);
  }

  get isOn(): boolean {
    return this.sinceMs !== undefined;
  }

  /** Real time without the pauses. */
  get nowMs(): number {
    return (this.sinceMs ?? performance.now()) - this.totalMs;
  }

  /** How long the program has worked in the present pause, unless that was for keys, which a replay leaves out. */
  get workedMs(): number {
    return this.typing.isEmpty ? this.wroteAfterMs : 0;
  }

  /** Shows the person the program's output, under the badge during a pause. */
  show(bytes: Buffer): void {
    this.badge.hide();
    this.output.write(bytes);
    if (this.sinceMs === undefined) return;
    this.wroteAfterMs = performance.now() - this.sinceMs;
    this.badge.show();
  }

  begin(): void {
    this.sinceMs = performance.now();
    this.wroteAfterMs = 0;
    this.typing.pause(this.screenNow());
    this.badge.show();
  }

  /** Ends the present pause. `drain` brings the screen up to date. */
  end(drain: () => void): void {
    this.badge.hide();
    this.totalMs += performance.now() - this.sinceMs!;
    this.sinceMs = undefined;
    drain();
    if (this.typing.resume(this.screenNow()))
      this.warn(filmedAfterAll("was still on the screen as the recording resumed"));
  }

  /** Begins a pause that never ends, and has no badge. */
  close(): void {
    if (this.isOn && !this.typing.isEmpty)
      this.warn("the recording ended in a pause, so nothing since that began is in it");
    if (this.typing.hasComeBack)
      this.warn(filmedAfterAll("came back later, perhaps from the shell's history"));
    this.sinceMs ??= performance.now();
    this.badge.close();
  }
}
