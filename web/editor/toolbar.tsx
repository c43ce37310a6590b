import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { totalMs } from "../../src/model/frame.js";
import { Icon, IconButton } from "../common/icons.js";
import type { Cutting } from "./cutting.js";
import { listOf } from "./edit-list.js";
import { formatDelay } from "./filmstrip.js";

/** After an edit the keys go on working on the frames, and do not press its button again. */
function thenToFrames(edit: () => void): () => void {
  return () => {
    edit();
    document.getElementById("filmstrip")!.focus();
  };
}

function DelayForm({ cutting: { targets, retime } }: { cutting: Cutting }): JSX.Element {
  const [typed, setTyped] = useState("");
  const firstMs = targets[0]?.durationMs ?? 0;
  const isUniform = targets.every(({ durationMs }) => durationMs === firstMs);
  const submit = thenToFrames(() => {
    if (typed.trim()) retime(typed.replace(/\s/g, ""));
    setTyped("");
  });
  return (
    <form
      class="group"
      onSubmit={(event) => {
        event.preventDefault();
        submit();
      }}
      onKeyDown={(event) => event.key === "Escape" && thenToFrames(() => setTyped(""))()}
    >
      <label for="delay">Delay</label>
      <input
        id="delay"
        data-unapplied="delay"
        autocomplete="off"
        title="Like 500ms or 2s"
        placeholder={isUniform ? formatDelay(firstMs) : "mixed"}
        value={typed}
        onInput={(event) => setTyped(event.currentTarget.value)}
      />
      <button class="quiet" disabled={!typed.trim()}>
        Set
      </button>
    </form>
  );
}

/** What can be done to the selected frames. */
export function Toolbar({ cutting }: { cutting: Cutting }): JSX.Element {
  const { targets } = cutting;
  const button = (title: string, edit: () => void, ...content: (JSX.Element | string)[]): JSX.Element => (
    <button type="button" class="quiet" title={title} onClick={thenToFrames(edit)}>
      {content}
    </button>
  );
  return (
    <div class="toolbar" role="group" aria-label="Edit the selected frames">
      <p class="targets">
        <b>
          {targets.length === 1 ? "Frame" : "Frames"} {listOf(targets)}
        </b>{" "}
        <span class="muted">{formatDelay(totalMs(targets))}</span>
      </p>
      <div class="group">
        {button("Leave these frames out (Delete)", cutting.drop, <Icon name="drop" />, "Drop")}
        {button("Leave all others out (K)", cutting.keep, <Icon name="keep" />, "Keep only")}
      </div>
      <div class="group">
        <IconButton icon="earlier" label="Move earlier" onClick={thenToFrames(cutting.moveEarlier)} />
        <IconButton icon="later" label="Move later" onClick={thenToFrames(cutting.moveLater)} />
      </div>
      <div class="group">
        {button("Half the speed (S)", () => cutting.speedUp(0.5), "Slower")}
        {button("Twice the speed (F)", () => cutting.speedUp(2), "Faster")}
      </div>
      <DelayForm cutting={cutting} />
      <p class="hint muted">Shift-click selects a range. Drag to move.</p>
    </div>
  );
}
