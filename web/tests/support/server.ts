import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { expect } from "@playwright/test";
import { binary } from "./build";

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

/** A real `nanopattern serve` on loopback. It can be stopped, and started again on the same port. */
export class Server {
  readonly url: string;
  /** Everything it has printed. */
  log = "";
  private child?: ChildProcess;

  constructor(
    readonly port: number,
    private readonly flags: string[],
  ) {
    this.url = `http://127.0.0.1:${port}/`;
  }

  async start(): Promise<void> {
    const child = spawn(binary, ["serve", "--addr", `127.0.0.1:${this.port}`, ...this.flags]);
    this.child = child;
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (this.log += text));
    const health = () =>
      fetch(`${this.url}healthz`).then(
        (response) => response.status,
        () => `no answer; the server printed: ${this.log}`,
      );
    await expect.poll(health, { intervals: [20] }).toBe(200);
  }

  async stop(signal: NodeJS.Signals = "SIGKILL"): Promise<void> {
    const child = this.child;
    if (!child || child.exitCode !== null || child.signalCode !== null) return;
    child.kill(signal);
    await once(child, "exit");
  }
}
