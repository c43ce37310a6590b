import { readdirSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { Face } from "./font-file.js";

/** An installed face with what is needed to choose it. */
export interface InstalledFace {
  readonly face: Face;
  readonly families: readonly string[];
  readonly style: Face["style"];
}

const scanned = new Map<string, InstalledFace[]>();

function systemFolders(): string[] {
  const { STOPMO_FONT_PATH, XDG_DATA_HOME, WINDIR } = process.env;
  if (STOPMO_FONT_PATH !== undefined) return STOPMO_FONT_PATH.split(":").filter(Boolean);
  if (process.platform === "darwin")
    return [join(homedir(), "Library/Fonts"), "/Library/Fonts", "/System/Library/Fonts"];
  if (process.platform === "win32") return [join(WINDIR ?? "C:\\Windows", "Fonts")];
  const data = XDG_DATA_HOME ?? join(homedir(), ".local/share");
  return [join(data, "fonts"), join(homedir(), ".fonts"), "/usr/local/share/fonts", "/usr/share/fonts"];
}

/** The result of a reading, or nothing: a missing folder or a damaged font is no concern of ours. */
function orNone<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}

function scan(folder: string): InstalledFace[] {
  const paths = orNone(() => readdirSync(folder, { recursive: true, encoding: "utf8" }));
  return paths
    .filter((path) => /\.(ttf|otf|ttc|otc|woff2?)$/i.test(path))
    .sort()
    .flatMap((path) =>
      orNone(() =>
        Face.open(join(folder, path)).map((face) => ({ face, families: face.families, style: face.style })),
      ),
    );
}

/** The faces in some folders and in the system's, in a fixed order. */
export function installedFaces(folders: readonly string[]): InstalledFace[] {
  return [...folders, ...systemFolders()].flatMap((folder) => {
    if (!scanned.has(folder)) scanned.set(folder, scan(folder));
    return scanned.get(folder)!;
  });
}
