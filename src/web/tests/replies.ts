// The prompt, and what can be clicked in a reply.

import assert from "node:assert/strict";
import { inTab } from "./tab";

inTab("a typed term is answered, recalled and completed", async (tab) => {
  assert.match(await tab.run("CNOT |10>"), /^\|11⟩ : /);
  await tab.prompt.press("ArrowUp");
  assert.equal(await tab.prompt.inputValue(), "CNOT |10>");

  await tab.prompt.fill("telepo");
  await tab.prompt.press("Tab");
  await tab.page.waitForFunction(() => document.querySelector("textarea")?.value === "teleport");

  await tab.prompt.fill("");
  await tab.prompt.pressSequentially("(\\lambda x:B. x \\otimes");
  await tab.prompt.pressSequentially(" ");
  assert.equal(await tab.prompt.inputValue(), "(λx:B. x ⊗ ");
  await tab.prompt.press("Enter");
  await tab.idle();
  await tab.prompt.pressSequentially("x) |1>");
  await tab.prompt.press("Enter");
  assert.match(await tab.said(), /^\|11⟩ : /);
});

inTab("every example runs", async (tab) => {
  const examples = await tab.page.locator("#examples button").all();
  assert.ok(examples.length > 0);
  for (const example of examples) {
    // An example leaves the unfinished proof of the one before it.
    if (await tab.button("quit").count()) await tab.click("quit");
    const said = await tab.click(example);
    assert.ok(said !== "" && !said.includes("Error"), said);
  }
});

inTab("a tree folds, zooms, opens and shows cards", async (tab) => {
  await tab.run(":tree \\x:B. NOT x");
  const judgements = tab.last.locator(".conclusion:visible");
  const [root, whole] = [
    tab.last.locator("figure > .node > .conclusion"),
    await judgements.count(),
  ];
  await tab.click(root);
  assert.equal(await judgements.count(), 1);
  await tab.click(root);
  assert.equal(await judgements.count(), whole);

  const width = async () => (await root.boundingBox())?.width ?? 0;
  const before = await width();
  await tab.click("Zoom in");
  assert.ok((await width()) > before);

  assert.match(await tab.click(tab.last.locator("[data-open]", { hasText: "NOT" })), /\|0⟩ : 𝔹/);
  await tab.last.locator("figure > .node > .bar button").click();
  assert.match(await tab.page.locator(":popover-open").innerText(), /arrow_i/);
  await tab.page.keyboard.press("Escape");

  await tab.run(":explore");
  assert.match(await tab.page.getByRole("dialog").innerText(), /λx:𝔹\. NOT x/);
  await tab.page.keyboard.press("Escape");

  await tab.run(":tree |0> : S(B)");
  await tab.click(tab.last.locator("[data-open]", { hasText: "≼" }));
  assert.match(await tab.last.locator(".premises table").innerText(), /≼\s+S\(𝔹\)/);
});

inTab("the stepper is worked by clicking a redex", async (tab) => {
  await tab.run(":step hd |01> @ (\\x:B. x) |1>");
  const redex = (rule: string) => tab.last.locator(`[data-in][title="${rule}"]`).first();
  await redex("beta_b").hover();
  assert.match(await tab.last.locator(".menu .lit").innerText(), /β/);
  assert.match(await tab.click(redex("beta_b")), /Step 1 .*hd \|01⟩ ⊗ \|1⟩/);
  assert.match(await tab.click("back"), /Start .*λx/);
  await tab.click(redex("head"));
  assert.match(await tab.click(redex("beta_b")), /\|01⟩ .*normal form/);
  await tab.click("quit");

  await tab.run(":step NOT (NOT |0>)");
  await tab.click("over");
  const steps = tab.last.locator(".inner .step:visible");
  await tab.last.locator("summary .heading").click();
  await steps.first().waitFor();
  await tab.last.locator("summary .heading").first().click();
  assert.equal(await steps.count(), 0);
});

inTab("a proof is finished by clicking, its second goal first", async (tab) => {
  await tab.run(":prove |0> @ |1> : B * B");
  await tab.click(tab.rule("prod_i"));
  if ((await tab.page.locator("[data-goal]").count()) < 2) assert.fail(await tab.said());
  await tab.click(tab.page.locator("[data-goal]", { hasText: "|1⟩" }));
  assert.match(await tab.click(tab.rule("ket_0")), /ket_0` does not apply: /);
  await tab.click(tab.rule("ket_1"));
  await tab.reload();
  assert.match(await tab.page.locator("[data-goal][aria-pressed=true]").innerText(), /\|0⟩/);
  assert.match(await tab.click(tab.rule("ket_0")), /Proved/);
});

inTab("states and distributions have bars, and a graph is drawn", async (tab) => {
  const lengths = async () => {
    const bars = await tab.last.locator(".meter").all();
    return Promise.all(bars.map(async (bar) => (await bar.boundingBox())?.width ?? 0));
  };
  assert.match(await tab.run(":state 3/5 * |0> + 4i/5 * |1>"), /3\/5.*phase 0.*4i\/5.*phase π\/2/);
  const [first = 0, second = 0] = await lengths();
  assert.ok(Math.abs(first / second - 3 / 4) < 0.01);
  assert.match(await tab.run(":dist measure (3/5 * |0> + 4/5 * |1>)"), /9\/25/);
  assert.equal((await lengths()).length, 2);
  await tab.run(":graph hd |01> @ hd |10>");
  assert.equal(await tab.last.locator("svg circle").count(), 4);
});

inTab(
  "nothing is wider than a phone",
  async (tab) => {
    for (const line of [
      ":tree Alice",
      ":trace --calls teleport |+>",
      ":help",
      "nothing",
      ":rules",
    ]) {
      await tab.run(line);
      const excess = await tab.page.evaluate(() => {
        const parts = document.querySelectorAll("html, #scroller");
        return Array.from(parts, (part) => part.scrollWidth - part.clientWidth);
      });
      assert.deepEqual(excess, [0, 0], line);
    }
  },
  { viewport: { width: 390, height: 800 }, isMobile: true, hasTouch: true },
);
