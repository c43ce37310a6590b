import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { formatBytes } from "../../src/model/quantities.js";
import type { Choices } from "../../src/server/protocol.js";
import { ask } from "./server.js";

/** The ending of a path, if it is one of a format. */
export function endingOf(path: string, endings: readonly string[]): string | undefined {
  return endings.find((ending) => path.toLowerCase().endsWith(ending));
}

/** Has the browser ask before the page is left. */
export function useLeaveWarning(isWanted: boolean): void {
  useLayoutEffect(() => {
    if (!isWanted) return;
    const warn = (event: Event): void => event.preventDefault();
    addEventListener("beforeunload", warn);
    return () => removeEventListener("beforeunload", warn);
  }, [isWanted]);
}

/** A field whose text is not among the choices, and what to do about it. */
function unsettledField(): [HTMLInputElement, string] | undefined {
  for (const field of document.querySelectorAll<HTMLInputElement>("[data-unapplied], [data-refusal]")) {
    const { unapplied, refusal } = field.dataset;
    if (refusal) return [field, refusal];
    if (field.value.trim())
      return [field, `the ${unapplied} is typed and not applied. Press Enter, or clear it.`];
  }
  return undefined;
}

/** Where to save and in what format. It asks before it replaces a file. */
export function SaveForm(props: {
  choices: Choices;
  output: string;
  endings: readonly string[];
  onOutput: (output: string) => void;
  onSaved: (message: string, isInput: boolean, warnings: readonly string[]) => void;
  onError: (message: string) => void;
}): JSX.Element {
  const { choices, output, endings, onOutput } = props;
  const dialog = useRef<HTMLDialogElement>(null);
  const [isSaving, setSaving] = useState(false);
  const [isInput, setIsInput] = useState(false);

  const save = async (overwrite: boolean): Promise<void> => {
    if (isSaving) return;
    setSaving(true);
    try {
      const answer = await ask("save", { choices, output, overwrite });
      setIsInput(answer.isInput);
      if (!answer.result) return dialog.current!.showModal();
      const { bytes, warnings } = answer.result;
      props.onSaved(`Saved ${output} (${formatBytes(bytes)})`, answer.isInput, warnings);
    } catch (error) {
      props.onError((error as Error).message);
    } finally {
      setSaving(false);
    }
  };
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    const [field, why] = unsettledField() ?? [];
    if (!field) return void save(false);
    field.focus();
    props.onError(`Not saved: ${why}`);
  };
  return (
    <>
      <form id="save" onSubmit={onSubmit}>
        <input
          aria-label="Save as"
          autocomplete="off"
          spellcheck={false}
          required
          value={output}
          onInput={(event) => onOutput(event.currentTarget.value)}
        />
        <select
          aria-label="Format"
          value={choices.ending}
          onChange={(event) => onOutput(output.replace(/(\.\w*|\/)?$/, event.currentTarget.value))}
        >
          {endings.map((ending) => (
            <option key={ending} value={ending}>
              {ending === "/" ? "Folder" : ending.slice(1).toUpperCase()}
            </option>
          ))}
        </select>
        <button class="primary" aria-busy={isSaving}>
          {isSaving ? "Saving…" : "Save"}
        </button>
      </form>
      <dialog ref={dialog} class="confirm" aria-labelledby="confirm-title">
        <h2 id="confirm-title">Replace {output}?</h2>
        <p>
          {isInput
            ? "This is the file that you opened. Once it is replaced, these edits cannot be undone."
            : "There is a file of that name already."}
        </p>
        <form method="dialog">
          <button>Cancel</button>
          <button class="primary" onClick={() => void save(true)}>
            Replace
          </button>
        </form>
      </dialog>
    </>
  );
}
