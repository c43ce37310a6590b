import { decodeMouse, MOTION, MOUSE_BUTTONS, type MouseReport, NO_BUTTON } from "../capture/input.js";
import type { Deed, Happening, Place } from "../formats/tape.js";

/** A mouse that stays this long on a cell is pointing at it, and not passing by. */
const REST_MS = 250;
const NO_COMMAND: Deed = {
  kind: "gap",
  reason: "A use of the mouse that tapes have no command for, such as a click with Ctrl, is left out here.",
};

const distance = (a: Place, b: Place): number => Math.max(Math.abs(a.col - b.col), Math.abs(a.row - b.row));

const reportOf = (happening: Happening | undefined): MouseReport | undefined =>
  happening?.kind === "mouse" || happening?.kind === "report" ? decodeMouse(happening.data) : undefined;

const isMove = ({ button }: MouseReport): boolean => (button & MOTION) !== 0;

/** Where the mouse went while a button was down, and when it got there. */
interface Way {
  readonly places: MouseReport[];
  endMs: number;
  /** Whether a key or the wheel came on the way. */
  isInterrupted: boolean;
}

/** The way from the press at `index` to its release. */
function wayFrom(happenings: readonly Happening[], index: number): Way {
  const way: Way = { places: [], endMs: 0, isInterrupted: false };
  let hasOtherInput = false;
  for (let at = index + 1; at < happenings.length && !way.places.at(-1)?.isRelease; at++) {
    const { kind, timeMs } = happenings[at]!;
    const report = reportOf(happenings[at]);
    if (report && (report.isRelease || (isMove(report) && (report.button & NO_BUTTON) !== NO_BUTTON))) {
      way.places.push(report);
      way.endMs = timeMs;
      way.isInterrupted = hasOtherInput;
    } else if (report && report.button < MOUSE_BUTTONS.up) break;
    else hasOtherInput ||= report !== undefined || kind === "key" || kind === "paste";
  }
  return way;
}

/** A press is a click unless it is let go elsewhere. A hand may slip by a cell and come back. */
function afterPress(press: Happening & { kind: "mouse" }, { places, endMs, isInterrupted }: Way): Deed {
  const to = places.at(-1) ?? press;
  if (distance(press, to) > 0)
    return isInterrupted ? NO_COMMAND : { kind: "drag", button: press.button, from: press, to, endMs };
  return places.some((place) => distance(press, place) > 1) ? NO_COMMAND : press;
}

/** Turns the reports of the mouse into what a tape can do: clicks, drags, and hovers where it rests or the wheel is turned. */
export function withGestures(happenings: readonly Happening[]): Happening[] {
  // Where a replay has its mouse.
  let place: Place = { col: 1, row: 1 };
  const hoverAt = (at: Place): Deed[] =>
    distance(place, at) > 0 ? [{ kind: "hover", at: (place = at) }] : [];
  const deedsOf = (happening: Happening, index: number): Deed[] => {
    const report = reportOf(happening);
    if (!report) return [happening];
    if (happening.kind === "mouse" && happening.button >= MOUSE_BUTTONS.up)
      return [...hoverAt(report), happening];
    if (happening.kind === "mouse") {
      const deed = afterPress(happening, wayFrom(happenings, index));
      if (deed.kind !== "gap") place = deed.kind === "drag" ? deed.to : happening;
      return [deed];
    }
    if (report.isRelease) return [];
    if (!isMove(report)) return [NO_COMMAND];
    if ((report.button & NO_BUTTON) !== NO_BUTTON) return [];
    const next = happenings[index + 1];
    return reportOf(next) && next!.timeMs - happening.timeMs < REST_MS ? [] : hoverAt(report);
  };
  return happenings.flatMap((happening, index) =>
    deedsOf(happening, index).map((deed) => ({ ...deed, timeMs: happening.timeMs })),
  );
}
