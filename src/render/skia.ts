import { createRequire } from "node:module";
import type * as Canvas from "@napi-rs/canvas";
import { causeOf, InputError } from "../model/errors.js";
import type { Face } from "./font-file.js";

let loaded: typeof Canvas | undefined;
const aliases = new Map<Face, string>();

/** The drawing library, loaded on first use because that is slow. It is asked not to register the system's fonts. */
export function skia(): typeof Canvas {
  if (loaded) return loaded;
  const wasSet = "DISABLE_SYSTEM_FONTS_LOAD" in process.env;
  process.env.DISABLE_SYSTEM_FONTS_LOAD ||= "1";
  try {
    return (loaded = createRequire(import.meta.url)("@napi-rs/canvas") as typeof Canvas);
  } catch (error) {
    throw new InputError(
      `@napi-rs/canvas does not load on this system, so nothing can be drawn: ${causeOf(error)}`,
    );
  } finally {
    if (!wasSet) delete process.env.DISABLE_SYSTEM_FONTS_LOAD;
  }
}

/** The family name under which the canvas knows this face and no other. */
export function canvasFamily(face: Face): string {
  let alias = aliases.get(face);
  if (!alias) {
    alias = `stopmo${aliases.size}`;
    if (!skia().GlobalFonts.register(face.bytes(), alias))
      throw new InputError(`cannot load the font ${face.path}`);
    aliases.set(face, alias);
  }
  return alias;
}
