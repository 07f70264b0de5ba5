import {
  type BrowserContext,
  type BrowserContextOptions,
  test as base,
  expect,
  type Page,
} from "@playwright/test";
import { freePort, Server } from "./server";

/** Collects console errors and uncaught exceptions. Any that was not allowed fails the test. */
class ConsoleErrors {
  private readonly seen: string[] = [];
  private readonly allowed: RegExp[] = [];

  allow(pattern: RegExp): void {
    this.allowed.push(pattern);
  }

  /** Allows what a stopped server causes: broken sockets, and files cut short, such as the tab's icon. */
  allowLostServer(): void {
    this.allow(/WebSocket|net::ERR_/);
  }

  watch(context: BrowserContext): void {
    context.on("console", (message) => message.type() === "error" && this.seen.push(message.text()));
    context.on("weberror", (event) => this.seen.push(String(event.error().stack)));
  }

  unexpected(): string[] {
    return this.seen.filter((text) => !this.allowed.some((pattern) => pattern.test(text)));
  }
}

/**
 * A locator would see a page half styled, and click it before its scripts listen. This hides it until then,
 * which matters for the pages that a test reaches by a link or by following a presenter.
 */
function hideUntilReady(): void {
  const hiding = new CSSStyleSheet();
  hiding.replaceSync(":root { visibility: hidden }");
  document.adoptedStyleSheets = [hiding];
  addEventListener("DOMContentLoaded", () => hiding.replaceSync(""));
}

interface Fixtures {
  /** Extra flags for `server`, set with `test.use`. */
  serverFlags: string[];
  /** The test's own server, which `page.goto("./")` opens. */
  server: Server;
  consoleErrors: ConsoleErrors;
  /** Opens a page in another browser profile: a second person. */
  newVisitor: (options?: BrowserContextOptions) => Promise<Page>;
}

export const test = base.extend<Fixtures>({
  serverFlags: [[], { option: true }],

  server: async ({ serverFlags }, use) => {
    const server = new Server(await freePort(), serverFlags);
    try {
      await server.start();
      await use(server);
    } finally {
      await server.stop();
    }
  },

  baseURL: ({ server }, use) => use(server.url),

  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern.
  consoleErrors: ({}, use) => use(new ConsoleErrors()),

  context: async ({ context, consoleErrors }, use) => {
    consoleErrors.watch(context);
    await context.addInitScript(hideUntilReady);
    await use(context);
    expect(consoleErrors.unexpected(), "console errors").toEqual([]);
  },

  newVisitor: async ({ browser, baseURL, consoleErrors }, use) => {
    const contexts: BrowserContext[] = [];
    await use(async (options) => {
      const context = await browser.newContext({ baseURL, ...options });
      contexts.push(context);
      consoleErrors.watch(context);
      await context.addInitScript(hideUntilReady);
      return context.newPage();
    });
    const errors = consoleErrors.unexpected();
    await Promise.all(contexts.map((context) => context.close()));
    expect(errors, "console errors").toEqual([]);
  },
});

export { expect };
