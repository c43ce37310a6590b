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
