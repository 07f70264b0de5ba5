import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { root } from "./support/build";
import { tooNewInCSS, tooNewInScripts } from "./support/compat";

/** Newer features in use, each with what happens without it. */
const allowedInCSS: Record<string, string> = {
  "(forced-colors)": "Safari has no such mode",
  "align-content: start": "only flex boxes lack it, and it is used on grids",
  cursor: "iOS has no pointer to change",
  "field-sizing": "a text area keeps its rows",
  "forced-color-adjust": "Safari has no forced colours",
  resize: "iOS has no handle to remove",
  "scrollbar-width": "the scroll bar has its usual width",
  "user-select: all": "a tap does not select the whole text",
};

const allowedInScripts: Record<string, string> = {
  "codec.ts: DecompressionStream": "net/inflate.ts stands in",
  "tool-menu.ts: hidePopover": "ui/menus.ts stands in",
  "views.ts: exitFullscreen": "full screen is the bare layout alone",
  "views.ts: fullscreenElement": "the same",
  "views.ts: fullscreenEnabled": "the same",
  "views.ts: requestFullscreen": "the same",
};

test("the style sheets need nothing that the oldest browsers lack", () => {
  const folder = `${root}static/css/`;
  const sheets = readdirSync(folder).map((name) => readFileSync(folder + name, "utf8"));
  expect(sheets.join()).toContain(".lattice");
  expect(
    tooNewInCSS(sheets.join("\n")).filter(
      (name) => !allowedInCSS[name] && !allowedInCSS[name.split(": ")[0]],
    ),
  ).toEqual([]);

  const sample = `@container (min-width:1px){a:popover-open:has(b:empty){
    text-wrap:balance;grid-template-columns:subgrid;--x:color-mix(in srgb,red,blue);top:1lh;content:"a"/""}}`;
  expect(tooNewInCSS(sample)).toEqual([
    "@container",
    ":popover-open",
    ":has(:empty)",
    "text-wrap",
    "grid-template-columns: subgrid",
    "color-mix()",
    "lh",
    "content: /",
  ]);
});

test("the scripts need nothing that the oldest browsers lack", () => {
  const sample = test.info().outputPath("sample");
  mkdirSync(sample);
  writeFileSync(
    `${sample}/sample.ts`,
    `[1].toSorted(); [1].at(0); document.body.showPopover(); URL.canParse(""); requestIdleCallback(() => {});
    new CompressionStream("gzip"); document.createElement("canvas").getContext("2d")?.roundRect(0, 0, 1, 1);`,
  );
  const uses = tooNewInScripts([`${root}web/src`, sample], test.info().outputPath("libraries"));
  const planted = [
    "toSorted",
    "showPopover",
    "canParse",
    "requestIdleCallback",
    "CompressionStream",
    "roundRect",
  ];
  expect(uses.filter((use) => !allowedInScripts[use]).sort()).toEqual(
    planted.map((name) => `sample.ts: ${name}`).sort(),
  );
});
