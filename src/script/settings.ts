import { CLOCK_NAMES, parseDate } from "../model/clock.js";
import { expandHome } from "../model/home.js";
import { LIMITS, withinLimit } from "../model/limits.js";
import { LOOK_SETTINGS, type LookSetting } from "../model/look.js";
import { didYouMean } from "../model/names.js";
import { OUTPUT_SETTINGS } from "../model/output-settings.js";
import { compilePattern } from "../model/pattern.js";
import type { Theme } from "../model/theme.js";
import { findTheme } from "../model/theme-catalogue.js";
import { DEFAULT_SETTINGS, DEFAULT_SHELL, type Settings, SETTING_RANGES } from "../library/settings.js";
import type { Lexer } from "./lexer.js";
import { promptSlip } from "./slips.js";
import type { Plan, Reading, Run, Said } from "./tape.js";

/** A setting of `Set`, described once. It either goes into the plan, or takes effect in its turn. */
export type Setting = { readonly name: string; readonly example: string; readonly help: string } & (
  | {
      readonly plan: (lexer: Lexer) => (plan: Plan) => void;
      readonly anywhere?: true;
      /** What it is of, if not of each output: the run as a whole, or only its shell. */
      readonly of?: "run" | "shell";
    }
  | { readonly run: (lexer: Lexer) => Run }
);

type Read<T> = (lexer: Lexer) => T;

/** Takes one of some words, in any letter case. */
export function choice<T extends string>(lexer: Lexer, words: readonly T[]): T {
  const list = words.join(words.length > 2 ? ", " : " or ");
  const isThere = words.some((word) => word.toLowerCase() === lexer.peekName()?.toLowerCase());
  if (!isThere && !lexer.isOnSameLine && lexer.peekName()) throw lexer.expected(list);
  const written = lexer.quoted() ?? lexer.variable() ?? lexer.name(list);
  const word = words.find((known) => known.toLowerCase() === written.toLowerCase());
  if (!word) throw lexer.wrong(`expected ${list}, not ${written}${didYouMean(written, words)}`);
  return word;
}

const flag: Read<boolean> = (lexer) => choice(lexer, ["true", "false"]) === "true";
const text: Read<string> = (lexer) => lexer.string("a string");
const delay: Read<number> = (lexer) => lexer.durationMs("delay");
const program: Read<Said<string>> = (lexer) => ({ value: lexer.path("a name or a path"), at: lexer.at });

function counting(limit: keyof typeof LIMITS): Read<number> {
  return (lexer) => {
    const count = lexer.number({ min: 1, max: Infinity, whole: true });
    return lexer.checked(() => withinLimit(limit, count));
  };
}

function inPlan<K extends keyof Plan>(
  key: K,
  read: Read<Plan[K]>,
): { plan: (lexer: Lexer) => (plan: Plan) => void } {
  return {
    plan(lexer) {
      const value = read(lexer);
      return (plan) => void (plan[key] = value);
    },
  };
}

function inSession<K extends keyof Settings>(
  key: K,
  read: Read<Settings[K]>,
): { run: (lexer: Lexer) => Run } {
  return {
    run(lexer) {
      const settings = { [key]: read(lexer) };
      return ({ session }) => session.configure(settings);
    },
  };
}

const prompt: Read<string> = (lexer) => {
  const written = text(lexer);
  const slip = promptSlip(written);
  if (slip) lexer.doubt(slip);
  return written;
};

const date: Read<string> = (lexer) => {
  const written = lexer.string('a date, like "2025-01-15 09:00"');
  lexer.checked(() => parseDate(written));
  return written;
};

/** Takes a theme in any of its forms, and finds its colours. */
export function takeTheme(lexer: Lexer): Theme {
  const spec = lexer.json() ?? lexer.string("a theme's name, or a theme in JSON");
  const onWarning = (message: string): void => lexer.doubt(message);
  return lexer.checked(() => findTheme(expandHome(spec), { forTape: true, onWarning }));
}

/** Takes the value of a setting that a table describes, as it is written. */
function takeValue(lexer: Lexer, { kind }: LookSetting["values"]): unknown {
  if (kind === "switch") return flag(lexer);
  if (kind === "number") return lexer.numeral();
  return kind === "theme" ? takeTheme(lexer) : text(lexer);
}

/** The settings that follow from a table's rows: one for each that has a name in tapes. */
function fromRows(
  rows: readonly (LookSetting & { key: string })[],
  part: "look" | "outputSettings",
): Setting[] {
  return rows.flatMap(({ key, values, tape: name, help, ...row }) => {
    if (name === undefined) return [];
    const plan = (lexer: Lexer): ((plan: Plan) => void) => {
      const given = takeValue(lexer, values);
      const value = lexer.checked(() => values.read(given));
      if (part === "look" && values.kind === "number") lexer.take(/px\b/y);
      const { at } = lexer;
      return (plan) => {
        Object.assign(plan[part], { [key]: value });
        if (part === "look") plan.lookAt = plan.lookPlaces[key] = at;
        if (key === "width" || key === "height") plan.sizeAt = at;
      };
    };
    return { name, help, plan, example: row.example ?? JSON.stringify(row.tapeDefault ?? row.default) };
  });
}

function waitPattern(lexer: Lexer): Run {
  const written = lexer.regex() ?? lexer.string("a /pattern/");
  const pattern = typeof written === "string" ? lexer.checked(() => compilePattern(written)) : written;
  return (playback) => (playback.waitPattern = pattern);
}

function stepDelay(lexer: Lexer): Run {
  const ms = lexer.durationMs("pause");
  return (playback) => (playback.stepDelayMs = ms);
}

/** Every setting of `Set`. */
export const SETTINGS: readonly Setting[] = [
  {
    name: "Shell",
    example: JSON.stringify(DEFAULT_SHELL.shell),
    help: "The shell: a name or a path. A late one applies from the start too, as in VHS.",
    ...inPlan("shell", program),
    anywhere: true,
    of: "shell",
  },
  {
    name: "Prompt",
    example: JSON.stringify(DEFAULT_SHELL.prompt),
    help: "The shell's prompt, as plain text.",
    ...inPlan("prompt", prompt),
    of: "shell",
  },
  {
    name: "Sandbox",
    example: "false",
    help: "Run in a throwaway home and working directory.",
    ...inPlan("sandbox", flag),
    of: "run",
  },
  {
    name: "Clock",
    example: "virtual",
    help: "The program's [clock](clock.md): `virtual`, `watched` or `real`. Without it, virtual where that can be had.",
    ...inPlan("clock", (lexer) => choice(lexer, CLOCK_NAMES)),
    of: "run",
  },
  {
    name: "Date",
    example: '"2025-01-15 09:00"',
    help: "What the program's calendar reads at the start, on the virtual clock. Without it, now. `Setup` sees today's.",
    ...inPlan("date", date),
    of: "run",
  },
  {
    name: "Columns",
    example: "80",
    help: "The terminal's width in cells; the picture follows. No default.",
    ...inPlan("cols", counting("columns")),
    of: "run",
  },
  {
    name: "Rows",
    example: "24",
    help: "The terminal's height in cells; the picture follows. No default.",
    ...inPlan("rows", counting("rows")),
    of: "run",
  },
  ...fromRows(LOOK_SETTINGS, "look"),
  ...fromRows(OUTPUT_SETTINGS, "outputSettings"),
  {
    name: "TypingSpeed",
    example: `${DEFAULT_SETTINGS.typingSpeedMs}ms`,
    help: "The delay before each key.",
    ...inSession("typingSpeedMs", delay),
  },
  {
    name: "TypingStyle",
    example: DEFAULT_SETTINGS.typingStyle,
    help: "`human` varies each delay, the same way on every run.",
    ...inSession("typingStyle", (lexer) => choice(lexer, ["steady", "human"] as const)),
  },
  {
    name: "Seed",
    example: `${DEFAULT_SETTINGS.seed}`,
    help: "The seed for human typing.",
    ...inSession("seed", (lexer) => lexer.number(SETTING_RANGES.seed)),
  },
  { name: "StepDelay", example: "0s", help: "A pause after each step that acts.", run: stepDelay },
  {
    name: "LineDelay",
    example: `${DEFAULT_SETTINGS.lineDelayMs}ms`,
    help: "Show lines that are printed at once this far apart. The film grows by that time.",
    ...inSession("lineDelayMs", delay),
  },
  {
    name: "PlaybackSpeed",
    example: `${DEFAULT_SETTINGS.playbackSpeed}`,
    help: "Play faster or slower from here on. `--speed` multiplies it.",
    ...inSession("playbackSpeed", (lexer) => lexer.number(SETTING_RANGES.playbackSpeed)),
  },
  {
    name: "ShowKeys",
    example: `${DEFAULT_SETTINGS.showKeys}`,
    help: "Show pressed keys in a strip under the terminal.",
    ...inSession("showKeys", flag),
  },
  {
    name: "ShowPointer",
    example: `${DEFAULT_SETTINGS.showPointer}`,
    help: "Draw the mouse pointer, from its next move on.",
    ...inSession("showPointer", flag),
  },
  {
    name: "WaitTimeout",
    example: `${DEFAULT_SETTINGS.waitTimeoutMs / 1000}s`,
    help: "How long `Wait`, `Expect` and editor steps last at most.",
    ...inSession("waitTimeoutMs", (lexer) => lexer.durationMs("timeout")),
  },
  {
    name: "WaitPattern",
    example: "/>$/",
    help: "What a bare `Wait` waits for. The default follows `Prompt`, unless that is empty.",
    run: waitPattern,
  },
];

const SETTING_NAMES = SETTINGS.map(({ name }) => name);

/** What other tools call some settings. */
const SYNONYMS = {
  Cols: "Columns",
  Lines: "Rows",
  Font: "FontFamily",
  Speed: "PlaybackSpeed",
  FPS: "Framerate",
  Title: "WindowTitle",
  Timeout: "WaitTimeout",
  PS1: "Prompt",
};

/** The setting of a name, in any letter case. */
export function settingNamed(name: string): Setting | undefined {
  return SETTINGS.find((known) => known.name.toLowerCase() === name.toLowerCase());
}

/** Reads the rest of a `Set` command. */
export function readSetting(reading: Reading): Run | void {
  const { lexer, plan, hasFilmed, warn, isCommand } = reading;
  const name = lexer.name("a setting's name");
  const setting = settingNamed(name);
  if (!setting) {
    const hint = isCommand(name, false)
      ? "; it is a command, so leave out Set"
      : didYouMean(name, SETTING_NAMES, SYNONYMS);
    throw lexer.wrong(`unknown setting "${name}"${hint}`);
  }
  if ("run" in setting) return setting.run(lexer);
  const start = lexer.mark();
  const apply = setting.plan(lexer);
  if (hasFilmed && !setting.anywhere)
    return warn(`Set ${setting.name} comes too late to apply; move it above the first step`);
  if (hasFilmed)
    warn(`Set ${setting.name} applies from the start, wherever it stands; move it above the first step`);
  apply(plan);
  const { at, isSourced } = reading;
  const written = lexer.since(start);
  plan.settings.push({
    name: setting.name,
    of: setting.of,
    written,
    at,
    isSourced,
    outputsAbove: plan.outputs.length,
  });
}
