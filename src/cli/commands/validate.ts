import { type AddCommand, quietFlag, varFlag, withExamples } from "../flags.js";
import { scriptsNamed } from "../scripts.js";

/** `stopmo validate`. */
export const addValidate: AddCommand = (program, reporter) => {
  const command = program
    .command("validate")
    .description("Read scripts without running them, and report every mistake.")
    .argument("<script...>", "a .tape, an .el, a folder of them, or -")
    .addOption(varFlag())
    .addOption(quietFlag());
  withExamples(command, "stopmo validate docs/*.tape").action(
    async (scripts: string[], flags: { vars?: Record<string, string> }) => {
      const { validate } = await import("../../runner/load.js");
      for (const script of await scriptsNamed(scripts, reporter)) {
        await validate(script, { ...reporter.control, vars: flags.vars }).then(
          () => reporter.note(`${script} is valid`),
          (error: unknown) => (process.exitCode = reporter.failure(error)),
        );
      }
    },
  );
};
