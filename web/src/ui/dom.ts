type Attributes = Record<string, string | number>;
type Child = Node | string;

/** Finds an element that the template must contain, or throws. */
export function find<T extends Element = HTMLElement>(selector: string, root: ParentNode = document): T {
  const element = root.querySelector<T>(selector);
  if (!element) throw new Error(`the page has no ${selector}`);
  return element;
}

export function findAll<T extends Element = HTMLElement>(selector: string, root: ParentNode = document): T[] {
  return [...root.querySelectorAll<T>(selector)];
}

export function onClick(selector: string, act: (element: HTMLElement) => void): void {
  for (const element of findAll(selector)) element.addEventListener("click", () => act(element));
}

export function setAttributes(element: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
}

function fill<T extends Element>(element: T, attributes: Attributes, children: Child[]): T {
  setAttributes(element, attributes);
  element.append(...children);
  return element;
}

/** Builds an element. Strings become text, never markup. */
export function html<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg<K extends keyof SVGElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[K] {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** Leaves equal text alone, which avoids a layout and a repeated screen-reader announcement. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function context2d(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("this browser has no 2D canvas");
  return context;
}

/** Returns a function that asks for `draw` once at the next animation frame, however often it is called. */
export function oncePerFrame(draw: () => void): () => void {
  let asked = false;
  return () => {
    if (asked) return;
    asked = true;
    requestAnimationFrame(() => {
      asked = false;
      draw();
    });
  };
}

/** Sets an error's text and scrolls to it, since it may appear below the visible part of a panel. "" clears it. */
export function showError(element: HTMLElement, message: string): void {
  setText(element, message);
  if (message) element.scrollIntoView({ block: "nearest" });
}
