// The dialog in which a picture is cropped, thresholded and matched. It loads with the first picture.

import { report } from "../explore/actions";
import type { Lattice, Session } from "../net";
import { html } from "../ui/dom";
import { dismissMessage } from "../ui/notices";
import { MatchView } from "./match";
import { button } from "./parts";
import { PreviewView } from "./preview";

export { converted } from "./convert";

let styles: Promise<unknown> | undefined;
let shown: HTMLDialogElement | undefined;

function loadStyles(): Promise<unknown> {
  const link = html("link", { rel: "stylesheet", href: "static/css/picture.css" });
  document.head.append(link);
  return new Promise((resolve) => {
    link.onload = link.onerror = resolve;
  });
}

/** A lattice as rows of 0 and 1, which the server reads with no guess. */
function asText({ size, sites }: Lattice, name: string): File {
  const rows = Array.from({ length: size }, (_, y) => `${sites.subarray(y * size, (y + 1) * size).join()}\n`);
  return new File(rows, name);
}

/** `fit` is false for the picture of a lattice. `wasConverted` says that the browser made the file. */
export async function openPreview(session: Session, file: File, fit: boolean, wasConverted: boolean) {
  styles ??= loadStyles();
  const [bytes] = await Promise.all([file.arrayBuffer(), styles]);
  const { size, seed } = session.state?.values ?? {};
  const close = () => dialog.close();
  const show = (view: PreviewView | MatchView) => {
    preview.element.hidden = view !== preview;
    match.element.hidden = view !== match;
    view.focus();
  };
  const preview = new PreviewView(
    { bytes: new Uint8Array(bytes), fit, size: Number(size), wasConverted },
    {
      start: (lattice) => {
        close();
        report(session.upload("lattice", asText(lattice, file.name)));
      },
      match: (lattice) => {
        match.search(lattice, Number(seed));
        show(match);
      },
    },
  );
  const match = new MatchView({
    back: () => show(preview),
    run: async (values, sweeps) => {
      close();
      // The preset puts back the defaults, from which the model's values differ.
      if (await report(session.reset({ preset: "stripes", ...values }))) session.play(sweeps);
    },
  });
  const dialog = html(
    "dialog",
    { class: "picture", "aria-labelledby": "picture-title" },
    html("header", {}, html("h2", { id: "picture-title" }, file.name), button("Close", close, "quiet")),
    preview.element,
    match.element,
  );
  dialog.addEventListener("close", () => {
    preview.cancel();
    match.cancel();
    dialog.remove();
  });
  shown?.close();
  shown = dialog;
  dismissMessage();
  document.body.append(dialog);
  match.element.hidden = true;
  dialog.showModal();
}
