import { pathToFileURL } from "node:url";
import { describe, expect } from "vitest";
import { run } from "../../src/jobs/run.js";
import { test as runTests } from "../../src/jobs/test.js";
import { scratchFolder, SMALL_LOOK } from "../support/scratch-folder.js";
import {
  button,
  clipboardText,
  eventually,
  expectSavedLikeCommand,
  openEditorPage,
  openPage,
  pressKeys,
  screenText,
  seriousViolations,
  shownCommand,
  testInChromium,
} from "./browser.js";

const STEPS = 'Type "echo one"\nEnter\nSleep 1s\nType "echo two"\nEnter\n';
/** At a font size of 15. */
const CELL_WIDTH_PX = 10;
const line = (page, text) => page.getByRole("option", { name: text });
const currentLine = (page) => page.locator(".line.current code").textContent();

describe("a tape", () => {
  testInChromium("stands beside its film in the player, each line linked to its frames", async () => {
    const { pathOf } = scratchFolder({ "demo.tape": SMALL_LOOK + STEPS });
    await run(pathOf("demo.tape"), { outputs: [pathOf("demo.html")] });
    const page = await openPage(pathToFileURL(pathOf("demo.html")).href);
    await line(page, "Sleep 1s").click();
    expect(await screenText(page)).toBe("> echo one\none\n>");
    expect(await currentLine(page)).toBe("Sleep 1s");
    await page.keyboard.press("ArrowDown");
    expect(await screenText(page)).toBe("> echo one\none\n> e");
    await pressKeys(page, "ArrowLeft", "ArrowLeft");
    expect(await currentLine(page)).toBe('Type "echo one"');
    await page.keyboard.press("s");
    expect(await page.getByRole("listbox").count()).toBe(0);
    await button(page, "Source").click();
    expect(await page.getByRole("listbox").count()).toBe(1);
  });

  testInChromium("that fails as a test leaves a page that is open at the failing step", async () => {
    const { pathOf } = scratchFolder({ "demo.tape": `${SMALL_LOOK}${STEPS}Expect@50ms /three/\nEnter\n` });
    await runTests([pathOf("demo.tape")]);
    const page = await openPage(pathToFileURL(pathOf("demo.failed.html")).href);
    await page.getByText("Failed at line 10").waitFor();
    expect(await currentLine(page)).toBe("Expect@50ms /three/");
    expect(await page.locator(".line.current .failure").textContent()).toContain("three");
    expect(await screenText(page)).toBe("> echo one\none\n> echo two\ntwo\n>");
    expect(await button(page, "Play").isVisible()).toBe(true);
    expect(await seriousViolations(page)).toEqual([]);
  });

  testInChromium(
    "runs again in the editor when it is saved, keeps its place, and shows errors at their lines",
    async () => {
      const { pathOf, writeFile } = scratchFolder({ "demo.tape": SMALL_LOOK + STEPS });
      const page = await openEditorPage(pathOf("demo.tape"));
      const failedLine = () => page.locator(".line.failed").textContent();
      await line(page, "echo two").click();
      await pressKeys(page, "ArrowRight", "ArrowRight");
      await eventually(() => screenText(page)).toBe("> echo one\none\n> ech");

      writeFile("demo.tape", `${SMALL_LOOK}Type "true"\nEnter\n${STEPS}`);
      await eventually(() => screenText(page)).toBe("> true\n> echo one\none\n> ech");
      expect(await currentLine(page)).toBe('Type "echo two"');

      writeFile("demo.tape", `${SMALL_LOOK}Tpye "true"\n${STEPS}`);
      await eventually(failedLine).toMatch(/^5Tpye "true".*did you mean "Type"/);
      expect(await screenText(page)).toBe("> true\n> echo one\none\n> ech");
      expect(await seriousViolations(page)).toEqual([]);

      writeFile("demo.tape", `${SMALL_LOOK}Type "x"\nExpect@50ms /never/\n${STEPS}`);
      await eventually(failedLine).toMatch(/^6Expect@50ms/);
      await eventually(() => screenText(page)).toBe("> x");

      writeFile("demo.tape", `${SMALL_LOOK}${STEPS}Mask "absent" "x"`);
      await page.locator(".warning", { hasText: "hides nothing" }).waitFor();

      writeFile("demo.tape", SMALL_LOOK + STEPS);
      await eventually(() => screenText(page)).toBe("> echo one\none\n> ech");
      expect(await page.locator(".failed, .error").count()).toBe(0);
    },
  );

  testInChromium(
    "runs again for a look that changes its terminal, and gives the lines that set that look",
    async () => {
      const steps =
        'Set Width 400\nSet Height 260\nSet Padding 0\nSet FontSize 15\nType "stty size"\nEnter\n';
      const { pathOf, readText, writeFile } = scratchFolder();
      const tape = `Output "${pathOf("out.gif")}" --theme nord --window-title old\n${steps}`;
      writeFile("demo.tape", tape);
      const page = await openEditorPage(pathOf("demo.tape"));
      const columns = async () => Number(/\n\d+ (\d+)/.exec(await screenText(page))?.[1]);
      await page.keyboard.press("End");
      await eventually(columns).toBeGreaterThan(0);
      const unpadded = await columns();
      await page.getByLabel("Padding").fill("50");
      await page.getByLabel("Title").fill('say "hi"');
      await eventually(columns).toBe(unpadded - 100 / CELL_WIDTH_PX);
      await shownCommand(page);
      await button(page, "Copy the settings").click();
      expect(await clipboardText(page)).toBe(
        `Set Padding 50\nSet WindowTitle 'say "hi"' # and take --window-title off the Output line`,
      );

      expect(await page.getByRole("radio", { name: /^nord$/i }).isChecked()).toBe(true);
      await button(page, "Save").click();
      await expectSavedLikeCommand(page, pathOf("out.gif"));
      expect(readText("demo.tape")).toBe(tape);
    },
  );
});
