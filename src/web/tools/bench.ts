// Prints two medians in seconds: from opening the page to its first answer, and the same for an
// empty page up to its load. Each run has a new browser context, so nothing is cached.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { launch, PAGE } from "./chromium";

const RUNS = 7;

const folder = mkdtempSync(join(tmpdir(), "lamket-"));
const empty = join(folder, "empty.html");
writeFileSync(empty, "<!DOCTYPE html><title>empty</title>");
const browser = await launch();

async function median(work: (page: Page) => Promise<unknown>): Promise<number> {
  const times: number[] = [];
  for (let run = 0; run < RUNS; run++) {
    const page = await browser.newPage();
    const start = performance.now();
    await work(page);
    times.push((performance.now() - start) / 1000);
    await page.close();
  }
  return times.sort((one, other) => one - other)[(RUNS - 1) / 2] ?? Number.NaN;
}

async function firstAnswer(page: Page): Promise<void> {
  await page.goto(PAGE);
  const answer = await page.evaluate(async () => {
    const [box, log] = [document.querySelector("textarea"), document.querySelector("[role=log]")];
    if (!box || !log) return "";
    box.value = "NOT |0>";
    box.form?.requestSubmit();
    while (!log.querySelector(".reply")) await new Promise((go) => setTimeout(go, 2));
    return log.querySelector(".reply")?.textContent ?? "";
  });
  if (!answer.startsWith("|1⟩")) throw new Error(`the page answered ${answer}`);
}

try {
  console.log(await median(firstAnswer), await median((it) => it.goto(pathToFileURL(empty).href)));
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
