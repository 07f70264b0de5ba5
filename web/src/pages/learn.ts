import type { Activity, Stage } from "../learn/activity";
import { Answers } from "../learn/answers";
import { Challenge } from "../learn/challenge";
import { Pane } from "../learn/pane";
import { showProgress } from "../learn/progress";
import { SliderPanel } from "../learn/slider";
import { Step } from "../learn/step";
import { Session } from "../net";
import { find, findAll } from "../ui/dom";
import { notify, setCondition } from "../ui/notices";

const seed = new URLSearchParams(location.search).get("seed");
const session = new Session({ values: seed === null ? {} : { seed }, paused: true });
const answers: Answers = new Answers(seed, () => showProgress(answers));
const stage: Stage = {
  session,
  answers,
  left: new Pane(find("[data-trial=left]")),
  right: new Pane(find("[data-trial=right]")),
  slider: new SliderPanel(),
};
const steps = findAll(".step").map(
  (card) => new (card.classList.contains("challenge") ? Challenge : Step)(card, stage),
);
let current: Activity | undefined;

/** The step that the address names: "#wavelength/2", or "#wavelength" for that lesson's first. */
function linkedStep(): Activity | undefined {
  const name = location.hash.slice(1).toLowerCase();
  return steps.find((step) => [name, `${name}/1`].includes(step.name));
}

function route(): void {
  const linked = linkedStep();
  // The skip link changes the address too, and must not change the step.
  const skipping = location.hash === "#main";
  if (!linked && !skipping && location.hash) notify("This link names no step, so here is the first.");
  const next = linked ?? (skipping ? current : undefined) ?? steps[0];
  if (!next || next === current) return;
  current?.close();
  next.open();
  const heading = find("h2", next.card);
  if (current) {
    heading.focus({ preventScroll: true });
    scrollTo(0, 0);
  }
  current = next;
  answers.visit(next.name);
  document.title = `${heading.textContent} · Learn · nanopattern`;
  for (const link of findAll("[data-lesson]")) {
    link.ariaCurrent = next.name.startsWith(`${link.dataset.lesson}/`) ? "true" : null;
  }
}

session.on("status", ({ message }) => setCondition("connection", message));
session.on("state", ({ overloaded }) => {
  setCondition("load", overloaded ? "The server is busy, so this run takes longer than usual." : "");
});
session.on("badLink", ([refusal]) =>
  notify(`Part of this link was left out: ${refusal?.message}`, "problem"),
);
session.on("restored", () => current?.resume());
addEventListener("hashchange", route);
if (!location.hash && answers.lastStep) history.replaceState(null, "", `#${answers.lastStep}`);
route();
