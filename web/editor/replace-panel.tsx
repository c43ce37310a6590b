import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { EditList } from "../../src/server/protocol.js";
import { IconButton } from "../common/icons.js";
import { withReplacement } from "./edit-list.js";

/** Replaces text on every screen, and lists the replacements made. */
export function ReplacePanel({
  edits,
  apply,
}: {
  edits: EditList;
  apply: (edits: EditList) => void;
}): JSX.Element {
  const [old, setOld] = useState("");
  const [replacement, setReplacement] = useState("");
  const { replace = [] } = edits;
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    apply(withReplacement(edits, old, replacement));
    setOld("");
    setReplacement("");
  };
  return (
    <section>
      <h2>Replace text</h2>
      <form class="replace" autocomplete="off" onSubmit={onSubmit}>
        <input
          id="old-text"
          data-unapplied="replacement"
          aria-label="Text to replace"
          placeholder="Find"
          required
          value={old}
          onInput={(event) => setOld(event.currentTarget.value)}
        />
        <input
          aria-label="Replacement"
          placeholder="With"
          value={replacement}
          onInput={(event) => setReplacement(event.currentTarget.value)}
        />
        <button>Replace</button>
      </form>
      {replace.map(({ pattern, replacement }, index) => (
        <p key={index} class="replacement">
          <code>
            {pattern} → {replacement}
          </code>
          <IconButton
            icon="close"
            label={`Stop replacing ${pattern}`}
            onClick={() => apply({ ...edits, replace: replace.toSpliced(index, 1) })}
          />
        </p>
      ))}
    </section>
  );
}
