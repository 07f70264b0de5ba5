import { find, findAll } from "../ui/dom";

export const cards = () => findAll(".step");

export const isChallenge = (card: HTMLElement) => card.classList.contains("challenge");

/** Makes the rest of the page name the card that has just been shown. `moved` says that another was before it. */
export function announceCard(card: HTMLElement, moved: boolean): void {
  const heading = find("h2", card);
  if (moved) {
    heading.focus({ preventScroll: true });
    scrollTo(0, 0);
  }
  document.title = `${heading.textContent} · Learn · nanopattern`;
  for (const link of findAll("[data-lesson]")) {
    link.ariaCurrent = card.dataset.step?.startsWith(`${link.dataset.lesson}/`) ? "true" : null;
  }
}

/** A part of the one panel for a class's vote, which goes from card to card. */
export const votePart = (name: string) => find(`[data-vote=${name}]`);
