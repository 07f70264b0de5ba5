import { find, html, setText } from "./dom";

const messageSeconds = 5;
const shown = new Map<string, HTMLElement>();

function post(text: string, warn: boolean): HTMLElement {
  const notice = html("div", { class: warn ? "banner warn" : "banner" }, html("span", {}, text));
  find(".notices").append(notice);
  return notice;
}

function remove(topic: string): void {
  shown.get(topic)?.remove();
  shown.delete(topic);
}

/** Takes away what `notify` last showed. */
export function dismissMessage(): void {
  remove("message");
}

/** Shows a message at the bottom of the page, in place of the last. A problem stays until it is dismissed. */
export function notify(text: string, kind: "news" | "problem" = "news", ...actions: Node[]): void {
  remove("message");
  const notice = post(text, kind === "problem");
  shown.set("message", notice);
  if (kind === "news") {
    setTimeout(() => notice.remove(), messageSeconds * 1000);
    return;
  }
  const dismiss = html("button", { type: "button" }, "Dismiss");
  dismiss.addEventListener("click", () => notice.remove());
  notice.append(...actions, dismiss);
}

/** Shows the server's notes on values that it applied, but that may not mean what was intended. */
export function showNotes(notes: string[], ...actions: Node[]): void {
  if (notes.length > 0) notify(notes.map((note) => `Note: ${note}.`).join("\n"), "problem", ...actions);
}

/** Shows a condition, such as a lost connection, until it is set to "". */
export function setCondition(topic: string, text: string): void {
  const notice = shown.get(topic);
  if (!text) remove(topic);
  else if (notice) setText(find("span", notice), text);
  else shown.set(topic, post(text, true));
}
