import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Changes } from "./history.js";

/** Something that the user is told. */
export interface Notice {
  readonly kind: "error" | "warning" | "done";
  readonly text: string;
  /** What else to say for as long as it is shown. */
  readonly warnings?: readonly string[];
}

/** Notices of one kind, for those of some texts that are there. */
export function noticesOf(kind: Notice["kind"], texts: readonly (string | false | undefined)[]): Notice[] {
  return [...new Set(texts)].flatMap((text) => (text ? [{ kind, text }] : []));
}

/** A notice about the changes as they stand, which goes when they or the revision change again. */
export function useNotice(
  changes: Changes,
  revision: number,
): [Notice | undefined, (notice: Notice, about?: Changes) => void] {
  const [last, setLast] = useState<{ notice: Notice; about: Changes; revision: number }>();
  return [
    last?.about === changes && last.revision === revision ? last.notice : undefined,
    (notice, about = changes) => setLast({ notice, about, revision }),
  ];
}

/** Shows notices, and has them read aloud. */
export function Notices({ notices }: { notices: readonly Notice[] }): JSX.Element {
  return (
    <div class="notices" role="status">
      {notices.map(({ kind, text }) => (
        <p key={text} class={kind}>
          {text}
        </p>
      ))}
    </div>
  );
}
