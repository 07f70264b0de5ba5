// The presenter's side of the class experiment. The tab keeps it, so it outlives a restart of the server.

import { report } from "../explore/actions";
import type { Session, Thumbnail, Values } from "../net";
import { randomName } from "../net/identity";
import { readStored, writeStored } from "../ui/storage";

export interface Dealt {
  id: string;
  values: Values;
  coverages: number[];
  betas: number[];
  /** Of linear theory, for the curve that belongs to these pictures. */
  height: number;
  thumbnails: Thumbnail[];
}

const VERSION = 1;
const KEY = "explore.experiment";

export class Experiment {
  dealt = readStored<{ dealt?: Dealt }>(KEY, VERSION)?.dealt;

  constructor(
    private readonly session: Session,
    private readonly changed: () => void,
  ) {
    session.on("presenting", () => this.tellRoom());
    session.on("class", ({ results }) => {
      const { dealt } = this;
      if (!dealt || results?.id !== dealt.id) return;
      const done = this.done(dealt);
      const fresh = results.thumbnails.filter((one) => !done.includes(this.positionOf(dealt, one)));
      this.keep({ ...dealt, thumbnails: [...dealt.thumbnails, ...fresh] });
    });
  }

  start(grid: Omit<Dealt, "id" | "thumbnails">): void {
    this.keep({ ...grid, id: randomName(), thumbnails: [] });
    this.tellRoom();
  }

  end(): void {
    this.keep(undefined);
    if (this.session.role === "presenter") this.tellRoom();
  }

  private positionOf({ coverages, betas }: Dealt, { coverage, beta }: Thumbnail): number {
    return betas.indexOf(beta) * coverages.length + coverages.indexOf(coverage);
  }

  private done(dealt: Dealt): number[] {
    return dealt.thumbnails.map((one) => this.positionOf(dealt, one));
  }

  private keep(dealt: Dealt | undefined): void {
    this.dealt = dealt;
    writeStored(KEY, VERSION, { dealt });
    this.changed();
  }

  private async tellRoom(): Promise<void> {
    const { dealt, session } = this;
    const { id = "", values, coverages, betas } = dealt ?? {};
    const done = dealt && this.done(dealt);
    const taken = await report(session.inRoom({ type: "deal", id, values, coverages, betas, done }));
    if (!taken && dealt?.thumbnails.length === 0) this.keep(undefined);
  }
}
