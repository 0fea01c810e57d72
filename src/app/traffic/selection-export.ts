import { writeJsonLines } from '../../core/capture/json-lines';
import type { Notes } from '../../core/capture/notes';
import type { CaptureRecord } from '../../core/capture/record';
import type { Note } from '../../core/capture/source';
import type { WallTime } from '../../core/capture/wall-time';
import { recordsOf } from '../../core/session/row-records';
import { noteAt, type Rows } from '../../core/session/row-search';
import { timeKindOf } from '../../core/session/row-time';
import type { Annotated } from '../../features/logs/annotate';
import { writeCsv, writeText } from '../../features/logs/tables';
import { savePieces, shownSource } from '../../features/logs/ui/capture-actions';
import type { Services } from '../../ui/services/services';

/** The file's extension. */
export type SelectionFormat = 'jsonl' | 'csv' | 'txt';

const BATCH_ROWS = 2000;

interface SelectedRows {
  readonly rows: Rows;
  readonly indexes: readonly number[];
  readonly openIndex: number | undefined;
  readonly notes: Notes;
}

/** The rows keep the meanings that they have in the list, even where what explains them is not selected. */
async function* annotated({ rows, indexes, notes }: SelectedRows): AsyncIterable<Annotated[]> {
  for (let from = 0; from < indexes.length; from += BATCH_ROWS) {
    // Lets the screen be drawn.
    if (from > 0) await new Promise((resolve) => setTimeout(resolve));
    yield indexes.slice(from, from + BATCH_ROWS).flatMap((index) => {
      const row = rows.at(index);
      if (!row) return [];
      const text = noteAt(rows, index, row.t, notes);
      const own: Note[] = text ? [{ t: row.t, dir: row.frame?.dir ?? 'event', nth: 0, text }] : [];
      return recordsOf(row).map((entry, at, all) => ({ ...entry, notes: at === all.length - 1 ? own : [] }));
    });
  }
}

/** Gives each record in turn, after the jump of the clock that lies before it, if the selection leaves that out. */
function withJumps(wallTime: WallTime): (record: CaptureRecord) => CaptureRecord[] {
  let shiftMs = 0;
  return (record) => {
    const { t } = record;
    const jumpMs = wallTime.shiftAt(t) - shiftMs;
    shiftMs += jumpMs;
    const wall = jumpMs === 0 || ('wall' in record && record.wall) ? undefined : wallTime.isoAt(t);
    return wall ? [{ t, event: 'clock', wall, jumpMs }, record] : [record];
  };
}

/** As a capture, it begins with its link, which gives the line settings and tells whether it was emulated. */
function asCapture(
  source: ReturnType<typeof shownSource>,
  selected: SelectedRows,
  wallTime: WallTime,
): AsyncIterable<string> {
  const { rows, indexes, openIndex } = selected;
  const notes: Note[] = [];
  const open = openIndex === undefined || openIndex === indexes[0] ? undefined : rows.at(openIndex)?.event;
  return writeJsonLines({
    ...source,
    notes,
    async *batches() {
      const [t, timed] = [rows.at(indexes[0] ?? 0)?.t ?? 0, withJumps(wallTime)];
      if (open?.event === 'open') yield timed({ ...open, t, continued: true, wall: open.wall && wallTime.isoAt(t) });
      for await (const batch of annotated(selected)) {
        notes.push(...batch.flatMap((entry) => entry.notes));
        yield batch.flatMap(({ record }) => timed(record));
      }
    },
  });
}

export async function exportSelection(
  services: Pick<Services, 'form' | 'notices' | 'traffic'>,
  selected: SelectedRows,
  format: SelectionFormat,
): Promise<void> {
  const source = shownSource(services);
  const { wallTime } = services.traffic;
  const pieces =
    format === 'jsonl'
      ? asCapture(source, selected, wallTime)
      : (format === 'csv' ? writeCsv : writeText)(
          source.header,
          annotated(selected),
          timeKindOf(services.form.values),
          wallTime,
        );
  await savePieces(services, pieces, `${source.name}-selection.${format}`);
}
