import { system } from "../system/system.js";

/** How to start a shell without the user's settings or history, with our prompt. */
export interface ShellSetup {
  readonly args: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  /** Whether it reports its prompts with OSC 133 marks. In all but cmd, those hold exit statuses too. */
  readonly marksPrompts?: boolean;
}

const VIOLET = "\x1b[38;2;91;86;224m";
const PLAIN = "\x1b[0m";
const COMMAND_STARTS = "\x1b]133;C\x07";
const commandEnded = (status: string): string => `\x1b]133;D;${status}\x07`;
/** The mark of a Bourne shell, which names the shell's process too. */
const BOURNE_ENDED = commandEnded("$?;aid=$$");

/** bash runs this before each prompt. With standard error shut, `set -x` shows none of it. */
const BASH_HOOK = '{ eval "$STOPMO_MARK"; } 2>/dev/null';

/**
 * Marks the prompt, and sees to it that the next one is marked though the user sets `PROMPT_COMMAND`. A trap, which
 * runs before every command, puts the hook back in front. If the command about to run is the user's hook itself, it
 * is too late for this prompt, so the trap marks it. If the command may unset the variable, nothing will run before
 * the prompt, so `PS1` gets a mark. It also tells of a failure that a `clear` is about to wipe. The trap's last word gives `$_` its value back.
 */
const BASH_MARK = `__stopmo_status=$?
printf '${commandEnded("%s;aid=%s")}' $__stopmo_status $$
if [[ -z \${__stopmo_hook-} ]]; then
  __stopmo_hook='${BASH_HOOK}'
  __stopmo_return() { return $1; }
  __stopmo_keep() {
    local status=$1 own=\${PROMPT_COMMAND-} mark='\\[${BOURNE_ENDED}\\]'
    [[ $BASH_COMMAND != *PROMPT_COMMAND* || \${PS1-} == *"$mark"* ]] || PS1=$mark\${PS1-}
    [[ $BASH_COMMAND != clear || $status == 0 || ! -t 1 ]] || printf '\x1b]133;P;cleared=%s\x07' $status
    [[ $own == "$__stopmo_hook"* ]] && return
    PROMPT_COMMAND=$__stopmo_hook$'\\n'\${own//"$__stopmo_hook"/:}
    [[ $own != *"$BASH_COMMAND"* ]] || printf '${commandEnded("%s;aid=%s")}' $status $$
  }
  trap '{ __stopmo_keep $? "$_"; } 2>/dev/null' DEBUG
fi
__stopmo_return $__stopmo_status && :`;

const BASH_VARIABLES = {
  PS0: COMMAND_STARTS,
  PROMPT_COMMAND: BASH_HOOK,
  STOPMO_MARK: BASH_MARK,
  BASH_SILENCE_DEPRECATION_WARNING: "1",
  INPUTRC: "/etc/inputrc",
};

function bashPrompt(prompt: string): string {
  return `\\[${VIOLET}\\]${prompt.replaceAll("\\", "\\\\\\\\").replace(/\$(?! |$)|`/g, "\\\\$&")}\\[${PLAIN}\\]`;
}

function bash(prompt: string): ShellSetup {
  const env = { ...BASH_VARIABLES, PS1: bashPrompt(prompt), HISTFILE: "/dev/null" };
  return { args: ["--noprofile", "--norc"], env, marksPrompts: true };
}

/** `hidden` tells the shell's line editor that some text takes no room. */
function bourne(prompt: string, hidden: (text: string) => string, opening = ""): ShellSetup {
  // The `#` removes nothing, but mksh run by root refuses a prompt without one.
  const PS1 = `${opening}${hidden(BOURNE_ENDED + VIOLET)}\${STOPMO_PROMPT#}${hidden(PLAIN)}`;
  const env = { PS1, STOPMO_PROMPT: prompt, ENV: "/dev/null", HISTFILE: "/dev/null" };
  return { args: ["-i"], env, marksPrompts: true };
}

/** `sh` is bash on macOS and Fedora, and dash on Debian, which would print bash's brackets. */
function sh(prompt: string): ShellSetup {
  const setup = bourne(prompt, (text) => `\${BASH+\\[}${text}\${BASH+\\]}`);
  return { ...setup, env: { ...BASH_VARIABLES, ...setup.env } };
}

/**
 * A hook marks the prompts, whatever the user makes of `PROMPT`. Without start-up files zsh takes no code, so the
 * first right-hand prompt adds the hook as it expands, and then removes itself. `Env` may replace either.
 */
function zsh(prompt: string): ShellSetup {
  const assignments = [
    "functions[__stopmo_mark]::=$STOPMO_HOOK",
    "precmd_functions[1]::=__stopmo_mark",
    "options[promptsubst]::=off",
    "RPROMPT::=",
  ];
  const mark = `%{${commandEnded("%?")}%}`;
  const env = {
    PROMPT: "${PROMPT::=$STOPMO_PROMPT}",
    STOPMO_PROMPT: `${mark}%{${VIOLET}%}${prompt.replaceAll("%", "%%")}%{${PLAIN}%}`,
    RPROMPT: assignments.map((assignment) => `\${\${${assignment}}:+}`).join("") + mark,
    STOPMO_HOOK: `{ printf '${commandEnded("%s")}' $? } 2>/dev/null`,
    POSTEDIT: COMMAND_STARTS,
  };
  // Without `--emacs`, it takes vi's keys if EDITOR is Vim.
  return { args: ["--no-rcs", "--emacs", "--prompt-subst"], env, marksPrompts: true };
}

function fish(prompt: string): ShellSetup {
  const commands = [
    "function fish_greeting; end",
    `function fish_prompt; printf %s '${VIOLET}${prompt.replace(/[\\']/g, "\\$&")}${PLAIN}'; end`,
    `function __stopmo_started --on-event fish_preexec; printf '${COMMAND_STARTS}'; end`,
    `function __stopmo_ended --on-event fish_prompt; printf '${commandEnded("%s")}' $status; end`,
  ];
  return { args: ["--no-config", "--private", "--init-command", commands.join("; ")], marksPrompts: true };
}

/** Nushell marks its prompts by itself. */
function nu(prompt: string): ShellSetup {
  const commands = [
    "$env.config.show_banner = false",
    `$env.PROMPT_COMMAND = {r#'${VIOLET}${prompt}${PLAIN}'#}`,
    "$env.PROMPT_COMMAND_RIGHT = {''}",
    "$env.PROMPT_INDICATOR = ''",
  ];
  return { args: ["--no-config-file", "--no-history", "--execute", commands.join("; ")], marksPrompts: true };
}

/** xonsh draws its prompt again as it takes a line, so a mark in it would end each command at its start. */
function xonsh(prompt: string): ShellSetup {
  const definition = `PROMPT=\x01${VIOLET}\x02${prompt.replace(/[{}]/g, "$&$&")}\x01${PLAIN}\x02`;
  const env = { XONSH_HISTORY_BACKEND: "dummy", XONSH_SUPPRESS_WELCOME: "1" };
  return { args: ["--no-rc", "-D", definition], env };
}

/** The marks go around the reading of a line, and not into `prompt`, which the user may replace. */
function powershell(prompt: string): ShellSetup {
  const readLine = [
    "$status = if ($?) { 0 } elseif ($LASTEXITCODE) { $LASTEXITCODE } else { 1 }",
    `[Console]::Write('${commandEnded("{0}")}', $status)`,
    "& $stopmoReadLine",
    `[Console]::Write('${COMMAND_STARTS}')`,
  ];
  const commands = [
    // Left to guess the text that it recolours on an error, it takes the end of the prompt's escape sequence for it.
    "Set-PSReadLineOption -HistorySaveStyle SaveNothing -PromptText ''",
    // These commands would be offered as the user's own.
    "Set-PSReadLineOption -AddToHistoryHandler { $args[0] -notmatch 'stopmoReadLine' }",
    // An Enter that is typed while a command runs arrives as a line feed, which it reads as this chord.
    "if ($IsLinux -or $IsMacOS) { Set-PSReadLineKeyHandler Ctrl+Enter AcceptLine }",
    `function prompt { '${VIOLET}${prompt.replace(/['‘-‛]/g, "$&$&")}${PLAIN}' }`,
    "$stopmoReadLine = $function:PSConsoleHostReadLine",
    `function PSConsoleHostReadLine { ${readLine.join("; ")} }`,
  ];
  const args = ["-NoLogo", "-NoExit", "-NoProfile", "-Command", commands.join("; ")];
  // Both would go to the network, and so take real time.
  return {
    args,
    env: { POWERSHELL_TELEMETRY_OPTOUT: "1", POWERSHELL_UPDATECHECK: "Off" },
    marksPrompts: true,
  };
}

/** `/d` leaves out the registry's start-up commands, and `/k` the banner. A prompt has no code for the status. */
function cmd(prompt: string): ShellSetup {
  const PROMPT = `$e]133;D$e\\${VIOLET}${prompt.replaceAll("$", "$$$$")}${PLAIN}`.replaceAll("\x1b", "$$e");
  return { args: ["/d", "/k"], env: { PROMPT }, marksPrompts: true };
}

const SHELLS: Record<string, (prompt: string) => ShellSetup> = {
  bash,
  sh,
  dash: (prompt) => bourne(prompt, (text) => text),
  ksh: (prompt) => bourne(prompt.replaceAll("!", "!!"), (text) => text),
  mksh: (prompt) => bourne(prompt, (text) => `\x01${text}\x01`, "\x01\r"),
  osh: (prompt) => ({ args: ["--norc"], env: { PS1: bashPrompt(prompt) } }),
  zsh,
  fish,
  nu,
  xonsh,
  pwsh: powershell,
  powershell,
  cmd,
};

/** The setup for a shell given by name or path. One that stopmo does not know only gets `PS1`. */
export function shellSetup(shell: string, prompt: string): ShellSetup {
  const name = system.programName(shell);
  return Object.hasOwn(SHELLS, name) ? SHELLS[name]!(prompt) : { args: [], env: { PS1: prompt } };
}
