// Which of the tab's runs the explorer shows.

import { earlierRuns, roomOf, type StoredRun, storedRun, storeEarlierRuns, storeRun } from "./stored";

const maxEarlierRuns = 3;

/** The query in one order, without the twin, which a study's link back does not carry. */
function settingsOf(search: string): string {
  const query = new URLSearchParams(search);
  query.delete("twin");
  query.sort();
  return String(query);
}

/** Whether an address that names no run by its history entry means this one. */
function isMeant({ search, away }: StoredRun): boolean {
  const [visit] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  if (location.search === "") return true;
  const twin = new URLSearchParams(location.search).get("twin");
  if (twin !== null && twin !== new URLSearchParams(search).get("twin")) return false;
  return (away || visit?.type !== "navigate") && settingsOf(search) === settingsOf(location.search);
}

/** A student who follows a link to other settings stays in the room, on a copy with those settings. */
function linkedRun(current?: StoredRun): StoredRun {
  const room = roomOf(current?.search);
  if (!room || roomOf(location.search)) return { search: location.search };
  return { search: `${location.search}&${new URLSearchParams({ room })}`, copy: true };
}

/**
 * Makes the run that this visit means the stored one, and puts its address in the address bar.
 * A link to other settings starts a new run, and Back then returns to the earlier one.
 */
export function selectRun(): void {
  const current = storedRun();
  const runs = current ? [current, ...earlierRuns()] : [];
  const named = runs.find((run) => run?.id && run.id === history.state?.run);
  const run = named ?? (current && isMeant(current) ? current : linkedRun(current));
  const id = run.id ?? Math.random().toString(36).slice(2);
  if (run !== current) {
    const others = runs.filter((other) => other !== run && other?.id).slice(0, maxEarlierRuns);
    // A duplicate of this tab has the same earlier runs, and may have gone back to one.
    storeEarlierRuns(others.map((other) => ({ ...other, secret: undefined, shared: true })));
  }
  // The room goes with the tab, whichever run it shows.
  storeRun({ ...run, id, secret: current?.secret });
  history.replaceState({ run: id }, "", location.pathname + run.search + location.hash);
  // Other pages may have changed the stored run while this one was in the browser's cache.
  addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
}
