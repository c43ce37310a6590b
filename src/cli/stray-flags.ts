import type { Command } from "commander";

/** Flags that many programs have, and that stopmo would take without a sign. */
const COMMON = /^(-h|--help|-q|--quiet)$/;

/**
 * The first flag that stopmo takes for its own, though it reads as a part of a command that is given word by word:
 * it stands between the words, or is a common one that comes straight after them.
 */
export function strayFlag(command: Command, args: readonly string[]): string | undefined {
  const isOwn = (arg: string): boolean =>
    COMMON.test(arg) ||
    command.options.some(({ short, long }) => short === arg.slice(0, 2) || long === arg.split("=")[0]);
  let hasWords = false;
  let pending: string | undefined;
  for (let index = 0; index < args.length && args[index] !== "--"; index++) {
    const arg = args[index]!;
    if (!/^-./.test(arg)) {
      if (pending !== undefined || (!hasWords && /\s/.test(arg))) return pending;
      hasWords = true;
      continue;
    }
    if (hasWords && pending === undefined && COMMON.test(arg)) return arg;
    if (hasWords && isOwn(arg)) pending ??= arg;
    const last = arg.replace(/^-q+(?=\w)/, "-");
    if (command.options.some(({ short, long, required }) => required && [short, long].includes(last)))
      index++;
  }
  return undefined;
}
