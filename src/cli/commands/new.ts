import { expandHome } from "../../model/home.js";
import { type AddCommand, withExamples } from "../flags.js";

/** `stopmo new`. */
export const addNew: AddCommand = (program, reporter) => {
  const command = program
    .command("new")
    .description("Write a commented starter tape.")
    .argument("<name>", "the tape's name; .tape is added if need be");
  withExamples(command, "stopmo new demo").action(async (name: string) => {
    const path = (await import("../../jobs/new.js")).writeStarter(expandHome(name));
    reporter.note(`wrote ${path}; run it with \`stopmo ${/\s/.test(path) ? `"${path}"` : path}\``);
  });
};
