import { InputError, type Warn } from "../../model/errors.js";
import { checkPicture } from "../../model/limits.js";
import type { Rect } from "../../render/layout.js";
import { CLEAR, type Picture } from "../../render/picture.js";
import { decompress } from "./unlzw.js";
import { DISPOSAL } from "./writer.js";

/** A GIF from any tool, with its frames as they are seen. */
export interface Gif {
  readonly pictures: Picture[];
  /** How often it repeats: 0 is for ever, and without it the GIF plays once. */
  readonly loops: number | undefined;
  /** The data of its application extensions, by name. */
  readonly applications: ReadonlyMap<string, Buffer>;
}

interface Control {
  readonly disposal: number;
  readonly durationMs: number;
  readonly transparent: number;
}

interface Image extends Rect, Control {
  readonly colors: Buffer;
  readonly isInterlaced: boolean;
  readonly rootBits: number;
  readonly data: Buffer;
}

const NO_CONTROL: Control = { disposal: 0, durationMs: 0, transparent: -1 };

/** Walks through a file; reading past its end throws a RangeError. */
class Bytes {
  private at = 0;

  constructor(private readonly file: Buffer) {}

  take(count: number): Buffer {
    if (this.at + count > this.file.length) throw new RangeError("cut off");
    return this.file.subarray(this.at, (this.at += count));
  }

  byte(): number {
    return this.take(1)[0]!;
  }

  table(flags: number): Buffer | undefined {
    return flags & 0x80 ? this.take(6 << (flags & 7)) : undefined;
  }

  blocks(): Buffer {
    const parts: Buffer[] = [];
    for (let length; (length = this.byte());) parts.push(this.take(length));
    return Buffer.concat(parts);
  }
}

function rowOrder({ height, isInterlaced }: Image): number[] {
  const rows = Array.from({ length: height }, (_, y) => y);
  const pass = (y: number): number => (y % 8 === 0 ? 0 : y % 4 === 0 ? 1 : y % 2 === 0 ? 2 : 3);
  return isInterlaced ? rows.sort((a, b) => pass(a) - pass(b) || a - b) : rows;
}

/** Lays images over one another as a browser does. Going back to an earlier frame starts again from the first. */
class Projector {
  private readonly pixels: Int32Array;
  private beforeLast: Int32Array | undefined;
  private drawn = Infinity;

  constructor(
    private readonly images: readonly Image[],
    private readonly width: number,
    private readonly height: number,
  ) {
    this.pixels = new Int32Array(width * height);
  }

  show(index: number): Int32Array {
    if (this.drawn > index + 1) {
      this.drawn = 0;
      this.pixels.fill(CLEAR);
    }
    for (; this.drawn <= index; this.drawn++) {
      if (this.drawn) this.dispose(this.images[this.drawn - 1]!);
      this.draw(this.images[this.drawn]!);
    }
    return this.pixels;
  }

  private dispose({ disposal, x, y, width, height }: Image): void {
    if (disposal === DISPOSAL.restore) this.pixels.set(this.beforeLast!);
    if (disposal !== DISPOSAL.clear) return;
    for (let row = y; row < Math.min(this.height, y + height); row++) {
      this.pixels.fill(CLEAR, row * this.width + x, row * this.width + Math.min(this.width, x + width));
    }
  }

  private draw(image: Image): void {
    const { pixels } = this;
    if (image.disposal === DISPOSAL.restore) this.beforeLast = pixels.slice();
    const indices = decompress(image.data, image.rootBits, image.width * image.height);
    const colors = new Int32Array(256).map((_, index) =>
      index * 3 < image.colors.length ? image.colors.readUIntBE(index * 3, 3) : 0,
    );
    const visible = Math.min(image.width, this.width - image.x);
    rowOrder(image).forEach((row, order) => {
      if (image.y + row >= this.height) return;
      const end = Math.min(order * image.width + visible, indices.length);
      for (
        let from = order * image.width, to = (image.y + row) * this.width + image.x;
        from < end;
        from++, to++
      ) {
        if (indices[from] !== image.transparent) pixels[to] = colors[indices[from]!]!;
      }
    });
  }
}

/** Reads a GIF. Frames are decoded only when their pixels are asked for. */
export function readGif(file: Buffer, name: string, warn: Warn): Gif {
  const bytes = new Bytes(file);
  const images: Image[] = [];
  const applications = new Map<string, Buffer>();
  try {
    const globalColors = bytes.table(bytes.take(13)[10]!);
    for (let control = NO_CONTROL, kind; (kind = bytes.byte()) !== 0x3b;) {
      if (kind === 0x2c) {
        const descriptor = bytes.take(9);
        const [x, y, width, height] = [0, 2, 4, 6].map((at) => descriptor.readUInt16LE(at)) as [
          number,
          number,
          number,
          number,
        ];
        const colors = bytes.table(descriptor[8]!) ?? globalColors;
        const rootBits = bytes.byte();
        if (!colors || rootBits < 1 || rootBits > 11) throw new RangeError("damaged");
        checkPicture(width, height);
        images.push({
          ...control,
          x,
          y,
          width,
          height,
          colors,
          isInterlaced: (descriptor[8]! & 0x40) !== 0,
          rootBits,
          data: bytes.blocks(),
        });
        control = NO_CONTROL;
      } else if (kind === 0x21) {
        const [label, data] = [bytes.byte(), bytes.blocks()];
        if (label === 0xff) applications.set(data.toString("latin1", 0, 11), data.subarray(11));
        if (label === 0xf9)
          control = {
            disposal: (data[0]! >> 2) & 7,
            durationMs: data.readUInt16LE(1) * 10,
            transparent: data[0]! & 1 ? data[3]! : -1,
          };
      } else if (kind !== 0) throw new RangeError("damaged");
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    if (images.length)
      warn(`${name} is cut off or damaged after frame ${images.length - 1}; using the frames up to there`);
  }
  if (images.length === 0) throw new InputError(`${name} is a GIF without one whole frame`);
  const [width, height] = [
    file.readUInt16LE(6) || images[0]!.width || 1,
    file.readUInt16LE(8) || images[0]!.height || 1,
  ];
  checkPicture(width, height);
  let projector: Projector | undefined;
  const pictures = images.map(({ durationMs }, index) => ({
    ...{ width, height, durationMs },
    pixels: () => (projector ??= new Projector(images, width, height)).show(index),
  }));
  const loop = applications.get("NETSCAPE2.0");
  return { pictures, applications, loops: loop && loop.length >= 3 ? loop.readUInt16LE(1) : undefined };
}
