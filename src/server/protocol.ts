// What the editor's page and its server say to each other. web/ imports these types.
import type { Cue, SourceData, TileCounts, TiledFrame, Tileset } from "../formats/html/page-data.js";
import type { Edits } from "../timeline/edit.js";

/** The edits of `stopmo edit`, as its flags give them. */
export interface EditList extends Edits {
  replace?: readonly { readonly pattern: string; readonly replacement: string }[];
}

/** Settings of the look, by their names in the library. */
export type TriedLook = Readonly<Record<string, string | number | boolean | undefined>>;

/** All that decides the picture. Every question carries it, so the server keeps nothing for a page. */
export interface Choices {
  readonly edits: EditList;
  readonly look: TriedLook;
  /** The output's format, as the ending of its path. */
  readonly ending: string;
  /** For a tape, the path itself, since an `Output` line may give that path a look of its own. */
  readonly output?: string | undefined;
}

/** A setting of the look that the page may change. */
export interface LookField {
  readonly key: string;
  readonly label: string;
  readonly group: "Theme" | "Text" | "Window";
  readonly kind: "number" | "switch" | "text" | "color" | "choice";
  readonly min?: number | undefined;
  readonly choices?: readonly string[] | undefined;
}

/** What holds for as long as the editor is open. */
export interface About {
  readonly kind: "tape" | "recording";
  readonly name: string;
  readonly endings: readonly string[];
  /** The briefest frame that each format shows, by its ending. */
  readonly leastDelaysMs: Readonly<Record<string, number | undefined>>;
  readonly fields: readonly LookField[];
  /** Each theme's background and foreground, then six of its colours. */
  readonly swatches: Readonly<Record<string, readonly string[]>>;
}

/** What the server sends when the page connects, and whenever it changes. */
export interface Status {
  /** Counts the films that the file has given: 0 before the first. */
  readonly revision: number;
  readonly isRunning: boolean;
  /** The path to offer for saving. */
  readonly output: string;
  readonly source?: SourceData | undefined;
  /** Why the file gave no film, or only part of one. */
  readonly problems: readonly string[];
  /** What its reading or its run warned of. */
  readonly warnings?: readonly string[];
}

/** A frame of the filmstrip. */
export interface StripFrame extends Cue {
  /** The number that edits go by. */
  readonly number: number;
  readonly action: string;
}

/** The frames before any is dropped, moved or retimed. */
export interface Outline {
  readonly frames: readonly StripFrame[];
  /** The look in effect. Without text there is none, and nothing to replace. */
  readonly look: TriedLook | undefined;
  /** The script that these frames came from. */
  readonly source?: SourceData | undefined;
}

/** Asks for edited frames, by their places in the output. */
export interface FramesWanted {
  readonly first: number;
  readonly count: number;
  /** Which set of tiles the page has, and how much of it. */
  readonly edition: number;
  readonly has: TileCounts;
}

/** As many of the frames that were asked for as are ready, which may be none. With another edition, the page's tiles are void. */
export interface FramesDrawn {
  readonly edition: number;
  readonly tileset: Tileset;
  readonly frames: readonly TiledFrame[];
  /** How many frames the output has. */
  readonly count: number;
  /** Whether the film has too many tiles to hold at once, so that fetching far ahead is no use. */
  readonly overflows: boolean;
}

/** How an output came out. */
export interface Result {
  readonly bytes: number;
  readonly frames: number;
  readonly warnings: readonly string[];
}

/** Each question that the page can ask, with what it sends beside its choices, and the answer. */
export interface Questions {
  about: { sends: object; answer: About };
  outline: { sends: object; answer: Outline };
  /** The answer is a packed `FramesDrawn`. */
  frames: { sends: FramesWanted; answer: Uint8Array };
  size: { sends: object; answer: Result };
  command: { sends: { output: string }; answer: { command: string; settings: string } };
  /** Runs a tape again if the look gives its terminal another size. */
  resize: { sends: object; answer: object };
  /** Without `overwrite`, a file that is there already is left alone, and there is no result. */
  save: { sends: { output: string; overwrite: boolean }; answer: { result?: Result; isInput: boolean } };
}
