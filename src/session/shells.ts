import { basename } from "node:path";

/** How to start a shell without the user's settings or history, with our prompt. */
export interface ShellSetup {
  readonly args: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  /** Whether it reports its prompts and exit statuses with OSC 133 marks. */
  readonly marksPrompts?: boolean;
}

const VIOLET = "\x1b[38;2;91;86;224m";
const PLAIN = "\x1b[0m";
const COMMAND_STARTS = "\x1b]133;C\x07";
const commandEnded = (status: string): string => `\x1b]133;D;${status}\x07`;
const quoted = (text: string): string => `'${text.replace(/[\\']/g, "\\$&")}'`;

function bashPrompt(prompt: string): string {
  return `\\[${VIOLET}\\]${prompt.replaceAll("\\", "\\\\\\\\").replace(/\$(?! |$)|`/g, "\\\\$&")}\\[${PLAIN}\\]`;
}

const posix = (prompt: string): ShellSetup => ({
  args: ["-i"],
  env: {
    PS1: commandEnded("$?") + VIOLET + prompt.replace(/[\\$`]/g, "\\$&") + PLAIN,
    ENV: "/dev/null",
    HISTFILE: "/dev/null",
  },
  marksPrompts: true,
});

const powershell = (prompt: string): ShellSetup => ({
  args: [
    ...["-NoLogo", "-NoExit", "-NoProfile", "-Command"],
    `Set-PSReadLineOption -HistorySaveStyle SaveNothing; function prompt { '${VIOLET}${prompt.replaceAll("'", "''")}${PLAIN}' }`,
  ],
});

const SHELLS: Record<string, (prompt: string) => ShellSetup> = {
  bash: (prompt) => ({
    args: ["--noprofile", "--norc"],
    env: {
      PS1: bashPrompt(prompt),
      PS0: COMMAND_STARTS,
      PROMPT_COMMAND: `printf '${commandEnded("%s")}' $?`,
      HISTFILE: "/dev/null",
      BASH_SILENCE_DEPRECATION_WARNING: "1",
    },
    marksPrompts: true,
  }),
  zsh: (prompt) => ({
    args: ["--no-rcs"],
    env: {
      PROMPT: `%{${commandEnded("%?")}${VIOLET}%}${prompt.replaceAll("%", "%%")}%{${PLAIN}%}`,
      POSTEDIT: COMMAND_STARTS,
    },
    marksPrompts: true,
  }),
  fish: (prompt) => ({
    args: [
      ...["--no-config", "--private", "--init-command"],
      [
        "function fish_greeting; end",
        `function fish_prompt; printf %s ${quoted(VIOLET + prompt + PLAIN)}; end`,
        `function __stopmo_started --on-event fish_preexec; printf '${COMMAND_STARTS}'; end`,
        `function __stopmo_ended --on-event fish_prompt; printf '${commandEnded("%s")}' $status; end`,
      ].join("; "),
    ],
    marksPrompts: true,
  }),
  sh: posix,
  dash: posix,
  osh: (prompt) => ({ args: ["--norc"], env: { PS1: bashPrompt(prompt) } }),
  nu: (prompt) => ({
    args: [
      "--execute",
      `$env.PROMPT_COMMAND = {r#'${VIOLET}${prompt}${PLAIN}'#}; $env.PROMPT_COMMAND_RIGHT = {''}; $env.PROMPT_INDICATOR = ''`,
    ],
    marksPrompts: true,
  }),
  xonsh: (prompt) => ({ args: ["--no-rc", "-D", `PROMPT=${prompt}`] }),
  pwsh: powershell,
  powershell,
  cmd: (prompt) => ({ args: ["/k", `prompt=${prompt.replace(/[<>|&^]/g, "^$&")}`] }),
};

/** The setup for a shell given by name or path. One that stopmo does not know only gets `PS1`. */
export function shellSetup(shell: string, prompt: string): ShellSetup {
  const name = basename(shell).replace(/\.exe$/, "");
  return Object.hasOwn(SHELLS, name) ? SHELLS[name]!(prompt) : { args: [], env: { PS1: prompt } };
}
