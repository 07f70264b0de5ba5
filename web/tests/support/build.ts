import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../../..", import.meta.url));
export const binary = `${root}bin/nanopattern-under-test${process.platform === "win32" ? ".exe" : ""}`;

/** Builds the binary once, before any test. It embeds static/js as `make generate` last left it. */
export default function build(): void {
  execFileSync("go", ["build", "-o", binary, "./server/cmd/nanopattern"], { cwd: root, stdio: "inherit" });
}
