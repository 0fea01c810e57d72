import { grouped, plural } from '../../core/bytes/parsed';
import { framesOf, sentIn } from '../../core/session/row-records';
import { noteAt, type Rows } from '../../core/session/row-search';
import { inEncoding } from '../../core/session/row-text';
import { timeKindOf, timeText } from '../../core/session/row-time';
import type { RowView } from '../../core/session/row-view';
import type { Row } from '../../core/session/traffic-log';
import { ask } from '../../ui/parts/ask';
import type { Services } from '../../ui/services/services';
import type { SelectionFormat } from './selection-export';
import { bytesText, delayText, direction, meaning, notationOf } from './traffic-row';

const TOPIC = 'selection';
const MAX_COPIED_ROWS = 50_000;
const MAX_SENT_ROWS = 2000;

/** A device's text must not start a new line or cell, or be run as a spreadsheet's formula. */
const cell = (text = ''): string => text.replace(/\p{Cc}+/gu, ' ').replace(/^(?=\s*[=+@"-])/, "'");

/** The rows that are selected now, and what can be done with them. The list may move on meanwhile. */
export class Selection {
  private readonly rows: Rows;
  private readonly indexes: number[];
  /** The last `open` before them, which says what they were recorded from. */
  private readonly openIndex: number | undefined;

  constructor(
    private readonly services: Pick<Services, 'form' | 'notices' | 'sender' | 'traffic'>,
    private readonly view: RowView,
  ) {
    const [{ rows }, { encoding }] = [view, services.form];
    this.rows = {
      length: rows.length,
      at(index) {
        const row = rows.at(index);
        return row && inEncoding(row, encoding);
      },
    };
    this.indexes = view.selection;
    this.openIndex = view.landmarks.found.opens.findLast((index) => index <= (this.indexes[0] ?? 0));
  }

  get hasBytes(): boolean {
    return this.some((row) => framesOf(row).length > 0);
  }

  get hasSent(): boolean {
    return this.some((row) => sentIn([row]).length > 0);
  }

  /** A line for each row, with a tab between its columns. */
  copyLines(): Promise<void> {
    const { rows, indexes, view } = this;
    const { values, encoding } = this.services.form;
    const { wallTime } = this.services.traffic;
    const placeBefore = view.placeNear(indexes[0] ?? 0) - 1;
    const before = placeBefore < 0 ? undefined : rows.at(view.indexAt(placeBefore));
    return this.copy((row, at, all) =>
      [
        timeText(timeKindOf(values), wallTime, row.t, (all[at - 1] ?? before)?.t),
        direction(row)[1],
        cell(meaning(row)),
        cell(bytesText(row, notationOf(values.trafficBytes, encoding), Infinity)),
        cell(row.frame?.checksum?.verdict),
        delayText(row).replace('+', ''),
        cell(noteAt(rows, indexes[at] ?? 0, row.t, view.notes)),
      ]
        .join('\t')
        .trimEnd(),
    );
  }

  copyBytes(notation: 'hex' | 'text'): Promise<void> {
    return this.copy((row) =>
      framesOf(row).map(({ bytes }) => notationOf(notation, this.services.form.encoding)(bytes)),
    );
  }

  async export(format: SelectionFormat): Promise<void> {
    const { rows, indexes, openIndex, view } = this;
    const { exportSelection } = await import('./selection-export');
    await exportSelection(this.services, { rows, indexes, openIndex, notes: view.notes }, format);
  }

  /** Each command passes the gate by itself, and waits for the reply to the one before. */
  async sendAgain(): Promise<void> {
    const { sender } = this.services;
    const rows = this.upTo(MAX_SENT_ROWS, 'sent');
    if (!rows || !sender.needSession()) return;
    const frames = sentIn(rows);
    const question = `Send ${plural(frames.length, 'row')} again?`;
    const consequence = 'They will be sent in order, without the pauses between them. Received rows will not be sent.';
    if (frames.length > 1 && !(await ask(question, consequence, 'Yes, send them'))) return;
    for (const [at, { bytes }] of frames.entries()) {
      const outcome = await sender.send(bytes);
      if (outcome?.end === 'done') continue;
      const left = frames.length - at - 1;
      const why = outcome?.end === 'timeout' ? 'got no reply' : 'was not sent completely';
      if (left > 0) this.warn(`Row ${at + 1} of ${frames.length} ${why}, so the rest were not sent.`);
      return;
    }
  }

  private some(test: (row: Row) => boolean): boolean {
    return this.indexes.some((index) => {
      const row = this.rows.at(index);
      return row && test(row);
    });
  }

  /** The rows, or else a message that they are too many. */
  private upTo(maxRows: number, verb: string): Row[] | undefined {
    const { indexes } = this;
    this.services.notices.clear(TOPIC);
    if (indexes.length <= maxRows) return indexes.flatMap((index) => this.rows.at(index) ?? []);
    this.warn(`Nothing was ${verb}: ${grouped(indexes.length)} rows are selected. The limit is ${grouped(maxRows)}.`);
    return undefined;
  }

  private async copy(lines: (row: Row, at: number, all: readonly Row[]) => string | string[]): Promise<void> {
    const text = this.upTo(MAX_COPIED_ROWS, 'copied')?.flatMap(lines).join('\n');
    try {
      if (text !== undefined) await navigator.clipboard.writeText(text);
    } catch {
      this.warn('The browser does not let this page copy. Export the selection instead.');
    }
  }

  private warn(text: string): void {
    this.services.notices.show(TOPIC, { tone: 'warning', text });
  }
}
