/** A shell takes a line that waits for it within this time, even if a job behind it never rests. */
const MOST_TAKING_MS = 1000;

/** Follows a shell by the OSC 133 marks that it prints: whether it waits for a command, and how the last one ended. */
export class PromptWatch {
  /** Counts the prompts marked. A shell may mark one more than once. */
  count = 0;
  /** The exit status of the last command, if the shell has given one. */
  status: number | undefined;
  /** The status of each command whose start was marked, until it is taken. */
  readonly statuses: number[] = [];
  private isMarked = false;
  private isRunning = false;
  /** Whether a line was entered while a command ran, which that command may have left for the shell. */
  private hasTypedAhead = false;
  /** When the last prompt was marked, unless the shell has come to rest since. */
  private markedAtMs = -Infinity;
  /** The process that made the last mark, if the mark says. */
  private markerPid: number | undefined;
  /** The last such process that was seen to have our terminal. A shell under ssh or `script` has another. */
  private shellPid: number | undefined;

  /** `foregroundPid` gives the leader of the job that has the terminal, on systems that have jobs. */
  constructor(private readonly foregroundPid: () => number | undefined) {}

  /** Takes what follows `133;` in a mark. */
  noteMark(mark: string): void {
    const [kind, status = "", ...options] = mark.split(";");
    if (kind === "C") {
      this.isMarked = false;
      this.isRunning = true;
    }
    if (kind !== "A" && kind !== "D") return;
    this.isMarked = true;
    this.markedAtMs = performance.now();
    this.count++;
    if (kind === "D" && /^-?\d+$/.test(status)) {
      this.status = Number(status);
      if (this.isRunning) this.statuses.push(this.status);
      this.isRunning = false;
    }
    const marker = options.find((option) => /^aid=\d+$/.test(option));
    this.markerPid = marker ? Number(marker.slice("aid=".length)) : undefined;
  }

  /** Notes that bash has refused a line for its `!`, after which it prompts again with no mark. */
  noteRefusal(): void {
    if (this.count === 0 || this.isRunning) return;
    this.noteMark("C");
    this.noteMark(`D;1;aid=${this.markerPid}`);
  }

  /** Takes what is about to be sent to the program. */
  noteInput(data: string | Buffer): void {
    const lines = String(data).split(/[\r\n]/).length - 1;
    if (lines === 0) return;
    this.hasTypedAhead = lines > 1 || !this.atPrompt || this.mayTakeLine;
    this.isMarked = false;
  }

  /** The program has been found at rest. */
  noteRest(): void {
    this.markedAtMs = -Infinity;
  }

  /** Whether a line has been entered, and neither a command's start nor a prompt has been marked since. */
  get hasUnrunLine(): boolean {
    const hasTerminal = this.markerPid === undefined || this.foregroundPid() === this.markerPid;
    return this.count > 0 && !this.isMarked && !this.isRunning && hasTerminal;
  }

  /** Whether the prompt is so fresh that the shell may yet find a line waiting. */
  get mayTakeLine(): boolean {
    return this.hasTypedAhead && performance.now() - this.markedAtMs < MOST_TAKING_MS;
  }

  /**
   * Whether the shell waits for a command. dash and bash 3.2 cannot mark the start of one that was typed ahead, but
   * they give it the terminal.
   */
  get atPrompt(): boolean {
    if (!this.isMarked || this.markerPid === undefined) return this.isMarked;
    const hasTerminal = this.foregroundPid() === this.markerPid;
    if (hasTerminal) this.shellPid = this.markerPid;
    return hasTerminal || this.shellPid !== this.markerPid;
  }
}
