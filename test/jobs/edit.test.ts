import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { GifWriter } from "omggif";
import { expect, test } from "vitest";
import { readGif } from "../../src/formats/gif/reader.js";
import { edit, listFrames, render } from "../../src/index.js";
import { decodeGif, decodePng } from "../support/decoders.js";
import { testNeeding } from "../support/needs.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { castOf } from "../support/terminal-output.js";

const CAST = castOf([..."$ pw=QWZ9!"].map((char, n) => [n * 0.25 + (n > 4 ? 1 : 0), "o", char]));
const outline = ({ frames }) => frames.map(({ data, delayMs }) => `${delayMs} ${data.toString("base64")}`);

test("edits of a GIF are edits of its list of frames", async () => {
  const { pathOf, readBytes } = scratchFolder({ "in.cast": CAST });
  await render(pathOf("in.cast"), pathOf("in.gif"), { fontSize: 8, borderRadius: 4 });
  const original = outline(decodeGif(readBytes("in.gif")));
  await fc.assert(
    fc.asyncProperty(fc.nat(9), fc.nat(9), fc.nat(9), async (dropped, moved, slowed) => {
      await edit(pathOf("in.gif"), pathOf("out.gif"), {
        drop: [`${dropped}`],
        move: [`${moved}:end`],
        delay: [`${slowed}=2s`],
      });
      const order = [...original.keys()]
        .filter((index) => index !== moved)
        .concat(moved)
        .filter((index) => index !== dropped);
      expect(outline(decodeGif(readBytes("out.gif")))).toEqual(
        order.map((index) => (index === slowed ? original[index].replace(/^\d+/, "2000") : original[index])),
      );
    }),
    { numRuns: 40 },
  );
});

testNeeding("gifsicle")(
  "other tools' GIFs are edited whatever their disposal, palettes and interlacing",
  async () => {
    const part = fc.record({
      x: fc.nat(4),
      y: fc.nat(4),
      disposal: fc.nat(3),
      seed: fc.nat(255),
      delay: fc.nat(30),
    });
    await fc.assert(
      fc.asyncProperty(fc.array(part, { minLength: 2, maxLength: 6 }), async (parts) => {
        const buffer = Buffer.alloc(1 << 16);
        const writer = new GifWriter(buffer, 14, 14, { loop: 3 });
        // What a browser shows, worked out from the specification.
        let canvas = Buffer.alloc(14 * 14 * 4);
        const shown = parts.map(({ x, y, disposal, seed, delay }) => {
          const palette = Array.from({ length: 128 }, (_, index) => (seed << 16) | (index * 2));
          const indices = Array.from({ length: 100 }, (_, n) => ((n * seed) % 5 ? n : 0));
          writer.addFrame(x, y, 10, 10, indices, { palette, transparent: 0, disposal, delay });
          const places = indices.map((_, n) => ((y + Math.floor(n / 10)) * 14 + x + (n % 10)) * 4);
          const data = Buffer.from(canvas);
          indices.forEach((index, n) => index && data.writeUInt32BE(palette[index] * 256 + 255, places[n]));
          if (disposal !== 3) canvas = Buffer.from(data);
          if (disposal === 2) for (const at of places) canvas.writeUInt32BE(0, at);
          return { data, delayMs: delay * 10 };
        });
        const { pathOf, readBytes, runProgram } = scratchFolder({
          "plain.gif": buffer.subarray(0, writer.end()),
        });
        runProgram("gifsicle", "--interlace", "plain.gif", "-o", "in.gif");
        await edit(pathOf("in.gif"), pathOf("out.gif"), { move: ["0:end"] });
        const edited = decodeGif(readBytes("out.gif"));
        expect([outline(edited), edited.loops]).toEqual([
          outline({ frames: [...shown.slice(1), shown[0]] }),
          3,
        ]);
      }),
      { numRuns: 60 },
    );
  },
);

test("a damaged GIF gives frames or a clear error", async () => {
  const { pathOf, readBytes } = scratchFolder({ "in.cast": CAST });
  await render(pathOf("in.cast"), pathOf("in.gif"), { fontSize: 6 });
  const whole = readBytes("in.gif");
  fc.assert(
    fc.property(fc.integer({ min: 10, max: whole.length }), fc.nat(255), fc.boolean(), (at, byte, isCut) => {
      const damaged = Buffer.from(whole.subarray(0, isCut ? at : undefined));
      damaged[at] = byte;
      try {
        expect(
          readGif(damaged, "in.gif", () => {})
            .pictures.at(-1)
            .pixels().length,
        ).toBeGreaterThan(0);
      } catch (error) {
        expect(error.name).toBe("InputError");
      }
    }),
    { numRuns: 500 },
  );
});

test("casts, folders and appended recordings are edited by the numbers that frames lists", async () => {
  const { stopmoOrThrow, framesOfFile, readBytes } = scratchFolder({
    "in.cast": CAST,
    "wide.cast": castOf([[0, "o", "more"]], { width: 30 }),
  });
  expect((await stopmoOrThrow("frames in.cast")).stdout).toMatch(
    /^index +time +delay +action\n +0 +0.000 +0.250 +start\n[^]* 5 +2.250 +0.250 +\+ Q\n/,
  );
  await stopmoOrThrow("edit in.cast -o out.cast --keep 4-6 --drop 5 --speed 2 --append wide.cast");
  expect((await framesOfFile("out.cast")).map(({ text, duration }) => [text.trim(), duration])).toEqual([
    ["$ pw=", 0.625],
    ["$ pw=QW", 0.125],
    ["more", 1.5],
  ]);
  await stopmoOrThrow("render in.cast png/");
  await stopmoOrThrow("edit png -o out.gif --keep 4,9 --append wide.cast");
  expect(await framesOfFile("out.gif")).toEqual(
    [
      [0, 1.25],
      [1.25, 3],
      [4.25, 3],
    ].map(([start, duration], index) => ({ index, start, duration, label: "", text: null })),
  );
  await stopmoOrThrow("frames out.gif --sheet sheet.png");
  expect(decodePng(readBytes("sheet.png")).width).toBeGreaterThan(2 * 320);
});

test("--replace catches a secret typed key by key, and needs text to work on", async () => {
  const { stopmoOrThrow, stopmo, readText, framesOfFile } = scratchFolder({ "in.cast": CAST });
  await stopmoOrThrow(["edit", "in.cast", "-o", "out.cast", "--replace", "pw\\=QWZ9=pw=****"]);
  expect(readText("out.cast").replace(/^.*\n/, "")).not.toMatch(/[QWZ]/);
  expect((await framesOfFile("out.cast")).at(-1).text.trim()).toBe("$ pw=****!");
  expect((await stopmoOrThrow("edit in.cast -o same.cast --replace nope=x")).stderr).toContain(
    "nothing was replaced",
  );
  await stopmoOrThrow("render in.cast plain.gif");
  expect((await stopmo("edit plain.gif -o out.gif --max-size 1KB")).stderr).toContain(
    "--max-size needs its cast",
  );
  expect(await stopmo("edit plain.gif -o out.gif --replace a=b")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--embed"),
  });
});

test("an embedded cast makes a GIF its own source, and follows its edits", async () => {
  const { stopmoOrThrow, hashOfFile, readBytes } = scratchFolder({ "in.cast": CAST });
  const embedded = (name) =>
    gunzipSync(readGif(readBytes(name), name, () => {}).applications.get("STOPMOCAST_")).toString();
  await stopmoOrThrow("render in.cast in.gif --embed --font-size 11 --theme nord --padding 3");
  await stopmoOrThrow("render in.gif light.gif --theme github-light");
  await stopmoOrThrow("render in.cast direct.gif --font-size 11 --theme github-light --padding 3");
  expect(hashOfFile("light.gif")).toBe(hashOfFile("direct.gif"));
  await stopmoOrThrow("edit in.gif -o safe.gif --replace QWZ9=****");
  await stopmoOrThrow("edit in.gif -o cut.gif --keep 0-4");
  for (const name of ["safe.gif", "cut.gif"]) {
    expect(embedded(name)).not.toMatch(/"o", "[QWZ]/);
    expect(outline(decodeGif(readBytes(name))).slice(0, 5)).toEqual(
      outline(decodeGif(readBytes("in.gif"))).slice(0, 5),
    );
  }
  expect(embedded("in.gif")).toMatch(/^\{"version":1,[^]*"o", "Q"/);
});

test("retiming one frame leaves another tool's very brief frames as they are", async () => {
  const buffer = Buffer.alloc(1000);
  const writer = new GifWriter(buffer, 1, 1, { palette: [0x000000, 0xff0000, 0x00ff00, 0x0000ff] });
  for (const index of [0, 1, 2, 3]) writer.addFrame(0, 0, 1, 1, [index], { delay: 1 });
  const { pathOf, readBytes } = scratchFolder({ "in.gif": buffer.subarray(0, writer.end()) });
  await edit(pathOf("in.gif"), pathOf("out.gif"), { delay: ["3=2s"] });
  expect(decodeGif(readBytes("out.gif")).frames.map(({ delayMs }) => delayMs)).toEqual([10, 10, 10, 2000]);
});

test("--replace refuses an = that could end the old text, and --with takes text and patterns whole", async () => {
  const { stopmo, stopmoOrThrow, pathOf } = scratchFolder({
    "in.cast": castOf([[0, "o", "TOKEN=abc id=7f3a"]]),
  });
  const refusal = await stopmo("edit in.cast -o out.cast --replace TOKEN=abc=TOKEN=xxx");
  expect(refusal).toMatchObject({ status: 2, stderr: expect.stringContaining("--replace OLD --with NEW") });
  expect(refusal.stderr).not.toContain("abc");
  await stopmoOrThrow(
    "edit in.cast -o out.cast --replace TOKEN=abc --with TOKEN=xxx --replace-pattern /ID=\\w+/i --with id=0",
  );
  expect([...(await listFrames(pathOf("out.cast")))][0].text.trim()).toBe("TOKEN=xxx id=0");
  const grouped = await stopmoOrThrow("edit in.cast -o out.cast --replace-pattern (id=)7 --with $1");
  expect(grouped.stderr).toContain("groups are not filled in");
});

test("the input is written over only in place, and some frames can be sped up", async () => {
  const { stopmoOrThrow, pathOf } = scratchFolder({ "in.cast": CAST });
  await expect(edit(pathOf("in.cast"), pathOf("in.cast"))).rejects.toThrow("would overwrite the input");
  expect((await stopmoOrThrow("edit in.cast --in-place -o other.cast")).stderr).toContain(
    "in.cast is not changed",
  );
  await stopmoOrThrow("edit in.cast --in-place --keep 0-2 --speed 1-2=5 --speed 2");
  const frames = [...(await listFrames(pathOf("in.cast")))];
  expect(frames.map(({ duration }) => duration)).toEqual([0.125, 0.025, 0.025]);
});

test("a dropped frame's key leaves the strip, in a GIF that has its cast too", async () => {
  const typing = (keys) =>
    castOf([
      [0, "o", "$ "],
      ...keys.flatMap(([key, echo], n) => [
        [(n + 1) / 4, "i", key],
        [(n + 1) / 4, "o", echo],
      ]),
    ]);
  const { pathOf, readBytes } = scratchFolder({
    "slip.cast": typing([
      ["l", "l"],
      ["x", "x"],
      ["\x7f", "\b \b"],
      ["s", "s"],
    ]),
    "clean.cast": typing([
      ["l", "l"],
      ["s", "s"],
    ]),
  });
  for (const name of ["slip", "clean"])
    await render(pathOf(`${name}.cast`), pathOf(`${name}.gif`), { showKeys: true, embed: true, fontSize: 8 });
  await edit(pathOf("slip.gif"), pathOf("cut.gif"), { drop: ["2-3"] });
  expect(outline(decodeGif(readBytes("cut.gif")))).toEqual(outline(decodeGif(readBytes("clean.gif"))));
});

test("a GIF that has its cast is cut by its markers", async () => {
  const { pathOf, readBytes } = scratchFolder({
    "in.cast": castOf([
      [0, "o", "a"],
      [1, "m", "slow"],
      [2, "o", "b"],
      [4, "m", "end"],
      [4, "o", "c"],
    ]),
  });
  await render(pathOf("in.cast"), pathOf("in.gif"), { embed: true, fontSize: 8 });
  await edit(pathOf("in.gif"), pathOf("out.gif"), { drop: ["marker:slow"] });
  expect(decodeGif(readBytes("out.gif")).frames.map(({ delayMs }) => delayMs)).toEqual([1000, 3000]);
});

test("a stray file among a folder's frames is left out, with a warning", async () => {
  const { pathOf, writeFile } = scratchFolder({ "in.cast": castOf([[0, "o", "a"]]) });
  await render(pathOf("in.cast"), pathOf("png/"));
  writeFile("png/notes.png", "to do");
  const warnings = [];
  const written = await edit(pathOf("png"), pathOf("out.gif"), { onWarning: (text) => warnings.push(text) });
  expect([written, warnings]).toMatchObject([
    [{ frames: 1 }],
    [expect.stringContaining("notes.png is not a PNG")],
  ]);
  await expect(edit(pathOf("png"), pathOf("png/"), { inPlace: true })).rejects.toThrow(
    "did not write its notes.png",
  );
});

test("a delay for a frame that is cut is warned of", async () => {
  const { pathOf } = scratchFolder({ "in.cast": castOf([0, 1, 2].map((time) => [time, "o", "a"])) });
  const warnings = [];
  await edit(pathOf("in.cast"), pathOf("out.cast"), {
    keep: ["0-1"],
    delay: ["last=3s", "1-2=1s"],
    onWarning: (text) => warnings.push(text),
  });
  expect(warnings).toEqual([expect.stringMatching(/^--delay last=3s names only .* stays is 1$/)]);
});

test("a delay that looks like milliseconds, and a pause that render would cut, are warned of", async () => {
  const { pathOf } = scratchFolder({
    "in.cast": castOf(
      [
        [0, "o", "a"],
        [3, "o", "b"],
      ],
      { idle_time_limit: 1 },
    ),
  });
  const warnings = [];
  await edit(pathOf("in.cast"), pathOf("out.cast"), {
    delay: ["1=500"],
    onWarning: (text) => warnings.push(text),
  });
  expect(warnings).toEqual([
    expect.stringContaining("write 500ms"),
    expect.stringContaining("--idle-time-limit 1`"),
  ]);
});

for (const change of [
  ["-U", "e.gif", "--delete", "#2"],
  ["--crop", "0,0+40x20", "e.gif"],
  ["-U", "e.gif", "#1", "#0", "#2"],
]) {
  testNeeding("gifsicle")(
    `an embedded cast is known to be stale after gifsicle ${change.join(" ")}`,
    async () => {
      const { stopmoOrThrow, runProgram } = scratchFolder({
        "in.cast": castOf([
          [0, "o", "A"],
          [1, "o", "B"],
          [3, "o", "C"],
        ]),
      });
      await stopmoOrThrow("render in.cast e.gif --embed");
      runProgram("gifsicle", ...change, "-o", "changed.gif");
      expect((await stopmoOrThrow("render e.gif out.txt")).stderr).not.toContain("another tool");
      for (const line of ["render changed.gif out.txt", "edit changed.gif -o out.gif"])
        expect((await stopmoOrThrow(line)).stderr).toContain("another tool has changed the frames");
    },
  );
}

test("a cast edited in place keeps its version, and an appended one's theme is not dropped in silence", async () => {
  const { stopmoOrThrow, readText } = scratchFolder({ "in.cast": castOf([[0, "o", "A"]]) });
  await stopmoOrThrow("render in.cast light.cast --theme github-light --cast-version 3");
  await stopmoOrThrow("edit light.cast --in-place --speed 2");
  expect(readText("light.cast")).toMatch(/^\{"version":3,/);
  const line = "edit in.cast --append light.cast -o out.png";
  expect((await stopmoOrThrow(line)).stderr).toContain("light.cast has a theme of its own");
  expect((await stopmoOrThrow(`${line} --theme nord`)).stderr).not.toContain("warning");
});

test("joining two looks under one embedded cast, and a marker's number that is another's name, get warnings", async () => {
  const events = [
    [0, "o", "A"],
    [0, "m", "marker 1"],
    [1, "o", "B"],
    [1, "m", "marker 2"],
  ];
  const { stopmoOrThrow } = scratchFolder({ "in.cast": castOf(events) });
  const messagesOf = async (line) => (await stopmoOrThrow(line)).stderr;
  await stopmoOrThrow("render in.cast a.gif --embed");
  await stopmoOrThrow("render in.cast b.gif --embed --font-size 24");
  expect(await messagesOf("edit a.gif --append b.gif -o c.gif")).toContain("b.gif keeps its look in c.gif");
  expect(await messagesOf("edit a.gif --append a.gif -o c.gif")).not.toContain("warning");
  for (const line of [
    "edit in.cast -o c.txt --keep marker:1",
    "render in.cast c.txt --select marker:1..",
    "frames in.cast --range marker:1",
  ])
    expect(await messagesOf(line)).toContain('marker:1 counts from 0, and is "marker 2"');
});

test("a chapter is moved with its own marker and its last pause, wherever in a frame the markers are", async () => {
  const events = [..."ABC"].flatMap((name, index) => [
    [index * 2 + 1, "m", name],
    [index * 2 + 2, "o", `\r${name}`],
  ]);
  const { stopmoOrThrow, framesOfFile } = scratchFolder({ "in.cast": castOf(events) });
  await stopmoOrThrow("edit in.cast --move marker:B:end -o out.cast");
  const frames = await framesOfFile("out.cast");
  expect(
    frames.map(({ text, label, duration }) => `${text.trim()}${/\[.*/.exec(label) ?? ""}${duration}`),
  ).toEqual(["2", "A[A]2", "C[C]3", "B[B]2"]);
});

test("a range from a time to a frame gets a warning, and a pause that is cut gets none", async () => {
  const { stopmoOrThrow } = scratchFolder({
    "in.cast": castOf([
      [0, "o", "A"],
      [10, "o", "B"],
      [11, "o", "C"],
    ]),
  });
  expect((await stopmoOrThrow("edit in.cast -o out.txt --drop 2s-1")).stderr.match(/warning: .*/g)).toEqual([
    expect.stringContaining("2s-1 ends at a frame"),
  ]);
});

test.each([
  ["1..2", ["1..2 counts frames here; write 1-2, or for seconds 1s-2s"]],
  ["..1", ["..1 counts frames here; write 0-1, or for seconds 0s-1s"]],
  ["1s..2s", []],
  ["1-2", []],
])(
  "dropping %s, which --select would take for seconds if it has dots, warns of %j",
  async (range, warnings) => {
    const events = [0, 1, 2, 3].map((second) => [second, "o", `${second}`]);
    const { stopmoOrThrow } = scratchFolder({ "in.cast": castOf(events) });
    for (const line of ["edit in.cast -o out.txt --drop", "frames in.cast --range"]) {
      const { stderr } = await stopmoOrThrow(`${line} ${range}`);
      expect(stderr.match(/(?<=warning: ).*/g) ?? []).toEqual(warnings);
    }
  },
);

test("text in the hidden style is in no text, painted cast or embedded cast", async () => {
  const { stopmoOrThrow, framesOfFile, readText } = scratchFolder({
    "in.cast": castOf([[0, "o", "a\x1b[8mQ日Z\x1b[mb"]]),
  });
  await stopmoOrThrow("edit in.cast -o out.txt -o out.cast -o out.gif --embed");
  expect(readText("out.txt")).toMatch(/^a {4}b\n/);
  for (const name of ["out.cast", "out.gif"])
    expect((await framesOfFile(name))[0].text.trim()).toBe("a    b");
});

test("a tape's pattern, given to --replace as text, is pointed to --replace-pattern", async () => {
  const { stopmoOrThrow } = scratchFolder({ "in.cast": castOf([[0, "o", "tok_1"]]) });
  for (const pattern of ["/tok_./", "tok_\\w+"]) {
    const { stderr } = await stopmoOrThrow(`edit in.cast -o out.txt --replace ${pattern}=x`);
    expect(stderr).toContain("nothing was replaced; a pattern goes after --replace-pattern");
  }
});

test("a cast has no event for each key of a replaced text", async () => {
  const { pathOf, readText } = scratchFolder({ "a.cast": CAST });
  const [written] = await edit(pathOf("a.cast"), pathOf("b.cast"), { replace: ["QWZ9!=x"] });
  expect(readText("b.cast")).not.toContain('"o", ""');
  expect(written.frames).toBe([...(await listFrames(pathOf("b.cast")))].length);
});

test("a GIF keeps its cast through any run of edits, also where like frames meet", async () => {
  const typo = castOf(["a", "b", "\b \b", "c", "\b \b"].map((text, n) => [n * 0.333, "o", text]));
  const { pathOf } = scratchFolder({ "a.cast": typo });
  await render(pathOf("a.cast"), pathOf("0.gif"), { embed: true, fontSize: 6 });
  const edits = fc.constantFrom(
    { drop: ["1"] },
    { keep: ["0,2"] },
    { speed: 7 },
    { speed: 0.7 },
    { delay: ["1=5ms"] },
    { drop: ["100ms-150ms"] },
    { append: [pathOf("0.gif")] },
    { append: [pathOf("a.cast")] },
    { replace: ["c=b"] },
  );
  const property = fc.asyncProperty(fc.array(edits, { minLength: 1, maxLength: 3 }), async (run) => {
    const warnings = [];
    const onWarning = (text) => warnings.push(text);
    for (const [n, options] of run.entries()) {
      const count = [...(await listFrames(pathOf(`${n}.gif`)))].length;
      const fits = count > 2 && !run.slice(0, n).some(({ speed }) => speed === 7);
      await edit(pathOf(`${n}.gif`), pathOf(`${n + 1}.gif`), { ...(fits ? options : {}), onWarning });
    }
    await render(pathOf(`${run.length}.gif`), pathOf("last.txt"), { onWarning });
    expect(warnings.filter((text) => /another tool|embeds none/.test(text))).toEqual([]);
  });
  await fc.assert(property, { seed: 1, numRuns: 40, examples: [[[{ drop: ["1"] }]]] });
});

test("a cut that takes the closing hold says how to have one again", async () => {
  const { pathOf } = scratchFolder({ "a.cast": CAST });
  const notesOf = async (options) => {
    const notes = [];
    await edit(pathOf("a.cast"), pathOf("b.cast"), { ...options, onNote: (text) => notes.push(text) });
    return notes;
  };
  expect(await notesOf({ drop: ["8-"] })).toEqual([expect.stringContaining("--delay 7=3s")]);
  expect(await notesOf({ drop: ["8-"], delay: ["7=3s"] })).toEqual([]);
  expect(await notesOf({ drop: ["1"] })).toEqual([]);
});

test("an edit says that it leaves out a cast's stored keys", async () => {
  const { pathOf } = scratchFolder({
    "a.cast": castOf([
      [1, "i", "a"],
      [1.01, "o", "a"],
    ]),
  });
  const notes = [];
  await edit(pathOf("a.cast"), pathOf("b.cast"), { speed: 2, onNote: (text) => notes.push(text) });
  expect(notes).toEqual([expect.stringContaining("--show-keys")]);
});

test("a second range without its comma, and the input as an output, are told the way out", async () => {
  const { stopmo } = scratchFolder({ "in.cast": CAST });
  const [ranges, same] = await Promise.all([
    stopmo("edit in.cast -o out.cast --drop 1s-2s 3s-4s"),
    stopmo("edit in.cast -o ./in.cast --drop 1"),
  ]);
  expect(ranges).toMatchObject({ status: 2, stderr: expect.stringContaining("join frames with commas") });
  expect(same).toMatchObject({ status: 2, stderr: expect.stringContaining("add --in-place") });
});

test.each(["a.jpg", "a.svg"])("a sheet named %s is told to end in .png", async (name) => {
  const { stopmo } = scratchFolder({ "in.cast": castOf([[0, "o", "a"]]) });
  expect((await stopmo(`frames in.cast --sheet ${name}`)).stderr).toContain(
    "a sheet's path must end in .png",
  );
});

test("--no-embed takes the cast out of a GIF, and keeps its pictures", async () => {
  const { readBytes, stopmoOrThrow } = scratchFolder({ "in.cast": CAST });
  await stopmoOrThrow("render in.cast a.gif --embed");
  await stopmoOrThrow("edit a.gif -o b.gif --no-embed");
  await stopmoOrThrow("edit b.gif -o c.gif --no-embed");
  const files = ["a.gif", "b.gif", "c.gif"].map((name) => readBytes(name));
  expect(files.map((bytes) => bytes.includes("STOPMOCAST"))).toEqual([true, false, false]);
  expect(outline(decodeGif(files[2]))).toEqual(outline(decodeGif(files[0])));
});

test("--loop makes a GIF loop that played once", async () => {
  const { readBytes, stopmoOrThrow } = scratchFolder({ "in.cast": CAST });
  await stopmoOrThrow("render in.cast once.gif --no-loop");
  await stopmoOrThrow("edit once.gif -o kept.gif --drop 1");
  await stopmoOrThrow("edit once.gif -o looping.gif --loop");
  expect(["kept.gif", "looping.gif"].map((name) => readBytes(name).includes("NETSCAPE2.0"))).toEqual([
    false,
    true,
  ]);
});

test("--replace OLD NEW is pointed to --with, and a second file to -o", async () => {
  const { stopmo } = scratchFolder({ "in.cast": CAST });
  expect((await stopmo("edit in.cast -o out.cast --replace bob alice")).stderr).toContain("after --with");
  expect((await stopmo("edit in.cast out.cast --replace bob=alice")).stderr).toContain("put -o before");
});
