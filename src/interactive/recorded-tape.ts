import { existsSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Contents } from "../formats/job.js";
import { type Happening, sleepCommands, tapeCommands, tapeStrings } from "../formats/tape.js";
import { formatKbd } from "../model/key.js";
import { type Draft, renamed } from "../output/files.js";
import { system } from "../system/system.js";
import type { Doings } from "./live-recording.js";
import type { RecordingSetup } from "./recording-setup.js";
import { closingPauseMs, withPausesCut } from "./tape-pace.js";

const quoted = (text: string): string => tapeStrings(text)[0]!;

/** The keys that leave a shell, as a line of their own. */
const FAREWELL = /(?<=^|(?:RET|DEL|C-[clu]) |\? )(e x i t RET|C-d)$/;

function withoutFarewell(happenings: readonly Happening[]): readonly Happening[] {
  const keys = happenings.slice(-6).map((each) => (each.kind === "key" ? formatKbd(each.key) : "?"));
  const farewell = FAREWELL.exec(keys.join(" "))?.[0];
  return farewell ? happenings.slice(0, -farewell.split(" ").length) : happenings;
}

/** The lines that launch a command. One that no string can hold is spelled out by `printf`. */
function launching(command: string): string[] {
  if (!/[\r\n]/.test(command) && tapeStrings(command).length === 1) return [`Launch ${quoted(command)}`];
  const spelled = command.replace(
    /[\r\n'"`\\%]/g,
    (char) => `\\${char.charCodeAt(0).toString(8).padStart(3, "0")}`,
  );
  return [`Launch \`eval "$(printf '${spelled}')"\``];
}

/** A tape that does again what the person did. */
export function tapeText(setup: RecordingSetup, doings: Doings, output: string | undefined): string {
  const { shell, command, idleLimitMs } = setup;
  const { cols, rows, hasExited } = doings;
  const paced = withPausesCut(doings, idleLimitMs);
  const done = command === undefined && hasExited ? withoutFarewell(paced) : paced;
  const farewell = paced[done.length];
  // The pause in which the person read the last screen outlives the keys that ended it.
  const pauseMs = farewell ? farewell.timeMs - (done.at(-1)?.timeMs ?? 0) : closingPauseMs(doings);
  const lines = [
    ...(output === undefined ? [] : [`Output ${quoted(output)}`]),
    `Set Columns ${cols}`,
    `Set Rows ${rows}`,
    ...(command === undefined ? [`Set Shell ${quoted(system.programName(shell))}`] : launching(command)),
    "",
    ...tapeCommands(done),
    ...sleepCommands(pauseMs),
  ];
  return `${lines.join("\n")}\n`;
}

/** The GIF that a tape is to write. It is never a take, of this recording or an earlier one, which a replay would destroy. */
export function replayName(tapePath: string, takes: readonly string[]): string {
  const isTaken = (name: string): boolean =>
    takes.some((take) => basename(take).toLowerCase() === name.toLowerCase()) ||
    existsSync(name) ||
    existsSync(join(dirname(tapePath), name));
  let name = renamed(basename(tapePath), ".gif");
  for (let number = 1; isTaken(name); number++)
    name = renamed(basename(tapePath), `-replay${number > 1 ? `-${number}` : ""}.gif`);
  return name;
}

/** The draft that writes a tape. */
export function tapeDraft(path: string, text: string): Draft {
  const write = (temporary: string): Contents => {
    writeFileSync(temporary, text);
    return { frames: 0, durationMs: 0 };
  };
  return { path, write };
}
