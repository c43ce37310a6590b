import { expect, test } from "vitest";
import { TAPE_THEME as THEME } from "../../src/model/theme.js";
import { alphaOf, CLEAR, toRgba } from "../../src/render/picture.js";
import { Renderer } from "../../src/render/renderer.js";
import { draw, drawFilm, frameOf } from "./drawing.js";

/** The pixels down the middle of an empty window's top and bottom margins, from the window outwards. */
async function marginsOf(look) {
  const { layout, pictures } = await drawFilm([frameOf("")], look);
  const { width, height, window } = layout;
  const column = (pixels) => Array.from({ length: height }, (_, y) => pixels[y * width + (width >> 1)]);
  const [full, gif] = [column(pictures[0].full), column(pictures[0].gif)];
  return {
    above: full.slice(0, window.y).reverse(),
    below: full.slice(-window.y),
    gifBelow: gif.slice(-window.y),
  };
}

test("a shadow brings its own margin, is darkest under the window, and fades out within the picture", async () => {
  const { above, below, gifBelow } = await marginsOf({ shadow: true, marginFill: "white" });
  expect(below).toHaveLength(32);
  expect(below[1]).toBeLessThan(above[1]);
  expect(below.slice(1)).toEqual(below.slice(1).toSorted((a, b) => a - b));
  expect([above.at(-1), below.at(-1)]).toEqual([0xffffff, 0xffffff]);
  expect(gifBelow).toEqual(below);
});

test("on a transparent margin a shadow is partly clear, and a GIF has only the window's rim", async () => {
  const { below, gifBelow } = await marginsOf({ shadow: true, marginFill: "transparent" });
  expect(alphaOf(below[2])).toBeGreaterThan(40);
  expect(below.at(-1)).toBe(CLEAR);
  expect(gifBelow.map((pixel) => pixel === CLEAR)).toEqual([false, ...Array(31).fill(true)]);
});

test("a fill keeps its alpha, and corners on a transparent one are smooth, without a dark fringe", async () => {
  const { below } = await marginsOf({ margin: 2, marginFill: "rgba(1, 2, 3, 0.2)" });
  expect([...toRgba(Int32Array.of(below[0]))]).toEqual([1, 2, 3, 51]);
  const [{ full }] = (await drawFilm([frameOf("")], { borderRadius: 9, marginFill: "transparent" })).pictures;
  const seen = [...new Set(full)].filter((pixel) => pixel !== CLEAR);
  expect(seen.map(alphaOf).sort((a, b) => a - b)).toEqual([51, 102, 153, 204, 255]);
  expect(new Set(seen.map((pixel) => pixel & 0xffffff))).toEqual(new Set([THEME.background]));
});

test("a fill with no margin to show in gets a warning", async () => {
  const warningsOf = async (look) => {
    const warnings = [];
    await Renderer.create({ marginFill: "red", ...look }, THEME, (text) => warnings.push(text));
    return warnings;
  };
  expect(await warningsOf({})).toEqual([expect.stringContaining("the margin is 0")]);
  for (const look of [{ margin: 1 }, { shadow: true }, { borderRadius: 4 }])
    expect(await warningsOf(look)).toEqual([]);
});

test("a size for a bar that is not there gets a warning", async () => {
  expect((await draw("", { windowBarSize: 60 })).warnings).toEqual([expect.stringContaining("has no bar")]);
  expect((await draw("", { windowBarSize: 60, windowTitle: "a" })).warnings).toEqual([]);
});
