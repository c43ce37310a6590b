import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { geometricMean, inRepository, measure, median, printTable, run, STOPMO } from "./measure.js";

const GIFSKI = inRepository(
  `node_modules/gifski/bin/${process.platform === "darwin" ? "macos" : "debian"}/gifski`,
);
export const PALETTE_FILTER = "split[a][b];[a]palettegen[p];[b][p]paletteuse";

function compare(cast, scratch, runs) {
  const [folder, ours, gifski, ffmpeg] = ["frames/", "ours.gif", "gifski.gif", "ffmpeg.gif"].map((name) =>
    join(scratch, name),
  );
  rmSync(folder, { recursive: true, force: true });
  run([...STOPMO, "render", cast, folder]);
  const frames = readdirSync(folder)
    .filter((name) => name.endsWith(".png"))
    .map((name) => folder + name);
  const width = readFileSync(frames[0]).readUInt32BE(16);
  const rounds = Array.from({ length: runs }, () => {
    rmSync(ours, { force: true });
    return {
      ours: measure([...STOPMO, "render", cast, ours]),
      gifski: measure([GIFSKI, "--fast", "--quiet", "--width", `${width}`, "-o", gifski, ...frames]),
      ffmpeg: measure([
        "ffmpeg",
        "-v",
        "error",
        "-y",
        "-i",
        `${folder}frame-%05d.png`,
        "-filter_complex",
        PALETTE_FILTER,
        ffmpeg,
      ]),
      startUp: measure([...STOPMO, "--version"]).seconds * 1000,
      ...JSON.parse(run([process.execPath, inRepository("bench/stages.js"), cast]).stdout),
    };
  });
  const middle = (pick) => median(rounds.map(pick));
  const bytes = statSync(ours).size;
  const name = basename(cast, ".cast");
  const stages = ["startUp", "emulation", "drawing", "encoding"];
  return {
    own: {
      cast: name,
      frames: frames.length,
      seconds: middle((round) => round.ours.seconds),
      "peak MB": Math.round(middle((round) => round.ours.megabytes)),
      KB: Math.round(bytes / 1000),
      ...Object.fromEntries(
        stages.map((stage) => [
          `${stage.replace("U", "-u")} ms`,
          Math.round(middle((round) => round[stage])),
        ]),
      ),
    },
    ratios: {
      cast: name,
      "gifski time": middle((round) => round.gifski.seconds / round.ours.seconds),
      "ffmpeg time": middle((round) => round.ffmpeg.seconds / round.ours.seconds),
      "gifski memory": middle((round) => round.gifski.megabytes / round.ours.megabytes),
      "ffmpeg memory": middle((round) => round.ffmpeg.megabytes / round.ours.megabytes),
      "gifski bytes": statSync(gifski).size / bytes,
      "ffmpeg bytes": statSync(ffmpeg).size / bytes,
      "gifsicle -O3 bytes": run(["gifsicle", "-O3", ours], { encoding: "buffer" }).stdout.length / bytes,
    },
  };
}

/** Our whole run, cast to GIF, against each peer's encoder alone on the same frames as PNG files. */
export function benchConvert(casts, scratch, runs) {
  const results = casts.map((cast) => {
    console.error(`converting ${cast}`);
    return compare(cast, scratch, runs);
  });
  const ratios = results.map((result) => result.ratios);
  const means = Object.keys(ratios[0])
    .slice(1)
    .map((name) => [name, geometricMean(ratios.map((row) => row[name]))]);
  printTable("The peer's figure divided by ours", [
    ...ratios,
    { cast: "geometric mean", ...Object.fromEntries(means) },
  ]);
  printTable(
    "Our own figures",
    results.map((result) => result.own),
  );
}
