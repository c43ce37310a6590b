import { resolve } from "node:path";
import { warnOfBlinks } from "../input/embedded-film.js";
import { editPart, endingSlip, openParts, type Part, replaceText, warnOfPauses } from "../input/parts.js";
import { readReplacement, type Replacement } from "../input/replacement.js";
import { type Reporting, resolveControl } from "../model/control.js";
import { expandHome } from "../model/home.js";
import { checkOwnFrames, type Written } from "../output/files.js";
import { warnOfIdleForRecording, warnOfIdleSettings } from "../output/idle-settings.js";
import { checkOutputs, type OutputOptions, outputsAt, resolveStyle } from "../output/output.js";
import { Splice } from "../output/splice.js";
import { commitKeepingTakes } from "../output/takes.js";
import { type Edits, selectorsOf } from "../timeline/edit.js";
import { rangeSlips } from "../timeline/select.js";

/** What to change in a recording, and how to draw it where it must be drawn. */
export interface EditOptions extends Edits, OutputOptions {
  /** Texts to replace on screen, each as `OLD=NEW` or as `{ pattern, replacement }`. Only a cast has text, or a GIF that embeds one. */
  replace?: readonly Replacement[];
  /** Recordings to add at the end. */
  append?: readonly string[];
  /** Let an output be the input itself. */
  inPlace?: boolean;
}

/** A bare number of seconds this large was probably meant as milliseconds. */
const SUSPECT_DELAY = /=(\d{2,})$/;

function warnOfSlips(options: EditOptions, { onWarning }: Reporting): void {
  const { delay = [], replace = [] } = options;
  for (const slip of rangeSlips(selectorsOf(options))) onWarning(slip);
  const unchanged = options.speeds?.find((edit) => /=1(\.0*)?$/.test(edit));
  if (unchanged && (options.speed ?? 1) !== 1)
    onWarning(
      `--speed ${unchanged} is multiplied by the whole film's; to replace that, write it first as --speed 0-=${options.speed}`,
    );
  const masks = replace.map(readReplacement);
  if (masks.some(({ pattern, replacement }) => typeof pattern !== "string" && /\$\{?\d/.test(replacement)))
    onWarning("groups are not filled in, so the new text is shown as it stands; match only what is to go");
  for (const edit of delay) {
    const count = SUSPECT_DELAY.exec(edit)?.[1];
    if (count)
      onWarning(`--delay ${edit} is ${count} seconds; write ${count}ms, or ${count}s if that is meant`);
  }
}

/** Applies the options to parts that have been read, and leaves those as they were. Frame numbers are the first's. */
export function editParts(opened: readonly Part[], options: EditOptions, reporting: Reporting): Splice {
  const masks = (options.replace ?? []).map(readReplacement);
  // Text is replaced first: a secret's first letters are known by the frames that follow them.
  const masked = replaceText(opened, masks, reporting.onWarning);
  const edited = masked.map((part, index) =>
    editPart(part, index === 0 ? options : { speed: options.speed }, reporting.onWarning),
  );
  for (const [index, part] of masked.entries()) warnOfPauses(part, edited[index]!, reporting.onWarning);
  return new Splice(edited, options, masks.length > 0, reporting);
}

/** Edits a cast, a GIF or a folder of PNG frames. Frames that no edit names keep their pixels and delays. */
export async function edit(
  input: string,
  paths: string | readonly string[],
  options: EditOptions = {},
): Promise<Written[]> {
  const reporting = resolveControl(options);
  const inputs = [input, ...(options.append ?? [])];
  const outputs = outputsAt(paths, resolveStyle(options, reporting));
  checkOutputs(outputs, options.inPlace ? inputs.slice(1) : inputs);
  if (options.inPlace) checkOwnFrames(expandHome(input));
  warnOfSlips(options, reporting);
  warnOfIdleSettings(outputs, reporting.onWarning);
  warnOfIdleForRecording(outputs, reporting.onWarning);

  const parts = await openParts(inputs, reporting, options);
  const splice = editParts(parts, options, reporting);
  for (const { name } of parts.filter(({ film }) => film?.frames.some(({ key, keys }) => key && !keys)))
    reporting.onNote(
      `an edit keeps no stored keys; for a key strip, first \`stopmo render ${name} keys.cast --show-keys\``,
    );
  for (const { name, film, look } of parts)
    if (look && options.cursorBlink === false) warnOfBlinks(name, film!.frames, reporting.onWarning);
  const isTimed = outputs.some(({ format }) => format.moves || format.holds === "events");
  const slip =
    isTimed && parts.length === 1 && (options.drop ?? options.keep) && endingSlip(parts[0]!, options);
  if (slip) reporting.onNote(slip);
  const drafts = outputs.map(({ path }) => splice.draft(path));
  return commitKeepingTakes(
    drafts,
    reporting.onWarning,
    (path) => resolve(path) === resolve(expandHome(input)),
  );
}
