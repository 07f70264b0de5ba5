import type { Session } from "../net";
import { find, setText } from "../ui/dom";
import { formatNumber } from "../ui/numbers";
import { paintSlider } from "../ui/slider";
import { report } from "./actions";

/** The slider's stops until the run is rewound, when the server says how many points it has. */
const stops = 100;

/** The strip under the lattices, which goes back through the run. */
export function initTimeline(session: Session): void {
  const slider = find<HTMLInputElement>("[name=timeline]");
  const readout = find("[data-readout=timeline]");
  let unanswered = 0;

  const show = () => {
    const { state, frame } = session;
    const { steps = [], at = stops } = state?.rewound ?? {};
    const sweep = (count = 0) => formatNumber(count / (frame?.sites.length ?? 1));
    const text = state?.rewound ? `sweep ${sweep(steps[at])} of ${sweep(steps.at(-1))}` : "now";
    const max = String(state?.rewound ? steps.length - 1 : stops);
    const disabled = !state?.rewound && !frame?.steps && state?.epoch === frame?.epoch;
    if (slider.disabled !== disabled) slider.disabled = disabled;
    if (readout.textContent !== text) slider.setAttribute("aria-valuetext", text);
    setText(readout, text);
    // The thumb stays under the hand until the server has caught up, but its stops are the server's at once.
    const underHand = Math.round((slider.valueAsNumber / Number(slider.max)) * Number(max));
    const value = unanswered > 0 ? underHand : at;
    if (slider.max === max && slider.valueAsNumber === value) return;
    Object.assign(slider, { max, value });
    paintSlider(slider);
  };

  slider.addEventListener("input", async () => {
    paintSlider(slider);
    unanswered++;
    await report(session.seek(slider.valueAsNumber / Number(slider.max)));
    unanswered--;
    show();
  });
  session.on("state", show);
  session.on("frame", show);
  paintSlider(slider);
  show();
}
