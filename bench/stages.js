// Converts one cast a stage at a time, in a process of its own, and prints the milliseconds of each as JSON.
import { PatchEncoder } from "../dist/formats/gif/patch.js";
import { CAST_THEME, openCast } from "../dist/workflows/input.js";
import { Studio } from "../dist/workflows/output.js";
import { pacedFilm } from "../dist/workflows/render.js";

const spent = { emulation: 0, drawing: 0, encoding: 0 };
let markMs = performance.now();
function charge(stage) {
  spent[stage] += performance.now() - markMs;
  markMs = performance.now();
}

const { cast } = await openCast(process.argv[2], { onWarning() {} });
const frames = [...pacedFilm(cast, {}).frames];
charge("emulation");
const renderer = await new Studio({}, cast.header.theme ?? CAST_THEME).renderer();
const scene = await renderer.survey(frames);
const palette = scene.palette();
const encoder = new PatchEncoder(scene.layout.width, scene.layout.height);
const canvas = renderer.indexed(scene, palette, encoder.pixels);
for (const frame of frames) {
  const redrawn = canvas.draw(frame);
  charge("drawing");
  encoder.encode(redrawn);
  charge("encoding");
}
console.log(JSON.stringify(spent));
