import { readFileSync } from "node:fs";
import fc from "fast-check";
import subsetFont from "subset-font";
import { expect, test, vi } from "vitest";
import { InputError } from "../../src/model/errors.js";
import { resolveLook } from "../../src/model/look.js";
import { packageFile } from "../../src/model/package-file.js";
import { Fonts } from "../../src/render/fonts.js";
import { monospaceFamilies } from "../../src/render/installed-fonts.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { draw } from "./drawing.js";

async function withFontPath(path, body) {
  vi.stubEnv("STOPMO_FONT_PATH", path);
  try {
    return await body();
  } finally {
    vi.unstubAllEnvs();
  }
}

test("a mark that no font has is left out with a warning, and never borrowed from the machine", async () => {
  // Noto Sans CJK has this mark, and Skia would take it from there.
  const marked = await withFontPath("", () => draw("a\u302a"));
  expect(marked.warnings).toEqual([expect.stringContaining("U+0061 U+302A")]);
  expect(marked.pixels).toEqual((await draw("a")).pixels);
});

test("a font folder that does not exist gets a warning", async () => {
  expect((await draw("", { fontDir: ["no/such"] })).warnings).toEqual([
    expect.stringContaining("the font folder no/such does not exist"),
  ]);
});

test("the families for a terminal leave out proportional fonts", async () => {
  expect(await withFontPath(packageFile("fonts"), monospaceFamilies)).toEqual([
    "JetBrains Mono",
    "DejaVu Sans Mono",
  ]);
});

test.each(["sfnt", "woff", "woff2"])(
  "a damaged %s file gives a font or an error that names it",
  async (targetFormat) => {
    const whole = readFileSync(packageFile("fonts/JetBrainsMono-Regular.ttf"));
    const font = await subsetFont(whole, "a0é", { targetFormat, noLayoutClosure: true });
    const { pathOf, writeFile } = scratchFolder({});
    const place = fc.oneof(fc.nat(300), fc.nat(font.length - 1));
    const damage = fc.array(fc.tuple(place, fc.constantFrom(0, 1, 127, 128, 255)), {
      minLength: 1,
      maxLength: 8,
    });
    const outcomes = new Set();
    let count = 0;
    fc.assert(
      fc.property(damage, fc.option(place, { freq: 2 }), (changes, length) => {
        const name = `${count++}.ttf`;
        const bytes = Buffer.from(font);
        for (const [at, byte] of changes) bytes[at] = byte;
        writeFile(name, bytes.subarray(0, length ?? undefined));
        try {
          const fonts = new Fonts(resolveLook({ fontFamily: pathOf(name) }), () => {});
          expect(Object.values(fonts.primary().face.metrics).every(Number.isFinite)).toBe(true);
          expect(fonts.pick("é", false, false, false).text).toBe("é");
          outcomes.add("font");
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          expect(error.message).toContain(name);
          outcomes.add("error");
        }
      }),
      { numRuns: 200 },
    );
    expect(outcomes).toEqual(new Set(["font", "error"]));
  },
);

test("every narrow symbol that has an emoji is drawn in the cell's colour", () => {
  const fonts = new Fonts(resolveLook({}), () => {});
  const narrow = Array.from({ length: 0x3000 }, (_, code) => String.fromCodePoint(code)).filter(
    (char) => /\p{Emoji}/u.test(char) && !/\p{Emoji_Presentation}/u.test(char),
  );
  expect(narrow).toContain("ℹ");
  expect(narrow.filter((char) => fonts.pick(char, false, false, false).face.isColored)).toEqual([]);
});
