import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { isFillColor } from "../../src/model/look-values.js";
import type { About, LookField, TriedLook } from "../../src/server/protocol.js";
import { CopyButton, Words } from "./copying.js";

type Value = TriedLook[string];
type SetValue = (value: Value) => void;

const plain = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, "");

function Themes(props: { swatches: About["swatches"]; value: Value; set: SetValue }): JSX.Element {
  const { swatches, value } = props;
  const [filter, setFilter] = useState("");
  const list = useRef<HTMLDivElement>(null);
  const set = useRef(props.set);
  set.current = props.set;
  useLayoutEffect(() => {
    const chosen = list.current!.querySelector<HTMLElement>("label:has(:checked)");
    list.current!.scrollTop = (chosen?.offsetTop ?? 0) - list.current!.clientHeight / 3;
  }, [filter]);
  const options = useMemo(
    () =>
      Object.entries(swatches)
        .filter(([name]) => plain(name).includes(plain(filter)))
        .map(([name, [background, color, ...colors]]) => (
          <label key={name}>
            <input type="radio" name="theme" checked={name === value} onChange={() => set.current(name)} />
            <span>{name}</span>
            <i
              style={{ background, "--dots": `linear-gradient(to right, ${stripes([color!, ...colors])})` }}
            />
          </label>
        )),
    [filter, value],
  );
  return (
    <>
      <input
        type="search"
        aria-label="Find a theme"
        placeholder={`Find among ${Object.keys(swatches).length} themes`}
        value={filter}
        onInput={(event) => setFilter(event.currentTarget.value)}
      />
      <div ref={list} class="themes" role="radiogroup" aria-label="Theme">
        {options.length ? options : <p class="muted">No theme has that name.</p>}
      </div>
    </>
  );
}

function stripes(colors: readonly string[]): string {
  return colors.map((color, at) => `${color} 0 ${at * 8 + 6}px, transparent 0 ${at * 8 + 8}px`).join(", ");
}

/** A field that is typed in. It is empty until the user has a say, and shows what holds meanwhile. */
function Typed(props: { field: LookField; tried: Value; inEffect: Value; set: SetValue }): JSX.Element {
  const { field, tried, inEffect, set } = props;
  const [draft, setDraft] = useState<string>();
  const isNumber = field.kind === "number";
  // Text that is refused stays, and stops Save: what holds meanwhile may be a mere start of it.
  const [refusal, setRefusal] = useState<string>();
  useLayoutEffect(() => {
    if (refusal === undefined) return;
    setRefusal(undefined);
    setDraft(undefined);
  }, [tried]);
  const onInput = ({ value, validity, validationMessage }: HTMLInputElement): void => {
    const isNoColor = field.kind === "color" && value !== "" && !isFillColor(value);
    const why = isNoColor ? "Give a colour like #6b50ff." : validity.valid ? undefined : validationMessage;
    setDraft(value);
    setRefusal(why && `${field.label} cannot be that. ${why}`);
    if (why) return;
    if (isNumber) set(value === "" ? undefined : Number(value));
    else set(value);
  };
  return (
    <input
      id={field.key}
      {...(isNumber ? { type: "number", min: field.min } : { type: "text" })}
      aria-invalid={refusal !== undefined}
      data-refusal={refusal}
      autocomplete="off"
      placeholder={isNumber ? "auto" : "none"}
      value={draft ?? String(tried ?? inEffect ?? "")}
      onInput={(event) => onInput(event.currentTarget)}
      onBlur={() => refusal === undefined && setDraft(undefined)}
    />
  );
}

function Control(props: { field: LookField; tried: Value; inEffect: Value; set: SetValue }): JSX.Element {
  const { field, set } = props;
  const value = props.tried ?? props.inEffect;
  if (field.kind === "switch") {
    const onChange = (event: { currentTarget: HTMLInputElement }): void => set(event.currentTarget.checked);
    return <input id={field.key} type="checkbox" checked={value === true} onChange={onChange} />;
  }
  if (field.kind === "choice") {
    const choices = field.choices!;
    return (
      <select id={field.key} value={String(value ?? "")} onChange={(event) => set(event.currentTarget.value)}>
        {!choices.includes(String(value ?? "")) && <option disabled>{value}</option>}
        {choices.map((choice) => (
          <option key={choice} value={choice}>
            {choice || "None"}
          </option>
        ))}
      </select>
    );
  }
  if (field.kind !== "color") return <Typed {...props} />;
  return (
    <span class="color">
      <Typed {...props} />
      <input
        type="color"
        aria-label={`Pick the ${field.label.toLowerCase()}`}
        value={/^#\w{6}$/.test(String(value)) ? String(value) : "#6b50ff"}
        onInput={(event) => set(event.currentTarget.value)}
      />
    </span>
  );
}

/** Tries themes, fonts and the window, and gives the settings that say the same. */
export function LookPanel(props: {
  about: About;
  tried: TriedLook;
  inEffect: TriedLook;
  settings: string;
  onChange: (look: TriedLook, field?: string) => void;
}): JSX.Element {
  const { about, tried, inEffect, settings, onChange } = props;
  const setter = (key: string) => (value: Value) => onChange({ ...tried, [key]: value }, key);
  const group = (name: LookField["group"]): JSX.Element => (
    <section>
      <h2>{name}</h2>
      <div class="fields">
        {about.fields
          .filter((field) => field.group === name)
          .map((field) => (
            <div key={field.key} class={`field ${field.kind}-field`}>
              <label for={field.key}>{field.label}</label>
              <Control
                field={field}
                tried={tried[field.key]}
                inEffect={inEffect[field.key]}
                set={setter(field.key)}
              />
            </div>
          ))}
      </div>
    </section>
  );
  return (
    <>
      <section>
        <h2>Theme</h2>
        <Themes swatches={about.swatches} value={tried.theme ?? inEffect.theme} set={setter("theme")} />
      </section>
      {group("Text")}
      {group("Window")}
      {settings && (
        <section class="settings">
          <header>
            <h2>{about.kind === "tape" ? "For the tape" : "As flags"}</h2>
            <button type="button" class="quiet" onClick={() => onChange({})}>
              Reset
            </button>
            <CopyButton text={settings} what="the settings" />
          </header>
          <pre>
            <Words text={settings} />
          </pre>
        </section>
      )}
    </>
  );
}
