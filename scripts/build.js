// Compiles src/ into dist/.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { build } from "esbuild";

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--noEmitOnError"], { stdio: "inherit" });

const { Atlas } = await import("../dist/render/atlas.js");
const { packGlyphs, PREDRAWN_LOOKS, predrawnKeys, predrawnPath } = await import("../dist/render/predrawn.js");
for (const look of PREDRAWN_LOOKS) {
  const atlas = new Atlas(look, (message) => {
    throw new Error(message);
  });
  const path = predrawnPath(look, atlas.size);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, packGlyphs(new Map(predrawnKeys().map((key) => [key, atlas.draw(key)]))));
}

// Node.js takes most of a millisecond to load a module, so the command is one file, whose parts still run on demand.
// It is written last: scripts/ready.js takes it to mean that the build is whole.
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const ESM_ONLY = "get-east-asian-width";
await build({
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/cli/stopmo.cjs",
  bundle: true,
  external: Object.keys(dependencies).filter((name) => name !== ESM_ONLY),
  format: "cjs",
  platform: "node",
  target: "node20",
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "importMetaUrl" },
  banner: { js: '"use strict";\nconst importMetaUrl = require("node:url").pathToFileURL(__filename).href;' },
  footer: { js: `/*! ${ESM_ONLY}\n${readFileSync(`node_modules/${ESM_ONLY}/license`, "utf8")}*/` },
});
