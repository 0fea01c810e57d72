import * as v from 'valibot';
import { plural } from '../../../core/bytes/parsed';
import { eventSchema } from '../../../core/capture/event-schema';
import type { CaptureRecord, Data, LinkEvent } from '../../../core/capture/record';
import type { Note } from '../../../core/capture/source';
import type { LogFile } from '../log-file';
import type { Packet } from '../pcapng-blocks';
import type { LogReader } from '../reader';
import { OWN_COMMENT, OWN_VERSION, RTAC, RTAC_ERRORS, RTAC_EVENT, RTAC_LINES } from '../rtac';
import { MAX_PACKET_FILE_BYTES, packetFileKind, packetsOf } from './packet-file';

const AMOUNT = v.pipe(v.number(), v.finite(), v.minValue(0));
const LEVEL = v.optional(v.boolean());
const HEADER = v.object({ version: v.number(), device: v.string(), started: v.string() });
const EXTRAS = v.object({ wireMs: v.optional(AMOUNT), manual: LEVEL });
const SHIFT = v.object({ shiftMs: v.pipe(v.number(), v.finite()) });
const EVENT = v.variant('event', [
  eventSchema,
  v.object({ event: v.literal('other'), name: v.string(), line: v.record(v.string(), v.unknown()) }),
]);
const LAST_DATE_MS = Date.UTC(9999, 0);

function own<T>(schema: v.GenericSchema<unknown, T>, comments: readonly string[]): T | undefined {
  const comment = comments.find((text) => text.startsWith(OWN_COMMENT));
  try {
    return comment === undefined ? undefined : v.parse(schema, JSON.parse(comment.slice(OWN_COMMENT.length)));
  } catch {
    // Comments can be edited in Wireshark. The packet's own header still tells most of it.
    return undefined;
  }
}

function lineChanges(lines: number, before: number): LinkEvent[] {
  const on = (name: keyof typeof RTAC_LINES): boolean => (lines & RTAC_LINES[name]) !== 0;
  const driven = RTAC_LINES.dtr | RTAC_LINES.rts;
  const changes: LinkEvent[] = [];
  if ((lines ^ before) & driven) changes.push({ event: 'outputs', lines: { dtr: on('dtr'), rts: on('rts') } });
  if ((lines ^ before) & ~driven) {
    changes.push({ event: 'inputs', lines: { cts: on('cts'), dsr: on('dsr'), dcd: on('dcd'), ri: on('ri') } });
  }
  return changes;
}

/** Undefined for a packet that holds something we have no record for. */
function entriesOf({ data, comments }: Packet, linesBefore: number): (Data | LinkEvent)[] | undefined {
  const code = data[RTAC.eventAt];
  const bytes = data.subarray(RTAC.headerBytes);
  if (code === RTAC_EVENT.tx || code === RTAC_EVENT.rx) {
    return [{ dir: code === RTAC_EVENT.tx ? 'tx' : 'rx', bytes, ...own(EXTRAS, comments) }];
  }
  const event = own(EVENT, comments);
  if (event) return [event];
  const [error] = RTAC_ERRORS.find(([, each]) => each === code) ?? [];
  if (error) return [{ event: 'line-error', error }];
  return code === RTAC_EVENT.lines ? lineChanges(data[RTAC.linesAt] ?? 0, linesBefore) : undefined;
}

/** Any comment that is not a meaning of ours is a note, also one that was added in Wireshark. */
function notesOf(comments: readonly string[], record: CaptureRecord): Note[] {
  return comments
    .filter((text) => !/^(?:TX|RX|Event): /.test(text) && !text.startsWith(OWN_COMMENT))
    .map((comment) => {
      const [label = '', row = '1'] = /^Note(?: ([1-9]\d{0,5}))?: /.exec(comment) ?? [];
      const dir = 'event' in record ? 'event' : record.dir;
      return { t: record.t, dir, nth: Number(row) - 1, text: comment.slice(label.length) };
    });
}

/** Serial packets of link type 250, which Inkwire writes. */
export function serialPacketReader(file: LogFile, start: Uint8Array): LogReader {
  return {
    id: 'serial-packets',
    name: packetFileKind(start) ?? '',
    maxBytes: MAX_PACKET_FILE_BYTES,
    async *read(log) {
      let [lines, skipped, shortened, shiftMs] = [0, 0, 0, 0];
      let startMs: number | undefined;
      for await (const { packets, comments, size } of packetsOf(file, log.findings)) {
        const header = own(HEADER, comments);
        if (header && header.version > OWN_VERSION) {
          log.mistake('A newer Inkwire wrote it. Update the page to open it.');
          return;
        }
        log.device = header?.device;
        const statedMs = Date.parse(header?.started ?? '');
        if (!Number.isNaN(statedMs)) log.timeline.startedMs = startMs = Math.max(0, statedMs);
        for (const packet of packets) {
          const { linkType, data, microseconds } = packet;
          const entries = linkType === RTAC.linkType && data.length >= RTAC.headerBytes && entriesOf(packet, lines);
          if (!entries) {
            skipped++;
            continue;
          }
          log.timeline.startedMs = startMs ??= Math.min(
            Math.max(0, Math.floor((microseconds ?? 0) / 1000)),
            LAST_DATE_MS,
          );
          if (entries[0] && 'wall' in entries[0]) shiftMs = own(SHIFT, packet.comments)?.shiftMs ?? shiftMs;
          if (microseconds !== undefined) log.at({ ms: (microseconds - (startMs + shiftMs) * 1000) / 1000 });
          const [first] = entries.map((entry) => log.record(entry));
          for (const note of first ? notesOf(packet.comments, first) : []) log.notes.push(note);
          if (packet.shortened) shortened++;
          lines = data[RTAC.linesAt] ?? 0;
        }
        yield size;
      }
      if (skipped > 0) log.findings.remark(`Left out: ${plural(skipped, 'packet')} of another kind.`);
      if (shortened > 0) log.findings.warn(`The file holds only the start of ${plural(shortened, 'packet')}.`);
    },
  };
}
