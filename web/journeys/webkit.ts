// WebKitGTK, by plain WebDriver. Playwright drives only its own build of WebKit.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect } from "@playwright/test";
import { freePort } from "../tests/support/server";
import type { Driver } from "./tab";

/** Starts the driver and its MiniBrowser, which has no updates or telemetry. It needs a display. */
export async function startWebKit(): Promise<Driver> {
  const port = await freePort();
  const child = spawn("WebKitWebDriver", [`--port=${port}`], { stdio: "ignore" });
  await once(child, "spawn");
  const call = async (method: string, path: string, body?: object) => {
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${method} ${path}: ${value.error}: ${value.message}`);
    return value;
  };

  let session: string;
  try {
    await expect(() => call("GET", "status")).toPass({ timeout: 30_000 });
    session = `session/${(await call("POST", "session", { capabilities: {} })).sessionId}`;
    await call("POST", `${session}/window/rect`, { width: 1366, height: 806 });
  } catch (error) {
    child.kill();
    throw error;
  }

  return {
    goto: (url) => call("POST", `${session}/url`, { url }),
    evaluate: (expression) =>
      call("POST", `${session}/execute/sync`, { script: `return ${expression}`, args: [] }),
    drag: (path) => {
      const [first, ...rest] = path.map(([x, y]) => ({ type: "pointerMove", x, y }));
      const actions = [first, { type: "pointerDown", button: 0 }, ...rest, { type: "pointerUp", button: 0 }];
      return call("POST", `${session}/actions`, { actions: [{ type: "pointer", id: "mouse", actions }] });
    },
    screenshot: async () => Buffer.from(await call("GET", `${session}/screenshot`), "base64"),
    close: () => call("DELETE", session).finally(() => child.kill()),
  };
}
