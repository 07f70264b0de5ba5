import { Limits } from "../compare/limits";
import { Plots } from "../compare/plots";
import { showSchedule, withSchedule } from "../compare/schedule";
import { type Comparison, shownPart } from "../compare/types";
import { Verdicts } from "../compare/verdicts";
import type { Values } from "../net";
import { StudyPage } from "../study/page";
import { find, onClick } from "../ui/dom";

const parts = [new Verdicts(), new Limits(), new Plots()];
let settings: Values = {};

const page = new StudyPage<Comparison>("compare", {
  completeLink: withSchedule,
  kept: ["schedule"],
  shownPart,
  onSettings(resolved) {
    settings = resolved;
    showSchedule(resolved.schedule ?? "");
  },
  draw(comparison) {
    find(".findings").hidden = comparison.rows.length === 0;
    for (const part of parts) part.draw(comparison);
  },
});

onClick("[data-schedule]", ({ dataset }) => page.change({ schedule: dataset.schedule ?? "" }));
onClick("[data-action=longer]", () => {
  const name = settings.schedule === "anneal" ? "anneal-sweeps" : "steps";
  if (settings[name]) page.change({ [name]: String(4 * Number(settings[name])) });
});
