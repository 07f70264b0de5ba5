// The presenter's secret. The server derives the room's name from it.

const KEY = "nanopattern.presenter";

let fresh: string | undefined;

/** The same secret every time in this browser, so that the room's link never changes. */
export function presenterSecret(): string {
  fresh ??= Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) =>
    byte.toString(16).padStart(2, "0"),
  ).join("");
  try {
    const kept = localStorage.getItem(KEY);
    if (kept && /^[0-9a-f]{32}$/.test(kept)) return kept;
    localStorage.setItem(KEY, fresh);
  } catch {
    // With storage blocked, the room lasts as long as the page.
  }
  return fresh;
}
