import { expect } from "@playwright/test";

export type Pixel = [number, number];

/** The little that the journeys need of a browser. */
export interface Driver {
  goto(url: string): Promise<unknown>;
  /** Runs an expression in the page, and awaits its value. */
  evaluate(expression: string): Promise<unknown>;
  /** Presses the mouse button at the first pixel, and lets go at the last. */
  drag(path: Pixel[]): Promise<void>;
  screenshot(): Promise<Buffer>;
  close(): Promise<void>;
}

interface Recorded {
  errors: string[];
  files: { name: string; content?: Blob }[];
}

declare const recorded: Recorded;

/** Runs in the page. WebDriver reports neither errors nor downloads, so the page keeps them. */
function record(): void {
  const kept: Recorded = { errors: [], files: [] };
  Object.assign(window, { recorded: kept });
  addEventListener("error", ({ message }) => kept.errors.push(message));
  addEventListener("unhandledrejection", ({ reason }) => kept.errors.push(String(reason)));
  addEventListener("securitypolicyviolation", (event) => kept.errors.push(event.violatedDirective));
  const blobs = new Map<string, Blob>();
  const { createObjectURL } = URL;
  URL.createObjectURL = (blob: Blob) => {
    const url = createObjectURL(blob);
    blobs.set(url, blob);
    return url;
  };
  HTMLAnchorElement.prototype.click = function () {
    kept.files.push({ name: this.download, content: blobs.get(this.href) });
  };
}

/** One person's page, in any browser. */
export class Tab {
  constructor(
    readonly driver: Driver,
    private readonly base: string,
  ) {}

  run<Args extends unknown[], Result>(script: (...args: Args) => Result, ...args: Args) {
    return this.driver.evaluate(`(${script})(...${JSON.stringify(args)})`) as Promise<Awaited<Result>>;
  }

  async open(path: string): Promise<void> {
    await this.driver.goto(this.base + path);
    await this.run(record);
    await this.expectShown(".cannot-run", false);
  }

  /** Opens the explorer, and waits for its first picture. */
  async explore(query: string): Promise<void> {
    await this.open(`?${query}`);
    await this.expectShown("canvas[data-level=fine][width]");
  }

  errors(): Promise<string[]> {
    return this.run(() => recorded.errors);
  }

  text(selector: string): Promise<string> {
    return this.run((s) => document.querySelector(s)?.textContent ?? "", selector);
  }

  value(selector: string): Promise<string | undefined> {
    return this.run((s) => document.querySelector<HTMLInputElement>(s)?.value, selector);
  }

  async reading(name: string): Promise<number> {
    const selector = `[data-readout=${name}]`;
    return Number(await this.run((s) => document.querySelector<HTMLElement>(s)?.dataset.value, selector));
  }

  inLink(name: string): Promise<string | null> {
    return this.run((key) => new URLSearchParams(location.search).get(key), name);
  }

  async expectShown(selector: string, shown = true): Promise<void> {
    const isShown = (s: string) => {
      const element = document.querySelector(s);
      return !!element?.getClientRects().length && getComputedStyle(element).visibility === "visible";
    };
    await expect.poll(() => this.run(isShown, selector), { message: selector }).toBe(shown);
  }

  /** Drags through places on an element, given as shares of its width and height. */
  async drag(selector: string, ...shares: Pixel[]): Promise<void> {
    await this.expectShown(selector);
    const box = await this.run((s) => {
      const element = document.querySelector(s);
      element?.scrollIntoView({ block: "nearest" });
      return element?.getBoundingClientRect().toJSON();
    }, selector);
    await this.driver.drag(
      shares.map(([x, y]) => [Math.round(box.x + x * box.width), Math.round(box.y + y * box.height)]),
    );
  }

  click(selector: string, along = 0.5): Promise<void> {
    return this.drag(selector, [along, 0.5]);
  }

  /** The fine lattice as a string of 0 and 1. */
  sites(): Promise<string> {
    return this.run(async () => {
      await new Promise(requestAnimationFrame);
      const canvas = document.querySelector<HTMLCanvasElement>("canvas[data-level=fine]");
      const pixels = canvas?.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
      return [...pixels].flatMap((red, i) => (i % 4 === 0 ? [red < 128 ? 1 : 0] : [])).join("");
    });
  }

  /** Clicks, and returns the file that the page hands to the browser. */
  async download(selector: string): Promise<{ name: string; bytes: Buffer }> {
    await this.click(selector);
    await expect.poll(() => this.run(() => recorded.files.length)).toBe(1);
    const { name, text } = await this.run(async () => {
      const [{ name, content }] = recorded.files.splice(0);
      const bytes = new Uint8Array(await new Response(content).arrayBuffer());
      // One string crosses WebDriver far faster than an array of numbers.
      return { name, text: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")) };
    });
    return { name, bytes: Buffer.from(text, "base64") };
  }
}
