import subsetFont from "subset-font";
import { toHex } from "../../model/color.js";
import type { Frame } from "../../model/frame.js";
import type { Cursor, Row } from "../../model/screen.js";
import { escapeXml } from "../../model/xml.js";
import { overlayRows, stripColor } from "../../render/overlays.js";
import type { Renderer, Scene } from "../../render/renderer.js";
import type { Job, Writer } from "../job.js";
import { encodePng } from "../png.js";
import { writeFile } from "../sink.js";
import { RowWriter } from "./row.js";

/** One row standing on one line for a time. */
interface Stay {
  readonly line: number;
  readonly id: string | undefined;
  readonly startMs: number;
  endMs: number;
}

async function collectStays(
  job: Job,
  renderer: Renderer,
  scene: Scene,
  writer: RowWriter,
): Promise<{ stays: Stay[]; durationMs: number }> {
  const ids = new WeakMap<Row, string | undefined>();
  const idOf = (row: Row, line: number, cursor: Cursor): string | undefined => {
    const background = line < 0 ? stripColor(renderer.theme) : renderer.theme.background;
    if (cursor.visible && cursor.row === line) return writer.define(row, cursor, background);
    if (!ids.has(row)) ids.set(row, writer.define(row, undefined, background));
    return ids.get(row);
  };
  const rowsOf = (frame: Frame): [number, Row][] => [
    ...frame.screen.rows.entries(),
    ...overlayRows(frame, renderer.theme),
  ];
  const stays: Stay[] = [];
  const latest = new Map<number, Stay>();
  let [startMs, done] = [0, 0];
  for (const frame of job.film.frames) {
    const endMs = startMs + frame.durationMs;
    for (const [line, row] of rowsOf(frame)) {
      const id = idOf(row, line, frame.screen.cursor);
      const stay = latest.get(line);
      if (stay && stay.id === id && stay.endMs === startMs) stay.endMs = endMs;
      else latest.set(line, stays[stays.push({ line, id, startMs, endMs }) - 1]!);
    }
    startMs = endMs;
    await job.pause("writing", ++done, scene.frameCount);
  }
  return { stays, durationMs: startMs };
}

async function fontStyles({ fonts }: RowWriter): Promise<string> {
  let css = "";
  for (const [index, { choice, characters }] of fonts.entries()) {
    const subset = await subsetFont(choice.face.bytes(), [...characters].join(""), {
      targetFormat: "woff",
      noLayoutClosure: true,
    });
    css += `@font-face{font-family:f${index};src:url(data:font/woff;base64,${subset.toString("base64")})}`;
    css += `.f${index}{font-family:f${index}${choice.fakeBold ? ";font-weight:bold" : ""}${choice.fakeItalic ? ";font-style:italic" : ""}}`;
  }
  return css;
}

function backdropMarkup({ layout: { width, height }, backdrop }: Scene): string {
  const size = `width="${width}" height="${height}"`;
  const pixels = new Int32Array(width * height);
  backdrop.forEachRun((rgb, start, end) => pixels.fill(rgb, start, end));
  if (pixels.every((rgb) => rgb === pixels[0])) return `<rect ${size} fill="${toHex(pixels[0]!)}"/>`;
  return `<image ${size} href="data:image/png;base64,${encodePng({ width, height, pixels: () => pixels }).toString("base64")}"/>`;
}

/** Shows some markup for a part of the loop. A viewer without animation shows what is there at the start. */
function timed(markup: string, { startMs, endMs }: Stay, durationMs: number, loop: boolean): string {
  const steps: [number, string][] = [[0, startMs ? "none" : "inline"]];
  if (startMs) steps.push([startMs, "inline"]);
  if (endMs < durationMs) steps.push([endMs, "none"]);
  if (steps.length === 1) return markup;
  const keyTimes = steps.map(([ms]) => Number((ms / durationMs).toFixed(7))).join(";");
  const timing = `dur="${Math.round(durationMs)}ms" ${loop ? 'repeatCount="indefinite"' : 'fill="freeze"'}`;
  const animate = `<animate attributeName="display" calcMode="discrete" values="${steps.map(([, value]) => value).join(";")}" keyTimes="${keyTimes}" ${timing}/>`;
  return `<g${startMs ? ' display="none"' : ""}>${animate}${markup}</g>`;
}

/** Writes an animated SVG that holds its own fonts and needs no script. */
export const writeSvg: Writer = async (job, path) => {
  const renderer = await job.renderer();
  const scene = await renderer.survey(job.film.frames, () => job.pause("reading"));
  const { width, height, window, radius, gridX, cell } = scene.layout;
  const writer = new RowWriter(renderer);
  const { stays, durationMs } = await collectStays(job, renderer, scene, writer);
  const groups = new Map<string, { stay: Stay; markup: string }>();
  for (const stay of stays.filter(({ id }) => id)) {
    const key = `${stay.startMs} ${stay.endMs}`;
    groups.set(key, {
      stay,
      markup: `${groups.get(key)?.markup ?? ""}<use href="#${stay.id}" y="${scene.layout.lineY(stay.line)}"/>`,
    });
  }
  const css = `text{font-size:${cell.fontSize}px;white-space:pre;font-variant-ligatures:none;unicode-bidi:bidi-override}rect,path{shape-rendering:crispEdges}${await fontStyles(writer)}`;
  await writeFile(path, (sink) => {
    sink(
      `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" xml:space="preserve">\n`,
    );
    if (job.film.title) sink(`<title>${escapeXml(job.film.title)}</title>\n`);
    if (job.film.fingerprint) sink(`<metadata>${job.film.fingerprint}</metadata>\n`);
    sink(`<style>${css}</style>\n<defs>\n`);
    sink(
      `<clipPath id="window"><rect x="${window.x - gridX}" y="${window.y}" width="${window.width}" height="${window.height}" rx="${radius}"/></clipPath>\n`,
    );
    for (const definition of writer.definitions) sink(`${definition}\n`);
    sink(
      `</defs>\n${backdropMarkup(scene)}\n<g transform="translate(${gridX})"${radius ? ' clip-path="url(#window)"' : ""}>\n`,
    );
    for (const { stay, markup } of groups.values()) sink(`${timed(markup, stay, durationMs, job.loop)}\n`);
    sink("</g>\n</svg>\n");
  });
  return { frames: scene.frameCount, durationMs };
};
