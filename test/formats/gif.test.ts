import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { PatchEncoder } from "../../src/formats/gif/patch.js";
import { readGif } from "../../src/formats/gif/reader.js";
import { GifWriter } from "../../src/formats/gif/writer.js";
import { writeMemory } from "../../src/formats/sink.js";
import { render } from "../../src/index.js";
import { toRgba } from "../../src/render/picture.js";
import { decodeGif, decodePng, frameFile, psnr } from "../support/decoders.js";
import { testNeeding } from "../support/needs.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { castOf } from "../support/terminal-output.js";

const words = (seed) =>
  Array.from({ length: 9 }, (_, n) => (((seed * 9 + n + 1) * 2654435761) >>> 0).toString(36)).join(" ");
const SCROLLING = castOf(
  Array.from({ length: 40 }, (_, n) => [
    n / 10,
    "o",
    n % 5 ? `\x1b[3${n % 8}m${words(n)}\r\n` : `\x1b7\x1b[${1 + (n % 7)};${n}H\x1b[7m─${n}\x1b8`,
  ]),
  { width: 80, height: 20 },
);

async function rendered(cast, options) {
  const place = scratchFolder({ "in.cast": cast });
  await render(place.pathOf("in.cast"), [place.pathOf("out.gif"), place.pathOf("png/")], options);
  const gif = decodeGif(place.readBytes("out.gif"));
  return {
    ...place,
    gif,
    composed: gif.frames.map((_, index) => decodePng(place.readBytes(`png/${frameFile(index)}`)).data),
  };
}

test("another decoder gives back exactly the pixels that were composed", async () => {
  const { gif, composed } = await rendered(SCROLLING, { borderRadius: 12 });
  expect(gif.frames).toHaveLength(40);
  expect(gif.frames.map(({ data }, index) => data.equals(composed[index]))).not.toContain(false);
  expect(gif.frames.map(({ info }) => info.has_local_palette)).not.toContain(true);
});

testNeeding("ffmpeg")("so does ffmpeg", async () => {
  const { runProgram, composed } = await rendered(SCROLLING);
  expect(
    runProgram("ffmpeg", ..."-i out.gif -vsync 0 -f rawvideo -pix_fmt rgba -".split(" ")).equals(
      Buffer.concat(composed),
    ),
  ).toBe(true);
});

test("any series of pictures survives encoding, in another decoder and in ours", async () => {
  const [width, height] = [150, 120];
  const stroke = fc.record({
    from: fc.nat(width * height),
    length: fc.nat(width * height),
    step: fc.constantFrom(0, 0, 1, 2654435761),
    seed: fc.nat(254),
  });
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(1, 3, 20, 255),
      fc.array(fc.array(stroke, { maxLength: 3 }), { minLength: 1, maxLength: 4 }),
      async (colorCount, frames) => {
        const encoder = new PatchEncoder(width, height);
        const colors = Array.from({ length: colorCount }, (_, index) => index + 1);
        const expected = [];
        encoder.pixels.fill(1);
        const bytes = await writeMemory((sink) => {
          const writer = new GifWriter(sink, width, height, colors, 0);
          for (const strokes of frames) {
            for (const { from, length, step, seed } of strokes) {
              for (let n = 0; n < length; n++)
                encoder.pixels[from + n] = 1 + ((seed + (Math.imul(n * n, step) >>> 9)) % colorCount);
            }
            writer.frame(
              encoder.encode(
                [0, 1, 2, 3].map((part) => ({
                  x: (part & 1) * 75,
                  y: (part >> 1) * 60,
                  width: 75,
                  height: 60,
                })),
              ),
              50,
            );
            expected.push(toRgba(Int32Array.from(encoder.pixels)));
          }
          writer.end();
        });
        expect(decodeGif(bytes).frames.map(({ data }, index) => data.equals(expected[index]))).not.toContain(
          false,
        );
        expect(
          readGif(bytes, "", () => {}).pictures.map((picture, index) =>
            toRgba(picture.pixels()).equals(expected[index]),
          ),
        ).not.toContain(false);
      },
    ),
    { numRuns: 200 },
  );
});

test("a typed key is written as a small rectangle", async () => {
  const { gif } = await rendered(castOf([[1, "o", "a"]]));
  expect(gif.frames[1].info).toMatchObject({ width: 20, height: 22 });
});

test("delays never drift, never go under 20 ms, and a long one is split", async () => {
  const ticks = Array.from({ length: 300 }, (_, n) => [n * 0.0337, "o", `\r${n}`]);
  const burst = Array.from({ length: 20 }, (_, n) => [11 + n * 0.007, "o", `\r${n}!`]);
  const { pathOf, readBytes } = scratchFolder({ "in.cast": castOf([...ticks, ...burst]) });
  await render(pathOf("in.cast"), pathOf("out.gif"), { fpsCap: 1000, lastFrameDuration: 700 });
  const delays = decodeGif(readBytes("out.gif")).frames.map(({ delayMs }) => delayMs);
  expect(Math.min(...delays)).toBe(20);
  expect(delays.reduce((a, b) => a + b)).toBe(711_130);
});

test("past 255 colours, frames stay above 35 dB and no pixel flickers", async () => {
  const cell = (n, frame) =>
    `\x1b[48;2;${(n * 3) % 256};${(frame * 30 + n) % 256};${n % 97}m\x1b[38;2;${255 - (n % 200)};200;${frame * 25}m${n % 3 ? " " : "g"}`;
  const events = Array.from({ length: 8 }, (_, frame) => [
    frame,
    "o",
    `\x1b[H\x1b[0;33msteady 🚀\r\n${Array.from({ length: 240 }, (_, n) => cell(n, frame % 4)).join("")}`,
  ]);
  const { gif, composed } = await rendered(castOf(events, { width: 80, height: 12 }));
  expect(
    new Set(
      composed.flatMap((data) => [
        ...new Set(new Uint32Array(data.buffer, data.byteOffset, data.length / 4)),
      ]),
    ).size,
  ).toBeGreaterThan(1000);
  expect(Math.min(...gif.frames.map(({ data }, index) => psnr(data, composed[index])))).toBeGreaterThan(35);
  expect(gif.frames[5].data.equals(gif.frames[1].data)).toBe(true);
  expect(new Set(gif.frames.map(({ data }) => data.toString("latin1", 0, gif.width * 4 * 33))).size).toBe(1);
});

testNeeding("gifsicle")(
  "gifsicle unoptimizes without a warning, and retimes, deletes and reorders frames",
  async () => {
    const { dir, readBytes, composed } = await rendered(SCROLLING);
    const gifsicle = (args) => spawnSync("gifsicle", args.split(" "), { cwd: dir, encoding: "utf8" });
    expect(gifsicle("--unoptimize out.gif -o whole.gif")).toMatchObject({ status: 0, stderr: "" });
    expect(gifsicle("-U out.gif #9 -d200 #2 --same-delay #5-6 -O2 -o cut.gif")).toMatchObject({
      status: 0,
      stderr: "",
    });
    const { frames } = decodeGif(readBytes("cut.gif"));
    expect(frames.map(({ delayMs }) => delayMs)).toEqual([100, 2000, 100, 100]);
    expect([9, 2, 5, 6].map((source, index) => frames[index].data.equals(composed[source]))).not.toContain(
      false,
    );
  },
);

test("--max-size gives up antialiasing first, says so, and says when it cannot be met", async () => {
  const { stopmoOrThrow, stopmo, readBytes } = scratchFolder({ "in.cast": SCROLLING });
  await stopmoOrThrow("render in.cast out.gif");
  const budget = Math.floor(readBytes("out.gif").length * 0.92);
  expect((await stopmoOrThrow(`render in.cast out.gif --max-size ${budget}`)).stderr).toMatch(
    /has 4 antialiasing levels in place of 6\n/,
  );
  const fitted = readBytes("out.gif");
  expect(fitted.length).toBeLessThanOrEqual(budget);
  expect(
    (await stopmoOrThrow(`render in.cast tight.gif --max-size ${Math.floor(budget / 2)}`)).stderr,
  ).toMatch(/frames a second/);
  expect(await stopmo("render in.cast out.gif --max-size 1KB")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("cannot be made to fit"),
  });
  expect(readBytes("out.gif").equals(fitted)).toBe(true);
});

test("--max-size thins a person's typing, whether or not the cast has the keys", async () => {
  const typingCast = (codes) =>
    castOf(
      [..."the quick brown fox jumps over the lazy dog ".repeat(5)].flatMap((text, index) =>
        codes.map((code) => [(index + 1) / 10, code, text]),
      ),
      { width: 60, height: 8 },
    );
  const { stopmoOrThrow, readBytes } = scratchFolder({
    "keys.cast": typingCast(["i", "o"]),
    "plain.cast": typingCast(["o"]),
  });
  for (const name of ["keys", "plain"])
    expect((await stopmoOrThrow(`render ${name}.cast ${name}.gif --max-size 12KB`)).stderr).toContain(
      "frames a second",
    );
  expect(readBytes("keys.gif").equals(readBytes("plain.gif"))).toBe(true);
});
