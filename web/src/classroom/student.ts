// A student's moves between the presenter's page and work of their own. The explorer changes roles in
// place. Any other page follows if its address names the room, so there a change of role loads the page.

import type { ClassState, Page, Session } from "../net";
import { amendRun, roomOf, type StoredRun, storedRun, storeRun } from "../net/stored";
import { onClick } from "../ui/dom";
import { readStored, writeStored } from "../ui/storage";

/** What a tab stores of its room. */
interface Stored {
  room: string;
  /** The last "Bring everyone back" that it has heard of. */
  recalled: number;
  /** Where the student last worked alone, and their last run in the explorer. */
  ownAddress?: string;
  ownRun?: StoredRun;
}

const VERSION = 1;
const KEY = "class";

const searchFor = (room: string) => `?${new URLSearchParams({ room })}`;

function storedFor(room: string): Stored {
  const stored = readStored<Stored>(KEY, VERSION);
  return stored?.room === room ? stored : { room, recalled: 0 };
}

/** Makes the tab a follower of the room, and sets its own run aside, if it has one. */
export function storeAsFollower(room: string, ownAddress?: string): void {
  const [stored, run, search] = [storedFor(room), storedRun(), searchFor(room)];
  if (run?.key && (run.copy || roomOf(run.search) !== room)) {
    stored.ownRun = { search, copy: true, key: run.key, held: run.held, shared: true };
    stored.ownAddress = "./";
  }
  writeStored(KEY, VERSION, { ...stored, ownAddress: ownAddress ?? stored.ownAddress });
  storeRun({ search });
}

export class Student {
  private recalled: number;

  /** `addressAlone` is missing in the explorer. */
  constructor(
    private readonly session: Session,
    private readonly addressAlone?: () => string,
  ) {
    this.recalled = this.stored.recalled;
    session.on("class", (state) => session.room && this.keepUp(state));
    // A follower who went to the explorer would be sent straight back.
    onClick(".masthead a[href='./']", () => {
      const elsewhere = session.room && addressAlone && this.presentersPage !== "explore";
      if (elsewhere && !storedRun()?.copy) this.storeOwnRun();
    });
  }

  get canWorkAlone(): boolean {
    return Boolean(this.addressAlone ?? this.session.frame);
  }

  get hasOwnWork(): boolean {
    return this.stored.ownAddress !== undefined;
  }

  /** Starts from what is on screen. */
  workAlone(): void {
    if (this.addressAlone) location.assign(this.addressAlone());
    else this.session.workAlone(true);
  }

  resumeOwnWork(): void {
    const { ownAddress = "./", ownRun } = this.stored;
    this.session.close();
    if (ownRun) this.storeOwnRun();
    location.assign(ownAddress);
  }

  /** Goes to the presenter's page, and keeps the student's own work. */
  follow(): void {
    const { session, presentersPage: page } = this;
    const { room = "", role } = session;
    const staying = page === "explore" && !this.addressAlone;
    if (staying) session.save();
    else session.close();
    storeAsFollower(room, role === "copy" ? this.addressAlone?.() : undefined);
    if (staying) session.workAlone(false);
    else location.replace((page === "explore" ? "./" : page) + searchFor(room));
  }

  leave(): void {
    if (!this.addressAlone) {
      this.session.leaveRoom();
      return;
    }
    this.session.close();
    amendRun({ search: "", copy: undefined });
    history.replaceState(null, "", this.addressAlone());
    location.reload();
  }

  private get stored(): Stored {
    return storedFor(this.session.room ?? "");
  }

  private get presentersPage(): Page {
    return this.session.classState?.page || "explore";
  }

  private storeOwnRun(): void {
    storeRun(this.stored.ownRun ?? { search: searchFor(this.session.room ?? ""), copy: true });
  }

  private keepUp({ page, recalled }: ClassState): void {
    const { role, options } = this.session;
    const isRecall = recalled > this.recalled;
    if (isRecall) {
      this.recalled = recalled;
      writeStored(KEY, VERSION, { ...this.stored, recalled });
    }
    if (role === "copy" ? isRecall : page && page !== options.page) this.follow();
  }
}
