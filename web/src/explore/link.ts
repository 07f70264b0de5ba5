import { FLAT_OUT, type Refusal, type Session, type SessionOptions, type State, type Values } from "../net";
import { findAll } from "../ui/dom";
import { notify, showNotes } from "../ui/notices";
import { parseNumber } from "../ui/numbers";

/** Safari refuses more than a hundred changes of address in thirty seconds. */
const addressIntervalMs = 320;
/** What mail and social sites add to a link. */
const tracking = /^(utm_|fbclid$|gclid$)/;

/** What the address asks for: the parameters, and the page's own keys. */
export function readLink(search: string): SessionOptions & { faults: Refusal[] } {
  const query = [...new URLSearchParams(search)].filter(([name]) => !tracking.test(name));
  const { room, embed: _, paused, twin, speed: pace, ...values } = Object.fromEntries(query);
  const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)").matches;
  const isOn = (text?: string) => text !== undefined && !/^(0|false|no|off)$/i.test(text);
  const options = { values, room, paused: reducedMotion || isOn(paused), twin: isOn(twin) };
  if (pace === undefined) return { ...options, faults: [] };
  const speed = pace === "max" ? FLAT_OUT : parseNumber(pace);
  if (pace === "max" || (speed >= 0.01 && speed <= 10000)) return { ...options, speed, faults: [] };
  const message = `speed must be from 0.01 to 10000 sweeps a second, or max, not "${pace.slice(0, 40)}"`;
  return { ...options, faults: [{ name: "speed", message }] };
}

/** A query that people can read: the seed last, and commas and colons as they are. */
export function queryOf({ seed, ...rest }: Values): string {
  const query = new URLSearchParams(seed === undefined ? rest : { ...rest, seed });
  return `?${query}`.replace(/%2C|%3A/g, decodeURIComponent);
}

/** What a link to the explorer holds: the parameters, and the twin. */
export function explorerLink({ link, twin }: State): Values {
  return twin ? { twin: "1", ...link } : link;
}

/** Keeps the address bar, and the links that carry the settings elsewhere, up to date. */
export function initLink(session: Session, faults: Refusal[], embed: boolean): void {
  const showRefusals = (more: Refusal[]) => {
    const lines = [...faults, ...more].map(({ message }) => message);
    if (lines.length > 0)
      notify(["Part of this link was left out; the rest applies.", ...lines].join("\n"), "problem");
  };
  showRefusals([]);
  session.on("badLink", showRefusals);
  session.on("notes", showNotes);

  let throttled = false;
  const updateAddress = () => {
    const { state, room } = session;
    if (throttled || !state || (embed && room)) return;
    const query = queryOf(room ? { room } : { ...(embed && { embed: "1" }), ...explorerLink(state) });
    if (query === location.search) return;
    history.replaceState(history.state, "", query);
    throttled = true;
    setTimeout(() => {
      throttled = false;
      updateAddress();
    }, addressIntervalMs);
  };

  session.on("role", updateAddress);

  const linksWithSettings = findAll<HTMLAnchorElement>("[data-carry], [data-page=compare]");
  session.on("state", (state) => {
    updateAddress();
    for (const anchor of linksWithSettings) {
      const page = anchor.dataset.carry ?? "compare";
      const link = page === "./" ? explorerLink(state) : state.link;
      // Compare takes a link that sets the moves to mean a quench, unless it names a schedule.
      anchor.href = page + queryOf(page === "compare" ? { ...link, schedule: "anneal" } : link);
    }
  });
}
