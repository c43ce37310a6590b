import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { castOf, decodePng, folder, frameFile, needing, psnr, SMALL } from "../support.js";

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
  const { ok, path, text } = folder({
    "in.cast": CAST,
    "out/notes.txt": "mine",
    [`out/${frameFile(7)}`]: "stale",
  });
  await ok("render in.cast out/");
  expect(readdirSync(path("out"))).toEqual([
    frameFile(0),
    frameFile(1),
    frameFile(2),
    "frames.json",
    "notes.txt",
  ]);
  expect(JSON.parse(text("out/frames.json")).map(({ duration }) => duration)).toEqual([1, 1, 3]);
});

needing("bash")("text has the screen after each step, as VHS writes it", async () => {
  const { ok, text } = folder({ "t.tape": `${SMALL}Set Rows 3\nOutput out.ascii\nType "echo hi"\nEnter` });
  await ok("t.tape");
  const rule = "─".repeat(80);
  expect(text("out.ascii")).toBe(`> echo hi\n\n\n${rule}\n> echo hi\nhi\n>\n${rule}\n`);
});

for (const [ending, codec] of [
  ["mp4", "h264"],
  ["webm", "vp9"],
]) {
  needing("ffmpeg", "ffprobe")(`${ending} has the film's length and pictures`, async () => {
    const { ok, exec, bytes } = folder({ "in.cast": CAST });
    await ok(`render in.cast out.${ending} -o last.png`);
    const { streams, format } = JSON.parse(
      exec("ffprobe", "-show_streams", "-show_format", "-of", "json", `out.${ending}`),
    );
    expect([streams[0].codec_name, Number(format.duration)]).toEqual([codec, 5]);
    exec("ffmpeg", "-ss", "4", "-i", `out.${ending}`, "-frames:v", "1", "seen.png");
    expect(psnr(decodePng(bytes("seen.png")).data, decodePng(bytes("last.png")).data)).toBeGreaterThan(30);
    expect((await ok(`render in.cast out.${ending}`)).stderr).toContain("unchanged");
  });
}

test("a missing ffmpeg is noticed before the script runs", async () => {
  const { stopmo, dir } = folder({ "t.tape": 'Output out.mp4\nSetup ": > ran"' });
  expect(await stopmo("t.tape", { env: { PATH: dir } })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/t.tape:1:8: out.mp4 needs ffmpeg/),
  });
  expect(readdirSync(dir)).toEqual(["t.tape"]);
});

needing("chromium")(
  "an SVG looks like the PNG frames in a browser, in an <img> too, and its text stays text",
  async () => {
    const { ok, exec, bytes, text, write, path } = folder({ "in.cast": CAST });
    await ok("render in.cast out.svg -o png/ --window-bar Colorful");
    const expected = [0, 1, 2].map((index) => decodePng(bytes(`png/${frameFile(index)}`)));
    const { width, height } = expected[0];
    // Each copy is a document of its own, stopped in the middle of a frame; the last is a plain image.
    const stopped = [0.5, 1.5, 2.5].map(
      (seconds) =>
        `<iframe src="out.svg" width=${width} height=${height} onload="const svg = this.contentDocument.documentElement; svg.pauseAnimations(); svg.setCurrentTime(${seconds}); document.title = svg.textContent"></iframe>`,
    );
    await ok("render in.cast still.svg --window-bar Colorful --select 2");
    write(
      "page.html",
      `<style>body{margin:0}iframe,img{display:block;border:0}</style>${stopped.join("")}<img src="still.svg">`,
    );
    const flags =
      "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync --allow-file-access-from-files --disable-lcd-text --hide-scrollbars --window-size=800,900 --screenshot=page.png --dump-dom";
    const dom = exec(
      "chromium",
      ...flags.split(" "),
      ...(process.getuid() === 0 ? ["--no-sandbox"] : []),
      `--user-data-dir=${path("profile")}`,
      `file://${path("page.html")}`,
    ).toString();
    const page = decodePng(bytes("page.png"));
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
    expect(text("out.svg")).not.toMatch(/<script|href="(?!#|data:)/);
  },
);
