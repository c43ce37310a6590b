import { expect } from "vitest";
import { shot } from "../../src/index.js";
import { decodePng } from "../support/decoders.js";
import { testNeeding, UNIX } from "../support/needs.js";
import { scratchFolder } from "../support/scratch-folder.js";

const textsOf = (svg) =>
  Array.from(svg.matchAll(/<text[^>]*>(.*?)<\/text>/g), ([, text]) => text.replace(/<.*?>/g, ""));

testNeeding(UNIX)("a shot has all of a long output, and no more room than that needs", async () => {
  const { pathOf, readBytes, readText } = scratchFolder();
  await shot("seq 100 199", [pathOf("long.png"), pathOf("long.svg")], { padding: 0 });
  await shot("echo 1", pathOf("one.png"), { padding: 0 });
  const cell = decodePng(readBytes("one.png"));
  expect(decodePng(readBytes("long.png"))).toMatchObject({
    width: 3 * cell.width,
    height: 100 * cell.height,
  });
  expect(textsOf(readText("long.svg"))).toEqual(Array.from({ length: 100 }, (_, n) => `${100 + n}`));
});

testNeeding(UNIX)("a shot can show its command, whose words keep their quoting", async () => {
  const { stopmoOrThrow, readText } = scratchFolder();
  await stopmoOrThrow(["shot", "--show-command", "-o", "a.svg", "--", "printf", "[%s]", "$HOME"]);
  expect(textsOf(readText("a.svg")).join(" ")).toMatch(/printf.*\[\$HOME\]$/);
});

testNeeding(UNIX)(
  "a command that fails or waits is pictured with a warning, and one too long is refused",
  async () => {
    const { pathOf } = scratchFolder();
    const warnings = [];
    const options = { onWarning: (message) => warnings.push(message), timeoutMs: 500 };
    await shot("echo no; exit 3", pathOf("a.png"), options);
    await shot("echo name?; cat", pathOf("a.png"), options);
    expect(warnings).toEqual(["the command exited with status 3", expect.stringContaining("output so far")]);
    await expect(shot("seq 2000", pathOf("a.svg"))).rejects.toThrow("limit of 1000 rows");
    await expect(shot("true", pathOf("a.gif"))).rejects.toThrow("must end in .png or .svg");
  },
);

testNeeding(UNIX)("a command that prints nothing gets a warning", async () => {
  const warnings = [];
  await shot("true", scratchFolder().pathOf("a.svg"), { onWarning: (text) => warnings.push(text) });
  expect(warnings).toEqual(["the command has printed nothing, so the picture is empty"]);
});

testNeeding(UNIX)("a mask hides a secret in the command and in its output", async () => {
  const { pathOf, readText } = scratchFolder();
  await shot("echo hunter2", pathOf("a.svg"), { showCommand: true, mask: ["hunter2"] });
  expect(textsOf(readText("a.svg")).join(" ")).toMatch(/echo +\*{8} \*{8}$/);
});

testNeeding(UNIX)("a shot warns of a mask that hides nothing", async () => {
  const { stopmoOrThrow } = scratchFolder();
  const withMask = async (text) => (await stopmoOrThrow(["shot", "echo ghp_abc", "--mask", text])).stderr;
  expect(await withMask("/ghp_.+/")).toContain("hides nothing");
  expect(await withMask("")).toContain("hides nothing");
  expect(await withMask("ghp_abc")).not.toContain("warning");
});

testNeeding(UNIX)("a shot warns of a mask that is a variable's name", async () => {
  const { stopmoOrThrow } = scratchFolder();
  for (const name of ["$MY_TOKEN", "MY_TOKEN"]) {
    const { stderr } = await stopmoOrThrow(["shot", "echo $MY_TOKEN", "--show-command", "--mask", name]);
    expect(stderr).toContain("only the name of a variable");
  }
});

testNeeding("bash")("a secret that needs quoting is masked in the command too", async () => {
  const { stopmoOrThrow, readText } = scratchFolder();
  const secret = `it's-$3"cret`;
  await stopmoOrThrow(["shot", "--show-command", "--mask", secret, "-o", "s.svg", "--", "echo", secret]);
  expect(readText("s.svg").match(/\*{8}/g)).toHaveLength(2);
  expect(readText("s.svg")).not.toContain("cret<");
});

testNeeding("sh")("each line of a command is a command", async () => {
  const { stopmoOrThrow, readText } = scratchFolder();
  await stopmoOrThrow(["shot", "touch first\necho second > third", "-o", "s.svg"]);
  await stopmoOrThrow(["shot", "true\ncp third fourth", "-o", "s.svg"]);
  expect(readText("fourth")).toBe("second\n");
});

testNeeding("bash")("a shot warns where it has stale rows, or a screen that was to go", async () => {
  const { stopmoOrThrow } = scratchFolder();
  const messagesOf = async (line, ...flags) =>
    (await stopmoOrThrow(["shot", line, "-o", "s.svg", ...flags])).stderr;
  const redrawing = "seq 30; printf '\\033[30A'; seq 31 60";
  expect(await messagesOf(redrawing)).toContain("raise --rows");
  expect(await messagesOf(redrawing, "--rows", "40")).not.toContain("warning");
  expect(await messagesOf("printf '\\033[?1049hLoading'; sleep 9")).toContain(
    "fills the screen and has not ended",
  );
});

testNeeding("echo")("a picture's name after a command's words gets a warning", async () => {
  const { stderr } = await scratchFolder().stopmoOrThrow("shot echo hi out.png");
  expect(stderr).toContain("out.png is taken as a word of the command");
  const stray = await scratchFolder().stopmo(["shot", "echo hi", "out.svg", "-o", "x.svg"]);
  expect(stray.stderr).toContain("to write out.svg, put -o before it");
  const late = await scratchFolder().stopmoOrThrow("shot -- echo hi -o out.png");
  expect(late.stderr).toContain("move it and its -o before --");
});

testNeeding("echo")("a flag that reads as the command's is not taken in silence", async () => {
  const { stopmo } = scratchFolder();
  expect(await stopmo("shot echo --help -o a.svg")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--help is taken as stopmo's flag"),
  });
  expect((await stopmo("shot echo -q hi -o a.svg")).stderr).toContain(
    "warning: -q is taken as stopmo's flag",
  );
});

testNeeding("echo")("a --mask among a command's words gets a warning", async () => {
  const { stderr } = await scratchFolder().stopmoOrThrow("shot -o a.svg -- echo hush --mask hush");
  expect(stderr).toContain("--mask is taken as a word of the command");
});

testNeeding("echo")("a stray word after a command in quotes is pointed out", async () => {
  const { status, stderr } = await scratchFolder().stopmo(["shot", "echo a b", "--mask", "a", "b"]);
  expect(status).not.toBe(0);
  expect(stderr).toContain("a command in quotes has more words after it");
});

testNeeding(UNIX)(
  "quotes are advised after an unknown flag, and not after a bad value or elsewhere",
  async () => {
    const { stopmo } = scratchFolder();
    expect((await stopmo("shot ls -l .")).stderr).toMatch(/^stopmo: unknown option[^]*own flags in quotes/);
    for (const line of ["shot ls --timeout abc", "render a.cast -l"])
      expect(await stopmo(line)).toMatchObject({
        status: 2,
        stderr: expect.not.stringContaining("in quotes"),
      });
  },
);
