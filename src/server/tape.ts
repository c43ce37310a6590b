import { basename, resolve } from "node:path";
import type { SourceData } from "../formats/html/page-data.js";
import { formatOf } from "../formats/table.js";
import { run } from "../jobs/run.js";
import { alsoNotingIn, alsoStoppedBy, type Reporting } from "../model/control.js";
import { decodeText } from "../model/encoding.js";
import { InputError } from "../model/errors.js";
import type { Look } from "../model/look.js";
import { type Export, Exporter } from "../output/exporter.js";
import { type Draft, renamed, type Written } from "../output/files.js";
import { outputAt } from "../output/output.js";
import { loadScript, type Script } from "../runner/load.js";
import { exportsOf } from "../runner/results.js";
import { type Outcome, runScript } from "../runner/run-script.js";
import { resolveSetup, type RunSetup, scriptStyle } from "../runner/setup.js";
import { readScript } from "../script/parser.js";
import type { Plan } from "../script/tape.js";
import type { Chosen } from "./choices.js";
import { lookFlags, lookInEffect } from "./look-fields.js";
import type { Outline, Status } from "./protocol.js";
import { type FrameMaterial, mistakesIn, problemsOf, stripFrames, type Subject } from "./subject.js";

/** A run that left a film, though perhaps only up to a failure. */
interface Take {
  readonly script: Script;
  readonly source: SourceData;
  readonly outcome: Outcome;
}

const gridOf = ({ filming }: RunSetup): string => `${filming.cols}x${filming.rows}`;

/** The author sees the whole tape, hidden lines too: a mistake may be in any of them. */
function sourceOf(path: string): SourceData {
  const lines = decodeText(readScript(path), path).trimEnd().split(/\r?\n/);
  return { name: basename(path), lines: lines.map((text, index) => ({ number: index + 1, text })) };
}

function withFailure(source: SourceData, path: string, error: unknown): SourceData {
  const mistake = mistakesIn(error).find(({ at }) => at?.file === path);
  if (!mistake) return source;
  const line = Math.min(mistake.at!.line, source.lines.length);
  return { ...source, failure: { line, message: mistake.message } };
}

/** A tape or a director script. It is only ever run from its file: the page chooses the look, and nothing else. */
export class TapeSubject implements Subject {
  readonly kind = "tape";
  status: Status;
  private take: Take | undefined;
  /** What the latest run was started with. */
  private latest: { script: Script; grid: string } | undefined;
  private look: Look = {};
  private sources = new Set<string>();
  private stopper = new AbortController();
  private running: Promise<unknown> = Promise.resolve();

  constructor(
    readonly path: string,
    private readonly reporting: Reporting,
    private readonly onStatus: () => void,
  ) {
    const output = renamed(basename(path), ".gif");
    this.status = { revision: 0, isRunning: true, output, problems: [], source: sourceOf(path) };
  }

  /** Does not wait for the run, so that the next save can cut it short. */
  reload(sources: Set<string>): Promise<void> {
    this.sources = sources;
    this.stopper.abort();
    this.stopper = new AbortController();
    const reporting = alsoStoppedBy(this.stopper.signal, this.reporting);
    this.running = this.running.then(() => this.runAndTell(reporting));
    return Promise.resolve();
  }

  private tell(change: Partial<Status>): void {
    this.status = { ...this.status, ...change };
    this.onStatus();
  }

  private async runAndTell(caller: Reporting): Promise<void> {
    if (caller.signal.aborted) return;
    const warnings: string[] = [];
    const reporting = alsoNotingIn(warnings, caller);
    let source = this.status.source!;
    let { revision, output } = this.status;
    let failure: Outcome["failure"];
    this.tell({ isRunning: true });
    try {
      source = sourceOf(this.path);
      const script = await loadScript(this.path, { onWarning: reporting.onWarning, sources: this.sources });
      const setup = await resolveSetup(script, this.look, new Exporter(reporting));
      this.latest = { script, grid: gridOf(setup) };
      const outcome = await runScript(script, setup, reporting);
      reporting.signal.throwIfAborted();
      failure = outcome.failure;
      output = script.plan.outputs.find(({ value }) => formatOf(value).holds === "drawings")?.value ?? output;
      if (outcome.filming) {
        this.take = {
          script,
          outcome,
          source: failure ? withFailure(source, this.path, failure.error) : source,
        };
        revision++;
      }
    } catch (error) {
      if (reporting.signal.aborted) return;
      failure = { error };
    }
    if (failure) source = withFailure(source, this.path, failure.error);
    this.tell({
      revision,
      output,
      source,
      warnings,
      isRunning: false,
      problems: failure ? problemsOf(failure.error) : [],
    });
  }

  async resize({ look }: Chosen): Promise<void> {
    this.look = look;
    if (!this.latest) return;
    const setup = await resolveSetup(this.latest.script, look, new Exporter(this.quiet));
    if (gridOf(setup) !== this.latest.grid) await this.reload(this.sources);
  }

  /** Warnings of a preview are dropped, since measuring the output gives them again. */
  private get quiet(): Reporting {
    return { ...this.reporting, onWarning: () => undefined };
  }

  private outputLine(path: string): Plan["outputs"][number] | undefined {
    return this.take?.script.plan.outputs.findLast(({ value }) => resolve(value) === resolve(path));
  }

  private exportOf({ look, previewPath, output: path }: Chosen): Export {
    if (!this.take) throw new InputError(`${this.path} has given no film yet`);
    const { script, outcome } = this.take;
    const output = outputAt(previewPath, scriptStyle(script, look, this.outputLine(path)?.flags));
    return exportsOf(outcome, { films: [output], screenshots: [] })[0]!;
  }

  material(chosen: Chosen): Promise<FrameMaterial> {
    const job = new Exporter(this.quiet).job(this.exportOf(chosen));
    return Promise.resolve({ frames: [...job.film.frames], job });
  }

  async outline(chosen: Chosen): Promise<Outline> {
    const source = this.take?.source;
    const { frames, job } = await this.material(chosen);
    return { frames: stripFrames(frames), look: lookInEffect(await job.renderer()), source };
  }

  draft(chosen: Chosen, reporting: Reporting): Promise<Draft> {
    return Promise.resolve(new Exporter(reporting).draft(this.exportOf(chosen)));
  }

  /** Runs the tape once more, and never beside another run: the program may draw otherwise in another theme. */
  async save({ look }: Chosen, output: string, reporting: Reporting): Promise<Written> {
    const saving = this.running.then(() => run(this.path, { ...look, ...reporting, outputs: [output] }));
    this.running = saving.catch(() => undefined);
    return (await saving)[0]!;
  }

  overridden({ look, output }: Chosen): string[] {
    return Object.keys(this.outputLine(output)?.flags ?? {}).filter((key) => key in look);
  }

  command({ look }: Chosen, output: string): string[] {
    return ["run", this.path, "-o", output, ...lookFlags(look)];
  }

  async close(): Promise<void> {
    this.stopper.abort();
    await this.running;
  }
}
