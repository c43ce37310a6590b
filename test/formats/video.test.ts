import { expect } from "vitest";
import { writeMp4 } from "../../src/formats/video.js";
import { frameOf, jobOf } from "../render/drawing.js";
import { decodePng } from "../support/decoders.js";
import { testNeeding } from "../support/needs.js";
import { scratchFolder, SMALL_LOOK } from "../support/scratch-folder.js";

for (const [marginFill, rgb] of [
  ["#e0c0a0", [0xe0, 0xc0, 0xa0]],
  ["transparent", [255, 255, 255]],
]) {
  testNeeding("ffmpeg")(
    `a video of odd size with a margin of ${marginFill} is padded with its own edge`,
    async () => {
      const { pathOf, runProgram, readBytes } = scratchFolder();
      await writeMp4(
        jobOf([frameOf("hi")], { width: 261, height: 151, margin: 20, marginFill }),
        pathOf("out.mp4"),
      );
      runProgram("ffmpeg", "-i", "out.mp4", "-frames:v", "1", "seen.png");
      const { width, height, data } = decodePng(readBytes("seen.png"));
      expect([width, height]).toEqual([262, 152]);
      for (const at of [70 * width + 261, 151 * width + 99, 152 * width - 1])
        rgb.forEach((level, channel) => expect(Math.abs(data[at * 4 + channel] - level)).toBeLessThan(6));
    },
  );
}

testNeeding("bash", "ffmpeg")("a video ends on the film's last screen, however brief that is", async () => {
  const { stopmoOrThrow, runProgram } = scratchFolder({
    "t.tape": `${SMALL_LOOK}Set Framerate 5 Type@0 "printf '\\e]11;#ffffff\\a'" Sleep 1s Enter@0 Sleep 40ms`,
  });
  await stopmoOrThrow("t.tape -o a.mp4");
  const greys = runProgram("ffmpeg", ..."-i a.mp4 -vf scale=1:1 -pix_fmt gray -f rawvideo -".split(" "));
  expect([...greys].map((grey) => grey > 128)).toEqual([false, false, false, false, false, true]);
});
