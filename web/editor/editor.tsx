import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { counted, formatBytes } from "../../src/model/quantities.js";
import type { About, EditList, Result, Status } from "../../src/server/protocol.js";
import { IconButton } from "../common/icons.js";
import { Picture } from "../common/picture.js";
import { usePlayback } from "../common/playback.js";
import { type Shortcut, Shortcuts } from "../common/shortcuts.js";
import { Source } from "../common/source.js";
import type { Drawable } from "../common/tiles.js";
import { Transport, transportShortcuts } from "../common/transport.js";
import { CopyButton, Words } from "./copying.js";
import { cuttingShortcuts, useCutting } from "./cutting.js";
import { edited } from "./edit-list.js";
import { Filmstrip } from "./filmstrip.js";
import { useFrameLoader } from "./frame-loader.js";
import { type History, NO_CHANGES, useHistory } from "./history.js";
import { LookPanel } from "./look-panel.js";
import { Notices, noticesOf, useNotice } from "./notices.js";
import { useKeptPlace } from "./place.js";
import { ReplacePanel } from "./replace-panel.js";
import { endingOf, SaveForm, useLeaveWarning } from "./saving.js";
import { type Answer, useAnswer } from "./server.js";
import { Toolbar } from "./toolbar.js";

/** How long the choices must stand before work starts that is not needed at once. */
const SETTLE_MS = 300;

function fileShortcuts({ undo, redo }: History): Shortcut[] {
  const save = (): void => document.querySelector<HTMLFormElement>("#save")!.requestSubmit();
  return [
    { keys: ["Ctrl+Z"], does: "Undo", run: undo },
    { keys: ["Ctrl+Shift+Z", "Ctrl+Y"], does: "Redo", run: redo },
    { keys: ["Ctrl+S"], does: "Save", inFields: true, run: save },
  ];
}

function Facts({ shown, size }: { shown: Drawable | undefined; size: Answer<Result> }): JSX.Element {
  const { value, isStale, error } = size;
  return (
    <p class="facts" aria-busy={isStale}>
      {shown && <span>{`${shown.tiles.tiling.width} × ${shown.tiles.tiling.height}`}</span>}
      {value && !error && <span>{counted(value.frames, "frame")}</span>}
      {value && !error && <b title="The size of the output">{formatBytes(value.bytes)}</b>}
      {shown && isStale && <i class="spinner" title="Measuring the output" />}
    </p>
  );
}

/** The whole editor, for a tape or for a recording. */
export function Editor(props: { about: About; status: Status; isConnected: boolean }): JSX.Element {
  const { about, status } = props;
  const { revision } = status;
  const isTape = about.kind === "tape";
  const history = useHistory();
  const { edits, look } = history.changes;
  const [typedOutput, setOutput] = useState<string>();
  const [saved, setSaved] = useState(NO_CHANGES);
  const [notice, setNotice] = useNotice(history.changes, isTape ? revision : 0);
  const [isActualSize, setActualSize] = useState(false);
  const output = typedOutput ?? status.output;
  const ending = endingOf(output, about.endings) ?? about.endings[0]!;
  const choices = { edits, look, ending, output: isTape ? output : undefined };

  const outline = useAnswer(
    "outline",
    { choices: { ...choices, edits: { replace: edits.replace } } },
    revision,
  );
  const command = useAnswer("command", { choices, output }, revision);
  useAnswer("resize", { choices: { edits, look, ending: about.endings[0]! } }, Number(isTape), 2 * SETTLE_MS);

  const { frames, error } = useMemo(() => edited(outline.value?.frames, edits), [outline.value, edits]);
  const playback = usePlayback(frames, { loop: true, isPlaying: false, index: 0 });
  useKeptPlace({ frames, source: outline.value?.source }, playback);
  const loader = useFrameLoader(choices, revision, frames.length);
  useLayoutEffect(() => loader.want({ current: playback.index }), [loader, playback.index]);
  const shown = useRef<Drawable | undefined>(undefined);
  shown.current = loader.at(playback.index) ?? shown.current;
  // A trial output would slow the frames that scrubbing waits for, so it comes after them.
  const size = useAnswer(
    "size",
    { choices },
    frames.length > 0 && loader.hasFinished ? revision : 0,
    SETTLE_MS,
  );

  const apply = (next: EditList): boolean => {
    const refusal = edited(outline.value?.frames, next).error;
    if (refusal) setNotice({ kind: "error", text: refusal });
    else history.change({ edits: next });
    return !refusal;
  };
  const selection = useCutting(frames, playback, edits, apply);
  const cutting = isTape || frames.length === 0 ? undefined : selection;
  const isUnsaved = !isTape && ![saved, NO_CHANGES].includes(history.changes);
  useLeaveWarning(isUnsaved);
  const onSaved = (text: string, isInput: boolean, warnings: readonly string[]): void => {
    setSaved(history.changes);
    setNotice({ kind: "done", text, warnings }, isInput ? NO_CHANGES : history.changes);
    if (isInput) history.restart(NO_CHANGES);
  };

  useLayoutEffect(() => {
    // Frame numbers mean nothing in another film. Replacements and the look still do.
    const { replace, ...cuts } = edits;
    if (isTape || !Object.values(cuts).some((list) => Array.isArray(list) && list.length > 0)) return;
    const kept = { edits: { replace }, look };
    history.restart(kept);
    setNotice(
      { kind: "warning", text: `${about.name} has changed on disk, so the edits of its frames are undone.` },
      kept,
    );
  }, [revision]);

  const errors = props.isConnected
    ? [...status.problems, error ?? outline.error ?? loader.error ?? command.error ?? size.error]
    : ["stopmo has stopped. To keep your edits, copy the command below and run it."];
  const measured = (size.value?.warnings ?? []).map((text) =>
    text.replaceAll(`output${ending}`, () => output),
  );
  const ofRun = status.warnings ?? [];
  // A save runs a tape again, and repeats its warnings without their places.
  const ofSave = (notice?.warnings ?? []).filter((text) => !ofRun.some((each) => each.endsWith(text)));
  const notices = [
    ...noticesOf("error", errors),
    ...noticesOf("warning", [...ofRun, ...measured, ...ofSave]),
  ];
  if (notice) notices.push(notice);
  const toggleSize = (): void => setActualSize(!isActualSize);
  const shortcuts = [
    ...transportShortcuts(playback),
    { keys: ["Z"], does: "Actual size, or fit", run: toggleSize },
    ...(cutting ? cuttingShortcuts(cutting, playback) : []),
    ...fileShortcuts(history),
  ];
  const inEffect = outline.value?.look;
  return (
    <div class={`editor ${about.kind}`}>
      <header class="top">
        <h1>{about.name}</h1>
        {isUnsaved && <span class="badge">Edited</span>}
        {status.isRunning && <span class="badge">Running…</span>}
        <Facts shown={shown.current} size={size} />
        <div class="group">
          <IconButton icon="undo" label="Undo" disabled={!history.canUndo} onClick={history.undo} />
          <IconButton icon="redo" label="Redo" disabled={!history.canRedo} onClick={history.redo} />
        </div>
        <SaveForm
          choices={choices}
          output={output}
          endings={about.endings}
          onOutput={setOutput}
          onSaved={onSaved}
          onError={(text) => setNotice({ kind: "error", text })}
        />
      </header>
      <main>
        <div
          class={isActualSize ? "stage actual-size" : "stage"}
          tabIndex={isActualSize ? 0 : undefined}
          aria-busy={!loader.at(playback.index)}
        >
          {shown.current && <Picture {...shown.current} onPress={playback.pause} />}
        </div>
        <Notices notices={notices} />
        <Transport playback={playback}>
          <IconButton icon="zoom" label="Actual size" aria-pressed={isActualSize} onClick={toggleSize} />
          <Shortcuts shortcuts={shortcuts} />
        </Transport>
        {cutting && <Toolbar cutting={cutting} />}
        {frames.length > 0 && (
          <Filmstrip
            frames={frames}
            loader={loader}
            playback={playback}
            cutting={cutting}
            leastDelayMs={inEffect && about.leastDelaysMs[ending]}
          />
        )}
      </main>
      {status.source && (
        <aside class="script" aria-label="Source">
          <Source source={status.source} cues={frames} playback={playback} />
        </aside>
      )}
      <aside class="panel" aria-label="Text and look">
        {inEffect && !isTape && <ReplacePanel edits={edits} apply={apply} />}
        {inEffect && (
          <LookPanel
            about={about}
            tried={look}
            inEffect={inEffect}
            settings={command.value?.settings ?? ""}
            onChange={(next, field) => history.change({ look: next }, field)}
          />
        )}
        {outline.value && !inEffect && (
          <section>
            <h2>Pictures only</h2>
            <p class="muted">
              To replace text or try another look, open the cast, or a GIF made with <code>--embed</code>.
            </p>
          </section>
        )}
      </aside>
      <footer class="command" aria-busy={command.isStale}>
        <code tabIndex={0}>
          <Words text={command.value?.command ?? ""} />
        </code>
        <CopyButton text={command.value?.command ?? ""} what="the command" />
      </footer>
    </div>
  );
}
