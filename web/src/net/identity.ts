// The random names that a browser keeps to itself.

/** Gives the same 32 hexadecimal digits every time in this browser. */
function keptName(key: string): () => string {
  let fresh: string | undefined;
  return () => {
    fresh ??= randomName(16);
    try {
      const kept = localStorage.getItem(key);
      if (kept && /^[0-9a-f]{32}$/.test(kept)) return kept;
      localStorage.setItem(key, fresh);
    } catch {
      // With storage blocked, it lasts as long as the page.
    }
    return fresh;
  };
}

export function randomName(bytes = 8): string {
  const random = crypto.getRandomValues(new Uint8Array(bytes));
  return Array.from(random, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** The server derives the room's name from this, so the room's link never changes. */
export const presenterSecret = keptName("nanopattern.presenter");

/** By this, one browser has one vote. */
export const studentName = keptName("nanopattern.student");
