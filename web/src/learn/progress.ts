import { find, findAll } from "../ui/dom";
import type { Answers } from "./answers";

/** Ticks the link to each step that has been tested, and to each challenge that has been met and its lesson. */
export function showProgress(answers: Answers): void {
  for (const link of findAll("[data-progress]")) {
    const done = answers.isDone(link.dataset.progress ?? "");
    link.classList.toggle("done", done);
    find("[data-done]", link).hidden = !done;
  }
}
