// Rewrites the generated parts of docs/ from the tables that the product itself uses. With --check, only compares.
import { readFileSync, writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { buildProgram } from "../dist/cli/program.js";
import { Reporter } from "../dist/cli/report.js";
import { LIMITS } from "../dist/model/limits.js";
import { COMMAND_GROUPS } from "../dist/script/parser.js";
import { SETTINGS } from "../dist/script/settings.js";

const code = (text) => `\`${text}\``;
const table = (names, rows) =>
  [names, names.map(() => "---"), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`)
    .join("\n");

function tapeReference() {
  const groups = Object.entries(COMMAND_GROUPS).map(
    ([title, commands]) =>
      `## ${title}\n\n${table(
        ["command", "meaning"],
        commands.map(({ syntax, help }) => [code(syntax), help]),
      )}`,
  );
  const settings = SETTINGS.map((setting) => [
    code(`Set ${setting.name} ${setting.example}`),
    "run" in setting ? "yes" : "",
    setting.help,
  ]);
  const note =
    "Each is shown with its default, unless its meaning says otherwise. One that cannot change mid-tape gets a warning if it comes after the first step.";
  return [...groups, `## Settings\n\n${note}\n\n${table(["setting", "mid-tape", "meaning"], settings)}`].join(
    "\n\n",
  );
}

function commandReference() {
  const program = buildProgram(new Reporter(new AbortController().signal));
  const commands = program.commands.filter((command) =>
    program.createHelp().visibleCommands(program).includes(command),
  );
  const flags = (options) =>
    table(
      ["flag", "meaning"],
      options.map(({ flags, description, argChoices }) => [
        code(flags),
        description + (argChoices ? `: ${argChoices.map(code).join(", ")}` : ""),
      ]),
    );
  const inGroup = (command, group) =>
    command.options.filter((option) => !option.hidden && option.helpGroupHeading === group);
  const sections = commands.map((command) => {
    const own = inGroup(command, undefined);
    const parts = command.registeredArguments.map((part) => `${code(part.name())}: ${part.description}.`);
    return [
      `## stopmo ${command.name()} ${command.usage().replace("[options] ", "").replace(/[<>]/g, "")}`,
      command.description(),
      parts.join(" "),
      own.length ? flags(own) : [],
    ]
      .flat()
      .join("\n\n");
  });
  const shared = ["Look", "Output"].map((group) => {
    const having = commands.filter((command) => inGroup(command, `${group}:`).length);
    return `## ${group} flags\n\nFor ${having.map((command) => code(command.name())).join(", ")}. A switch that a tape can set is turned off by \`--no-\` before its name.\n\n${flags(inGroup(having[0], `${group}:`))}`;
  });
  return [...sections, ...shared].join("\n\n");
}

const limits = () =>
  table(
    ["at most", "of"],
    Object.entries(LIMITS).map(([name, most]) => [most.toLocaleString("en"), name]),
  );

const MARK = "<!-- The rest of this page is written by `npm run reference`. -->";
for (const [path, generate] of Object.entries({
  "docs/tapes.md": tapeReference,
  "docs/commands.md": commandReference,
  "docs/limits.md": limits,
})) {
  const old = readFileSync(path, "utf8");
  const fresh = await format(`${old.split(MARK)[0]}${MARK}\n\n${generate()}\n`, {
    ...(await resolveConfig(path)),
    filepath: path,
  });
  if (!process.argv.includes("--check")) writeFileSync(path, fresh);
  else if (fresh !== old) {
    console.error(`${path} is out of date; run \`npm run reference\``);
    process.exitCode = 1;
  }
}
