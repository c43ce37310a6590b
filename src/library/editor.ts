import { StepError, UnreadyError } from "../model/errors.js";
import type { Key } from "../model/key.js";
import type { Capturer } from "../session/capturer.js";
import type { Reply } from "../session/editors/bridge.js";
import type { Settings } from "./settings.js";

/** The steps of a session that reach inside a launched Emacs, Vim or Neovim. */
export class EditorSteps {
  constructor(
    private readonly capturer: Capturer,
    private readonly settings: Readonly<Required<Settings>>,
  ) {}

  private ask(operation: string, argument: unknown, draws: boolean): Promise<Reply> {
    const { editor, name, terminal } = this.capturer;
    if (!editor)
      throw new UnreadyError(`this step needs a launched Emacs, Vim or Neovim, and the program is ${name}`);
    if (terminal.pty.exit) throw new StepError(`${name} has exited with status ${terminal.pty.exit.status}`);
    return editor.request(operation, argument, this.settings.waitTimeoutMs, draws);
  }

  /** Has the editor do something as one action. `shown` is the key for the strip, if that is what it does. */
  act(label: string, delayMs: number, operation: string, argument: unknown, shown?: Key): Promise<Reply> {
    return this.capturer.act(label, delayMs, () => this.ask(operation, argument, true), shown);
  }

  /** Runs a command as one action. */
  call(command: string, delayMs: number): Promise<Reply> {
    if (this.capturer.editor?.name === "Emacs" && /^\s*[^\s(]+\s+\S/.test(command))
      this.capturer.options.warn(
        "Emacs is given only the command's name; answer its prompts with keys, or use Eval",
      );
    return this.act(`Call ${command}`, delayMs, "call", command);
  }

  /** Evaluates code without an action, and in no time. */
  async inspect(code: string): Promise<Reply> {
    const reply = await this.capturer.offTheClock(() => this.ask("eval", code, false));
    await this.capturer.editor!.throwReported();
    return reply;
  }

  async assert(code: string): Promise<void> {
    if (/^\s*(call\s+)?assert_\w+\(/.test(code))
      this.capturer.options.warn(
        "Vim's assert_ functions give 0 when they hold; assert a comparison instead, like a ==# b",
      );
    const [, option] = /^\s*:?set?l?\w* +(\w+)\?\s*$/.exec(code) ?? [];
    if (option)
      this.capturer.options.warn(
        `this prints something whatever the option is, so it cannot fail; assert &${option}`,
      );
    const { truthy, prompting, value } = await this.inspect(code);
    if (truthy) return;
    const result = value || (prompting ? "a prompt, and is waiting there" : "nothing");
    throw new StepError(`expected ${code} to be true, but it gave ${result}`);
  }
}
