import type { Values } from "../net";
import { find, findAll, setText } from "../ui/dom";

/** The page shows one schedule. A link that sets the steps or the moves asks about a quench, unless it says otherwise. */
export function withSchedule(link: Values): Values {
  const lower = Object.fromEntries(Object.entries(link).map(([name, text]) => [name.toLowerCase(), text]));
  const named = lower.schedule?.trim().toLowerCase();
  if (named && named !== "both" && named !== "auto") return lower;
  return {
    ...lower,
    schedule: named !== "both" && ("steps" in lower || "dynamics" in lower) ? "quench" : "anneal",
  };
}

/** Marks the schedule's button, asks its question, and shows the parts of the page that belong to it. */
export function showSchedule(schedule: string): void {
  for (const button of findAll("[data-schedule]")) {
    const chosen = button.dataset.schedule === schedule;
    button.setAttribute("aria-pressed", String(chosen));
    if (chosen) setText(find("[data-readout=question]"), button.title);
  }
  for (const part of findAll("[data-for]")) part.hidden = part.dataset.for !== schedule;
}
