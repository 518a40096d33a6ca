// Files, lessons and links, and that nothing is lost.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { PAGE } from "../tools/chromium";
import { inTab } from "./tab";

const LOOP = "(\\x. x x) (\\x. x x)";
const ENDLESS = ":calculus lambda\n:set steps 1000000000000";

function link(file: unknown): string {
  return `${PAGE}#v1.${deflateSync(JSON.stringify(file)).toString("base64url")}`;
}

inTab("a lesson is done, across a reload, and stays done", async (tab) => {
  await tab.run("let mine = |1>");
  assert.match(await tab.click("Tutorial"), /Exercise 1 /);
  assert.match(await tab.run("|01>"), /not yet/);
  assert.match(await tab.run("|10>"), /Right\..*Exercise 2 /);
  await tab.reload();
  assert.match(await tab.said(), /Exercise 2 /);
  let said = await tab.run("(|0> - |1>)/sqrt(2)");
  while (said.includes("Exercise")) {
    await tab.click("solution");
    said = await tab.run((await tab.last.locator(".code").allInnerTexts()).join(""));
  }
  assert.match(said, /Right\..*That ends this lesson/);
  await tab.reload();
  assert.match(await tab.run(":tutorial list"), /A first ket \(done\)/);
  assert.match(await tab.run("mine"), /^\|1⟩/);
});

inTab("Stop ends a loop, and keeps even what the same run had defined", async (tab) => {
  await tab.run(`let kept = |1>\n${ENDLESS}`);
  await tab.start(`let late = \\y. y\n${LOOP}`);
  await tab.page.getByText(/working: [1-9]/).waitFor();
  assert.match(await tab.click("Stop"), /Stopped/);
  assert.match(await tab.run("late z"), /^z/);
  assert.match(await tab.run(":calculus sx\nkept"), /^\|1⟩/);
});

inTab("a reload keeps a setting of another calculus, and a run that was under way", async (tab) => {
  await tab.run(`let mine = |1>\n:set hide head\n${ENDLESS}`);
  await tab.start(`let late = \\y. y\n${LOOP}`);
  await tab.page.getByText(/working: [1-9]/).waitFor();
  await tab.reload();
  await tab.reload();
  assert.doesNotMatch(await tab.log.innerText(), /Not all/);
  assert.match(await tab.run("late z"), /^z/);
  assert.match(await tab.run(":calculus sx\nmine"), /^\|1⟩/);
});

inTab("a stepper that cannot be made again is closed, and no definition is lost", async (tab) => {
  await tab.run("H |0>");
  await tab.run("let a = it\n:step NOT a");
  await tab.reload();
  assert.match(await tab.said(), /is closed/);
  assert.match(await tab.run("a"), /^\|\+⟩/);
});

inTab("a saved file is edited, and checked in the calculus of the prompt", async (tab) => {
  await tab.run("let a = |1>\n:save w.lk\n:edit w.lk");
  assert.match(await tab.editor.inputValue(), /let a = \|1>/);
  await tab.editor.fill("let f = \\x. x + x");
  await tab.waitFor("Mistakes: 1");
  await tab.run(":calculus lineal");
  await tab.waitFor("It reads and types");
});

inTab("deep input is refused, and a trap loses nothing", async (tab) => {
  const nested = (depth: number) => `${"(".repeat(depth)}|0>${")".repeat(depth)}`;
  await tab.run("let kept = |1>");
  const [, bound = ""] = /limit of (\d+) levels of nesting/.exec(await tab.run(nested(900))) ?? [];
  assert.ok(bound !== "");
  const depth = Number(bound) - 2;
  assert.match(await tab.run(nested(depth)), /^\|0⟩/);
  assert.match(
    await tab.run(`${"NOT (".repeat(depth / 2)}|0>${")".repeat(depth / 2)}`),
    /^\|[01]⟩/,
  );
  assert.match(await tab.run(`:tree ${"\\x:B. ".repeat(depth)}|0>`), /⊢/);
  assert.match(await tab.run(`:set nesting 1000000\n${nested(100_000)}`), /browser's stack/);
  assert.match(await tab.run("kept"), /^\|1⟩/);
});

inTab("two tabs lose nothing of each other's", async (first) => {
  await first.run("let common = |0>");
  const second = await first.another();
  await first.run("let one = |01>");
  await first.editor.fill("# from the first");
  await second.run("let two = |10>");
  await second.editor.fill("# from the second");
  for (const [tab, name, value, text] of [
    [first, "one", "|001⟩", "# from the first"],
    [second, "two", "|010⟩", "# from the second"],
  ] as const) {
    await tab.reload();
    assert.ok((await tab.run(`common @ ${name}`)).startsWith(value));
    assert.equal(await tab.editor.inputValue(), text);
  }
  await first.page.close();
  await second.button("More").click();
  await second.button("Work of other tabs").click();
  const reloaded = second.page.waitForEvent("load");
  await second.page.locator("#others li", { hasText: "let one" }).getByText("Open").click();
  await reloaded;
  assert.match(await second.run("one"), /^\|01⟩/);
});

inTab("a shared link opens beside the reader's own work", async (tab) => {
  await tab.editor.fill("let gift = |1> # é 𝔹");
  await tab.button("Share").click();
  await tab.page.getByRole("dialog").waitFor();
  const shared = await tab.page.locator("#link").inputValue();
  await tab.button("Close").click();
  await tab.editor.fill("# mine");
  await tab.run("let gift = |0>");

  const reader = await tab.another(shared);
  await reader.waitFor("This link holds a file");
  assert.equal(await reader.editor.inputValue(), "let gift = |1> # é 𝔹");
  assert.match(await reader.run("gift"), /^\|0⟩/);
  await reader.button("Run it").click();
  await reader.waitFor("Loaded");
  assert.match(await reader.run("gift"), /^\|1⟩/);
  await reader.page.getByRole("combobox").selectOption("script.lk");
  assert.equal(await reader.editor.inputValue(), "# mine");
});

inTab("a circuit in OpenQASM is loaded and drawn", async (first) => {
  const text = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[2];\nx q[0];\ncx q[0], q[1];\n';
  const tab = await first.another(link({ name: "pair.qasm", text }));
  await tab.button("Run it").click();
  await tab.waitFor("pair_run");
  assert.match(await tab.run("pair |00>"), /^\|11⟩/);
  await tab.run(":circuit pair");
  assert.equal(await tab.last.getByRole("img", { name: "A circuit" }).count(), 1);
});

inTab("a bad link gets a message", async (tab) => {
  const whole = link({ name: "a.lk", text: "let a = |0>" });
  for (const [url, message] of [
    [whole.slice(0, -5), /damaged/],
    [`${PAGE}#%%%`, /damaged/],
    [link([1]), /damaged/],
    [link({ name: "a.lk", text: " ".repeat(20_000_000) }), /too large/],
    [`${PAGE}#v1.${"A".repeat(200_000)}`, /too large/],
    [`${PAGE}#v2.AAAA`, /newer lamket/],
  ] as const) {
    await tab.page.goto(url);
    await tab.reload();
    await tab.waitFor(message);
    assert.equal(await tab.editor.inputValue(), "");
  }
});

inTab("a user's text stays text", async (first) => {
  const tag = '<img src=x onerror="alert(1)">';
  const text = `title: ${tag}\n\n${tag} \`${tag}\`\n\n> # ${tag}\n\ntask: ${tag}\ncheck: assert ___ = |0>  # ${tag}\nsolution: |0>\n`;
  const tab = await first.another(link({ name: `${tag}\n:reset.lesson`, text }));
  await tab.button("Run it").click();
  await tab.waitFor("Exercise 1");
  assert.ok((await tab.said()).includes(tag));
  for (const line of ["|1>", `quit\n# ${tag}\nlet a = |0>\n:list a`, tag]) {
    assert.ok((await tab.run(line)).includes(tag), line);
  }
  assert.equal(await tab.page.locator("img").count(), 0);
});

inTab("files are opened and downloaded", async (tab) => {
  const downloaded = async (statements: string) => {
    const [download] = await Promise.all([tab.page.waitForEvent("download"), tab.run(statements)]);
    return `${download.suggestedFilename()}\n${readFileSync(await download.path(), "utf8")}`;
  };
  assert.match(await downloaded("let a = |1>\n:save mine.lk"), /^mine\.lk\n.*let a = \|1>/s);
  assert.match(await downloaded(":tree a\n:export a.tex"), /^a\.tex\n.*\\documentclass/s);

  const [chooser] = await Promise.all([
    tab.page.waitForEvent("filechooser"),
    tab.run(":load b.lk"),
  ]);
  const buffer = Buffer.from("\ufefflet b = |10>\r\n", "utf16le");
  await chooser.setFiles({ name: "b.lk", mimeType: "text/plain", buffer });
  await tab.waitFor("Loaded");
  assert.match(await tab.run("b"), /^\|10⟩/);
});

inTab("the editor underlines mistakes, and runs a handout's checks", async (tab) => {
  await tab.editor.fill("# 𝔹\nlet a = λx:𝔹. missing x\n");
  assert.equal(await tab.page.locator("#underlay u").textContent(), "missing");

  const sheet = [
    "lamket handout, format 1",
    "title: T",
    "task: Write one.",
    "check: assert ___ = |1>",
  ];
  const handout = `${sheet.map((line) => `#| ${line}\n`).join("")}answer 1: `;
  await tab.editor.fill(`${handout}|0>`);
  await tab.waitFor("pass the open checks: 0");
  await tab.editor.fill(`${handout}NOT |0>`);
  await tab.waitFor("pass the open checks: 1");
  await tab.button("Run").click();
  await tab.waitFor("Answer 1 passes");
});

inTab("what version 1 has stored or linked still opens", async (tab) => {
  const files = [{ name: "old.lk", text: "# old" }];
  const desk = { changed: 1, script: "let old = |1>\n", dialogue: null, files, shown: "old.lk" };
  await tab.page.evaluate((desk) => {
    localStorage.setItem("lamket.v1.desk.1", JSON.stringify(desk));
    localStorage.setItem("lamket.v1.desk.2", "{damaged");
    localStorage.setItem("lamket.v1.progress", "1\tA first ket\n");
  }, desk);
  await tab.reload();
  assert.match(await tab.run("old"), /^\|1⟩/);
  assert.equal(await tab.editor.inputValue(), "# old");
  assert.match(await tab.run(":tutorial"), /Exercise 2 /);
});
