// The three things to try. Each drags a real slider, so that it shows how to do the same by hand.

import { newEdit } from "../controls/edits";
import type { Session, State } from "../net";
import { find, findAll, onClick, setText } from "../ui/dom";
import { readStored, writeStored } from "../ui/storage";

const storageKey = "explore.tried";
const glideSteps = 16;
const stepMs = 60;

const rounded = (value: number) => Number(value.toPrecision(2));

/** Where each slider goes. */
const targets: Record<string, (now: number, state: State) => number> = {
  // Half the least beta at which theory expects a pattern.
  beta: (now, { theory }) => rounded(Math.min(now / 2, theory.height > 0 ? 2 / theory.height : now)),
  coverage: (now) => rounded(now / 2),
  // The slider goes on to the nearest divisor of the size.
  q: (now) => 4 * now,
};

const sliderOf = (name: string) => find<HTMLInputElement>(`[type=range][name=${name}]`);

/** Moves a slider as one step of Undo. */
async function glide(slider: HTMLInputElement, to: number): Promise<void> {
  const from = slider.valueAsNumber;
  const row = slider.closest(".control");
  const steps = matchMedia("(prefers-reduced-motion)").matches ? 1 : glideSteps;
  row?.classList.add("moving");
  row?.scrollIntoView({ block: "nearest" });
  newEdit();
  for (let step = 1; step <= steps; step++) {
    slider.valueAsNumber = step < steps ? rounded(from + ((to - from) * step) / steps) : to;
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    await new Promise((resume) => setTimeout(resume, stepMs));
  }
  row?.classList.remove("moving");
}

export function initInvitation(session: Session): void {
  const tried = readStored<Record<string, unknown>>(storageKey, 1) ?? {};
  const buttons = findAll("[data-try]");
  const show = () => {
    for (const button of buttons) {
      button.hidden = Boolean(tried[button.dataset.try ?? ""]) || session.role === "follower";
    }
  };
  const sentence = find(".invitation p");
  const opening = sentence.textContent;
  // A preset starts again, so the last explanation no longer fits the picture.
  onClick("[data-preset]", () => setText(sentence, opening));
  const beta = sliderOf("beta");
  let heating: { from: number; to: number } | undefined;

  const attempt = async (name: string, explanation: string) => {
    const [slider, { state }] = [sliderOf(name), session];
    if (!state) return;
    const from = slider.valueAsNumber;
    const to = targets[name]?.(from, state) ?? from;
    if (!state.playing) session.play();
    // A melted pattern would hide what the other two do.
    const cooledTo = heating?.to === beta.valueAsNumber ? heating.from : undefined;
    setText(sentence, cooledTo === undefined ? explanation : `Cold again. ${explanation}`);
    if (cooledTo !== undefined) await glide(beta, cooledTo);
    if (slider === beta) heating = { from, to };
    await glide(slider, to);
  };
  let last = Promise.resolve();
  for (const button of buttons) {
    button.addEventListener("click", () => {
      const name = button.dataset.try ?? "";
      if (!session.state) return;
      tried[name] = true;
      writeStored(storageKey, 1, tried);
      show();
      (buttons.find(({ hidden }) => !hidden) ?? sliderOf(name)).focus({ preventScroll: true });
      last = last.then(() => attempt(name, button.dataset.explanation ?? ""));
    });
  }
  session.on("role", show);
  show();
}
