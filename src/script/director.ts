import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { attempt, InputError, type Location, StepError } from "../model/errors.js";
import { keyOfCharacter } from "../model/key.js";
import { locationIn } from "../model/location.js";
import { packageFile } from "../model/package-file.js";
import type { Session } from "../library/session.js";
import type { Host } from "./tape.js";

/** A step as editors/stopmo-director.el describes it. */
type DirectorStep = { readonly text: string } & (
  | { readonly kind: "type"; readonly value: readonly number[] }
  | { readonly kind: "wait"; readonly value: number }
  | { readonly kind: "call" | "eval" | "log" | "assert" | "suspend" | "unknown" }
);

interface DirectorPlan {
  /** Seconds before a step that the user would see as an act of their own. */
  readonly delay: number;
  readonly human: boolean;
  readonly steps: readonly DirectorStep[];
}

/** The pause before any other step, and the mean delay of human typing. */
const BEAT_MS = 50;
const ESCAPE = 27;
const QUIT = 7;

/** The arguments with which Emacs runs a director script from the script's folder. */
export function directorArguments(path: string): string[] {
  return [
    "-Q",
    "-nw",
    "-l",
    packageFile("editors/stopmo-director.el"),
    "--eval",
    `(stopmo-director-load ${JSON.stringify(resolve(path))})`,
  ];
}

const withoutCommentsOrStrings = (source: string): string =>
  source.replace(/(?<![\w-])\?\\?.|"(?:[^"\\]|\\.)*"|;[^\n]*/gs, (text) => text.replace(/[^\n]/g, " "));

/** Whether some Emacs Lisp is a director script. */
export function isDirectorScript(source: string): boolean {
  return /\(\s*(apply\s+#?')?director-run\b/.test(withoutCommentsOrStrings(source));
}

/** Checks what can be told without Emacs: that brackets and quotes balance. Gives the place of `director-run`. */
export function checkDirectorScript(source: string, file: string): Location {
  const code = withoutCommentsOrStrings(source);
  const open: number[] = [];
  for (const { 0: bracket, index } of code.matchAll(/\\.|["()[\]]/g)) {
    if (bracket === '"') throw new InputError("this string is never closed", locationIn(source, index, file));
    if ("([".includes(bracket)) open.push(index);
    else if (")]".includes(bracket) && open.pop() === undefined)
      throw new InputError(`this ${bracket} closes nothing`, locationIn(source, index, file));
  }
  if (open.length)
    throw new InputError("this parenthesis is never closed", locationIn(source, open[0]!, file));
  return locationIn(source, Math.max(0, code.search(/\(\s*director-run\b/)), file);
}

/** Where each step is written, if they are all written out; a script may also compute them. */
function placeSteps(source: string, file: string, count: number): Location[] {
  const found = [...withoutCommentsOrStrings(source).matchAll(/\(:(?!after|before|on-)[a-z-]+[\s)]/g)];
  return found.length === count ? found.map(({ index }) => locationIn(source, index, file)) : [];
}

class Director {
  outcome: "success" | "failure" | "error" = "error";

  constructor(
    private readonly session: Session,
    private readonly host: Host,
    private readonly plan: DirectorPlan,
  ) {}

  get hasQuit(): boolean {
    return this.session.exitStatus !== undefined;
  }

  /** The pause before a step, or before the end. */
  pauseMs(index: number): number {
    const before = this.plan.steps[index - 1];
    const step = this.plan.steps[index];
    if (before?.kind === "wait") return before.value * 1000;
    return !step || step.kind === "call" || step.kind === "type" ? this.plan.delay * 1000 : BEAT_MS;
  }

  /** Runs the script's own code, which may quit Emacs or ask for the screen to be saved. */
  async run(code: string): Promise<string | undefined> {
    if (this.hasQuit) return undefined;
    const value = await this.session.eval(code, { delayMs: 0 });
    await this.saveCaptures();
    return value;
  }

  private async saveCaptures(): Promise<void> {
    if (this.hasQuit) return;
    for (const path of (await this.session.query("(stopmo-director-take-captures)"))
      .split("\n")
      .filter(Boolean)) {
      attempt(`write ${path}`, () => {
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, `${this.session.text}\n`);
      });
    }
  }

  private async type(events: readonly number[]): Promise<void> {
    for (const [index, event] of events.entries()) {
      if (this.hasQuit) return;
      const pace = { delayMs: this.plan.human && index ? BEAT_MS : 0 };
      // On a terminal, Escape may start a sequence and C-g is a signal; symbols and modifiers have no bytes at all.
      const hasBytes =
        event > 0 && event <= 0x10ffff && event !== ESCAPE && event !== QUIT && (event < 128 || event >= 160);
      if (hasBytes) await this.session.press([keyOfCharacter(String.fromCodePoint(event))], pace);
      else await this.session.eval(`(stopmo-director-type ${index})`, pace);
    }
  }

  async step(step: DirectorStep): Promise<void> {
    if ((await this.run("(stopmo-director-begin)")) === "nil") {
      this.outcome = "failure";
      throw new StepError(`the assertion ${step.text} failed`, this.session.screen);
    }
    if (step.kind === "type") await this.type(step.value);
    if (step.kind === "suspend")
      await this.host.suspend(
        async () => this.hasQuit || (await this.session.query("(stopmo-director-take-resumed)")) === "t",
      );
    await this.run("(stopmo-director-after-step)");
  }
}

/** Plays the director script that a launched Emacs has loaded. It fails if a step does, whatever the hooks do. */
export async function playDirector(
  source: string,
  file: string,
  session: Session,
  host: Host,
): Promise<void> {
  const at = checkDirectorScript(source, file);
  const plan = JSON.parse(await session.query("(stopmo-director-plan)")) as DirectorPlan | null;
  if (!plan) throw new InputError("the script never calls director-run", at);
  session.configure({ typingStyle: plan.human ? "human" : "steady" });
  const director = new Director(session, host, plan);
  const places = placeSteps(source, file, plan.steps.length);
  const end = (): Promise<unknown> => director.run(`(stopmo-director-end '${director.outcome})`);
  try {
    for (const [index, step] of plan.steps.entries()) {
      const place = places[index] ?? at;
      if (director.hasQuit) {
        host.warn("Emacs has quit, so the steps from here on are not run", place);
        break;
      }
      await host.perform(
        {
          at: place,
          line: place.line,
          text: step.text,
          isAction: step.kind === "type" || step.kind === "call",
        },
        async () => {
          await session.sleep(director.pauseMs(index));
          await director.step(step);
        },
      );
    }
  } catch (error) {
    if (error instanceof StepError) await end().catch(() => undefined);
    throw error;
  }
  director.outcome = "success";
  await host.perform({ at, line: at.line, text: "end", isAction: false }, async () => {
    await session.sleep(director.pauseMs(plan.steps.length));
    await end();
    if (session.exitStatus)
      throw new StepError(`Emacs exited with status ${session.exitStatus}`, session.screen);
  });
}
