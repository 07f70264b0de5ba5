// Measures the explorer in a real browser: `npm run bench`. It reports, and asserts nothing about speed.

import { cpus } from "node:os";
import type { Page } from "@playwright/test";
import { open } from "../tests/support/explorer";
import { test } from "../tests/support/fixtures";

const watchSeconds = 5;
const moves = 30;
const dragSeconds = 3;
const scrubSeconds = 3;

interface Probe {
  /** Each `set` command as it left. */
  sent: { seq: number; values: Record<string, string> }[];
  /** Each new picture on the fine canvas, with the last command that it reflects. */
  painted: { time: number; seq: number }[];
}

/** Watches the socket and the canvas from outside, so that the page under test is the shipped one. */
function installProbe(): void {
  const probe: Probe = { sent: [], painted: [] };
  const arrived: number[] = [];
  let decoded: number | undefined;
  let whole: object | undefined;
  const headerOf = (bytes: Uint8Array) =>
    JSON.parse(new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(10))));
  Object.assign(window, { probe });

  window.WebSocket = class extends WebSocket {
    constructor(url: string) {
      super(url);
      this.addEventListener("message", ({ data }) => {
        if (typeof data === "string") return;
        const bytes = new Uint8Array(data);
        let header = headerOf(bytes);
        // A long frame comes in parts, and the first of them holds its header.
        if (header.type === "part") {
          whole ??= header.binary ? headerOf(bytes.subarray(bytes.indexOf(10) + 1)) : {};
          if (!header.last) return;
          [header, whole] = [whole, undefined];
        }
        if (header.type === "frame") arrived.push(header.seq);
      });
    }

    send(data: string): void {
      const message = typeof data === "string" ? JSON.parse(data) : {};
      if (message.type === "set") probe.sent.push(message);
      // The page acknowledges a frame once it has handed it to the views.
      if (message.type === "ack") decoded = arrived.shift();
      super.send(data);
    }
  };

  const { putImageData } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.putImageData = function (image: ImageData, x: number, y: number) {
    putImageData.call(this, image, x, y);
    if (this.canvas.dataset.level !== "fine" || decoded === undefined) return;
    probe.painted.push({ time: performance.now(), seq: decoded });
    decoded = undefined;
  };
}

function framesPerSecond(page: Page): Promise<number> {
  return page.evaluate(async (seconds) => {
    const { painted } = (window as unknown as { probe: Probe }).probe;
    const [count, start] = [painted.length, performance.now()];
    await new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
    return (1000 * (painted.length - count)) / (performance.now() - start);
  }, watchSeconds);
}

/** Raises a slider `count` times, `gapMs` apart, and gives each move's delay until a picture reflects it. */
function delays(page: Page, name: string, count: number, gapMs: number): Promise<number[]> {
  return page.evaluate(
    async ({ name, count, gapMs }) => {
      const { sent, painted } = (window as unknown as { probe: Probe }).probe;
      const slider = document.querySelector(`input[name=${name}]`) as HTMLInputElement;
      const wait = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
      const inputs: { time: number; value: number }[] = [];
      for (let i = 0; i < count; i++) {
        slider.valueAsNumber += 0.0001;
        const time = performance.now();
        slider.dispatchEvent(new Event("input", { bubbles: true }));
        inputs.push({ time, value: slider.valueAsNumber });
        await wait(gapMs);
      }
      const delay = ({ time, value }: (typeof inputs)[0]) => {
        const command = sent.find(({ values }) => Number(values[name]) >= value);
        const picture = command && painted.find(({ seq }) => seq >= command.seq);
        return picture ? picture.time - time : Number.NaN;
      };
      while (inputs.map(delay).some(Number.isNaN)) await wait(50);
      return inputs.map(delay);
    },
    { name, count, gapMs },
  );
}

/** Drags the timeline to and fro, by one point at each animation frame, and gives the new pictures a second. */
function scrubRate(page: Page): Promise<number> {
  return page.evaluate(async (seconds) => {
    const { painted } = (window as unknown as { probe: Probe }).probe;
    const slider = document.querySelector("input[name=timeline]") as HTMLInputElement;
    const [count, start] = [painted.length, performance.now()];
    for (let direction = -1; performance.now() - start < 1000 * seconds; ) {
      if (slider.value === slider.min) direction = 1;
      if (slider.value === slider.max) direction = -1;
      slider.valueAsNumber += direction;
      slider.dispatchEvent(new Event("input", { bubbles: true }));
      await new Promise(requestAnimationFrame);
    }
    return (1000 * (painted.length - count)) / (performance.now() - start);
  }, scrubSeconds);
}

const median = (values: number[]) => Math.round(values.toSorted((a, b) => a - b)[values.length >> 1]);

const rows: Record<string, Record<string, number>> = {};

for (const size of [256, 512, 1024]) {
  for (const speed of ["10", "max"]) {
    test(`${size}², speed ${speed}`, async ({ page }, { title }) => {
      await page.addInitScript(installProbe);
      await open(page, `size=${size}&seed=1&speed=${speed}`);
      const frames = await framesPerSecond(page);
      // The gap is no multiple of a frame's time, so the moves fall at every phase of it.
      const beta = await delays(page, "beta", moves, 157);
      const range = await delays(page, "ra", moves, 157);
      const drag = await delays(page, "ra", 125 * dragSeconds, 8);
      const scrubbed = await scrubRate(page);
      rows[title] = {
        "frames/s": Number(frames.toFixed(1)),
        "scrubbing, frames/s": Number(scrubbed.toFixed(1)),
        "beta (ms)": median(beta),
        "ra (ms)": median(range),
        "drag start (ms)": median(drag.slice(0, 125)),
        "drag end (ms)": median(drag.slice(-125)),
      };
    });
  }
}

test.afterAll(({ browser }) => {
  console.log(`${cpus().length} × ${cpus()[0].model}, Chromium ${browser.version()}, no GPU`);
  console.log("Delays are medians, from a slider's input event to a painted frame that reflects it.");
  console.log("A backlog would make a drag's end slower than its start.");
  console.table(rows);
});
