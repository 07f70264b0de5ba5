import { clamp } from "../ui/numbers";

/** A place on a lattice or in its window, as shares of the side from the top left. */
export interface Place {
  x: number;
  y: number;
}

export const maxZoom = 64;

/** What part of the lattice is in sight, and what is marked on it. Views that share one stay linked. */
export class Viewport {
  zoom = 1;
  /** The lattice's place at the window's top left. */
  corner: Place = { x: 0, y: 0 };
  /** The side of the cells to outline over the fine level, or 0. */
  gridCell = 0;
  /** The cell of side q to mark on every level. */
  mark?: Place & { q: number };
  private readonly listeners = new Set<() => void>();

  /** Listens to changes, and returns the function that stops listening. */
  onChange(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  update(change: Partial<Pick<Viewport, "zoom" | "corner" | "gridCell" | "mark">>): void {
    Object.assign(this, change);
    for (const listener of this.listeners) listener();
  }

  /** The lattice's place under a place in the window. */
  placeAt({ x, y }: Place): Place {
    return { x: this.corner.x + x / this.zoom, y: this.corner.y + y / this.zoom };
  }

  /** Zooms, keeping still what lies under `fixed` in the window. */
  zoomBy(factor: number, fixed: Place = { x: 0.5, y: 0.5 }): void {
    this.corner = this.placeAt(fixed);
    this.zoom = clamp(this.zoom * factor, 1, maxZoom);
    this.pan(-fixed.x, -fixed.y);
  }

  /** Moves the window by shares of its own side. */
  pan(dx: number, dy: number): void {
    const { x, y } = this.placeAt({ x: dx, y: dy });
    const limit = 1 - 1 / this.zoom;
    this.corner = { x: clamp(x, 0, limit), y: clamp(y, 0, limit) };
    this.update({});
  }
}
