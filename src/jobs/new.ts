import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { tapeStrings } from "../formats/tape.js";
import { attempt, InputError } from "../model/errors.js";
import { expandHome } from "../model/home.js";
import { freePath } from "../output/files.js";
import { system } from "../system/system.js";

/** A program to stand in for the user's own, in the language of the default shell: its set-up, and its command. */
const STAND_INS = {
  bash: { setUp: 'greet() { sleep 1; echo "Hello, $1"; }', clear: "clear", command: "greet world" },
  cmd: { setUp: "set WHO=world", clear: "cls", command: "echo Hello, %WHO%" },
};

function starter(output: string): string {
  const { setUp, clear, command } = system.defaultShell() === "cmd" ? STAND_INS.cmd : STAND_INS.bash;
  return `# Run this with stopmo. A tape runs commands: trust one as you would a shell script.

# Where the film goes. Also .webp, .svg, .mp4, .html, .cast, .png and more.
Output ${output}

# Settings come before the first step. \`stopmo themes\` lists the themes.
Set Columns 60
Set Rows 10
Set Padding 24
Set Theme "Dracula"

# Put your program on the PATH: name its folder from beside this tape, like ./bin.
Path .

# Set the scene off film. This line makes a stand-in for your program.
Hide
Type '${setUp}' Enter
Type "${clear}" Enter
Show

# Every key is one frame.
Type "${command}"
Sleep 500ms
Enter

# Wait for the output, however long it takes. The run fails if it never comes.
Wait+Screen "Hello, world"

# Give people time to read. A pause takes no real time.
Sleep 2s
`;
}

/** Writes a commented tape that runs as it is, and gives its path. Neither it nor its first run overwrites a file. */
export function writeStarter(name: string): string {
  const path = expandHome(/\.tape$/i.test(name) ? name : `${name}.tape`);
  if (existsSync(path)) throw new InputError(`${path} exists already; choose another name`);
  attempt(`write ${path}`, () => {
    mkdirSync(dirname(path), { recursive: true });
    const output = freePath(path.replace(/\.tape$/i, ""), ".gif");
    writeFileSync(path, starter(tapeStrings(output)[0]!), { flag: "wx" });
  });
  return path;
}
