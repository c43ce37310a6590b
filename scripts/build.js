// Compiles src/ into dist/.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { build } from "esbuild";

rmSync("dist", { recursive: true, force: true });
const runTool = (path, ...args) =>
  execFileSync(process.execPath, [`node_modules/${path}`, ...args], { stdio: "inherit" });
runTool("typescript/bin/tsc", "--noEmitOnError");
runTool(
  "assemblyscript/bin/asc.js",
  ..."wasm/index.ts -o dist/patch.wasm -O3 --runtime stub --enable simd --noAssert".split(" "),
);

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
const BUNDLED = {
  commander: "LICENSE",
  "get-east-asian-width": "license",
  "@xterm/headless": "lib-headless/xterm-headless.mjs",
};
const notice = ([name, file]) =>
  `/*! ${name}\n${readFileSync(`node_modules/${name}/${file}`, "utf8").split("*/")[0]}*/`;
await build({
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/cli/bundle.cjs",
  bundle: true,
  external: Object.keys(dependencies).filter((name) => !BUNDLED[name]),
  format: "cjs",
  platform: "node",
  target: "node20",
  supported: { "dynamic-import": false },
  // bin/stopmo.cjs supplies this.
  define: { "import.meta.url": "importMetaUrl" },
  footer: { js: Object.entries(BUNDLED).map(notice).join("\n") },
});
