import fc from "fast-check";
import { expect, test } from "vitest";
import { Emulator } from "../../src/capture/emulator.js";
import { screenText } from "../../src/model/screen.js";
import { Masker } from "../../src/timeline/masker.js";

/** A frame for each of some outputs. */
function filmed(outputs, cols) {
  const emulator = new Emulator(cols, 12);
  return outputs.map((output) => {
    emulator.write(output);
    return { screen: emulator.snapshot(), durationMs: 50 };
  });
}

const textsOf = (frames) => frames.map(({ screen }) => screenText(screen).trimEnd());

test("a mask still matches over a wrap in a row that an earlier one has shortened", () => {
  const masker = new Masker([
    { pattern: "bob@corp.com", replacement: "me" },
    { pattern: /pw-\w+/, replacement: "***" },
  ]);
  expect(textsOf(masker.frames(filmed(["as bob@corp.com with pw-ab", "cd now"], 27))).at(-1)).toBe(
    "as me with ***\n now",
  );
});

test("several masks leave nothing of their secrets, at any width and whatever the lengths of their replacements", () => {
  const secrets = ["QWZXVB", "JKQ_ZXW_VBQ_KJ", "Y7Y8Y9Y0Y1"];
  fc.assert(
    fc.property(
      fc.integer({ min: 12, max: 40 }),
      fc.shuffledSubarray(secrets, { minLength: 3 }),
      fc.array(fc.nat(16), { minLength: 3, maxLength: 3 }),
      fc.constantFrom(" ", ":", " and ", "   "),
      fc.boolean(),
      (cols, order, lengths, between, isTyped) => {
        const text = `go ${order.join(between)} ok`;
        const masks = secrets.map((pattern, index) => ({ pattern, replacement: "*".repeat(lengths[index]) }));
        const frames = new Masker(masks).frames(filmed(isTyped ? [...text] : [text], cols));
        expect(textsOf(frames).join()).not.toMatch(/[A-Z\d]/);
      },
    ),
    { numRuns: 80 },
  );
});

test("plain text is found over the end of a row that an earlier edit has shortened", () => {
  const replaced = (frames, pattern, replacement) => new Masker([{ pattern, replacement }]).frames(frames);
  for (let cols = 17; cols < 29; cols++) {
    const once = replaced(filmed(["as bob@corp.com horse-battery now"], cols), "bob@corp.com", "me");
    expect(textsOf(replaced(once, "horse-battery", "*"))).toEqual(["as me *\n now"]);
  }
});

test("plain text of which only a part is anywhere gets a warning", () => {
  const warningsOf = (pattern, unfilmed) => {
    const warnings = [];
    const masker = new Masker([{ pattern, replacement: "x" }], (message) => warnings.push(message));
    masker.learn(unfilmed);
    masker.frames(filmed(["ghp_Zx81Kq7Lm2Pw9 bob@corp.com"], 60));
    masker.warnOfIdle();
    return warnings;
  };
  expect(warningsOf("ghp_Zx81Kq7Lm2Pw9,bob@corp.com", "")).toEqual([expect.stringContaining("only a part")]);
  expect(warningsOf("ghp_Zx81Kq7Lm2Pw9Rt4", "T=ghp_Zx81Kq7Lm2Pw9Rt4")).toEqual([]);
  expect(warningsOf("ghp_Zx81Kq7Lm2Pw9", "")).toEqual([]);
});

test("plain text that a program wraps at one of its spaces is found", () => {
  const masker = new Masker([{ pattern: "correct horse battery", replacement: "*" }]);
  expect(textsOf(masker.frames(filmed(["say correct\r\n  horse battery"], 30)))).toEqual(["say *"]);
});

test("plain text is masked as Vim quotes it", () => {
  expect(new Masker([{ pattern: "it's", replacement: "*" }]).text("['it''s']")).toBe("['*']");
});

test("a secret is followed as its row scrolls sideways, and nothing else is taken for it", () => {
  const line = "URL=pg://admin:correcthorsebattery@db.corp.example:5432/application";
  for (const gutter of ["", "  2 "]) {
    for (let shift = 2; shift < 36; shift++) {
      const views = [0, shift].map((at) => `\x1b[2;1H\x1b[K${gutter}${line.slice(at, at + 55)}\x1b[2;1H`);
      const frames = new Masker([{ pattern: "correcthorsebattery", replacement: "*" }]).frames(
        filmed(views, 60),
      );
      const rest = line.replace("correcthorsebattery", "*".repeat(19)).slice(shift, shift + 55);
      expect(textsOf(frames)[1].replaceAll("*", "")).toBe(`\n${gutter}${rest.replaceAll("*", "")}`);
    }
  }
});

test("output that only starts as a secret does is left alone, though it is printed in two goes", () => {
  const shownAfter = (outputs) => {
    const frames = filmed([...outputs, "production-db.corp"], 40).map((frame) => ({
      ...frame,
      sampled: true,
    }));
    return textsOf(new Masker([{ pattern: "production-db.corp", replacement: "x" }]).frames(frames)).at(-1);
  };
  for (const rest of [" done", ""])
    expect(shownAfter(["Deploying to production", `${rest}\r\n`])).toBe(`Deploying to production${rest}\nx`);
  expect(shownAfter([..."production-d", "\r\n"])).toBe("x\nx");
});

test("short lines that together spell a secret are left alone", () => {
  const masker = new Masker([{ pattern: /\d{8}/, replacement: "*" }]);
  expect(textsOf(masker.frames(filmed(["20242025\r\n2024\r\n2025"], 30)))).toEqual(["*\n2024\n2025"]);
});

test("a secret that takes the place of another, with which it shares text, is hidden whole", () => {
  const secrets = ["alice@corp.example", "robert@corp.example", "db1.prod.corp.example", "/home/alice"];
  fc.assert(
    fc.property(
      fc.shuffledSubarray(secrets, { minLength: 2 }),
      fc.array(fc.nat(3), { minLength: 2, maxLength: 4 }),
      (masked, picks) => {
        const shown = picks.map((pick) => pick % masked.length);
        const masker = new Masker(masked.map((pattern, index) => ({ pattern, replacement: `<${index}>` })));
        const frames = masker.frames(
          filmed(
            shown.map((index) => `\r\x1b[K> echo ${masked[index]}`),
            40,
          ),
        );
        expect(textsOf(frames)).toEqual(shown.map((index) => `> echo <${index}>`));
      },
    ),
    { numRuns: 60 },
  );
});

test("a pattern that stops inside a token, and a text that is given twice, get warnings", () => {
  const warningsOf = (...patterns) => {
    const warnings = [];
    const masks = patterns.map((pattern, index) => ({ pattern, replacement: `${index}` }));
    new Masker(masks, (message) => warnings.push(message)).frames(filmed(["shp_9fK2mQ7xLp4Zr8Tb ok"], 40));
    return warnings;
  };
  expect(warningsOf(/shp_[a-z0-9]+/)).toEqual([expect.stringContaining("ends inside a token")]);
  expect(warningsOf("ok", "ok")).toEqual([expect.stringContaining("replaced twice")]);
  expect(warningsOf(/shp_\w+/, "ok")).toEqual([]);
});

test.each([
  ["sk-proj-Zx81Kq0PmN4vB7tYw2Rr", [/sk-\w+/], 1],
  ["sk-Zx81Kq0PmN4vB7tYw2Rr", ["sk-"], 1],
  ["eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiIxMjM0In0.dBjftJeZ4CVPmB92K27u", [/eyJ\w+/], 1],
  ["ghp_Zx81Kq0PmN4vB7tYw2Rr", ["ghp_"], 1],
  ["KEY=wJalrXUtnFEMI/K7MDENG/bPxRfiCYzEXAMPLE", [/KEY=\w+/], 1],
  ["key-550e8400-e29b-41d4-a716-446655440000", [/key-\w+/], 1],
  ["xoxb-1234567890-9876543210987", [/xoxb-\d+/], 1],
  ["sk-abcDEF123456", [/sk-[a-z]+/], 1],
  ["acme-20240101120000 acmecorporation acme_backup_2024.sql", ["acme"], 0],
  ["2025-03-04T101500Z.log", [/\d{4}-\d\d-\d\d/], 0],
  ["ghp_Zx81Kq0PmN4vB7tYw2Rr", ["ghp_Zx81Kq0P"], 1],
  ["eyJhbGciOiJIUzI1NiJ9.dBjftJeZ4CVPmB92K27u", [/\w{20}/], 0],
  ["acme-Zx81Kq0PmN4vB7tYw2Rr", ["acme", /Zx\w+/], 0],
  ["acme-7d9f8b6c5d-x2x4z acme.example.com /acme/Zx81Kq0PmN4vB7tYw2Rr", ["acme"], 0],
])("%s under %s gets %i warnings of a token's rest", (line, patterns, count) => {
  const warnings = [];
  const masks = patterns.map((pattern) => ({ pattern, replacement: "*" }));
  new Masker(masks, (message) => warnings.push(message)).frames(filmed([line], 80));
  expect(warnings).toEqual(Array(count).fill(expect.stringContaining("ends inside a token")));
});

test("a token that is never whole on screen is put together from the views of its row, in either direction", () => {
  const token = "ghp_A1b2C3d4E5f6G7h8I9j0KLmnOpQr5tUv7WxYz9aB3cD4eF6g";
  const line = `URL=https://a:${token}@host/repo.git`;
  for (const pattern of [/ghp_\w+/, /ghp_\w{48}/, token])
    for (const [gutter, sign, step] of [
      ["", "", 15],
      ["  2 ", "", 13],
      ["", "<", 22],
    ]) {
      const views = Array.from({ length: Math.ceil(line.length / step) - 1 }, (_, turn) => {
        const text = gutter + (turn ? sign : "") + line.slice(turn * step);
        return `\x1b[2;1H\x1b[K${text.length > 30 ? `${text.slice(0, 29)}>` : text}\x1b[H`;
      });
      for (const outputs of [views, views.toReversed()]) {
        const warnings = [];
        const masker = new Masker([{ pattern, replacement: "*" }], (text) => warnings.push(text));
        expect(textsOf(masker.frames(filmed(outputs, 30))).join()).not.toMatch(/[A-Za-z]\d[A-Za-z]/);
        masker.warnOfIdle();
        expect(warnings).toEqual([]);
      }
    }
});

test("the rest of a token that is scrolled sideways in another row gets a warning", () => {
  const warningsOf = (...outputs) => {
    const warnings = [];
    const masks = [{ pattern: /ghp_\w+/, replacement: "*" }];
    new Masker(masks, (message) => warnings.push(message)).frames(filmed(outputs, 30));
    return warnings;
  };
  const start = "origin https://a:ghp_A1b2C3d4>";
  const rest = "\x1b[2J\x1b[3;1H<5f6G7h8I9j0KLmnOpQr5t";
  expect(warningsOf(start, rest)).toEqual([expect.stringContaining("scrolls sideways")]);
  expect(warningsOf(`${start}\r\nB=2`, rest)).toHaveLength(1);
  expect(warningsOf(start, "\x1b[H\x1b[K<and some words")).toEqual([]);
  expect(warningsOf("Al <ghp_A1b2C3d4>", rest)).toEqual([]);
});

test("a token's rest that another mask hides while it is typed gets no warning", () => {
  const warnings = [];
  const masks = ["acme", "acme_9fK2mQ7xLp4ZtR8w"].map((pattern) => ({ pattern, replacement: "*" }));
  new Masker(masks, (message) => warnings.push(message)).frames(
    filmed([..."acme acme_9fK2mQ7xLp4ZtR8w"], 40),
  );
  expect(warnings).toEqual([]);
});

test("a view that jumps is joined to a token only if the cursor has moved along its row", () => {
  const lastText = (cursors) => {
    const rows = ["origin https://a:ghp_A1b2C3d4E", "9fceb02d0ae598e95dc9 x"];
    const outputs = rows.map((row, index) => `\x1b[H\x1b[K${row}\x1b[${cursors[index]}H`);
    return textsOf(new Masker([{ pattern: /ghp_\w+/, replacement: "*" }]).frames(filmed(outputs, 30))).at(-1);
  };
  expect(lastText(["1;1", "1;22"])).not.toContain("9fce");
  expect(lastText(["12;2", "12;2"])).toBe("9fceb02d0ae598e95dc9 x");
});

test("a short rest of a token in mixed case gets a warning, and a hash after a name gets none", () => {
  const warningsFor = (text) => {
    const warnings = [];
    new Masker([{ pattern: /acme_\w+/, replacement: "*" }], (warning) => warnings.push(warning)).frames(
      filmed([text], 40),
    );
    return warnings;
  };
  expect(warningsFor("acme_Zx81Kq93-LmPw77Tt")).toEqual([expect.stringContaining("ends inside a token")]);
  expect(warningsFor("acme_web-7d9f8b6c5d")).toEqual([]);
});

test("a labelled value under a token is left, and a word that is taken for its rest gets a warning", () => {
  const maskedWith = (below, pattern = /ghp_\w+/) => {
    const warnings = [];
    const masker = new Masker([{ pattern, replacement: "*" }], (warning) => warnings.push(warning));
    const [text] = textsOf(masker.frames(filmed([`Token:  ghp_Ab3dEf9hIjK2mNoP5\r\n${below}`], 60)));
    return [text.includes("4ea17bd08c07"), warnings];
  };
  expect(maskedWith("Commit: 4ea17bd08c07")).toEqual([true, []]);
  expect(maskedWith("4ea17bd08c07 fix")).toEqual([
    false,
    [expect.stringContaining("next row is hidden too")],
  ]);
  expect(maskedWith("4ea17bd08c07 fix", /ghp_\w{17}/)).toEqual([true, []]);
});

test.each([/ghp_\w+/, /ghp_\w{36}/, "ghp_A1b2C3d4E5f6G7h8I9j0K1l2M3n4O5p6Q7r8"])(
  "%s hides a token that a table folds beside a folded label",
  (pattern) => {
    const table = "| Access  | ghp_A1b2C3d4E5f6G7h8I9 |\r\n| token:  | j0K1l2M3n4O5p6Q7r8     |";
    const [text] = textsOf(new Masker([{ pattern, replacement: "*" }], () => {}).frames(filmed([table], 60)));
    expect(text.replace(/[ |]+/g, " ").trim()).toBe("Access * \n token:");
  },
);

const TO_EDGE = "with acme_9fK2mQx7Lp0ZtR4vBn8Y";

test.each([
  ["a word", [`${TO_EDGE}\r\nDeployed 3 apps\r\n`], true],
  ["a prompt", [`${TO_EDGE}\r\n> `], true],
  [
    "a number, after a token that is also seen alone",
    [`${TO_EDGE.slice(5)}\r\n${TO_EDGE}\r\n42 apps\r\n`],
    true,
  ],
  ["the token's own end", [`${TO_EDGE}w3Hd\r\n`], false],
  ["an end that is a word only as it is typed", [TO_EDGE, ..."abcd7Q\r\n"], false],
  ["a word that is the token's end elsewhere too", [`${TO_EDGE.slice(5)}abcd\r\n${TO_EDGE}abcd\r\n`], false],
])("a match that runs over the right edge into %s", (_, outputs, isWarned) => {
  const warnings = [];
  const masker = new Masker([{ pattern: /acme_\S+/, replacement: "*" }], (warning) => warnings.push(warning));
  masker.frames(filmed(outputs, TO_EDGE.length));
  expect(warnings).toEqual(isWarned ? [expect.stringContaining("next row is hidden too")] : []);
});

test("the rest of a token gets its warning at any width", () => {
  const key = "sk-proj-wWPw5k4aXcaT4fNP0UcnZwJUVFk6LO0pINUx";
  for (let cols = 8; cols <= 60; cols++) {
    const warnings = [];
    const masker = new Masker([{ pattern: /sk-\w+/, replacement: "sk-x" }], (warning) =>
      warnings.push(warning),
    );
    masker.frames(filmed([`${key}\r\n`], cols));
    expect(warnings, `${cols} columns`).toContainEqual(expect.stringContaining("ends inside a token"));
  }
});
