import { InputError } from "../model/errors.js";
import { NAMED_KEYS } from "../model/key.js";
import {
  type Check,
  type Checks,
  CLOCK,
  IS,
  isRecord,
  isTexts,
  kind,
  optional,
  optionsOf,
  OUTPUT,
  word,
} from "./arguments.js";
import type { LaunchOptions } from "./launch.js";
import type { Session } from "./session.js";
import {
  type Clicking,
  MOUSE_BUTTON_NAMES,
  type Pace,
  type Patience,
  type Search,
  type Settings,
  type ShellOptions,
} from "./settings.js";

function isPattern(given: unknown): boolean {
  return typeof given === "string" || given instanceof RegExp || (isRecord(given) && "spans" in given);
}

function isKey(given: unknown): boolean {
  if (!isRecord(given)) return typeof given === "string";
  const { name } = given;
  return typeof name === "string" && ([...name].length === 1 || NAMED_KEYS.includes(name));
}

const isMask = (given: unknown): boolean =>
  isRecord(given) && isPattern(given.pattern) && typeof given.replacement === "string";

/** What was given is not quoted, since it is likely to hold a secret. */
function checkMasks(given: unknown): void {
  if (!Array.isArray(given) || !given.every(isMask))
    throw new InputError("expected an array of { pattern, replacement }");
}

const PATTERN = kind("a string or a RegExp", isPattern);
const KEYS = kind('a key like "Enter" or "Ctrl+C", or an array of keys', (given) =>
  [given].flat().every(isKey),
);
const TARGET = kind(
  "a string, a RegExp, or a column and a row",
  (given) => isPattern(given) || (isRecord(given) && "col" in given),
);
const NO_CALLBACK = kind(
  "no function, as the steps to hide go between hide() and show()",
  (given) => typeof given !== "function",
);
const DIRECTION = word("up", "down");
const PACE = optionsOf<Pace>({ delayMs: IS.number });
const CLICKING = optionsOf<Clicking>({ delayMs: IS.number, button: word(...MOUSE_BUTTON_NAMES) });
const PATIENCE = optionsOf<Patience>({ timeoutMs: IS.number });
const SEARCH = optionsOf<Search>({ timeoutMs: IS.number, scope: word("screen", "line"), not: IS.boolean });

const SETTINGS: Checks<Settings> = {
  typingSpeedMs: IS.number,
  typingStyle: word("steady", "human"),
  seed: IS.number,
  waitTimeoutMs: IS.number,
  playbackSpeed: IS.number,
  lineDelayMs: IS.number,
  showKeys: IS.boolean,
  showPointer: IS.boolean,
};

/** Checks the options of a launch. A program may keep one object of them, and hand it to `save` too. */
export const LAUNCH_OPTIONS = optionsOf<LaunchOptions & ShellOptions>({
  ...OUTPUT,
  ...SETTINGS,
  ...CLOCK,
  shell: IS.text,
  prompt: IS.text,
  cols: IS.number,
  rows: IS.number,
  sandbox: kind('true, false or "home"', (given) => typeof given === "boolean" || given === "home"),
  cwd: IS.text,
  env: IS.object,
  path: IS.texts,
  plugins: IS.texts,
  fixtures: kind(
    "an array of paths or of pairs of paths",
    (given) => Array.isArray(given) && isTexts(given.flat()),
  ),
  setup: IS.texts,
  teardown: IS.texts,
  masks: checkMasks,
  onScreen: IS.function,
});

/** What may be done with snapshots. */
export const SNAPSHOT_UPDATE = word("missing", "all", "none");

/** The name of a method of a session that gives a promise. */
export type StepName = {
  [Name in keyof Session & string]: Session[Name] extends (...given: never) => Promise<unknown>
    ? Name
    : never;
}[keyof Session & string];

/** The checks for the arguments of each such method. A column and a row count as one argument. */
export const STEP_CHECKS: Readonly<Record<StepName, readonly Check[]>> = {
  press: [KEYS, PACE],
  type: [IS.text, PACE],
  keys: [IS.text, PACE],
  paste: [IS.text, optionsOf({ delayMs: IS.number, asKeys: IS.boolean })],
  click: [TARGET, CLICKING],
  doubleClick: [TARGET, CLICKING],
  hover: [TARGET, PACE],
  drag: [TARGET, TARGET, CLICKING],
  wheel: [DIRECTION, optional(IS.number), PACE],
  scroll: [DIRECTION, optional(IS.number), PACE],
  resize: [IS.number, IS.number],
  sleep: [IS.number],
  wait: [PATTERN, SEARCH],
  expect: [PATTERN, SEARCH],
  waitForPrompt: [PATIENCE],
  expectExit: [IS.number, PATIENCE],
  snapshot: [IS.text, optionsOf({ update: SNAPSHOT_UPDATE })],
  hide: [NO_CALLBACK],
  show: [NO_CALLBACK],
  caption: [IS.text],
  highlight: [optional(PATTERN)],
  marker: [IS.text],
  call: [IS.text, PACE],
  eval: [IS.text, PACE],
  idle: [IS.number],
  query: [IS.text],
  assert: [IS.text],
  run: [IS.text],
  suspend: [IS.function, optional(IS.function)],
  save: [IS.paths, LAUNCH_OPTIONS],
  screenshot: [IS.text, LAUNCH_OPTIONS],
  close: [],
};

/** The checks for the methods that take effect at once. */
export const IMMEDIATE_CHECKS = { configure: [optionsOf(SETTINGS)], mask: [PATTERN, IS.text] } as const;

/** The methods that take a column and a row in place of a target. */
export const MOUSE_STEPS: readonly StepName[] = ["click", "doubleClick", "hover", "drag"];
