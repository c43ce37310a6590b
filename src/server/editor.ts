import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pageOf } from "../formats/html/page.js";
import { formatOf, FORMATS } from "../formats/table.js";
import { alsoStoppedBy, type Reporting, resolveControl } from "../model/control.js";
import { InputError } from "../model/errors.js";
import { expandHome } from "../model/home.js";
import { commit, type Written } from "../output/files.js";
import { checkOutputs, outputAt, resolveStyle } from "../output/output.js";
import { onExit } from "../system/clean-up.js";
import { type Chosen, commandLine, ENDINGS, IS, readChoices, sent } from "./choices.js";
import { FramePreview } from "./frame-preview.js";
import { Refusal } from "./guard.js";
import type { Site } from "./http.js";
import { describeFields, lookFlags, lookLines } from "./look-fields.js";
import { PicturePreview } from "./picture-preview.js";
import type { Preview } from "./preview.js";
import type { FramesWanted, Questions, Result } from "./protocol.js";
import { isSameFile } from "./recording.js";
import type { Subject } from "./subject.js";

type Body = Record<string, unknown>;
type Answers = {
  [Name in keyof Questions]: (
    body: Body,
    signal: AbortSignal,
  ) => Questions[Name]["answer"] | Promise<Questions[Name]["answer"]>;
};

/** How `stopmo open` is told of what the user saves. */
export type OnSaved = (written: Written) => void;

function readWanted(body: Body): FramesWanted {
  const has = sent("has", body.has, IS.record);
  const count = (from: Body, name: string): number => sent(name, from[name], IS.count);
  return {
    first: count(body, "first"),
    count: count(body, "count"),
    edition: count(body, "edition"),
    has: { tiles: count(has, "tiles"), bands: count(has, "bands"), rows: count(has, "rows") },
  };
}

/** The path that the user typed, read as a shell would. */
function readOutput(body: Body): string {
  const output = expandHome(sent("output", body.output, IS.text));
  formatOf(output);
  if (output.includes(",") && output.split(",").every((part) => /\.\w+$/.test(part)))
    throw new InputError("Save writes one file at a time");
  return output;
}

/** Does some writing, and gives what came of it with its warnings. */
async function resultOf(
  reporting: Reporting,
  write: (reporting: Reporting) => Promise<Written>,
): Promise<Result> {
  const warnings: string[] = [];
  const { signal } = reporting;
  const { bytes, frames } = await write(resolveControl({ signal, onWarning: (text) => warnings.push(text) }));
  return { bytes, frames, warnings };
}

/** Answers the editor's page about one file. */
export class EditorSite implements Site {
  readonly page: string;
  private readonly followers = new Set<(status: unknown) => void>();
  private readonly unanswered = new Set<Promise<unknown>>();
  private readonly subject: Subject;
  private preview: { key: string; preview: Preview } | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    open: (onStatus: () => void) => Subject,
    private readonly reporting: Reporting,
    private readonly onSaved: OnSaved,
  ) {
    this.subject = open(() => this.followers.forEach((send) => send(this.subject.status)));
    this.page = pageOf("editor", `${basename(this.subject.path)} – stopmo`);
  }

  reload(sources: Set<string>): Promise<void> {
    return this.subject.reload(sources);
  }

  follow(send: (status: unknown) => void, signal: AbortSignal): void {
    this.followers.add(send);
    signal.addEventListener("abort", () => this.followers.delete(send));
    send(this.subject.status);
  }

  async answer(question: string, body: Body, signal: AbortSignal): Promise<object> {
    if (!Object.hasOwn(this.answers, question)) throw new Refusal(404, "there is no such question");
    const answer = Promise.resolve(this.answers[question as keyof Answers](body, signal));
    this.unanswered.add(answer);
    return answer.finally(() => this.unanswered.delete(answer));
  }

  /** Waits until nothing runs and no temporary file is left. */
  async close(): Promise<void> {
    await Promise.allSettled([this.subject.close?.(), ...this.unanswered]);
  }

  private readonly answers: Answers = {
    about: () => ({
      kind: this.subject.kind,
      name: basename(this.subject.path),
      endings: ENDINGS,
      leastDelaysMs: Object.fromEntries(
        FORMATS.map(({ endings, leastDelayMs }) => [endings[0]!, leastDelayMs]),
      ),
      ...describeFields(),
    }),
    outline: (body, signal) => this.inTurn(signal, () => this.subject.outline(readChoices(body.choices))),
    frames: (body, signal) =>
      this.inTurn(signal, async () => (await this.previewOf(body.choices)).draw(readWanted(body))),
    size: (body, signal) => this.measure(readChoices(body.choices), signal),
    command: (body) => {
      const chosen = readChoices(body.choices);
      const isTape = this.subject.kind === "tape";
      return {
        command: commandLine(["stopmo", ...this.subject.command(chosen, readOutput(body))]),
        settings: isTape
          ? lookLines(chosen.look, this.subject.overridden?.(chosen)).join("\n")
          : commandLine(lookFlags(chosen.look)),
      };
    },
    resize: async (body) => {
      await this.subject.resize?.(readChoices(body.choices));
      return {};
    },
    save: (body) => this.save(readChoices(body.choices), readOutput(body), body.overwrite === true),
  };

  /** Previews are made one at a time, and not at all for a page that has moved on meanwhile. */
  private inTurn<T>(signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(() => {
      signal.throwIfAborted();
      return work();
    });
    this.queue = result.catch(() => undefined);
    return result;
  }

  private async previewOf(choices: unknown): Promise<Preview> {
    const key = JSON.stringify([choices, this.subject.status.revision]);
    if (this.preview?.key !== key) {
      const chosen = readChoices(choices);
      const material = await this.subject.material(chosen);
      const old = this.preview?.preview;
      const preview =
        "pictures" in material
          ? PicturePreview.of(material, old)
          : await FramePreview.of(material, formatOf(chosen.previewPath));
      this.preview = { key, preview };
    }
    return this.preview.preview;
  }

  /** The size is that of the real output, written in a folder of its own and removed at once. */
  private async measure(chosen: Chosen, signal: AbortSignal): Promise<Result> {
    const folder = mkdtempSync(join(tmpdir(), "stopmo-size-"));
    const remove = (): void => rmSync(folder, { recursive: true, force: true });
    const cancel = onExit(remove);
    const path = join(folder, chosen.previewPath);
    try {
      checkOutputs([outputAt(path, resolveStyle())], []);
      return await resultOf(alsoStoppedBy(signal, this.reporting), async (reporting) => {
        const [written] = await commit([{ ...(await this.subject.draft(chosen, reporting)), path }]);
        return written!;
      });
    } finally {
      cancel();
      remove();
    }
  }

  private async save(
    chosen: Chosen,
    output: string,
    overwrite: boolean,
  ): Promise<Questions["save"]["answer"]> {
    const isInput = isSameFile(this.subject.path, output);
    if (existsSync(output) && !overwrite) return { isInput };
    const result = await resultOf(this.reporting, async (reporting) => {
      const written = await this.subject.save(chosen, output, reporting);
      this.onSaved(written);
      return written;
    });
    return { result, isInput };
  }
}
