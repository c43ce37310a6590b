import { readdirSync } from "node:fs";
import { expect } from "vitest";
import { LINUX, testNeeding } from "../support/needs.js";
import { scratchFolder, SMALL_LOOK } from "../support/scratch-folder.js";

testNeeding("bash")("--check writes nothing, and says what differs", async () => {
  const tape = (text, pause) =>
    `${SMALL_LOOK}Output a.gif\nOutput a.cast\nOutput a.txt\nType "${text}" Sleep ${pause}`;
  const { stopmoOrThrow, stopmo, writeFile, hashOfFile, dir } = scratchFolder({
    "t.tape": tape("ab", 1),
    "u.tape": `${SMALL_LOOK}Enter`,
  });
  expect(await stopmo("t.tape --check")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("a.gif is out of date: it does not exist"),
  });
  await stopmoOrThrow("run t.tape u.tape --jobs 2");
  await stopmoOrThrow("run t.tape u.tape --jobs 2 --check");
  const before = [hashOfFile("a.gif"), readdirSync(dir)];
  writeFile("t.tape", tape("ax", 1));
  expect((await stopmo("t.tape --check")).stderr).toMatch(
    /a.gif is out of date: frame 2 \(x\) looks different\n[^]*- > ab\n {2}\+ > ax/,
  );
  writeFile("t.tape", tape("ab", 2));
  expect(await stopmo("t.tape --check")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("lasts 1 s and should last 2 s"),
  });
  expect([hashOfFile("a.gif"), readdirSync(dir)]).toEqual(before);
});

testNeeding("bash", LINUX)(
  "--check passes over jitter in a real-time stretch, but not over what it ends in",
  async () => {
    const spin = (pause, word) =>
      `for n in 1 2 3 4 5 6; do printf '\\r%s' $n; sleep ${pause}; done; echo ${word}`;
    const { stopmoOrThrow, stopmo, writeFile, hashOfFile } = scratchFolder({
      "t.tape": `${SMALL_LOOK}Set Clock watched\nOutput a.gif\nOutput a.cast\nOutput a.svg\nType "sh spin" Enter Wait+Prompt`,
      spin: spin(0.1, "done"),
    });
    await stopmoOrThrow("t.tape");
    writeFile("spin", spin(0.12, "done"));
    await stopmoOrThrow("t.tape --check");
    await stopmoOrThrow("t.tape -o b.gif");
    expect(hashOfFile("b.gif")).not.toBe(hashOfFile("a.gif"));
    const { stderr } = await stopmo("t.tape --check --no-loop --cast-version 3");
    expect(stderr).toMatch(/a.gif is out of date: it loops[^]*a.cast is out of date: it is of version 2/);
    expect((await stopmo("t.tape --check --embed")).stderr).toContain("it embeds no cast");
    writeFile("spin", spin(0.1, "gone"));
    expect((await stopmo("t.tape --check")).stderr.match(/out of date/g)).toHaveLength(3);
  },
);

testNeeding("bash")(
  "--check holds a page's chapters and source when its program sets the pace in real time",
  async () => {
    const tape = (marker, comment) =>
      `${SMALL_LOOK}Set Clock real Output a.html # ${comment}
    Launch "echo a; sleep 0.3; echo b; cat" Marker {{m}} Wait+Screen "b" Sleep 100ms`.replace(
        "Set Clock",
        `Var m ${marker}\nSet Clock`,
      );
    const { stopmoOrThrow, stopmo, writeFile } = scratchFolder({ "t.tape": tape("one", "old") });
    await stopmoOrThrow("t.tape");
    await stopmoOrThrow("t.tape --check");
    for (const changed of [tape("two", "old"), tape("one", "new")]) {
      writeFile("t.tape", changed);
      const { status, stderr } = await stopmo("t.tape --check");
      expect([status, stderr]).toEqual([1, expect.stringContaining("chapters or source")]);
    }
  },
);

testNeeding("bash", LINUX)("--check holds a pause that follows a wait in real time", async () => {
  const tape = (pause) =>
    `${SMALL_LOOK}Set Clock watched Output a.gif Type@0 "sleep 1" Enter Wait+Prompt Sleep ${pause}`;
  const { stopmoOrThrow, stopmo, writeFile } = scratchFolder({ "t.tape": tape("2s") });
  await stopmoOrThrow("t.tape");
  writeFile("t.tape", tape("1.4s"));
  expect((await stopmo("t.tape --check")).stderr).toMatch(/lasts 2(\.\d+)? s and should last 1\.[34]/);
});
