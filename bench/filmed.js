import { statSync } from "node:fs";
import { join } from "node:path";
import { PALETTE_FILTER } from "./convert.js";
import { inRepository, printTable, run, STOPMO } from "./measure.js";

/** One frame per action, against the same recording filmed as 10 fps H.264 and turned into a GIF. */
export function benchFilmed(scratch) {
  const [ours, video, filmed] = ["ours.gif", "filmed.mp4", "filmed.gif"].map((name) => join(scratch, name));
  const rows = ["emacs", "vim"].map((example) => {
    run([...STOPMO, "run", inRepository(`examples/${example}.tape`), "-o", ours]);
    run([
      "ffmpeg",
      "-y",
      "-i",
      ours,
      "-vf",
      "fps=10,pad=ceil(iw/2)*2:ceil(ih/2)*2",
      "-c:v",
      "libx264",
      "-pix_fmt",
      "yuv420p",
      video,
    ]);
    run(["ffmpeg", "-y", "-i", video, "-filter_complex", PALETTE_FILTER, filmed]);
    const [small, large] = [ours, filmed].map((path) => statSync(path).size / 1000);
    return { example, "our KB": small, "filmed KB": large, ratio: large / small };
  });
  printTable("One frame per action against filming", rows);
}
