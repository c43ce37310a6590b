import { sameScreen, type Screen } from "../model/screen.js";
import type { RunningProgram } from "../system/system.js";
import {
  type Answer,
  endsInMark,
  isAtQuestion,
  isConcealed,
  isDrawnAsMark,
  isEchoed,
  isInSameField,
  isMotion,
  isNowhere,
  isUnseen,
  LEAST,
  MARK,
} from "../capture/password-signs.js";

/** Backspace, Ctrl+H, Ctrl+U and Ctrl+W take back some of a line, which then goes on. */
const ERASERS = ["\x7f", "\b", "\x15", "\x17"];
/** Enter, Ctrl+C, Ctrl+D and Escape leave a prompt. */
const ENDINGS = ["\r", "\n", "\x03", "\x04", "\x1b"];
/** What unseen keys spell that is taken for a code even with no question. An editor's commands are shorter. */
const BARE_CODE = /^(\d{4,}|.{7,})$/u;
// eslint-disable-next-line no-control-regex
const TEXT = /^(?:\x1b\[200~)?(\P{Cc}*)/u;

/** Inputs whose kind has become known, each as the caller named it, in the order in which they were sent. */
export interface Verdict<Name> {
  readonly inputs: readonly Name[];
  readonly isSecret: boolean;
}

/**
 * Tells which keys go into a password. Either the terminal reads a line without echo, or, behind ssh or tmux and in
 * programs that draw their own prompts, they show as marks or as nothing. At a question or in a plain field, the first
 * key tells. Elsewhere keys are in doubt, until they are entered or begin to have some other effect.
 */
export class PasswordWatch<Name> {
  /** How many inputs of a password have come in a row. */
  private insideCount = 0;
  private doubts: { name: Name; typed: string; isUnseen: boolean; isMarked: boolean }[] = [];

  constructor(private readonly pty: RunningProgram) {}

  private get readsUnechoed(): boolean {
    const settings = this.pty.lineSettings();
    return !settings || (settings.isCanonical && !settings.echoes);
  }

  /** The inputs that are in doubt, as they would be judged if they were entered now. */
  get pending(): Verdict<Name> {
    const unseen = this.doubts.flatMap(({ typed, isUnseen }) => (isUnseen ? [...typed] : []));
    const isSecret = unseen.length >= LEAST.characters && new Set(unseen).size >= LEAST.distinct;
    return { inputs: this.doubts.map(({ name }) => name), isSecret };
  }

  /** Judges the inputs that are in doubt. */
  settle(isSecret = this.pending.isSecret): Verdict<Name> {
    return { inputs: this.doubts.splice(0).map(({ name }) => name), isSecret };
  }

  /** A code of fixed length has no Enter, so its last key is answered by whatever the program does next. */
  private endsPin({ typed, before, after }: Answer): boolean {
    if (typed.length !== 1 || sameScreen(before, after)) return false;
    if (this.insideCount >= LEAST.characters - 1) return true;
    const code = this.doubts.map((each) => each.typed).join("") + typed;
    return (
      this.doubts.every(({ isUnseen }) => isUnseen) &&
      BARE_CODE.test(code) &&
      new Set(code).size >= LEAST.distinct
    );
  }

  private isSurelySecret(data: string, answer: Answer): boolean {
    const { typed, before, after } = answer;
    const isMarked = endsInMark(answer);
    const isSame = sameScreen(before, after);
    if (isConcealed(answer)) return true;
    if (this.insideCount === 0) {
      if (!typed) return false;
      // An editor may turn a list's dash into a bullet at the space after it.
      if (typed !== " " && isDrawnAsMark(answer)) return true;
      return isAtQuestion(before) && (isMarked || isSame || isNowhere(answer, LEAST.characters));
    }
    if (ERASERS.includes(data) || (typed && (MARK.test(typed) || isSame || isDrawnAsMark(answer))))
      return true;
    const isShown = !isMarked && !isSame && after.cursor.row === before.cursor.row;
    return isAtQuestion(before) && (!typed || !isShown);
  }

  /** Holds an input that had no effect to be seen. One that follows it is held too, as a clock may have ticked. */
  private doubt(name: Name, data: string, answer: Answer): Verdict<Name>[] {
    const { typed } = answer;
    if (!typed && !ERASERS.includes(data)) {
      const isEntered = data === "\t" || (ENDINGS.includes(data) && data !== "\x1b");
      return [this.settle(isEntered && this.pending.isSecret), { inputs: [name], isSecret: false }];
    }
    const isShown = isEchoed(answer);
    const isHidden = typed !== "" && !isShown && isUnseen(answer);
    this.doubts.push({
      name,
      typed,
      isUnseen: isHidden,
      isMarked: isHidden && !sameScreen(answer.before, answer.after),
    });
    if (data.endsWith("\r")) return [this.settle()];
    const lastTwo = this.doubts.filter((each) => each.typed).slice(-2);
    // A field that is full draws no more marks.
    const isInField = this.doubts.filter(({ isMarked }) => isMarked).length >= LEAST.characters;
    return !isShown && !isMotion(answer) && (isInField || lastTwo.some((each) => each.isUnseen))
      ? []
      : [this.settle(false)];
  }

  /**
   * Call this before input is sent, and its result with the screen that answers it. To ask the terminal about its echo
   * may take milliseconds, so for input that is not `isKept` as keys, it is asked only if nothing was drawn.
   */
  watch(name: Name, before: Screen, data: string, isKept = true): (after: Screen) => Verdict<Name>[] {
    const wasUnechoed = isKept && this.readsUnechoed;
    const typed = TEXT.exec(data)![1]!;
    return (after) => {
      const answer = { typed, before, after };
      const isUnechoed = isKept
        ? wasUnechoed
        : typed !== "" && sameScreen(before, after) && this.readsUnechoed;
      const isLast = !isEchoed(answer) && this.endsPin(answer);
      const isSecret =
        !ENDINGS.includes(data) &&
        (isUnechoed || isLast || (!isEchoed(answer) && this.isSurelySecret(data, answer)));
      const goesOn = isSecret && !data.endsWith("\r") && (!isLast || isInSameField(answer));
      this.insideCount = goesOn ? this.insideCount + 1 : 0;
      return isSecret
        ? [{ inputs: [...this.settle().inputs, name], isSecret }]
        : this.doubt(name, data, answer);
    };
  }
}
