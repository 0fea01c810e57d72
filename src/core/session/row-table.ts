import type { Chunk } from '../protocol/command';
import type { Glance } from './row-match';
import { RowMoments } from './row-moments';
import { RowShapes, type Shape } from './row-shapes';
import { RowTexts, type KeptText } from './row-texts';
import type { Moment, Row } from './traffic-log';

const PAGE_ROWS = 4096;
const MAX_REPLIES_WITH_CHUNKS = 20_000;
/** So many are copied sooner one by one. */
const FEW_BYTES = 24;
const NO_BYTES = new Uint8Array();

/** The columns of so many rows. */
class Page {
  readonly times = new Float64Array(PAGE_ROWS);
  readonly delaysMs = new Float64Array(PAGE_ROWS);
  readonly shapes = new Array<Shape>(PAGE_ROWS);
  readonly summaries = new Array<KeptText>(PAGE_ROWS);
  readonly requestSummaries = new Array<KeptText>(PAGE_ROWS);
  /** Where each row's bytes begin, and so where those of the row before it end. */
  readonly starts = new Uint32Array(PAGE_ROWS + 1);
  bytes = new Uint8Array(16 * PAGE_ROWS);
  /** Of the rows that stand for several. */
  readonly folds = new Map<number, Pick<Row, 'count' | 'lastT'>>();

  keepBytes(at: number, bytes: Uint8Array): void {
    const start = this.starts[at] ?? 0;
    const end = (this.starts[at + 1] = start + bytes.length);
    if (end > this.bytes.length) {
      const grown = new Uint8Array(2 * end);
      grown.set(this.bytes);
      this.bytes = grown;
    }
    if (bytes.length > FEW_BYTES) this.bytes.set(bytes, start);
    else for (let from = 0; from < bytes.length; from++) this.bytes[start + from] = bytes[from] ?? 0;
    if (at === PAGE_ROWS - 1) this.bytes = this.bytes.slice(0, end);
  }
}

/** Rows that only grow, kept by column: a million of them as objects would take most of a gigabyte. */
export class RowTable {
  length = 0;

  private readonly pages: Page[] = [];
  private readonly shapes = new RowShapes();
  private readonly moments = new RowMoments();
  private readonly texts = new RowTexts();
  private lastSummary: { readonly text: string; readonly kept: KeptText } = { text: '', kept: '' };
  /** A command's byte labels can be worked out again from its bytes; a reply's depend on its request. */
  private readonly replyChunks = new Map<number, readonly Chunk[]>();

  push(row: Row): void {
    const { t, lastT, count, frame } = row;
    const at = this.length % PAGE_ROWS;
    const page = (this.pages[Math.floor(this.length / PAGE_ROWS)] ??= new Page());
    page.times[at] = t;
    const shape = (page.shapes[at] = this.shapes.of(row));
    const kept = (page.summaries[at] = this.texts.keep(row.summary, shape));
    page.keepBytes(at, frame?.bytes ?? NO_BYTES);
    if (count !== 1 || lastT !== t) page.folds.set(at, { count, lastT });
    if (frame?.answers) {
      page.delaysMs[at] = frame.answers.delayMs;
      const { summary } = frame.answers.request;
      page.requestSummaries[at] = summary === this.lastSummary.text ? this.lastSummary.kept : summary;
    }
    this.lastSummary = { text: row.summary, kept };
    if (frame?.dir === 'rx' && frame.chunks && this.replyChunks.size < MAX_REPLIES_WITH_CHUNKS)
      this.replyChunks.set(this.length, frame.chunks);
    this.moments.push(row.moment);
    this.length++;
  }

  /** The row without its moment, which takes longer to find. */
  at(id: number): Row | undefined {
    const [page, at] = [this.pages[Math.floor(id / PAGE_ROWS)], id % PAGE_ROWS];
    const shape = page?.shapes[at];
    if (!shape) return undefined;
    const { tone, poll, event, routine, reset, request } = shape;
    const [t = 0, summary, fold] = [page.times[at], this.texts.read(page.summaries[at]), page.folds.get(at)];
    const answers = request && {
      request: { t: 0, summary: this.texts.read(page.requestSummaries[at]), bytes: NO_BYTES, ...request },
      delayMs: page.delaysMs[at] ?? 0,
    };
    const bytes = page.bytes.subarray(page.starts[at], page.starts[at + 1]);
    const frame = shape.frame && { t, summary, bytes, chunks: this.replyChunks.get(id), answers, ...shape.frame };
    return {
      id,
      t,
      lastT: fold?.lastT ?? t,
      count: fold?.count ?? 1,
      summary,
      tone,
      poll,
      event,
      routine,
      reset,
      frame,
    };
  }

  momentAt(id: number): Moment | undefined {
    return this.moments.at(id);
  }

  glance(id: number): Glance | undefined {
    const page = this.pages[Math.floor(id / PAGE_ROWS)];
    const at = id % PAGE_ROWS;
    const shape = page?.shapes[at];
    if (!shape) return undefined;
    const { times, summaries, bytes, starts } = page;
    return {
      shape,
      t: times[at] ?? 0,
      summary: this.texts.read(summaries[at]),
      bytes,
      start: starts[at] ?? 0,
      end: starts[at + 1] ?? 0,
    };
  }
}
