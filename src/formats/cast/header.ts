import type { EmulatorOptions } from "../../capture/emulator.js";
import { toHex } from "../../model/color.js";
import { causeOf, InputError, type Warn } from "../../model/errors.js";
import type { CellPixels } from "../../model/image.js";
import { checkGrid } from "../../model/limits.js";
import { type Theme, themeFromJson } from "../../model/theme.js";

/** The version of what stopmo adds to a cast; docs/formats.md describes it. */
const OWN_VERSION = 1;
/** Header fields that mean the same in versions 2 and 3, and are carried over as they are. */
const SHARED_FIELDS = ["timestamp", "command", "env", "tags"];
const LONGEST_CELL_SIDE_PX = 1000;

/** What a cast says about itself. */
export interface CastHeader {
  /** The version of asciicast that it was read from. */
  readonly version?: number;
  readonly cols: number;
  readonly rows: number;
  readonly theme?: Theme | undefined;
  readonly title?: string | undefined;
  readonly idleLimitMs?: number | undefined;
  /** Present if stopmo made the cast, whose events are then frames to be shown exactly as timed. */
  readonly own?: { readonly durationMs?: number | undefined } | undefined;
  /** The size of a cell in the terminal that was recorded, by which its images are laid on cells. */
  readonly cell?: CellPixels | undefined;
  readonly terminalType?: string | undefined;
  readonly shared?: Readonly<Record<string, unknown>>;
}

/** The versions of asciicast that stopmo writes. */
export type CastVersion = 2 | 3;

/** The fields of a JSON object; anything else has none. */
export function fieldsOf(json: unknown): Record<string, unknown> {
  return typeof json === "object" && json !== null && !Array.isArray(json)
    ? (json as Record<string, unknown>)
    : {};
}

const textOrNothing = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
const msOrNothing = (value: unknown): number | undefined =>
  typeof value === "number" && value > 0 && value < 1e9 ? value * 1000 : undefined;

function cellOrNothing(json: unknown): CellPixels | undefined {
  const { width, height } = fieldsOf(json);
  const isSide = (side: unknown): side is number =>
    Number.isInteger(side) && Number(side) > 0 && Number(side) <= LONGEST_CELL_SIDE_PX;
  return isSide(width) && isSide(height) ? { width, height } : undefined;
}

/** Whether a cast was painted from frames, and holds no program's own output. */
export function isPainted({ own }: CastHeader): boolean {
  return own?.durationMs !== undefined;
}

/** How a cast is to be emulated. A painted one holds a title only if its film showed it. */
export function emulationOf(header: CastHeader): EmulatorOptions {
  return { cell: header.cell, followsTitle: isPainted(header) };
}

/** Reads the header of a cast of any version. */
export function parseHeader(json: Record<string, unknown>, warn: Warn): CastHeader {
  const term = json.version === 3 ? fieldsOf(json.term) : { ...json, cols: json.width, rows: json.height };
  let { cols, rows } = term;
  if (typeof cols !== "number" || typeof rows !== "number") {
    const fields = json.version === 3 ? '"term": {"cols", "rows"}' : '"width" and "height"';
    throw new InputError(`the header needs the terminal's size, as numbers in ${fields}`);
  }
  if (cols === 0 || rows === 0) {
    warn(
      `the header gives a size of ${cols}×${rows}; using ${cols || 80}×${rows || 24} (--cols and --rows set another)`,
    );
    cols ||= 80;
    rows ||= 24;
  }
  checkGrid(cols as number, rows as number);
  let theme: Theme | undefined;
  try {
    theme = term.theme ? themeFromJson(term.theme) : undefined;
  } catch (error) {
    warn(`ignoring the header's theme: ${causeOf(error)}`);
  }
  const own = fieldsOf(json.stopmo);
  if (typeof own.version === "number" && own.version > OWN_VERSION) {
    warn("a newer stopmo wrote this cast; reading it as a plain asciicast");
  }
  return {
    cols: cols as number,
    rows: rows as number,
    theme,
    title: textOrNothing(json.title),
    idleLimitMs: msOrNothing(json.idle_time_limit),
    version: Number(json.version),
    own: own.version === OWN_VERSION ? { durationMs: msOrNothing(own.duration) } : undefined,
    cell: cellOrNothing(own.cell),
    terminalType: textOrNothing(json.version === 3 ? term.type : fieldsOf(json.env).TERM),
    shared: Object.fromEntries(
      SHARED_FIELDS.filter((name) => json[name] != null).map((name) => [name, json[name]]),
    ),
  };
}

/** Seconds to the microsecond, as casts have them. */
export function castSeconds(ms: number): number {
  return Math.round(ms * 1000) / 1e6;
}

/** Writes a header line. */
export function formatHeader(header: CastHeader, version: CastVersion): string {
  const { cols, rows, own, terminalType, shared = {} } = header;
  const theme = header.theme && {
    fg: toHex(header.theme.foreground),
    bg: toHex(header.theme.background),
    palette: header.theme.ansi.map(toHex).join(":"),
  };
  const duration = own?.durationMs === undefined ? undefined : castSeconds(own.durationMs);
  const env = terminalType ? { ...fieldsOf(shared.env), TERM: terminalType } : shared.env;
  // Version 2 has null for a variable that was not set, which asciinema refuses in version 3.
  const setVariables = Object.entries(fieldsOf(shared.env)).filter(([, value]) => typeof value === "string");
  const terminal =
    version === 3
      ? {
          term: { cols, rows, type: terminalType, theme },
          ...shared,
          env: shared.env && Object.fromEntries(setVariables),
        }
      : { width: cols, height: rows, duration, theme, ...shared, env };
  const idleLimit = header.idleLimitMs && castSeconds(header.idleLimitMs);
  const stopmo = own && { version: OWN_VERSION, duration, cell: header.cell };
  return `${JSON.stringify({ version, ...terminal, title: header.title, idle_time_limit: idleLimit, stopmo })}\n`;
}
