import { expect, test } from "vitest";
import { decodeInput, describeInput } from "../../src/capture/input.js";
import { encodeKey } from "../../src/capture/keyboard.js";
import { formatKbd, parseKbd } from "../../src/model/key.js";
import { testNeeding } from "../support/needs.js";
import { scratchFolder } from "../support/scratch-folder.js";

const bytes = (notation, applicationCursor = false) =>
  parseKbd(notation)
    .map((key) => encodeKey(key, { applicationCursor }))
    .join("");

test.each([
  ["C-x C-s", "\x18\x13"],
  ["M-x hi SPC RET", "\x1bxhi \r"],
  ["C-M-f C-SPC C-/", "\x1b\x06\x00\x1f"],
  ["<up> C-S-<left> <M-right>", "\x1b[A\x1b[1;6D\x1b[1;3C"],
  ["S-TAB <backtab> DEL 2*<f5>", "\x1b[Z\x1b[Z\x7f\x1b[15~\x1b[15~"],
  ["M-- C-- -", "\x1b-\x1f-"],
])("%s is sent as xterm sends it", (notation, expected) => {
  expect(bytes(notation)).toBe(expected);
});

testNeeding("tput")("named keys match the terminfo entry that programs read", () => {
  const { runProgram } = scratchFolder();
  const capabilities = {
    up: "kcuu1",
    left: "kcub1",
    home: "khome",
    end: "kend",
    prior: "kpp",
    next: "knp",
    delete: "kdch1",
    insert: "kich1",
    f1: "kf1",
    f4: "kf4",
    f5: "kf5",
    f12: "kf12",
    "S-f1": "kf13",
    "S-left": "kLFT",
  };
  for (const [name, capability] of Object.entries(capabilities)) {
    expect(bytes(`<${name}>`, true)).toBe(runProgram("tput", "-T", "xterm-256color", capability).toString());
  }
});

test("what a terminal sends decodes to the keys that were pressed", () => {
  const notation = "a é C-x M-f RET TAB S-TAB SPC DEL <up> C-<left> <f1> <f12> <delete> ESC";
  expect(describeInput(decodeInput(bytes(notation)))).toBe(notation);
  expect(parseKbd(notation).map(formatKbd).join(" ")).toBe(notation);
});

test("answers to queries are not keys", () => {
  expect(
    describeInput(decodeInput("\x1b[?1;2c\x1b[3;1R\x1b]11;rgb:0/0/0\x1b\\\x1b[Ix\x1b[200~a\rb\x1b[201~")),
  ).toBe("x <paste>");
});

test("an unknown key name gets a suggestion", () => {
  expect(() => parseKbd("<lfet>")).toThrow('did you mean "<left>"');
  expect(() => parseKbd("<C-w> v")).toThrow("write C-w, with no brackets");
  expect(() => parseKbd("C-left")).toThrow("more than one character");
});
