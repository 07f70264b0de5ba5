// `make nginx-test`: the app behind a real nginx, with TLS and under a sub-path, on loopback.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { root } from "../tests/support/build";
import { button, expectReading, open, reading, still } from "../tests/support/explorer";
import { test as base, expect } from "../tests/support/fixtures";
import { freePort } from "../tests/support/server";

/** The block in the manual, with only its ports and files changed. */
function configuration(folder: string, port: number, upstream: number): string {
  const [, block = ""] = readFileSync(`${root}docs/server.md`, "utf8").match(/```nginx\n(.*?)```/s) ?? [];
  const server = block
    .replace("listen 443", `listen 127.0.0.1:${port}`)
    .replace(":8080", `:${upstream}`)
    .replaceAll("/etc/ssl", folder);
  const scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (use) => `${use}_temp_path ${folder};`,
  );
  return `daemon off; master_process off; pid ${folder}/pid; events {}
    http { access_log off; ${scratch.join(" ")} ${server} }`;
}

const port = await freePort();
const publicURL = `https://127.0.0.1:${port}/nano/`;

const test = base.extend({
  serverFlags: [["--public-url", publicURL, "--metrics"], { option: true }],
  ignoreHTTPSErrors: true,
  baseURL: async ({ server }, use, { outputDir: folder }) => {
    mkdirSync(folder, { recursive: true });
    const certificate =
      "req -x509 -newkey rsa:2048 -nodes -subj /CN=example.org -keyout example.org.key -out example.org.crt";
    execFileSync("openssl", certificate.split(" "), { cwd: folder, stdio: "pipe" });
    writeFileSync(`${folder}/nginx.conf`, configuration(folder, port, server.port));
    const nginx = spawn("nginx", ["-e", "stderr", "-c", `${folder}/nginx.conf`], { stdio: "inherit" });
    const exited = once(nginx, "exit");
    await use(publicURL);
    nginx.kill();
    await exited;
  },
});

test("a class and a study work through nginx", async ({ page, newVisitor, request }) => {
  await expect(async () => expect(await request.get("healthz")).toBeOK()).toPass();
  expect((await request.get("metrics")).status()).toBe(404);
  expect((await request.get("/nano")).url()).toBe(publicURL);
  expect((await request.get("compare/?size=64")).url()).toBe(`${publicURL}compare?size=64`);

  await open(page, still);
  await button(page, "Present").click();
  const link = page.locator(".classroom-link");
  await expect(link).toContainText(`${publicURL}?room=`);
  const student = await newVisitor({ ignoreHTTPSErrors: true });
  await student.goto(await link.innerText());
  await expectReading(page, "followers", 1);
  await button(page, "Close").click();
  await button(page, "Play").click();
  await expect.poll(() => reading(student, "sweeps")).toBeGreaterThan(5);

  const results: string[] = [];
  page.on("websocket", (socket) =>
    socket.on("framereceived", ({ payload }) => results.push(String(payload))),
  );
  for (const name of ["Compare", "Hysteresis"]) {
    results.length = 0;
    await page.getByRole("navigation").getByRole("link", { name }).click();
    await expect.poll(() => results.some((text) => text.startsWith('{"type":"partial"'))).toBe(true);
    expect(page.url()).toContain(publicURL + name.toLowerCase());
  }
});
