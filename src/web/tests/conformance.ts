// The page is the same interpreter as the binary, in one small file.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { test } from "node:test";
import { PAGE_FILE } from "../tools/chromium";
import { inTab } from "./tab";

const FOLDER = "../../tests/conformance";
const BINARY = resolve(process.env.LAMKET ?? "../../target/debug/lamket");

test("the file is at most 6 MB", () => assert.ok(statSync(PAGE_FILE).size <= 6_000_000));

inTab("the conformance files give the same JSON as in the binary", async (tab) => {
  const names = readdirSync(FOLDER, { recursive: true, encoding: "utf8" });
  const scripts = names.filter((name) => name.endsWith(".lk"));
  assert.ok(scripts.length > 0);
  for (const name of scripts) {
    const options = { cwd: FOLDER, encoding: "utf8", maxBuffer: 1 << 28 } as const;
    const binary = spawnSync(BINARY, ["--json", "--seed", "1", name], options);
    assert.ifError(binary.error);
    const file = [name, readFileSync(`${FOLDER}/${name}`, "utf8")] as const;
    const lines = await tab.page.evaluate((file) => window.lamketJson(...file), file);
    assert.deepEqual(lines, binary.stdout.trimEnd().split("\n"), name);
  }
});
