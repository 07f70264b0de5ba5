// A student's part in the class experiment: the point of the phase map that they are dealt, and its run.

import { report } from "../explore/actions";
import type { Session } from "../net";
import { describePlace } from "../phase/plane";
import { setText } from "../ui/dom";
import { part } from "./bar";

/** In sweeps a second: slow enough to watch the pattern form. */
const speed = 30;

export function initPoint(session: Session): void {
  const button = part("run-point");
  /** The epoch of the last run that was handed in. */
  let handedIn: number | undefined;

  const isOnPoint = () =>
    session.role === "copy" && session.state?.values.seed === session.classState?.point?.values.seed;

  const show = () => {
    const point = session.room ? session.classState?.point : undefined;
    part("point").hidden = !point;
    if (!point) return;
    const place = describePlace({ coverage: Number(point.values.coverage), beta: Number(point.values.beta) });
    // It must not break inside a value.
    const words = place.replace("β ", "β\u00a0");
    const again = point.submitted > 0 && !isOnPoint();
    setText(
      part("task"),
      again ? `Your picture is on the class's map. Your next point: ${words}.` : `Your point: ${words}.`,
    );
    setText(button, isOnPoint() ? "Start again" : again ? "Run it too" : "Run my point");
    button.classList.toggle("primary", !isOnPoint());
  };

  button.addEventListener("click", () => {
    const point = session.classState?.point;
    if (!point) return;
    if (session.role === "follower") session.workAlone(true, true);
    session.pause();
    report(session.reset(point.values));
    session.setSpeed(speed);
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) session.step(point.sweeps);
    else session.play(point.sweeps);
  });

  const handIn = () => {
    const { frame, state, classState } = session;
    if (
      !frame ||
      !classState?.point ||
      !isOnPoint() ||
      frame.epoch !== state?.epoch ||
      frame.epoch === handedIn
    )
      return;
    if (frame.steps < classState.point.sweeps * frame.sites.length) return;
    handedIn = frame.epoch;
    report(session.inRoom({ type: "submit" }));
  };
  session.on("frame", handIn);
  session.on("class", handIn);
  for (const event of ["class", "role", "state"] as const) session.on(event, show);
}
