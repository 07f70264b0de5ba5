import { startJob } from "../net";
import { find, html } from "../ui/dom";
import { download } from "../ui/files";
import { notify } from "../ui/notices";
import type { Result } from "./types";

const figureTypes = { svg: "image/svg+xml", pdf: "application/pdf", png: "image/png" };

function button(label: string, act: (button: HTMLButtonElement) => void): HTMLElement {
  const element = html("button", { type: "button" }, label);
  element.addEventListener("click", () => act(element));
  return element;
}

/** The server draws the command's figure from the result that it has kept. */
async function saveFigure(name: string, id: string, format: string, type: string): Promise<void> {
  const outcome = await startJob<{ data: string }>("figure", { id, format }, () => {}).outcome;
  if (outcome.kind === "done") {
    const bytes = Uint8Array.from(atob(outcome.result.data), (letter) => letter.charCodeAt(0));
    download(`${name}.${format}`, new Blob([bytes], { type }));
  } else if (outcome.kind !== "cancelled") {
    notify(outcome.message, "problem");
  }
}

/** Fills the Export menu with a finished study's figure and tables. With no result, it empties it. */
export function offerDownloads(name: string, { files = {}, figure }: Partial<Result> = {}): void {
  const figures = (figure ? Object.entries(figureTypes) : []).map(([format, type]) =>
    button(`Save the figure as ${format.toUpperCase()}`, async (pressed) => {
      pressed.disabled = true;
      await saveFigure(name, figure ?? "", format, type);
      pressed.disabled = false;
    }),
  );
  const tables = Object.entries(files).map(([file, text]) =>
    button(`Save ${file}`, () => download(file, new Blob([text], { type: "text/csv" }))),
  );
  find("[data-files]").replaceChildren(...figures, ...tables);
}
