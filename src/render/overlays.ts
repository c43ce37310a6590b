import { blend, DIRECT, type Rgb } from "../model/color.js";
import type { Frame } from "../model/frame.js";
import { BOLD, CELL, type Row, styledCells } from "../model/screen.js";
import type { Theme } from "../model/theme.js";
import { type Cluster, splitClusters, widthOf } from "../model/width.js";

/** The number of the key strip's line. The terminal's rows count up from 0, and the caption's go down from here. */
export const KEYS_LINE = -1;

/** The background of the strip under the terminal. */
export function stripColor(theme: Theme): Rgb {
  return blend(theme.foreground, theme.background, 26);
}

function wrap(text: string, cols: number): Cluster[][] {
  const lines: Cluster[][] = [];
  for (const paragraph of text.split("\n")) {
    let line: Cluster[] = [];
    for (const cluster of splitClusters(paragraph)) {
      if (widthOf(line) + cluster.width > cols) {
        const space = cluster.text === " " ? line.length : line.findLastIndex((other) => other.text === " ");
        lines.push(space > 0 ? line.slice(0, space) : line);
        line = space > 0 ? line.slice(space + 1) : [];
        if (cluster.text === " ") continue;
      }
      line.push(cluster);
    }
    lines.push(line);
  }
  return lines;
}

function stripRow(
  clusters: readonly Cluster[],
  indent: number,
  cols: number,
  style: number,
  theme: Theme,
): Row {
  const spaces = (count: number): Cluster[] => splitClusters(" ".repeat(Math.max(0, count)));
  const like = [style, DIRECT | theme.foreground, DIRECT | stripColor(theme), 0];
  return Uint32Array.from(
    styledCells([...spaces(indent), ...clusters, ...spaces(cols)], like).slice(0, cols * CELL),
  );
}

/** A frame's caption (centred and wrapped) and keys (at the right) as rows of cells, by line number. */
export function overlayRows({ screen: { cols }, caption, keys }: Frame, theme: Theme): Map<number, Row> {
  const rows = new Map<number, Row>();
  if (keys) {
    const clusters = splitClusters(keys);
    while (widthOf(clusters) > cols) clusters.shift();
    rows.set(KEYS_LINE, stripRow(clusters, cols - widthOf(clusters), cols, BOLD, theme));
  }
  (caption ? wrap(caption, cols) : []).forEach((line, index) => {
    rows.set(KEYS_LINE - 1 - index, stripRow(line, (cols - widthOf(line)) >> 1, cols, 0, theme));
  });
  return rows;
}
