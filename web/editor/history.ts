import { useState } from "preact/hooks";
import type { Choices } from "../../src/server/protocol.js";

/** What the user has changed, and can undo. */
export type Changes = Pick<Choices, "edits" | "look">;

/** Changes, with those before and after them. */
export interface History {
  readonly changes: Changes;
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  /** Changes in a row that name the same field are undone together, as the keys of one word would be. */
  change(changed: Partial<Changes>, field?: string): void;
  undo(): void;
  redo(): void;
  /** Forgets every step, and goes on from some changes. */
  restart(changes: Changes): void;
}

/** The state of a file as it is opened. */
export const NO_CHANGES: Changes = { edits: {}, look: {} };

interface Steps {
  readonly all: readonly Changes[];
  readonly at: number;
  readonly field?: string | undefined;
}

const START: Steps = { all: [NO_CHANGES], at: 0 };

/** Keeps every step of the user's changes. */
export function useHistory(): History {
  const [steps, setSteps] = useState(START);
  const move = (by: number) => () => setSteps(({ all, at }) => ({ all, at: all[at + by] ? at + by : at }));
  return {
    changes: steps.all[steps.at]!,
    canUndo: steps.at > 0,
    canRedo: steps.at < steps.all.length - 1,
    change: (changed, field) =>
      setSteps((before) => {
        const at = field && field === before.field ? before.at : before.at + 1;
        return { all: [...before.all.slice(0, at), { ...before.all[before.at]!, ...changed }], at, field };
      }),
    undo: move(-1),
    redo: move(1),
    restart: (changes) => setSteps({ all: [changes], at: 0 }),
  };
}
