import { createHash } from "node:crypto";
import { paint } from "../capture/paint.js";
import { formatOverlay, type Frame, type Timed } from "../model/frame.js";
import { imageLines } from "./snapshot.js";

// An SVG or a video cannot be read back into frames. So that `--check` can tell jitter from change, one with
// real-time stretches carries a short hash and the time of each frame. docs/formats.md describes it.

const PREFIX = "stopmo-frames:1:";

/** What a hand recording has in a fingerprint's place if no cast was written with it, so that it is known as the only copy. */
export const TAKE_MARK = "stopmo-take:1;";

/** The fingerprint of some frames; `salt` stands for all else that decides how they look. */
export function fingerprintOf(frames: Iterable<Frame>, salt: string): string {
  const entries = Array.from(frames, (frame) => {
    const { screen, caption, keys, durationMs } = frame;
    const text = paint(undefined, { ...screen, images: undefined });
    const hash = createHash("sha1").update(JSON.stringify([salt, text, caption, keys]));
    hash.update(imageLines(screen).join());
    hash.update(formatOverlay(frame, "highlight")).update(formatOverlay(frame, "pointer"));
    return `${hash.digest("hex").slice(0, 8)}=${Math.round(durationMs)}`;
  });
  return `${PREFIX}${entries.join(",")};`;
}

/** The frames in a file's fingerprint, if it has one. */
export function readFingerprint(file: Buffer): (Timed & { id: string })[] | undefined {
  const start = file.indexOf(PREFIX);
  if (start < 0) return undefined;
  const entries = file.toString("latin1", start, file.indexOf(";", start)).matchAll(/(\w{8})=(\d+)/g);
  return Array.from(entries, ([, id, ms]) => ({ id: id!, durationMs: Number(ms) }));
}
