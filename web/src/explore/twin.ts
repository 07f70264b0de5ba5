import type { Measures, Session, State } from "../net";
import { find, findAll, setText } from "../ui/dom";
import { formatWavelength } from "../ui/numbers";
import { onAction, report, setPressed } from "./actions";
import { showReadout } from "./readouts";

/** A difference within this share is not marked as an error. It is Compare's default tolerance. */
const tolerance = 0.05;

function showFigures({ twin, wavelength, pattern }: Measures, state?: State): void {
  const own = twin?.wavelength ?? null;
  showReadout("twin-wavelength", own, formatWavelength(own, twin?.pattern));
  showReadout("twin-coverage", twin?.coverage ?? null, twin ? `(twin ${twin.coverage.toFixed(3)})` : "");

  // Noise and separated phases have a tallest peak too, but no period to compare.
  const repeats = [pattern, twin?.pattern].every((name) => name !== "disordered" && name !== "separated");
  const comparable = own && wavelength && repeats && state?.theory.wavelength;
  const difference = comparable ? own / wavelength - 1 : null;
  const percent = Math.round(100 * Math.abs(difference ?? 0));
  const words = percent === 0 ? "the same" : `${percent}% ${(difference ?? 0) > 0 ? "longer" : "shorter"}`;
  const badge = showReadout("twin-difference", difference, words);
  badge.hidden = difference === null;
  badge.classList.toggle("warn", percent > 100 * tolerance);
}

/** The switch for the twin, which is CGMC running beside the run, and the figures that compare the two. */
export function initTwin(session: Session): void {
  const toggle = onAction("twin", () => report(session.setTwin(!session.state?.twin)));
  onAction("restart-both", () => report(session.reset()));
  session.on("state", ({ twin, values }) => {
    setPressed(toggle, twin);
    find(".stage").classList.toggle("flipping", values.dynamics === "flip");
  });
  let shown = false;
  session.on("frame", ({ twin }) => {
    if (shown === Boolean(twin)) return;
    shown = !shown;
    find(".stage").classList.toggle("twinned", shown);
    for (const element of findAll("[data-with-twin]")) element.hidden = !shown;
    for (const option of findAll("[name=export-levels] [value=coarse]"))
      setText(option, shown ? "Twin" : "Coarse");
  });
  session.on("measures", (measures) => showFigures(measures, session.state));
}
