// Chromium, for the tests and the benchmark.

import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium } from "playwright-core";

export const PAGE_FILE = resolve("../../target/web/index.html");
export const PAGE = pathToFileURL(PAGE_FILE).href;

/** The browser that `CHROMIUM` names, or the first on the path. */
export function launch(): Promise<Browser> {
  const places = (process.env.PATH ?? "").split(delimiter).map((it) => join(it, "chromium"));
  const executablePath = process.env.CHROMIUM ?? places.find(existsSync);
  if (!executablePath) throw new Error("chromium is not on the path; CHROMIUM may name a browser");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}
