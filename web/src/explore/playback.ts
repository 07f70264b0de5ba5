import { FLAT_OUT, type Session } from "../net";
import { find, findAll, setText } from "../ui/dom";
import { notify, setCondition } from "../ui/notices";
import { paintSlider } from "../ui/slider";
import { onAction, report } from "./actions";

/** Sweeps a second at each stop of the slider. One more stop, the last, is the fastest possible. */
const speeds = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200];

function initSpeed(session: Session): void {
  const slider = find<HTMLInputElement>("[name=speed]");
  const readout = find("[data-readout=speed]");
  slider.max = String(speeds.length);
  const show = (speed: number) => {
    const stop = speeds.findIndex((step) => step >= speed);
    const text = speed === FLAT_OUT ? "flat out" : `${speed} sweep${speed === 1 ? "" : "s"}/s`;
    slider.value = String(speed === FLAT_OUT ? speeds.length : stop < 0 ? speeds.length - 1 : stop);
    slider.setAttribute("aria-valuetext", text.replace("/s", " a second"));
    paintSlider(slider);
    setText(readout, text);
  };
  show(10);
  slider.addEventListener("input", () => {
    const speed = speeds[slider.valueAsNumber] ?? FLAT_OUT;
    show(speed);
    report(session.setSpeed(speed));
  });
  session.on("state", ({ speed }) => session.pending("speed") || show(speed));
}

function initUndo(session: Session): void {
  for (const direction of ["undo", "redo"] as const) {
    const button = onAction(direction, () => report(session[direction]()));
    const [label, key] = ["aria-label", "aria-keyshortcuts"].map((name) => button.getAttribute(name));
    session.on("state", ({ [direction]: step }) => {
      button.disabled = step === "";
      button.title = step ? `${label} the ${step} (${key})` : `Nothing to ${direction}`;
    });
  }
}

function initConditions(session: Session): void {
  session.on("status", ({ kind, message }) => {
    setCondition("connection", message);
    find(".lattices").classList.toggle("stale", kind !== "live");
  });
  session.on("state", ({ overloaded }) => {
    setCondition("load", overloaded ? "The server is busy, so this run is slower than you asked." : "");
  });
  session.on("restored", () => notify("The server had lost this run. It goes on from the last picture."));
}

/** Play, pause, step, reset, undo, redo and speed, and the notices about the connection. */
export function initPlayback(session: Session): void {
  // Two quick presses must undo each other, even before the first is answered.
  let playing = true;
  let unanswered = 0;
  const showPlaying = () => {
    if (unanswered === 0) playing = session.state?.playing ?? playing;
    play.dataset.playing = String(playing);
    setText(find("span", play), playing ? "Pause" : "Play");
  };
  const play = onAction("play", async () => {
    playing = !playing;
    unanswered++;
    showPlaying();
    await report(playing ? session.play() : session.pause());
    unanswered--;
    showPlaying();
  });
  onAction("step", () => report(session.step()));
  onAction("reset", () => report(session.reset()));
  onAction("new-seed", () => report(session.newSeed()));
  session.on("state", showPlaying);

  const followRole = () => {
    for (const group of findAll<HTMLFieldSetElement>("[data-drives]")) {
      group.disabled = session.role === "follower";
    }
  };
  session.on("role", followRole);
  followRole();
  initUndo(session);
  initSpeed(session);
  initConditions(session);
}
