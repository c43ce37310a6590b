// Rebuilds fonts/ and themes/ from their npm and Debian packages. See docs/development.md.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import electermThemes from "@electerm/electerm-themes";
import fontverter from "fontverter";

const read = (path) => readFileSync(path, "utf8");
const DEBIAN = "/usr/share/fonts/truetype";

mkdirSync("fonts/licenses", { recursive: true });
for (const path of [
  ...["Regular", "Bold", "Italic", "BoldItalic"].map((s) => `jetbrains-mono/JetBrainsMono-${s}.ttf`),
  "dejavu/DejaVuSansMono.ttf",
  "noto/NotoSansSymbols-Regular.ttf",
  "noto/NotoSansSymbols2-Regular.ttf",
  "noto/NotoSansMath-Regular.ttf",
]) {
  copyFileSync(`${DEBIAN}/${path}`, `fonts/${basename(path)}`);
}
// A TTF registers in under a millisecond; the same font as WOFF2 takes up to a hundred.
for (const [from, to] of [
  ["@azurity/pure-nerd-font/PureNerdFont.woff2", "PureNerdFont.ttf"],
  ["twemoji-colr-font/twemoji.woff2", "Twemoji.ttf"],
]) {
  writeFileSync(`fonts/${to}`, await fontverter.convert(readFileSync(`node_modules/${from}`), "truetype"));
}
copyFileSync("/usr/share/doc/fonts-jetbrains-mono/copyright", "fonts/licenses/JetBrainsMono.txt");
copyFileSync("/usr/share/doc/fonts-dejavu-core/copyright", "fonts/licenses/DejaVu.txt");
copyFileSync("/usr/share/doc/fonts-noto-core/copyright", "fonts/licenses/Noto.txt");
copyFileSync("node_modules/twemoji-colr-font/LICENSE", "fonts/licenses/Twemoji.txt");

const HUES = ["Black", "Red", "Green", "Yellow", "Blue", "Magenta", "Cyan", "White"];
const ANSI = [...HUES, ...HUES.map((hue) => `Bright${hue}`)];
const themes = new Map();

function add(name, colors) {
  if (!colors.every((color) => /^#[0-9a-f]{3,8}$/i.test(color ?? ""))) return;
  const digits = (color) => (color.length < 6 ? color.replace(/\w/g, "$&$&") : color).slice(1, 7);
  const key = name
    .toLowerCase()
    .replaceAll("+", "plus")
    .replace(/[^a-z0-9]/g, "");
  if (!themes.has(key)) themes.set(key, [name, colors.map(digits).join(",").toLowerCase()]);
}

function addEditorTheme(name, file) {
  const { colors = {} } = JSON.parse(read(`node_modules/tm-themes/themes/${file}.json`));
  const pick = (part) => colors[`terminal.${part}`] ?? colors[`editor.${part}`];
  const ansi = ANSI.map((hue) => colors[`terminal.ansi${hue}`]);
  add(name, [pick("background"), pick("foreground"), ...ansi, pick("foreground")]);
}

// The first source to have a name wins, so agg's names keep asciinema's colours.
const css = read("node_modules/asciinema-player/dist/bundle/asciinema-player.css");
for (const [, name, body] of css.matchAll(/\.asciinema-player-theme-([a-z-]+) \{([^}]*)\}/g)) {
  const pick = (key) => new RegExp(`--term-color-${key}: (#\\w+)`).exec(body)?.[1];
  const ansi = ANSI.map((_, index) => pick(index) ?? pick(index - 8));
  add(name === "dracula" ? "Dracula" : name, [
    pick("background"),
    pick("foreground"),
    ...ansi,
    pick("foreground"),
  ]);
}
for (const text of electermThemes) {
  const pick = (key) => new RegExp(`^terminal:${key}=(.*)$`, "im").exec(text)?.[1].trim();
  add(/themeName=(.*)/.exec(text)[1].trim(), ["background", "foreground", ...ANSI, "cursor"].map(pick));
}
addEditorTheme("Kanagawa", "kanagawa-wave");
addEditorTheme("kanagawa-light", "kanagawa-lotus");
addEditorTheme("One Dark", "one-dark-pro");
addEditorTheme("github-light", "github-light-default");
for (const file of readdirSync("node_modules/tm-themes/themes").sort()) {
  // The one theme there that is under the GPL.
  if (file !== "aurora-x.json") addEditorTheme(basename(file, ".json"), basename(file, ".json"));
}

const notices = read("node_modules/tm-themes/NOTICE")
  .split(/^(?==+\nFiles:)/m)
  .filter((notice) => !notice.includes("aurora-x"));
const sorted = [...themes].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, entry]) => entry);
mkdirSync("themes/licenses", { recursive: true });
writeFileSync("themes/themes.json", `${JSON.stringify(Object.fromEntries(sorted), null, 1)}\n`);
copyFileSync("node_modules/@electerm/electerm-themes/LICENSE", "themes/licenses/electerm-themes.txt");
copyFileSync("node_modules/asciinema-player/LICENSE", "themes/licenses/asciinema-player.txt");
writeFileSync(
  "themes/licenses/tm-themes.txt",
  [read("node_modules/tm-themes/LICENSE"), ...notices].join("\n"),
);
