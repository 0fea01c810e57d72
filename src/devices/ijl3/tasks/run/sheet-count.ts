import { hasRoomForTwo, type Timing } from './timing';

/** A sheet may be this much longer than the page length says, as a legal one is than a letter. */
const LONGEST_SHEET = 1.35;
/** Labels that are closer together than this share of a page cannot be on two pages. */
const SHORTEST_SHEET = 0.93;
/** No paper for this share of a page is a gap, not a hole. */
const SHORTEST_GAP = 0.03;
const MARGIN_MS = 20;
/** A completion may be this much slower than any reply so far. */
const SLOWEST_REPLY_MS = 300;

/** Sheets and labels do not match. */
export type Difference =
  /** A sheet came, and no print followed. */
  | 'blank'
  /** The sheet with the last label has not left: a jam, or the next one came with no gap. */
  | 'stays'
  /** The unit was not armed at a time when a sheet may have come. */
  | 'late'
  | 'two labels';

/** The request whose reply had the paper bit. */
export type Source = 'status' | 'cancel' | 'arm' | 'command';

export interface Span {
  readonly earliestMs: number;
  readonly latestMs: number;
}

/**
 * Compares the paper bit with the prints. Each print explains the paper for one page length from its leading edge, and
 * any other paper is a sheet with no label. The reply to a long command always has a fresh bit. Status may only repeat
 * an old one, so it is believed once it has shown a sheet leaving.
 */
export class SheetCount {
  /** Status has shown a sheet leaving. */
  seesSheets = false;
  /** When the sensor was last known to be free. */
  freeMs = -Infinity;
  /** When it last showed paper. */
  paperMs = -Infinity;
  /** The leading edge of the sheet with the last label. */
  edge: Span | undefined;
  /** The sheet after that one comes no sooner. */
  nextEdgeMs = -Infinity;

  private hasSeenPaper = false;
  private found: Difference | undefined;
  /** The first paper that no print explains yet. One that a `command` shows is past help, since the unit was not armed. */
  private unexplained: Partial<Record<Source, number>> = {};
  private sinceLabel = { paper: false, free: false, gap: false, armedLate: false };
  private last = { ms: -Infinity, trustedMs: -Infinity, polledPaper: false };
  /** Status showed paper a little before a print can explain it, when it was not yet believed. */
  private statusWasEarly = false;
  private freeSinceMs: number | undefined;
  private armedOverPaperMs = -Infinity;

  constructor(
    private readonly timing: () => Timing,
    private readonly isWheel: boolean,
  ) {}

  /** The manual does not say that a sense wheel sets the paper bit. */
  get mayHidePaper(): boolean {
    return this.isWheel && !this.hasSeenPaper && !this.seesSheets;
  }

  /** Whether the sheet with the last label is known to have left. */
  get hasLeft(): boolean {
    return this.sinceLabel.gap && !this.mayHidePaper;
  }

  get difference(): Difference | undefined {
    const { print, pageMs } = this.timing();
    const { edge, sinceLabel } = this;
    if (this.found) return this.found;
    // Replies keep their order, so a print would have been reported before the last of them.
    const settledMs = this.last.ms - print.maxMs - MARGIN_MS;
    if (this.unexplainedMs < settledMs || this.unexplained.command !== undefined)
      return edge && !sinceLabel.free && !sinceLabel.armedLate ? 'stays' : 'blank';
    if (this.statusWasEarly && this.seesSheets) return 'late';
    return edge && sinceLabel.armedLate && edge.latestMs + 2 * pageMs < settledMs ? 'late' : undefined;
  }

  /** The paper bit of a reply, if it has one, with the time at which its request reached the unit. */
  sample(ms: number, paper: boolean | undefined, from: Source): void {
    this.last.ms = ms;
    if (paper === undefined) return;
    const polled = from === 'status';
    this.hasSeenPaper ||= paper && !polled;
    if (from !== 'status' && from !== 'cancel') this.noteNotArmed(ms);
    this.seesSheets ||= polled && !paper && this.last.polledPaper;
    this.last = { ms, trustedMs: polled && !this.seesSheets ? this.last.trustedMs : ms, polledPaper: polled && paper };
    if (!paper) this.noteFree(ms);
    // A wheel may rest on the stack, so its paper counts only after it has been free.
    else if (!this.isWheel || this.edge || this.freeMs > -Infinity) this.notePaper(ms, from);
  }

  /** Arm got no reply with a paper bit, so the last one that was seen stands. */
  armedUnseen(ms: number): void {
    if (this.paperMs > this.freeMs) this.armedOverPaperMs = ms;
  }

  /** A print ended well at some time in `end`. */
  printed(end: Span): void {
    const { print, pageMs } = this.timing();
    const edge = { earliestMs: end.earliestMs - print.maxMs, latestMs: end.latestMs - print.minMs };
    const { paper, gap, armedLate } = this.sinceLabel;
    const apartMs = edge.latestMs - (this.edge?.earliestMs ?? -Infinity);
    const ownMs = edge.earliestMs - MARGIN_MS;
    // Some units print as soon as they are armed over paper. That label is in the wrong place, perhaps on the next sheet.
    const mayBeAtOnce = ownMs < this.armedOverPaperMs;
    // With room for two labels, the run has tried that out, and arms only where it is safe.
    const mayHaveSkipped = armedLate && (apartMs > 2 * pageMs || (mayBeAtOnce && !hasRoomForTwo(this.timing())));
    // Paper came and went, and the label may as well be on a sheet that came after that.
    const mayBeOnNext = this.unexplainedMs < this.freeMs && this.freeMs < edge.latestMs;
    if (this.unexplainedMs < ownMs) this.found ??= this.unexplainedMs < ownMs - SLOWEST_REPLY_MS ? 'blank' : 'late';
    else if (mayHaveSkipped || mayBeOnNext || end.latestMs - end.earliestMs > 2 * pageMs) this.found ??= 'late';
    else if (paper && !gap && apartMs < SHORTEST_SHEET * pageMs) this.found ??= 'two labels';
    const { status = Infinity } = this.unexplained;
    this.unexplained = status < ownMs - SLOWEST_REPLY_MS ? { status } : {};
    this.statusWasEarly ||= status < ownMs;
    this.sinceLabel = { paper: false, free: false, gap: false, armedLate: false };
    this.freeSinceMs = undefined;
    this.edge = edge;
    this.nextEdgeMs = mayBeAtOnce ? this.armedOverPaperMs : edge.earliestMs + pageMs;
  }

  /** The unit's counter shows prints that were not reported, and they explain the paper so far. */
  explainAll(): void {
    if (this.found !== 'two labels') this.found = undefined;
    this.unexplained = {};
    this.statusWasEarly = false;
    this.sinceLabel.armedLate = false;
  }

  private get unexplainedMs(): number {
    const { status = Infinity, ...fresh } = this.unexplained;
    return Math.min(this.seesSheets ? status : Infinity, ...Object.values(fresh));
  }

  /** The unit takes such a command only when it is not armed, so a whole sheet may have passed unseen. */
  private noteNotArmed(ms: number): void {
    const { pageMs } = this.timing();
    if (this.edge && ms - Math.max(this.last.trustedMs, this.edge.earliestMs + pageMs) > pageMs) this.found ??= 'late';
  }

  private noteFree(ms: number): void {
    const { pageMs } = this.timing();
    const { sinceLabel, edge } = this;
    this.freeMs = ms;
    this.freeSinceMs ??= ms;
    sinceLabel.free = true;
    sinceLabel.gap ||= ms - this.freeSinceMs > SHORTEST_GAP * pageMs;
    // The paper at the arming was the old sheet after all.
    const gapMs = ms - this.freeSinceMs < SHORTEST_SHEET * pageMs ? this.freeSinceMs : ms;
    if (edge && sinceLabel.gap && gapMs < edge.earliestMs + 2 * pageMs) sinceLabel.armedLate = false;
  }

  private notePaper(ms: number, from: Source): void {
    const { pageMs, trailingMs } = this.timing();
    const { sinceLabel, edge } = this;
    sinceLabel.paper = true;
    this.paperMs = ms;
    this.freeSinceMs = undefined;
    if (from === 'arm') this.armedOverPaperMs = ms;
    if (!edge || sinceLabel.gap || ms > edge.latestMs + LONGEST_SHEET * pageMs) this.unexplained[from] ??= ms;
    if (!edge || sinceLabel.gap) return;
    // Either the last sheet is a long one, or the next has come while the unit is not armed.
    if (from === 'arm' && ms > edge.earliestMs + pageMs + trailingMs) sinceLabel.armedLate = true;
    if ((from === 'command' || from === 'cancel') && ms > edge.latestMs + pageMs) sinceLabel.armedLate = true;
  }
}
