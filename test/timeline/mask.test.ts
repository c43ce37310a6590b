import fc from "fast-check";
import { expect, test } from "vitest";
import { Emulator } from "../../src/capture/emulator.js";
import { paint } from "../../src/capture/paint.js";
import { paintedCast } from "../../src/formats/cast/write.js";
import { exactFilm } from "../../src/input/recording.js";
import { InputError, StepError } from "../../src/model/errors.js";
import { compilePattern } from "../../src/model/pattern.js";
import { screenText } from "../../src/model/screen.js";
import { showKeys } from "../../src/timeline/key-strip.js";
import { maskFrames } from "../../src/timeline/masked-frames.js";
import { Masker } from "../../src/timeline/masker.js";

function filmed(outputs, cols = 20, rows = 3) {
  const emulator = new Emulator(cols, rows);
  return outputs.map(
    (output) => (
      emulator.write(output),
      { screen: emulator.snapshot(), durationMs: 50, key: output.length === 1 ? output : undefined }
    ),
  );
}
const masked = (frames, pattern, replacement) =>
  maskFrames(frames, { pattern, replacement }).map(({ screen }) => screenText(screen).trimEnd());

test("a secret typed key by key never shows, nor as it is erased", () => {
  const frames = filmed(["> ", ..."QWZ9", "\b \b", "\b \b"]);
  expect(masked(frames, "QWZ9", "****")).toEqual([">", "> *", "> **", "> ***", "> ****", "> ***", "> **"]);
  expect(
    [...showKeys(maskFrames(frames, { pattern: "QWZ9", replacement: "****" }))]
      .map(({ keys }) => keys)
      .join(""),
  ).toBe("");
});

test.each([
  ["pa$word", String.raw`T="pa\$word" ok`, 'T="#" ok'],
  [/pa\$w\w+/, String.raw`pa\\\$word pa$word`, "# #"],
  ['a"b`c', 'T="a\\"b\\`c"', 'T="#"'],
  ["it's me", String.raw`T='it'\''s me' it\'s\ me`, "T='#' #"],
  [String.raw`a\b$c`, String.raw`T="a\\b\$c"`, 'T="#"'],
  ["anb", String.raw`a\nb \$`, String.raw`a\nb \$`],
])("%s is masked on a screen as a shell quotes it: %s", (pattern, output, expected) => {
  expect(masked(filmed([output], 40), pattern, "#")).toEqual([expected]);
});

test("an escaped secret is hidden as it is typed", () => {
  const texts = masked(filmed(["> ", ...String.raw`QW\$ZX\&9`]), "QW$ZX&9", "*********");
  expect([texts.join("").replace(/[> *]/g, ""), texts.at(-1)]).toEqual(["", "> *********"]);
});

test.each(["C-x", "M-q", "TAB", "ESC", "<up>", "C-x C-c"])(
  "%s stays in the strip when it brings a secret back",
  (key) => {
    const [before, covered, back] = filmed(["QWZ9\r\n", "\x1b[?1049h", "\x1b[?1049l"]);
    const frames = maskFrames([before, covered, { ...back, key }], { pattern: "QWZ9", replacement: "****" });
    expect([frames[2].key, screenText(frames[2].screen).trimEnd()]).toEqual([key, "****"]);
  },
);

test("a secret is caught as it wraps on the last row, and as it scrolls off", () => {
  const texts = masked(
    filmed(["\r\n\r\nkey = ", ..."QWZXVBNM", "\r\n", "\r\n", "\r\n"], 10),
    /Q[A-Z]{7}/,
    "########",
  );
  expect(texts.join()).not.toMatch(/[A-Z]/);
  expect(texts[8]).toBe("\nkey = ####\n####");
});

test("a typing mistake inside a secret does not uncover its start", () => {
  expect(masked(filmed([..."QWx", "\b \b", ..."Z9"]), "QWZ9", "****").join()).not.toMatch(/[QW]/);
});

test("text of any length gives the same screen, cursor included", () => {
  const [short, long] = ["7", "12345"].map(
    (number) => maskFrames(filmed([`took ${number} ms`]), { pattern: /\d+/, replacement: "NN" })[0].screen,
  );
  expect(screenText(short).trim()).toBe("took NN ms");
  expect(long).toEqual(short);
});

test("columns after a gap stay where they are, and other text is left alone", () => {
  expect(masked(filmed(["secret   | s"]), "secret", "x")).toEqual(["x        | s"]);
  const frames = filmed(["status", "\rsecret"]);
  expect(maskFrames(frames, { pattern: "other", replacement: "" })[0]).toBe(frames[0]);
});

test.each([
  ["Emacs's backslash", "..............QWZX\\\r\nVBNM", 19],
  ["a gutter", "  1 ...........QWZX\r\n    VBNM", 19],
  ["a pane's border", "ab     │.......QWZX\r\ncd     │VBNM", 19],
])("a secret is caught when wrapped with %s", (_, output, cols) => {
  const [before] = masked(filmed([output], cols), "none", "");
  expect(masked(filmed([output], cols), "QWZXVBNM", "########")).toEqual([before.replace(/[A-Z]/g, "#")]);
});

test("a full row does not pull the next one up", () => {
  expect(masked(filmed(["secret 0123456789abc\r\nnext"]), "secret", "x")).toEqual(["x 0123456789abc\nnext"]);
});

test("a secret stays masked when it is edited in place, or abandoned half typed", () => {
  const edited = filmed(["> QWZXVBNM", "\x1b[3G\x1b[2P", "\x1b[6G\x1b[@-"]);
  const abandoned = filmed(["> ", ..."QWZXVB", "^C\r\n> ", "\r\n\r\n"]);
  for (const frames of [edited, abandoned])
    expect(masked(frames, "QWZXVBNM", "########").join()).not.toMatch(/[QWZXVBNM]/);
});

const TOKEN = "tok_ABCDEFGHIJKLMNOPQRSTUVWXYZ";

test("the tail of a secret is hidden though its start scrolled off before any frame showed it", () => {
  const frames = filmed([`${TOKEN} ok\r\n1\r\n2`], 12);
  expect(masked(frames, /tok_\w+/, "tok_x")).toEqual([" ok\n1\n2"]);
});

test("a secret is followed off the screen through a row that ends in a wide character and a gap", () => {
  expect(masked(filmed([`  K_漢漢漢${"A".repeat(15)} `], 9, 1), /K_\S+/, "x")).toEqual([""]);
});

test("a painted cast has lost what scrolled off, and a literal secret is still known by its tail", () => {
  const painted = [...exactFilm(paintedCast({ frames: filmed([`${TOKEN}\r\n1\r\n2`]) })).frames];
  expect(masked(painted, TOKEN, "x")).toEqual(["\n1\n2"]);
});

test("the replacement of a wrapped secret stays in one piece", () => {
  expect(masked(filmed([`> ${TOKEN}`]), /tok_\w+/, "tok_hidden")).toEqual(["> tok_hidden"]);
});

test("a secret is hidden where a program has cut it short, and text that only starts like it is not", () => {
  const cut = `\x1b[?7l${TOKEN.slice(0, 12)}… a\r\n\r\nprocess ${TOKEN.slice(0, 12)}`;
  expect(masked(filmed([cut], 20, 4), TOKEN, "x").join()).not.toMatch(/[A-Z]/);
  const alike = filmed(["/home/albert/x\r\n"]);
  expect(maskFrames(alike, { pattern: "/home/alice", replacement: "~" })[0]).toBe(alike[0]);
});

test("the keys of a secret that is never echoed are forgotten", () => {
  const [{ screen }] = filmed(["pin:"]);
  const frames = [..."a1234b"].map((key) => ({ screen, durationMs: 50, key, label: key }));
  const kept = maskFrames(frames, { pattern: "1234", replacement: "x" }).map(
    ({ key, label }) => key ?? label,
  );
  expect(kept.join("")).toBe("ab");
});

test("a secret printed or typed at any width, wrap and scroll position leaves no 8 characters in a row", () => {
  const scene = fc.record({
    cols: fc.integer({ min: 9, max: 40 }),
    rows: fc.integer({ min: 1, max: 5 }),
    before: fc.stringMatching(/^[a-z \n]{0,40}$/),
    after: fc.stringMatching(/^[a-z \n]{0,12}$/),
    body: fc.array(fc.constantFrom(..."ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789漢"), {
      minLength: 8,
      maxLength: 90,
      size: "max",
    }),
    burst: fc.constantFrom(1, 1, 7, 33, 1000),
    kind: fc.constantFrom("literal", "open", "counted"),
  });
  fc.assert(
    fc.property(scene, ({ cols, rows, before, after, body, burst, kind }) => {
      const secret = `K_${body.join("")}`;
      const text = `${before} ${secret} ${after}`;
      const outputs = text
        .match(new RegExp(`[^]{1,${burst}}`, "g"))
        .map((part) => part.replaceAll("\n", "\r\n"));
      const pattern = {
        literal: secret,
        open: compilePattern("K_[A-Z0-9漢]+"),
        counted: compilePattern(`K_[A-Z0-9漢]{${body.length}}`),
      }[kind];
      const frames = new Masker([{ pattern, replacement: "***" }]).frames(filmed(outputs, cols, rows));
      const texts = [
        ...frames.map(({ screen }) => screenText(screen).replaceAll("\n", "")),
        frames.map(({ key }) => key ?? "").join(""),
        ...Array.from(paintedCast({ frames }).events, ({ data }) => data),
        JSON.stringify(frames.map(({ screen }) => screen.above)),
      ].join("\n");
      for (let at = 0; at + 8 <= secret.length; at++) expect(texts).not.toContain(secret.slice(at, at + 8));
    }),
    { numRuns: 80 },
  );
});

test("a message is masked where the secret is partly coloured or quoted", () => {
  const masker = new Masker([{ pattern: 'pa"ss', replacement: "x" }]);
  expect(masker.text('bad \x1b[31mpa\x1b[m"ss, "pa\\"ss"')).toBe('bad x, "x"');
  expect(masker.text("\x1b[31mplain")).toBe("\x1b[31mplain");
});

test.each([
  ["bob@corp.com", "Wait /bob@corp\\.com/ bob@corp.com", "Wait /x/ x"],
  [/\w+@corp\.com/, 'Type "grep bob\\@corp\\\\.com a\\.b"', 'Type "grep x a\\.b"'],
  ["pa$$word", "echo pa\\$\\$word!", "echo x!"],
  [/tok_[\w.]+/, "/tok_ab\\.cd/", "/x/"],
  ["$HOME", "\\$HOME", "x"],
  ["C:\\$a", "in C:\\$a", "in x"],
])("a message is masked where the secret is spelled with backslashes: %s", (pattern, text, shown) => {
  expect(new Masker([{ pattern, replacement: "x" }]).text(text)).toBe(shown);
});

test("an error is masked in all that it shows", () => {
  const masker = new Masker([{ pattern: compilePattern("tok_\\w+"), replacement: "x" }]);
  const error = new StepError(`no ${TOKEN}`, filmed([TOKEN])[0].screen);
  error.at = { file: "a.tape", line: 1, column: 1, source: `Type "${TOKEN}"` };
  error.cause = new InputError(TOKEN);
  const { message, stack, at, screen, cause } = masker.error(error);
  expect([message, at.source, screenText(screen).trim(), cause.message]).toEqual([
    "no x",
    'Type "x"',
    "x",
    "x",
  ]);
  expect(stack).not.toContain(TOKEN);
});

test("any rows of a long secret are hidden where a line editor shows only those", () => {
  const shown = filmed([">....\r\n  GHIJKLMNOPQRSTUVWX\r\nYZ"], 20, 4);
  expect(masked(shown, TOKEN, "x")).toEqual([">...."]);
});

test("a part of a secret is hidden anywhere if it looks random, and left if it is words", () => {
  const frames = filmed(["id 7fK2x9Qm ok\r\nrelease-v1.2.4"]);
  expect(masked(frames, "key-3a7fK2x9Qm81", "x")[0]).not.toMatch(/7fK/);
  expect(maskFrames(frames, { pattern: "release-v1.2.3", replacement: "x" })[0]).toBe(frames[0]);
});

test("a secret is known by its keys where no screen shows all of it", () => {
  const windows = [...TOKEN].map((_, index) => `\r\x1b[K<${TOKEN.slice(Math.max(0, index - 14), index + 1)}`);
  const frames = filmed(windows).map((frame, index) => ({ ...frame, label: TOKEN[index] }));
  expect(masked(frames, /tok_[A-Z]{26}/, "x").join()).not.toMatch(/[A-Z]{4}/);
});

test("text that starts as a secret does is left alone", () => {
  const twin = filmed(["> al\r\n> ", ..."alice"]);
  expect(masked(twin, "alice", "#####").map((text) => text.replace("\n", "|"))).toEqual(
    [">", "> #", "> ##", "> ###", "> ####", "> #####"].map((typed) => `> al|${typed}`),
  );
  const named = filmed([..."TOKEN=ab12", "\r\n", ..."unset TOKEN", "\r\n"]);
  expect(masked(named, /TOKEN=\w+/, "TOKEN=xxxxxxxx").at(-1)).toBe("TOKEN=xxxxxxxx\nunset TOKEN");
});

test("a shorter replacement leaves a table's plain bars in their column, but not a pipeline's", () => {
  const shown = (output) => masked(filmed([output]), "QWZXVB", "**")[0];
  expect(shown("+--------+---+\r\n| QWZXVB | a |")).toBe("+--------+---+\n| **     | a |");
  expect(shown("QWZXVB|one\r\n      |two")).toBe("**    |one\n      |two");
  expect(shown("echo QWZXVB | wc")).toBe("echo ** | wc");
});

test("typed text that shares most of a secret is left alone once it goes another way, or is entered", () => {
  for (const text of ["/home/bob", "/home/al ", "/home/bob /x"]) {
    const frames = filmed([...`ls ${text}`, "\r\n"]);
    expect(maskFrames(frames, { pattern: "/home/alice", replacement: "~" })).toEqual(frames);
  }
  const entered = filmed([..."ls /home/", "\r\n"]);
  entered.at(-1).label = "RET";
  expect(maskFrames(entered, { pattern: "/home/alice", replacement: "~" })).toEqual(entered);
  const both = filmed([..."/home/bob /home/alice"], 30);
  expect(masked(both, "/home/alice", "~").at(-1)).toBe("/home/bob ~");
});

test("a long mistake inside a secret does not uncover its start", () => {
  const frames = filmed([..."QWZXVBoops", ...Array(4).fill("\b \b"), ..."NM"]);
  expect(masked(frames, "QWZXVBNM", "########").join()).not.toMatch(/[A-Z]/);
});

test.each(["grep g", "g"])("the typed row %s is no start of a secret that is printed below it", (row) => {
  const frames = filmed(["> ", "\r\n", ...row, "\r\nghp_ABCDEFGHIJ\r\n"], 20, 5);
  expect(masked(frames, /ghp_\w+/, "TOKEN").slice(-2)).toEqual([`>\n${row}`, `>\n${row}\nTOKEN`]);
});

test.each([
  ["fold", "ghp_Zz9Yy8Xx7\r\nWw6Vv5Uu4Tt3S\r\ns2Rr1Qq0 ok", "X\n\n ok"],
  ["a box", "│ id ghp_Zz9Yy8 │\r\n│ Xx7Ww6Vv5     │", "│ id X          │\n│               │"],
  [
    "a first column",
    "│ ghp_Zz9Yy8X │ ab │\r\n│ x7Ww6Vv5Uu4 │    │\r\n│ Tt3Ss2Rr1   │ c  │",
    "│ X           │ ab │\n│             │    │\n│             │ c  │",
  ],
  ["a middle column", "a  k ghp_Zz9Yy8  b\r\nc  Xx7Ww6Vv5     d", "a  k X           b\nc                d"],
  ["columns one apart", "a ghp_Zz9Yy8X b\r\nc x7Ww6Vv5Uu4", "a X b\nc"],
  ["another column", "ghp_Zz9  b\r\nc        Xx7Ww6Vv5", "X        b\nc        Xx7Ww6Vv5"],
  ["a list", "ghp_Zz9Yy8Xx7\r\nghp_Ww6Vv5Uu4", "X\nX"],
  ["words", "ghp_Zz9Yy8Xx7\r\nfinished", "X\nfinished"],
  ["a longer word", "ghp_Zz9Yy8\r\nWw6Vv5Uu4Tt3S", "X\nWw6Vv5Uu4Tt3S"],
])(
  "a token is followed over the rows that a program broke it into, and no further: %s",
  (_, output, shown) => {
    expect(masked(filmed([output]), /ghp_\w+/, "X")).toEqual([shown]);
  },
);

test("a token given as plain text is followed into a short rest, and its replacement stays whole", () => {
  const table = filmed(["│ ghp_Zz9Yy8X │ ab │\r\n│ x7W         │ Zz │"]);
  expect(masked(table, "ghp_Zz9Yy8Xx7W", "ghp_***")).toEqual(["│ ghp_***     │ ab │\n│             │ Zz │"]);
  expect(masked(filmed(["user  a\r\nname  b"]), "username", "X")).toEqual(["user  a\nname  b"]);
});

test("no mask breaks up the longer match of another, in whatever order they are given", () => {
  const masks = [
    { pattern: /\d{4}/, replacement: "<pid>" },
    { pattern: /d\d+E/, replacement: "-" },
    { pattern: /ghp_\w+/, replacement: "X" },
  ];
  const text = "ghp_Ab3d4821Ef9 7777";
  for (const given of [masks, masks.toReversed(), [masks[0], masks[2], masks[1]]]) {
    const warnings = [];
    const masker = new Masker(given, (message) => warnings.push(message));
    const texts = masker.frames(filmed([...text], 30)).map(({ screen }) => screenText(screen).trim());
    expect([texts.at(-1), masker.text(text), warnings, masker.idle]).toEqual(["X <pid>", "X <pid>", [], []]);
    expect(texts.join()).not.toMatch(/Ab|Ef/);
  }
});

test("a mask sees what an earlier one has put in, and two that overlap in part are warned of once", () => {
  const warnings = [];
  const maskerOf = (...pairs) =>
    new Masker(
      pairs.map(([pattern, replacement]) => ({ pattern, replacement })),
      (message) => warnings.push(message),
    );
  expect(maskerOf(["/home/al", "~"], ["~/plans", "~/x"]).text("/home/al/plans")).toBe("~/x");
  expect(warnings).toEqual([]);
  maskerOf(["al@host", "a"], ["host:/plans", "b"]).frames(filmed(["al@host:/plans", "\r\nal@host:/plans x"]));
  expect(warnings).toEqual([expect.stringContaining("two masks overlap")]);
});

test("words that a secret holds stay as they are, typed beside it or scrolled into its place", () => {
  const word = fc.constantFrom(
    ..."alice home ice /home /home/ /home/bob me/al /home/alice /home/alice/x /".split(" "),
  );
  const line = fc.array(word, { minLength: 1, maxLength: 4 }).map((words) => words.join(" "));
  const session = (lines, rows) =>
    filmed(["> ", ...lines.flatMap((text) => [...`echo ${text}`, `\r\n${text}\r\n> `])], 80, rows).map(
      (frame) => ({ ...frame, label: frame.key ?? "RET" }),
    );
  fc.assert(
    fc.property(
      fc.array(line, { minLength: 1, maxLength: 3 }),
      fc.integer({ min: 3, max: 8 }),
      (lines, rows) => {
        const meant = session(
          lines.map((text) => text.replaceAll("/home/alice", "~")),
          rows,
        );
        expect(masked(session(lines, rows), "/home/alice", "~").at(-1)).toBe(
          screenText(meant.at(-1).screen).trimEnd(),
        );
      },
    ),
    { numRuns: 80, examples: [[["/home/alice /home/", "/home/alice /home/alice alice"], 5]] },
  );
  const flags = filmed([..."--user admin --password admin123 admin"], 60);
  expect(masked(flags, /--password \S+/, "--password *").at(-1)).toBe("--user admin --password * admin");
});

test("a secret of plain words leaves no 8 characters in a row, however its line is edited", () => {
  const secret = "correcthorsebatterystaple";
  const edits = [
    (text, at) => text.slice(0, at) + text.slice(at + 1),
    (text, at) => text.slice(0, at) + text.slice(at + 3),
    (text, at) => `${text.slice(0, at)}-${text.slice(at)}`,
    (text, at) => text.slice(0, at),
    (text, at) => `> ${text.slice(at)}`,
  ];
  const step = fc.tuple(fc.constantFrom(...edits), fc.nat(40));
  fc.assert(
    fc.property(fc.array(step, { minLength: 1, maxLength: 3 }), (steps) => {
      let text = `> run ${secret} now`;
      const outputs = [text];
      for (const [edit, place] of steps) {
        const at = 2 + (place % (text.length - 1));
        text = edit(text, at);
        outputs.push(`\r\x1b[K${text}\x1b[${Math.min(at, text.length) + 1}G`);
      }
      const shown = masked(filmed(outputs, 60), secret, "***").join();
      for (let at = 0; at + 8 <= secret.length; at++) expect(shown).not.toContain(secret.slice(at, at + 8));
    }),
    { numRuns: 300 },
  );
});

test("keys that spell a random part of a known secret are forgotten, wherever the cursor is", () => {
  const [{ screen }] = filmed(["tok_Zq81xKp02LmN7aB\r\n"]);
  const frames = [
    { screen, durationMs: 50 },
    ..."< 81xKp02Lm >".split("").map((key) => ({ screen, durationMs: 50, key: key.replace(" ", "SPC") })),
  ];
  const kept = maskFrames(frames, { pattern: compilePattern("tok_\\w+"), replacement: "x" });
  expect(kept.flatMap(({ key }) => key ?? [])).toEqual(["<", "SPC", "SPC", ">"]);
});

test("a prompt or another line's number after a secret that ends at the edge is no gutter", () => {
  for (const next of ["> ls", "2 Zq81xKp02L"])
    expect(
      masked(filmed([`1 tok_abcdefghijklmn\r\n${next}`]), compilePattern("tok_[a-zA-Z]\\w*"), "x")[0],
    ).toContain(next.slice(2));
});

test("keys that spell a random part of a secret are forgotten over its wide characters", () => {
  const [{ screen }] = filmed(["tok_Zq81xKp02日abcd\r\n"]);
  const frames = [undefined, ..."<q81xKp02日abcd"].map((key) => ({ screen, durationMs: 50, key }));
  const kept = maskFrames(frames, { pattern: compilePattern("tok_\\S+"), replacement: "x" });
  expect(kept.flatMap(({ key }) => key ?? [])).toEqual(["<"]);
});

test("keys that type a part of a secret again are forgotten, though it was never shown", () => {
  const [{ screen }] = filmed(["Token: "]);
  const frames = [..."tok_Zq81xKp02LmN7aB<81xKp02Lm>"].map((key) => ({ screen, durationMs: 50, key }));
  const kept = maskFrames(frames, { pattern: compilePattern("tok_\\w+"), replacement: "x" });
  expect(kept.flatMap(({ key }) => key ?? [])).toEqual(["<", ">"]);
});

test("a match that is in no frame makes a secret only if it looks random", () => {
  const masker = new Masker([{ pattern: /tok_\w{15}/, replacement: "x" }]);
  masker.learn("tok_Zq81xKp02LmN7aB tok_administrations");
  const [{ screen }] = masker.frames(filmed(["tok_Zq81xKp0…\r\ntok_administ…"]));
  expect(screenText(screen).trimEnd()).toBe("x…\ntok_administ…");
});

test("a masked screen keeps its wide characters whole, so that painting it gives it back", () => {
  const text = (most) => fc.array(fc.constantFrom("a", " ", "日", "🚀", "│", "e\u0301"), { maxLength: most });
  const parts = [text(5), text(2), text(9), text(5)].map((each) => each.map((cells) => cells.join("")));
  fc.assert(
    fc.property(...parts, (before, end, after, replacement) => {
      const pattern = `QW${end}Z`;
      const [{ screen }] = maskFrames(filmed([before + pattern + after], 12, 4), { pattern, replacement });
      const [again] = filmed([paint(undefined, screen)], 12, 4);
      expect(again.screen.rows).toEqual(screen.rows);
    }),
    { numRuns: 300, examples: [["", "a", " 🚀", "x"]] },
  );
});

test("strips that were drawn before a mask lose the secret's keys, and no others", () => {
  const typed = filmed(["> ", ..."ls QWZ9", "\r\nQWZ9\r\n> ", ..."pwd"]);
  const keys = [undefined, "l", "s", "SPC", ..."QWZ9", "RET", ..."pwd"];
  const painted = [...showKeys(typed.map((frame, index) => ({ ...frame, key: keys[index] })))];
  const frames = painted.map((frame) => ({ ...frame, key: undefined }));
  const strips = maskFrames(frames, { pattern: "QWZ9", replacement: "x" }).map((frame) => frame.keys);
  expect([...new Set(strips)].slice(3)).toEqual(
    ["", " RET", " RET p", " RET pw", " RET pwd"].map((end) => `ls SPC${end}`),
  );
});

test("a secret that is typed with a slip and mended is hidden under an earlier use of it too", () => {
  const frames = filmed(["> hunter2\r\n> ", ..."hnter2", "\x1b[5D", "unter2\x1b[5D"]);
  expect(masked(frames, "hunter2", "xxx").join()).not.toMatch(/nt|er/);
});

const BARE = "ghp_Ab3dE9fGh1JkL4mN";

test.each([
  [`Bearer ${BARE}`, /Bearer \S+/, "[redacted]", "[redacted]"],
  [`Auth: Bearer ${BARE}`, /Auth: .*/, "Auth: [hidden]", "[hidden]"],
  [`token="${BARE}"`, /token="\w+"/, 'token="***"', "***"],
  [`key ${BARE} of bob`, /key \w+ of bob/, "[key]", "[key]"],
  [`used ${BARE}`, /used \S+/, "[gone]", "[gone]"],
  [`token=${BARE}`, /token=\S+/, "top-secret", "top-secret"],
  [`id ${BARE} (bob)`, /id \w+ \(\w+\)/, "(hidden)", "(hidden)"],
])("a token that is shown without the label of %s takes the whole replacement", (line, pattern, by, bare) => {
  const frames = filmed([`${line}\r\nsaved ${BARE} to disk\r\n${BARE}\r\nT="${BARE}"\r\n`], 50, 5);
  expect(masked(frames, pattern, by)).toEqual([`${by}\nsaved ${bare} to disk\n${bare}\nT="${bare}"`]);
});

test("a token that is typed without its label grows into the whole replacement", () => {
  const rows = masked(filmed([`Bearer ${BARE}\r\n$ use `, ...BARE], 50), /Bearer \S+/, "[redacted]").map(
    (text) => text.split("\n")[1],
  );
  expect(rows.filter((row) => !"$ use [redacted]".startsWith(row))).toEqual([]);
  expect(rows.at(-1)).toBe("$ use [redacted]");
});

test("a token that wraps without its label takes the replacement once", () => {
  const frames = filmed([`Bearer ${BARE}\r\nit was saved as ${BARE}!\r\n`], 30, 5);
  expect(masked(frames, /Bearer \S+/, "[redacted]")).toEqual(["[redacted]\nit was saved as [redacted]\n!"]);
});

test.each([
  ["xoxb-1234567890-9876543210-abcdefghijkl", "X"],
  ["550e8400-e29b-41d4-a716-446655440000", "X"],
  ["AKIAIOSFODNN7EXAMPLE", "X"],
  ["production-environment", "production-environment"],
])("the value %s of a labelled match is shown elsewhere as %s", (value, shown) => {
  const frames = filmed([`TOKEN=${value}\r\nusing ${value} now\r\n`], 60);
  expect(masked(frames, /TOKEN=\S+/, "TOKEN=X")).toEqual([`TOKEN=X\nusing ${shown} now`]);
});

test.each([
  ["alice@box my-demo-project-2024", "me@box my-demo-project-2024", "my-demo-project-2024  notes"],
  ["alice@box:my-demo-project-2024", "me@box:my-demo-project-2024", "my-demo-project-2024  notes"],
  ["Getting stable-x86_64-unknown-linux", "Installing", "default: stable-x86_64-unknown-linux"],
  ["Context: acme-prod-cluster-1", "Context: demo", "or acme-prod-cluster-12"],
])("replacing %s by %s leaves %s", (text, replacement, other) => {
  const frames = filmed([`${text}\r\n${other}\r\n`], 60);
  expect(masked(frames, text, replacement)).toEqual([`${replacement}\n${other}`]);
});

test("a labelled value is masked where a prompt follows it at once", () => {
  const frames = filmed(["KEY=AKIAIOSFODNN7EXAMPLE\r\nis AKIAIOSFODNN7EXAMPLEbash$"], 60);
  expect(masked(frames, /KEY=\S+/, "KEY=X")).toEqual(["KEY=X\nis Xbash$"]);
});

test.each([
  ["      2 wycceEsH", "      2"],
  ["<eEsH ok", "< ok"],
  ["EsH ok", "EsH ok"],
  ["eEsHy", "eEsHy"],
  ["see eEsH", "see eEsH"],
])("the end of a token that starts the row %j leaves %j", (row, left) => {
  expect(masked(filmed([`${row}\r\n`], 40), "ghp_9fK2mQ7xZp41wycceEsH", "")).toEqual([left]);
});

test.each([
  ["AcmeCorpBillingService", "  Service: ok"],
  ["AcmeCorpBillingService", "BillingService started"],
  ["MyS3cretPassword", "Password: ****"],
  ["a3f9c1e07b5d2027", "2027-01-02 log"],
])("a mask for %s leaves the row %j", (secret, row) => {
  expect(masked(filmed([`${secret}\r\n${row}\r\n`], 60), secret, "X")).toEqual([`X\n${row}`]);
});

test.each([
  ["<token>", "id <token> ok\nends <token> ok"],
  ["shp_XX", "id XX ok\nends XX ok"],
  ["[a long replacement]", "id [a long replacemen ok\nends [a long re ok"],
])("a token's later part after other text takes what fits of %s", (replacement, shown) => {
  const frames = filmed(["id Ab3dE9fGh2Kx7Qw1Zt ok\r\nends h2Kx7Qw1Zt ok\r\n"], 60);
  expect(masked(frames, "shp_Ab3dE9fGh2Kx7Qw1Zt", replacement)).toEqual([shown]);
});
