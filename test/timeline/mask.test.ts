import { expect, test } from "vitest";
import { Emulator } from "../../src/capture/emulator.js";
import { screenText } from "../../src/model/screen.js";
import { showKeys } from "../../src/timeline/key-strip.js";
import { maskFrames } from "../../src/timeline/mask.js";

function filmed(outputs, cols = 20, rows = 3) {
  const emulator = new Emulator(cols, rows);
  return outputs.map(
    (output) => (
      emulator.write(output),
      { screen: emulator.snapshot(), durationMs: 50, key: output.length === 1 ? output : undefined }
    ),
  );
}
const masked = (frames, pattern, replacement) =>
  maskFrames(frames, { pattern, replacement }).map(({ screen }) => screenText(screen).trimEnd());

test("a secret typed key by key never shows, nor as it is erased", () => {
  const frames = filmed(["> ", ..."QWZ9", "\b \b", "\b \b"]);
  expect(masked(frames, "QWZ9", "****")).toEqual([">", "> *", "> **", "> ***", "> ****", "> ***", "> **"]);
  expect(
    [...showKeys(maskFrames(frames, { pattern: "QWZ9", replacement: "****" }))]
      .map(({ keys }) => keys)
      .join(""),
  ).toBe("");
});

test("a secret is caught as it wraps on the last row, and as it scrolls off", () => {
  const texts = masked(
    filmed(["\r\n\r\nkey = ", ..."QWZXVBNM", "\r\n", "\r\n", "\r\n"], 10),
    /Q[A-Z]{7}/,
    "########",
  );
  expect(texts.join()).not.toMatch(/[A-Z]/);
  expect(texts[8]).toBe("\nkey = ####\n####");
});

test("a typing mistake inside a secret does not uncover its start", () => {
  expect(masked(filmed([..."QWx", "\b \b", ..."Z9"]), "QWZ9", "****").join()).not.toMatch(/[QW]/);
});

test("text of any length gives the same screen, cursor included", () => {
  const [short, long] = ["7", "12345"].map(
    (number) => maskFrames(filmed([`took ${number} ms`]), { pattern: /\d+/, replacement: "NN" })[0].screen,
  );
  expect(screenText(short).trim()).toBe("took NN ms");
  expect(long).toEqual(short);
});

test("columns after a gap stay where they are, and other text is left alone", () => {
  expect(masked(filmed(["secret   | s"]), "secret", "x")).toEqual(["x        | s"]);
  const frames = filmed(["status", "\rsecret"]);
  expect(maskFrames(frames, { pattern: "other", replacement: "" })[0]).toBe(frames[0]);
});

test.each([
  ["Emacs's backslash", "..............QWZX\\\r\nVBNM", 19],
  ["a gutter", "  1 ...........QWZX\r\n    VBNM", 19],
  ["a pane's border", "ab     │.......QWZX\r\ncd     │VBNM", 19],
])("a secret is caught when wrapped with %s", (_, output, cols) => {
  const [before] = masked(filmed([output], cols), "none", "");
  expect(masked(filmed([output], cols), "QWZXVBNM", "########")).toEqual([before.replace(/[A-Z]/g, "#")]);
});

test("a full row does not pull the next one up", () => {
  expect(masked(filmed(["secret 0123456789abc\r\nnext"]), "secret", "x")).toEqual(["x 0123456789abc\nnext"]);
});

test("a secret stays masked when it is edited in place, or abandoned half typed", () => {
  const edited = filmed(["> QWZXVBNM", "\x1b[3G\x1b[2P", "\x1b[6G\x1b[@-"]);
  const abandoned = filmed(["> ", ..."QWZXVB", "^C\r\n> ", "\r\n\r\n"]);
  for (const frames of [edited, abandoned])
    expect(masked(frames, "QWZXVBNM", "########").join()).not.toMatch(/[QWZXVBNM]/);
});
