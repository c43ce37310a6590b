import { closeSync, openSync, writeFileSync } from "node:fs";

/** Takes the next bytes of an output. It does not keep them, so the caller may reuse its buffer. */
export type Sink = (data: string | Uint8Array) => void;

const BUFFER_BYTES = 1 << 16;

/** Creates a file from what `fill` writes. */
export async function writeFile<T>(path: string, fill: (sink: Sink) => T | Promise<T>): Promise<T> {
  const fd = openSync(path, "w");
  const buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  let used = 0;
  const flush = (): void => {
    writeFileSync(fd, buffer.subarray(0, used));
    used = 0;
  };
  try {
    const result = await fill((data) => {
      const bytes = typeof data === "string" ? Buffer.from(data) : data;
      if (used + bytes.length > BUFFER_BYTES) flush();
      if (bytes.length > BUFFER_BYTES) return writeFileSync(fd, bytes);
      buffer.set(bytes, used);
      used += bytes.length;
    });
    flush();
    return result;
  } finally {
    closeSync(fd);
  }
}

/** Collects what `fill` writes. */
export async function writeMemory(fill: (sink: Sink) => unknown): Promise<Buffer> {
  const parts: Buffer[] = [];
  await fill((data) => parts.push(Buffer.from(data)));
  return Buffer.concat(parts);
}
