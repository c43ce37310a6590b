import { formatOverlay, type Frame, OVERLAYS, type Timed } from "../model/frame.js";
import { type Row, rowText, sameRow } from "../model/screen.js";

const MOST_LABEL_CHARACTERS = 40;

/** A row that scrolls is compared in frame after frame. */
const texts = new WeakMap<Row, string>();

function textOf(row: Row): string {
  let text = texts.get(row);
  if (text === undefined) texts.set(row, (text = rowText(row)));
  return text;
}

function describeRow(oldText: string, newText: string): string {
  const was = [...oldText];
  const now = [...newText];
  let start = 0;
  while (start < was.length && was[start] === now[start]) start++;
  while (was.length > start && now.length > start && was.at(-1) === now.at(-1)) {
    was.pop();
    now.pop();
  }
  const middle = (text: string[]): string =>
    text.slice(start).join("").trim().slice(0, MOST_LABEL_CHARACTERS);
  if (middle(now)) return `+ ${middle(now)}`;
  return middle(was) ? `- ${middle(was)}` : "space";
}

/** How a frame's text differs from the one before, in a few words. */
function describeChange(before: Frame | undefined, frame: Frame): string {
  if (!before) return "start";
  const { screen } = frame;
  const old = before.screen;
  if (old.cols !== screen.cols || old.rows.length !== screen.rows.length)
    return `resize ${screen.cols}x${screen.rows.length}`;
  const changed = [...screen.rows.keys()].filter(
    (y) => !sameRow(screen.rows[y]!, old.rows[y]!) && textOf(screen.rows[y]!) !== textOf(old.rows[y]!),
  );
  const y = changed.includes(screen.cursor.row) && changed.length < 3 ? screen.cursor.row : changed[0];
  if (y === undefined)
    return (
      OVERLAYS.find((name) => formatOverlay(frame, name) !== formatOverlay(before, name)) ?? "cursor or style"
    );
  const change = describeRow(textOf(old.rows[y]!), textOf(screen.rows[y]!));
  return changed.length > 2 ? `${change} (${changed.length} rows)` : change;
}

/** What led to a frame: its key, or else how its text changed; and its markers. A mere picture has no label. */
export function labelOf(frame: Frame | Timed, before: Frame | Timed | undefined): string {
  if (!("screen" in frame)) return "";
  const change = frame.label ?? describeChange(before as Frame | undefined, frame);
  return [change, ...(frame.markers ?? []).map(({ name }) => `[${name}]`)].join(" ");
}
