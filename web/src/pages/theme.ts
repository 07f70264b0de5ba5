// Runs as a blocking classic script on every page, so it must import nothing.
// It mirrors the stored preferences on <html>, where CSS and the colour maps read them.
(() => {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const contrast = matchMedia("(prefers-contrast: more)");
  const chosen: Record<string, string> = { theme: "auto", colours: "auto" };
  const storageKey = (name: string) => `nanopattern.${name}`;

  function apply(): void {
    const system = dark.matches ? "dark" : contrast.matches ? "projector" : "light";
    const { dataset } = document.documentElement;
    dataset.theme = chosen.theme === "auto" ? system : chosen.theme;
    dataset.colours = chosen.colours;
    dispatchEvent(new Event("appearance"));
  }

  try {
    for (const name in chosen) chosen[name] = localStorage.getItem(storageKey(name)) ?? "auto";
  } catch {
    // A sandboxed iframe has no storage; the defaults stand.
  }
  apply();
  dark.addEventListener("change", apply);

  addEventListener("DOMContentLoaded", () => {
    for (const select of document.querySelectorAll<HTMLSelectElement>("[data-preference]")) {
      const name = select.dataset.preference ?? "";
      select.value = chosen[name] ?? "auto";
      select.addEventListener("change", () => {
        chosen[name] = select.value;
        apply();
        try {
          localStorage.setItem(storageKey(name), select.value);
        } catch {
          // The choice then lasts as long as the page.
        }
      });
    }
  });
})();

// Reveals the layout's notice if one of the page's scripts does not arrive, or fails as it starts.
(() => {
  const reveal = ({ target, filename }: ErrorEvent) => {
    // A browser's extensions run scripts too.
    const source = target instanceof HTMLScriptElement ? target.src : filename;
    if (source?.includes("/static/js/")) document.documentElement.dataset.failed = "";
  };
  addEventListener("error", reveal, true);
  addEventListener("DOMContentLoaded", () => removeEventListener("error", reveal, true));
})();
