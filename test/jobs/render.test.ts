import { createServer } from "node:http";
import { expect, test } from "vitest";
import { render } from "../../src/index.js";
import { decodeGif, decodePng } from "../support/decoders.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { castOf } from "../support/terminal-output.js";

const CAST = castOf([
  [1, "o", "a"],
  [1.01, "o", "b"],
  [2, "m", "Build"],
  [12, "o", "c"],
  [13, "m", "test"],
  [14, "o", "d"],
]);

async function delays(flags, cast = CAST) {
  const { stopmoOrThrow, readBytes } = scratchFolder({ "in.cast": cast });
  await stopmoOrThrow(`render in.cast out.gif ${flags}`.trim());
  return decodeGif(readBytes("out.gif")).frames.map(({ delayMs }) => delayMs);
}

test.each([
  ["", [1000, 6000, 2000, 3000]],
  ["--speed 2 --last-frame-duration 1", [500, 3000, 1000, 1000]],
  ["--idle-time-limit 0.5 --fps-cap 1", [1510, 1000, 3000]],
  ["--select 1.5..8", [5500, 3000]],
  ["--select marker:test..", [1000, 3000]],
  ["--select markers", [3000, 3000]],
  ["--select 0,event:0,100% --last-frame-duration 0.5", [500, 500, 500]],
])("timing follows agg with %j", async (flags, expected) => {
  expect(await delays(flags)).toEqual(expected);
});

test("the header's idle limit and theme hold unless flags override them", async () => {
  const theme = { fg: "#ffffff", bg: "#010203", palette: Array(8).fill("#123456").join(":") };
  const cast = castOf([[9, "o", "a"]], { idle_time_limit: 1, theme });
  expect([await delays("", cast), await delays("--idle-time-limit 2", cast)]).toEqual([
    [1000, 3000],
    [2000, 3000],
  ]);
  const { stopmoOrThrow, readBytes } = scratchFolder({ "in.cast": cast });
  await stopmoOrThrow("render in.cast own.png");
  await stopmoOrThrow("in.cast nord.png -t nord -S 2 -w 10 -h 2");
  const [own, nord] = ["own.png", "nord.png"].map((name) => decodePng(readBytes(name)));
  expect([own.data.readUIntBE(0, 3), nord.data.readUIntBE(0, 3), nord.width, nord.height]).toEqual([
    0x010203, 0x2e3440, 240, 132,
  ]);
});

test("agg's other flags are accepted, those without meaning with a note", async () => {
  const { stopmoOrThrow, readBytes } = scratchFolder({ "in.cast": CAST });
  const { stderr } = await stopmoOrThrow(
    "render in.cast out.gif --renderer resvg --font-hinting false -vv --no-loop --bold-is-bright --font-aa off --text-font-family monospace --font-dir . --line-height 1 --font-size 20",
  );
  expect(stderr).toMatch(
    /--renderer has no meaning here[^]*\nwrote out.gif \([\d.]+ K?B, 4 frames, 12 s\)\n$/,
  );
  expect(decodeGif(readBytes("out.gif"))).toMatchObject({ loops: null, width: 22 * 12, height: 100 });
  expect((await stopmoOrThrow("render in.cast out.gif -q")).stderr).toBe("");
});

test("a resize is drawn inside a canvas of the largest size", async () => {
  const { stopmoOrThrow, readBytes } = scratchFolder({
    "in.cast": castOf([
      [1, "r", "40x2"],
      [2, "r", "10x8"],
    ]),
  });
  await stopmoOrThrow("render in.cast");
  expect(decodeGif(readBytes("in.gif"))).toMatchObject({ width: 420, height: 198 });
});

test("input may come from standard input or a server, within limits", async () => {
  const server = createServer((request, response) => {
    if (request.url === "/huge") response.setHeader("content-length", 1e10).flushHeaders();
    else response.writeHead(request.url === "/a.cast" ? 200 : 404).end(CAST);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  try {
    const address = `http://127.0.0.1:${server.address().port}`;
    const { stopmoOrThrow, stopmo, hashOfFile } = scratchFolder();
    await stopmoOrThrow(`render ${address}/a.cast`);
    await stopmoOrThrow("render - piped.gif", { input: CAST });
    expect(hashOfFile("a.gif")).toBe(hashOfFile("piped.gif"));
    expect(await stopmo(`render ${address}/gone out.gif`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("404"),
    });
    expect(await stopmo(`render ${address}/huge out.gif`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("bytes in a download"),
    });
  } finally {
    server.closeAllConnections();
    server.close();
  }
});

test("a film too long to keep in memory is read again, to the same frames", async () => {
  const events = Array.from({ length: 3000 }, (_, n) => [n / 10, "o", `\r\n${n}`]);
  const { stopmoOrThrow, readBytes } = scratchFolder({
    "in.cast": castOf(events, { width: 900, height: 2 }),
  });
  await stopmoOrThrow("render in.cast out.gif -o last.png --font-size 2 --line-height 1");
  const { frames } = decodeGif(readBytes("out.gif"));
  expect([frames.length, frames.at(-1).data.equals(decodePng(readBytes("last.png")).data)]).toEqual([
    3000,
    true,
  ]);
});

test.each([
  ["\x1b[?1049l", true],
  ["\x1b[?1049lsaved", false],
  ["\x1b[44m\x1b[2J", false],
])("a PNG of a cast that ends on %j gets a warning if it is empty", async (ending, isEmpty) => {
  const cast = castOf([
    [1, "o", "\x1b[?1049htext"],
    [2, "o", ending],
  ]);
  const { stderr } = await scratchFolder({ "in.cast": cast }).stopmoOrThrow("render in.cast out.png");
  expect(stderr.includes("the last screen, and that is empty")).toBe(isEmpty);
});

test("--embed without a GIF, and --show-keys without keys, each get a warning", async () => {
  const { stopmoOrThrow } = scratchFolder({ "in.cast": CAST, "keys.cast": castOf([[1, "i", "a"]]) });
  const { stderr } = await stopmoOrThrow("render in.cast out.svg --embed --show-keys");
  expect(stderr).toMatch(/only a GIF can embed[^]*no keys to show/);
  expect((await stopmoOrThrow("render keys.cast out.gif --embed --show-keys")).stderr).not.toContain(
    "warning",
  );
});

test("another size crops or pads a painted cast, in a cast too, and says where text is cut", async () => {
  const lines = ["one", "two 日本", "three", "four", ">"].map((line, index) => [index, "o", `\r\n${line}`]);
  const { stopmoOrThrow, framesOfFile } = scratchFolder({ "in.cast": castOf(lines) });
  await stopmoOrThrow("edit in.cast -o painted.cast --delay last=1s");
  const ending = async (flags) => {
    const { stderr } = await stopmoOrThrow(`render painted.cast -o out.cast ${flags}`);
    return [(await framesOfFile("out.cast")).at(-1).text.trim(), /cut text off/.test(stderr)];
  };
  expect(await ending("--rows 2")).toEqual(["four\n>", false]);
  expect(await ending("--rows 4 --cols 7")).toEqual(["two 日\nthree\nfour\n>", true]);
  expect(await ending("--rows 4 --cols 99")).toEqual(["two 日本\nthree\nfour\n>", false]);
});

test("a size too small for a cast that draws by position, and a second selection, are warned of", async () => {
  const { stopmoOrThrow } = scratchFolder({ "in.cast": castOf([[1, "o", "\x1b[3;1Ha\x1b[999;999H"]]) });
  const warnings = async (flags) =>
    (await stopmoOrThrow(`render in.cast out.txt ${flags}`)).stderr.match(/warning: .*/g);
  expect(await warnings("--rows 3 --select 0..")).toBeNull();
  expect(await warnings("--rows 2 --select 1.. --select 0..")).toEqual([
    expect.stringContaining("only the last counts"),
    expect.stringContaining("garbles"),
  ]);
});

test("a cast that is sped up plays as its original does at that speed", async () => {
  const events = [0, 9, 10].map((time) => [time, "o", "a"]);
  const { stopmoOrThrow, hashOfFile } = scratchFolder({ "in.cast": castOf(events, { idle_time_limit: 2 }) });
  await stopmoOrThrow("render in.cast fast.cast -o direct.gif --speed 2");
  await stopmoOrThrow("render fast.cast copied.gif");
  expect(hashOfFile("copied.gif")).toBe(hashOfFile("direct.gif"));
});

test("a size that is asked for holds through a cast's resizes", async () => {
  const events = [
    [0, "o", "a"],
    [1, "r", "50x8"],
    [2, "o", "b".repeat(25)],
  ];
  const { stopmoOrThrow, framesOfFile } = scratchFolder({ "in.cast": castOf(events) });
  await stopmoOrThrow("render in.cast copy.cast --cols 20");
  await stopmoOrThrow("render in.cast painted.cast --cols 20 --select 0..");
  for (const name of ["copy.cast", "painted.cast"])
    expect((await framesOfFile(name)).at(-1).text).toBe(`a${"b".repeat(19)}\nbbbbbb${"\n".repeat(6)}`);
});

test("pauses that a higher idle limit has kept in a cast are not cut when that is drawn", async () => {
  const cast = '{"version":2,"width":9,"height":2,"idle_time_limit":1}\n[0,"o","a"]\n[10,"o","b"]\n';
  const { stopmoOrThrow } = scratchFolder({ "in.cast": cast });
  await stopmoOrThrow("render in.cast long.cast --idle-time-limit 30");
  expect((await stopmoOrThrow("render long.cast")).stderr).toContain("2 frames, 13 s");
});

test("the last of the events that were appended to a painted cast is held", async () => {
  const { stopmoOrThrow, readText, writeFile, framesOfFile } = scratchFolder({
    "in.cast": castOf([[0, "o", "a"]]),
  });
  await stopmoOrThrow("edit in.cast -o painted.cast --delay 0=1s");
  writeFile("more.cast", `${readText("painted.cast")}[2, "o", "b"]\n`);
  await stopmoOrThrow("render more.cast");
  for (const name of ["more.cast", "more.gif"])
    expect((await framesOfFile(name)).map(({ duration }) => duration)).toEqual([2, 3]);
});

test("a range with a dash is given back with dots", async () => {
  const { stopmo } = scratchFolder({ "in.cast": '{"version":2,"width":9,"height":2}\n[6,"o","a"]\n' });
  expect((await stopmo("render in.cast out.txt --select 2-5")).stderr).toContain("two dots: 2..5");
});

test("a still of several positions says that it holds only the last", async () => {
  const { pathOf } = scratchFolder({ "in.cast": CAST });
  const warnings = [];
  for (const select of ["1,6", "6"])
    await render(pathOf("in.cast"), pathOf("out.png"), { select, onWarning: (text) => warnings.push(text) });
  expect(warnings).toEqual([expect.stringContaining("only the last position")]);
});

test("a last frame's duration that looks like milliseconds gets a warning", async () => {
  const { pathOf } = scratchFolder({ "in.cast": CAST });
  const warnings = [];
  for (const lastFrameDuration of [1500, 15])
    await render(pathOf("in.cast"), pathOf("out.txt"), {
      lastFrameDuration,
      onWarning: (text) => warnings.push(text),
    });
  expect(warnings).toEqual([expect.stringContaining("did you mean 1.5?")]);
});

test("an idle limit of 0, which may be meant as none, gets a warning", async () => {
  const { pathOf } = scratchFolder({ "a.cast": castOf([[1, "o", "a"]]) });
  const warnings = [];
  await render(pathOf("a.cast"), pathOf("b.cast"), {
    idleTimeLimit: 0,
    onWarning: (text) => warnings.push(text),
  });
  expect(warnings).toEqual([expect.stringContaining("takes out all time")]);
});

test("--no-cursor-blink gets a warning where an embedded cast holds the blinks", async () => {
  const { stopmoOrThrow } = scratchFolder({ "in.cast": CAST });
  await stopmoOrThrow("render in.cast blinking.gif --embed --cursor-blink");
  await stopmoOrThrow("render in.cast steady.gif --embed");
  for (const command of ["render", "edit"])
    for (const name of ["blinking", "steady"]) {
      const { stderr } = await stopmoOrThrow(`${command} ${name}.gif -o out.gif --no-cursor-blink`);
      expect(stderr.includes("blinks are frames")).toBe(name === "blinking");
    }
});

test("a margin of 0 under a shadow gets a warning", async () => {
  const { stopmoOrThrow } = scratchFolder({ "in.cast": CAST });
  const warns = async (flags) =>
    (await stopmoOrThrow(`render in.cast a.png ${flags}`)).stderr.includes("needs a margin");
  expect([await warns("--shadow --margin 0"), await warns("--shadow"), await warns("--margin 0")]).toEqual([
    true,
    false,
    false,
  ]);
});

test("--no-show-keys leaves out a strip that the cast holds", async () => {
  const { stopmoOrThrow, readBytes } = scratchFolder({
    "in.cast": castOf([
      [0, "o", ">"],
      [1, "i", "a"],
      [1.01, "o", "a"],
      [2, "i", "\r"],
      [2.01, "o", "\r\n>"],
    ]),
  });
  await stopmoOrThrow("render in.cast keys.cast --show-keys");
  await stopmoOrThrow("render keys.cast -o kept.gif");
  await stopmoOrThrow("render keys.cast -o bare.cast -o bare.gif --no-show-keys");
  await stopmoOrThrow("render bare.cast again.gif");
  const heightOf = (name) => readBytes(name).readUInt16LE(8);
  expect(heightOf("bare.gif")).toBeLessThan(heightOf("kept.gif"));
  expect(heightOf("again.gif")).toBe(heightOf("bare.gif"));
});
