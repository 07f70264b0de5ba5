// Finds what the page uses that its oldest browsers lack, by MDN's compatibility data.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import type { BrowserName, CompatData, Identifier } from "@mdn/browser-compat-data";
import { generate, parse, walk } from "css-tree";
import { root } from "./build";

const require = createRequire(import.meta.url);
const data: CompatData = require("@mdn/browser-compat-data");

/** The Makefile's BROWSERS, as names and versions. iOS stands for Safari on a Mac too, which only lacks touch. */
const oldest = (readFileSync(`${root}Makefile`, "utf8").match(/^BROWSERS := (.+)/m)?.[1] ?? "")
  .split(",")
  .filter((target) => !target.startsWith("safari"))
  .map((target) => {
    const [, name, version] = target.match(/^([a-z]+)(.+)/) ?? [];
    return { name: (name === "ios" ? "safari_ios" : name) as BrowserName, version: Number(version) };
  });

/** Whether one of the oldest browsers lacks a feature. False for a name that the data does not know. */
function tooNew(feature: Identifier | undefined, prefixWillDo = false): boolean {
  const support = feature?.__compat?.support;
  if (!support) return false;
  return oldest.some(({ name, version }) => {
    const spans = [support[name] ?? []].flat();
    return !spans.some(
      ({ version_added: added, version_removed: removed, flags, prefix, alternative_name }) => {
        const [from, until] = [added, removed ?? Infinity].map((v) =>
          Number.parseFloat(String(v).replace("≤", "")),
        );
        return !flags && !alternative_name && (prefixWillDo || !prefix) && from <= version && version < until;
      },
    );
  });
}

function descendants(feature: Identifier): [string, Identifier][] {
  const children = Object.entries(feature).filter(([name]) => name !== "__compat") as [string, Identifier][];
  return children.flatMap((child) => [child, ...descendants(child[1])]);
}

/** Properties, keywords, functions, units, selectors and at-rules that are too new, in a built style sheet. */
export function tooNewInCSS(sheet: string): string[] {
  const { properties, selectors, types, "at-rules": rules } = data.css;
  const functions = [...descendants(types), ...descendants(properties)];
  const found = new Set<string>();
  const check = (name: string, feature?: Identifier, prefixWillDo = false) =>
    tooNew(feature, prefixWillDo) && found.add(name);
  let previous = "";

  walk(parse(sheet), function (node) {
    const name = "name" in node && typeof node.name === "string" ? node.name : "";
    switch (node.type) {
      case "Atrule":
        return check(`@${name}`, rules[name]);
      case "AtrulePrelude":
        // To ask about a feature is not to use it.
        return this.atrule?.name === "supports" ? walk.skip : undefined;
      case "Feature":
        return check(`(${name})`, rules.media[name]);
      case "PseudoClassSelector":
      case "PseudoElementSelector":
        // WebKit does not look again when an element stops being empty.
        if (name === "has" && generate(node).includes(":empty")) found.add(":has(:empty)");
        return name.startsWith("-") || check(`:${name}`, selectors[name]);
      case "Declaration": {
        const { property, value } = node;
        const repeats = previous === property;
        const prefixed = previous.endsWith(`-${property}`);
        previous = property;
        if (property.startsWith("--")) {
          for (const inner of tooNewInCSS(`a{x:${generate(value)}}`)) found.add(inner);
        }
        // The declaration before it stands in, unless var() keeps a browser from rejecting this one.
        if (repeats && !generate(value).includes("var(")) return walk.skip;
        if (property === "content" && /"\s*\//.test(generate(value))) found.add("content: /");
        return check(property, properties[property], prefixed);
      }
      case "Block":
        previous = "";
        return;
      case "Identifier": {
        const property = this.declaration?.property ?? "";
        return check(
          `${property}: ${name}`,
          found.has(property) ? undefined : properties[property]?.[name],
          true,
        );
      }
      case "Function":
        return check(`${name}()`, functions.find(([key]) => key === name)?.[1]);
      case "Dimension":
        return check(
          node.unit,
          types.length[node.unit.startsWith("cq") ? "container_query_length_units" : node.unit],
        );
    }
  });
  return [...found];
}

/** TypeScript's declarations of the web and the language, less the members and globals that are too new. */
function withoutNewFeatures(declarations: string): string {
  const heirs = new Map<string, string[]>();
  for (const [, heir, parents] of declarations.matchAll(/^interface (\w+).* extends (.+) \{/gm)) {
    for (const parent of parents.split(", ")) heirs.set(parent, [...(heirs.get(parent) ?? []), heir]);
  }
  const { api, javascript } = data;
  const known = (name: string) =>
    api[name] ??
    javascript.builtins[name.replace(/^Readonly|Constructor$/, "").replace(/^\w+\dArray$/, "TypedArray")];
  const memberIsNew = (owner: string, member: string, isStatic: boolean) => {
    // The data lists a mixin's members under the interfaces that include it.
    const owners = known(owner) ? [owner] : (heirs.get(owner) ?? []);
    const features = owners.flatMap((name) => known(name)?.[isStatic ? `${member}_static` : member] ?? []);
    return features.length > 0 && features.every((feature) => tooNew(feature));
  };

  let [owner, isStatic] = ["", false];
  const lines = declarations.split("\n").map((line) => {
    const [, kind, name] = line.match(/^(interface|declare var|declare function) (\w+)/) ?? [];
    if (name) [owner, isStatic] = [name, kind !== "interface"];
    if (name && isStatic && tooNew(known(name) ?? api.Window[name]))
      return line.replace(name, `tooNew_${name}`);
    const member = line.match(/^ {4}(?:readonly |get |set )?(\w+)[?(<:]/)?.[1];
    return member && memberIsNew(owner, member, isStatic) ? line.replace(/\w+[?(<:]/, "tooNew_$&") : line;
  });
  return lines.join("\n");
}

/** Type-checks the files in `folders` as if new features did not exist. Returns each use as "file: name". */
export function tooNewInScripts(folders: string[], scratch: string): string[] {
  const [tsc, cwd] = [`${root}web/node_modules/typescript/bin/tsc`, `${root}web`];
  const libraries = execFileSync(process.execPath, [tsc, "--listFilesOnly"], { cwd, encoding: "utf8" })
    .split(/\r?\n/)
    .filter((path) => /^lib\..+\.d\.ts$/.test(basename(path)));
  mkdirSync(scratch, { recursive: true });
  for (const path of libraries) {
    const text = readFileSync(path, "utf8")
      .replaceAll("\r", "")
      .replace(/^\/\/\/.*/gm, "");
    writeFileSync(join(scratch, `old.${basename(path)}`), withoutNewFeatures(text));
  }
  const config = {
    extends: `${cwd}/tsconfig.json`,
    compilerOptions: { noLib: true, lib: null, skipLibCheck: true },
    include: [...folders, "*.d.ts"],
  };
  writeFileSync(join(scratch, "tsconfig.json"), JSON.stringify(config));
  const { stdout } = spawnSync(process.execPath, [tsc, "--project", scratch, "--pretty", "false"], {
    cwd,
    encoding: "utf8",
  });
  const uses = stdout
    .split("\n")
    .filter((line) => line.includes("error TS"))
    .map((line) =>
      line.replace(/^.*?([\w-]+\.ts)\(.*?TS\d+: (?:Property |Cannot find name )?'(\w+)'.*/, "$1: $2"),
    );
  return [...new Set(uses)];
}
