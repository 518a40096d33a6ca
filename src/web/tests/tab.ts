// A tab with the page in it. Any console error or network request fails the test that opened it.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import type { BrowserContext, BrowserContextOptions, Locator, Page } from "playwright-core";
import { launch, PAGE } from "../tools/chromium";

const PATIENCE = Number(process.env.PATIENCE ?? 120_000);

const browser = await launch();
after(() => browser.close());

export class Tab {
  readonly page: Page;
  readonly log: Locator;
  readonly prompt: Locator;
  readonly editor: Locator;
  /** The newest statement with its replies, or the newest notice. */
  readonly last: Locator;

  constructor(page: Page) {
    this.page = page;
    this.log = page.getByRole("log");
    this.prompt = page.getByRole("textbox", { name: "Statement" });
    this.editor = page.getByRole("textbox", { name: "Editor" });
    this.last = page.locator(".entry").last();
  }

  static async open(context: BrowserContext, url = PAGE): Promise<Tab> {
    const tab = new Tab(await context.newPage());
    await tab.page.goto(url);
    await tab.idle();
    return tab;
  }

  another(url = PAGE): Promise<Tab> {
    return Tab.open(this.page.context(), url);
  }

  async idle(): Promise<void> {
    await this.page.locator("#log[aria-busy=false]").waitFor({ state: "attached" });
  }

  async reload(): Promise<void> {
    await this.page.reload();
    await this.idle();
  }

  async start(statement: string): Promise<void> {
    await this.prompt.fill(statement);
    await this.prompt.press("Enter");
  }

  /** Gives the text of the replies. */
  async run(statement: string): Promise<string> {
    await this.start(statement);
    return this.said();
  }

  async click(target: Locator | string): Promise<string> {
    await (typeof target === "string" ? this.button(target) : target).click();
    return this.said();
  }

  async said(): Promise<string> {
    await this.idle();
    const texts = await this.last.locator(":scope > :is(.reply, .notice)").allInnerTexts();
    return texts.join("\n").replace(/\s+/g, " ");
  }

  async waitFor(text: string | RegExp): Promise<void> {
    await this.page.getByText(text).first().waitFor();
    await this.idle();
  }

  button(name: string): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** The button in the prover's row of rules. */
  rule(id: string): Locator {
    return this.page.locator(`#controls [data-send="${id}"]`);
  }
}

export function inTab(
  name: string,
  body: (tab: Tab) => Promise<void>,
  options: BrowserContextOptions = {},
): void {
  test(name, async () => {
    const context = await browser.newContext({ offline: true, ...options });
    const faults: string[] = [];
    context.setDefaultTimeout(PATIENCE);
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on("weberror", (error) => faults.push(String(error.error().stack)));
    context.on("request", (request) => {
      const url = request.url();
      if (!url.startsWith(PAGE) && !/^(blob|data):/.test(url)) faults.push(`a request for ${url}`);
    });
    try {
      await body(await Tab.open(context));
    } finally {
      await context.close();
      if (faults.length > 0) console.error(faults);
    }
    assert.deepEqual(faults, []);
  });
}
