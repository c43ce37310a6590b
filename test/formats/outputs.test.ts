import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { decodePng, frameFile, psnr } from "../support/decoders.js";
import { testNeeding } from "../support/needs.js";
import { scratchFolder, SMALL_LOOK } from "../support/scratch-folder.js";
import { castOf } from "../support/terminal-output.js";

const TRICKY = "<script>&amp;]]></text>";
const CAST = castOf(
  [
    [0, "o", "\x1b[1;32mbold\x1b[0;3m italic\x1b[0m plain"],
    [1, "o", "\r\n┌──┐ \x1b[44;4mblue\x1b[0m 🚀 \uf015 ✔"],
    [2, "o", `\r\n${TRICKY}\x1b[H\x1b[K`],
  ],
  { width: 30 },
);

test("a folder gets numbered frames and their delays, and keeps other files", async () => {
  const { stopmoOrThrow, pathOf, readText } = scratchFolder({
    "in.cast": CAST,
    "out/notes.txt": "mine",
    [`out/${frameFile(7)}`]: "stale",
    "out/frames.json": JSON.stringify([{ file: frameFile(7), duration: 1 }]),
  });
  await stopmoOrThrow("render in.cast out/");
  expect(readdirSync(pathOf("out"))).toEqual([
    frameFile(0),
    frameFile(1),
    frameFile(2),
    "frames.json",
    "notes.txt",
  ]);
  expect(JSON.parse(readText("out/frames.json")).map(({ duration }) => duration)).toEqual([1, 1, 3]);
});

testNeeding("bash")("text has the screen after each step, as VHS writes it", async () => {
  const { stopmoOrThrow, readText } = scratchFolder({
    "t.tape": `${SMALL_LOOK}Set Rows 3\nOutput out.ascii\nType "echo hi"\nEnter`,
  });
  await stopmoOrThrow("t.tape");
  const rule = "─".repeat(80);
  expect(readText("out.ascii")).toBe(`> echo hi\n\n\n${rule}\n> echo hi\nhi\n>\n${rule}\n`);
});

for (const [ending, codec] of [
  ["mp4", "h264"],
  ["webm", "vp9"],
]) {
  testNeeding("ffmpeg", "ffprobe")(`${ending} has the film's length and pictures`, async () => {
    const { stopmoOrThrow, runProgram, readBytes } = scratchFolder({ "in.cast": CAST });
    await stopmoOrThrow(`render in.cast out.${ending} -o last.png`);
    const { streams, format } = JSON.parse(
      runProgram("ffprobe", "-show_streams", "-show_format", "-of", "json", `out.${ending}`),
    );
    expect([streams[0].codec_name, Number(format.duration)]).toEqual([codec, 5]);
    runProgram("ffmpeg", "-ss", "4", "-i", `out.${ending}`, "-frames:v", "1", "seen.png");
    expect(
      psnr(decodePng(readBytes("seen.png")).data, decodePng(readBytes("last.png")).data),
    ).toBeGreaterThan(30);
    expect((await stopmoOrThrow(`render in.cast out.${ending}`)).stderr).toContain("unchanged");
  });
}

test("a missing ffmpeg is noticed before the script runs", async () => {
  const { stopmo, dir } = scratchFolder({ "t.tape": 'Output out.mp4\nSetup ": > ran"' });
  expect(await stopmo("t.tape", { env: { PATH: dir } })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/t.tape:1:8: out.mp4 needs ffmpeg/),
  });
  expect(readdirSync(dir)).toEqual(["t.tape"]);
});

testNeeding("chromium")(
  "an SVG looks like the PNG frames in a browser, in an <img> too, and its text stays text",
  async () => {
    const { stopmoOrThrow, runProgram, readBytes, readText, writeFile, pathOf } = scratchFolder({
      "in.cast": CAST,
    });
    await stopmoOrThrow("render in.cast out.svg -o png/ --window-bar Colorful");
    const expected = [0, 1, 2].map((index) => decodePng(readBytes(`png/${frameFile(index)}`)));
    const { width, height } = expected[0];
    // Each copy is a document of its own, stopped in the middle of a frame; the last is a plain image.
    const stopped = [0.5, 1.5, 2.5].map(
      (seconds) =>
        `<iframe src="out.svg" width=${width} height=${height} onload="const svg = this.contentDocument.documentElement; svg.pauseAnimations(); svg.setCurrentTime(${seconds}); document.title = svg.textContent"></iframe>`,
    );
    await stopmoOrThrow("render in.cast still.svg --window-bar Colorful --select 2");
    writeFile(
      "page.html",
      `<style>body{margin:0}iframe,img{display:block;border:0}</style>${stopped.join("")}<img src="still.svg">`,
    );
    const flags =
      "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync --allow-file-access-from-files --disable-lcd-text --hide-scrollbars --window-size=800,900 --screenshot=page.png --dump-dom";
    const dom = runProgram(
      "chromium",
      ...flags.split(" "),
      ...(process.getuid() === 0 ? ["--no-sandbox"] : []),
      `--user-data-dir=${pathOf("profile")}`,
      `file://${pathOf("page.html")}`,
    ).toString();
    const page = decodePng(readBytes("page.png"));
    const seen = (slot) =>
      Buffer.concat(
        Array.from({ length: height }, (_, y) =>
          page.data.subarray((slot * height + y) * page.width * 4).subarray(0, width * 4),
        ),
      );
    [0, 1, 2, 2].forEach((frame, slot) => {
      const scores = expected.map(({ data }) => psnr(seen(slot), data));
      expect(scores.indexOf(Math.max(...scores))).toBe(frame);
      expect(scores[frame]).toBeGreaterThan(28);
    });
    expect(dom).toContain(TRICKY.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;"));
    expect(readText("out.svg")).not.toMatch(/<script|href="(?!#|data:)/);
  },
);
