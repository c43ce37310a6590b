import { expect, test } from "vitest";
import { differingLines } from "../../src/model/diff.js";

test("a line that is added or removed is shown, though another has its text", () => {
  expect(differingLines("a\nb", "a\nb\na\nc")).toBe("+ a\n+ c");
  expect(differingLines("a\na\nb", "a\nb")).toBe("- a");
});
