import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { root } from "./support/build";
import { expect, test } from "./support/fixtures";

test("all scripts together are at most 60 KB gzipped", () => {
  const folder = `${root}static/js/`;
  const names = readdirSync(folder);
  expect(names).toContain("explore.js");
  const bytes = names.reduce((sum, name) => sum + gzipSync(readFileSync(folder + name)).length, 0);
  expect(bytes).toBeLessThanOrEqual(60_000);
});
