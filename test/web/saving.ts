import { readdirSync } from "node:fs";
import { GifReader } from "omggif";
import { PNG } from "pngjs";
import { describe, expect } from "vitest";
import { render } from "../../src/jobs/render.js";
import { castOf, countingCast } from "../server/start-editor.js";
import { scratchFolder } from "../support/scratch-folder.js";
import {
  button,
  clipboardText,
  eventually,
  expectSavedLikeCommand,
  openEditorPage,
  pressKeys,
  runInShell,
  screenText,
  shownCommand,
  shownPicture,
  testInChromium,
} from "./browser.js";

/** A GIF's last picture, by another decoder than stopmo's. */
function lastPictureOf(gif) {
  const reader = new GifReader(gif);
  const rgba = Buffer.alloc(reader.width * reader.height * 4);
  for (let index = 0; index < reader.numFrames(); index++) reader.decodeAndBlitFrameRGBA(index, rgba);
  return rgba;
}

const showsPicture = async (page, rgba) => (await shownPicture(page)).rgba.equals(rgba);

describe("saving a recording", () => {
  testInChromium(
    "in a look that was tried writes the very picture shown, reduced colours and all",
    async () => {
      const cells = Array.from({ length: 110 }, (_, n) => `\x1b[38;2;${n * 2};9;99;48;2;7;${250 - n};${n}m@`);
      const markup = "<img src=x onerror=f>";
      const cast = castOf([
        [0, "o", "<b>"],
        [1, "o", markup],
        [2, "o", `\r${cells.join("")}`],
      ]);
      const { pathOf, readBytes } = scratchFolder({ "in.cast": cast });
      const page = await openEditorPage(pathOf("in.cast"));
      expect(await page.locator("#frame-1 code").textContent()).toBe(`+ ${markup}`);
      expect(await page.getByRole("radio", { checked: true }).locator("..").textContent()).toBe("Dracula");

      await page.keyboard.press("End");
      await page.getByLabel("Find a theme").fill("github light");
      await page.getByRole("radio", { name: "github-light", exact: true }).check();
      await page.keyboard.press("ArrowDown");
      await eventually(() => shownCommand(page)).toMatch(/--theme (?!github-light$)/);
      await page.keyboard.press("ArrowUp");
      await page.getByLabel("Font", { exact: true }).selectOption("DejaVu Sans Mono");
      await page.getByLabel("Size", { exact: true }).press("ArrowDown");
      await page.getByLabel("Bar").selectOption("Rings");
      await page.getByLabel("Margin", { exact: true }).fill("6");
      await page.getByLabel("Margin fill", { exact: true }).pressSequentially("#6b50ff");
      await page.getByLabel("Ligatures").check();
      await shownCommand(page);
      await button(page, "Copy the settings").click();
      expect(await clipboardText(page)).toBe(
        "--theme github-light --font-family 'DejaVu Sans Mono' --font-size 15 --ligatures --margin 6 --margin-fill '#6b50ff' --window-bar Rings",
      );

      await button(page, "Save").click();
      await expectSavedLikeCommand(page, pathOf("in-edited.gif"));
      await eventually(() => showsPicture(page, lastPictureOf(readBytes("in-edited.gif")))).toBe(true);
      await page.getByLabel("Format").selectOption("PNG");
      await eventually(() => showsPicture(page, lastPictureOf(readBytes("in-edited.gif")))).toBe(false);
    },
  );

  testInChromium("that is only pictures keeps them, and says what needs a cast", async () => {
    const { pathOf, readBytes } = scratchFolder({ "in.cast": countingCast(4) });
    await render(pathOf("in.cast"), pathOf("in.gif"));
    const page = await openEditorPage(pathOf("in.gif"));
    await page.getByText("Pictures only").waitFor();
    await pressKeys(page, "End", "Delete", "Control+s");
    await expectSavedLikeCommand(page, pathOf("in-edited.gif"));
    expect(new GifReader(readBytes("in-edited.gif")).numFrames()).toBe(3);
    await eventually(() => showsPicture(page, lastPictureOf(readBytes("in-edited.gif")))).toBe(true);
    await page.getByLabel("Format").selectOption("SVG");
    await page.getByText("that needs a cast").waitFor();
  });

  testInChromium("that embeds its cast has text to replace, and can be seen at its actual size", async () => {
    const { pathOf } = scratchFolder({ "in.cast": countingCast(3) });
    await render(pathOf("in.cast"), pathOf("in.gif"), { embed: true });
    const page = await openEditorPage(pathOf("in.gif"), { viewport: { width: 300, height: 800 } });
    await pressKeys(page, "Delete", "r");
    await page.keyboard.type("frame \n");
    await eventually(() => screenText(page)).toBe("1");
    await page.keyboard.press("Control+s");
    await expectSavedLikeCommand(page, pathOf("in-edited.gif"));

    const { width } = await shownPicture(page);
    const shownWidth = async () => (await page.locator(".picture").boundingBox()).width;
    expect(await shownWidth()).toBeLessThan(width);
    await button(page, "Actual size").click();
    expect(await shownWidth()).toBe(width);
  });

  testInChromium("from a folder of pictures in several sizes shows them in one", async () => {
    const red = (width, shade) => Buffer.alloc(width * 8, Buffer.of(shade, 0, 0, 255));
    const png = (width, shade) => PNG.sync.write({ width, height: 2, data: red(width, shade) });
    const { pathOf } = scratchFolder({ "in/1.png": png(70, 10), "in/2.png": png(3, 20) });
    const page = await openEditorPage(pathOf("in"));
    await page.keyboard.press("End");
    await eventually(() => showsPicture(page, red(70, 20))).toBe(true);
    await pressKeys(page, "Home", "Delete");
    await eventually(() => showsPicture(page, red(3, 20))).toBe(true);
  });

  testInChromium("over the input asks first, and then goes on from the new file", async () => {
    const cast = countingCast(4);
    const { dir, pathOf, readText, writeFile } = scratchFolder({ "in.cast": cast });
    const page = await openEditorPage(pathOf("in.cast"));
    await page.keyboard.press("Delete");
    await page.getByLabel("Save as").fill(pathOf("in.cast"));
    const command = await shownCommand(page);
    await page.keyboard.press("Enter");
    await page.getByText("This is the file that you opened").waitFor();
    await page.keyboard.press("Enter");
    expect(await page.getByRole("dialog").count()).toBe(0);
    expect(readText("in.cast")).toBe(cast);

    await button(page, "Save").click();
    await page.getByRole("dialog").getByText("Replace", { exact: true }).click();
    await page.getByText("Saved").waitFor();
    await eventually(() => page.locator(".frame b").allTextContents()).toEqual(["0", "1", "2"]);
    await page.locator("#frame-0").click();
    await eventually(() => screenText(page)).toBe("frame 1");
    expect(await shownCommand(page)).not.toContain("--drop");
    expect(readdirSync(dir)).toEqual(["in.cast"]);

    await page.stopEditor();
    const saved = readText("in.cast");
    writeFile("in.cast", cast);
    await runInShell(command);
    expect(readText("in.cast")).toBe(saved);
  });

  testInChromium(
    "waits for a typed replacement, and drops the edits of frames that have changed on disk",
    async () => {
      const { pathOf, writeFile } = scratchFolder({ "in.cast": countingCast(4) });
      const page = await openEditorPage(pathOf("in.cast"));
      await pressKeys(page, "Delete", "r", "f", "Control+s");
      await page.getByText("the replacement is typed and not applied").waitFor();
      await page.keyboard.press("Enter");
      await page.getByLabel("Margin fill", { exact: true }).fill("red");
      await eventually(() => shownCommand(page)).toContain(
        "--drop 0 --replace f --with '' --margin-fill red",
      );
      writeFile("in.cast", countingCast(3));
      await page.getByText("has changed on disk").waitFor();
      await eventually(() => shownCommand(page)).toMatch(/gif --replace f --with '' --margin-fill red$/);
    },
  );

  testInChromium(
    "stops at a mistyped colour, and warns of a look that a cast cannot hold and of a take that it replaces",
    async () => {
      const { dir, pathOf } = scratchFolder({ "in.cast": countingCast(3), "take.cast": countingCast(2) });
      const page = await openEditorPage(pathOf("in.cast"));
      const fill = page.getByLabel("Margin fill", { exact: true });
      await fill.pressSequentially("#ff00f");
      await button(page, "Save").click();
      await page.getByText("Not saved: Margin fill cannot be that").waitFor();
      expect([await fill.inputValue(), readdirSync(dir)]).toEqual(["#ff00f", ["in.cast", "take.cast"]]);

      await fill.fill("#ff00ff");
      await page.getByLabel("Save as").fill(pathOf("take.cast"));
      const ignored = page.getByText(`those flags are ignored for ${pathOf("take.cast")}`);
      await ignored.waitFor();
      await page.keyboard.press("Enter");
      await page.getByRole("dialog").getByText("Replace", { exact: true }).click();
      await page.getByText("held a recording, and is replaced").waitFor();
      expect(await ignored.count()).toBe(1);
    },
  );

  testInChromium("is asked for on leaving only while there are unsaved edits", async () => {
    const page = await openEditorPage(scratchFolder({ "in.cast": countingCast(4) }).pathOf("in.cast"));
    const asked = [];
    page.on("dialog", (dialog) => {
      asked.push(dialog.type());
      return dialog.dismiss();
    });
    await page.keyboard.press("Delete");
    await page.close({ runBeforeUnload: true });
    await eventually(() => asked).toEqual(["beforeunload"]);
    await button(page, "Save").click();
    await page.getByText("Saved").waitFor();
    await page.stopEditor();
    await page.getByText("stopmo has stopped").waitFor();
    await page.close({ runBeforeUnload: true });
    await eventually(() => page.isClosed()).toBe(true);
    expect(asked).toHaveLength(1);
  });
});
