const arrows: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** The steps to the right and up of an arrow key, which then does not scroll. Other keys are left alone. */
export function takeArrow(event: KeyboardEvent): [number, number] | undefined {
  const arrow = event.altKey || event.ctrlKey || event.metaKey ? undefined : arrows[event.key];
  if (arrow) event.preventDefault();
  return arrow;
}
