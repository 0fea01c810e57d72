// Programs' own logs, and what people type: lines with a direction or a time, and then the bytes.
import { accept, type Parsed } from '../../../core/bytes/parsed';
import type { Direction } from '../../../core/capture/record';
import type { LogBuilder } from '../log-builder';
import type { LineKind, LineReader, TextFormat } from '../reader';
import { decimalBytes, isDecimal } from './decimal-bytes';
import type { DumpRow } from './dump-row';
import { DumpRows, isComment } from './hex-dump';
import { hasControlNames, NO_HEADING } from './hex-row';
import { firstField, lengthOf, lengthRadix } from './length-column';
import { payloadOf, readMarks, type Marks } from './line-marks';
import { isCode } from './source-code';
import { meansNoBytes, notationOf, textBytes, warnOfDoubts, withoutCount, type Notation } from './text-notation';
import { HEX_PAIRS, recognises } from './tx-rx-signs';

const OWN_HEADER = /^# Inkwire text capture, version (\d+), device (\S+), started (\S+)/;
const OWN_CLOCK = /^# Clock: (\d{1,12}\.\d+) is (\d{4}-[\d-]{5}T[\d:.]{12}Z), a jump of (-?\d{1,15}) ms/;
const SETTINGS = /\b(\d{3,7})(?: baud)?[ ,/]+(?:([78])[-,/ ]?([NEO])|([NEO])[-,/ ]?([78]))[-,/ ]?([12])\b/i;
const HEX_RUN = /\b(?:0x)?[\da-f]{2}(?:[ ,-]+(?:0x)?[\da-f]{2}){2}\b/i;
/** After the bytes: their count, or a remark or the bytes as text, set apart by a mark. */
const TRAILER =
  /\s(?:[([]?(?:(\d{1,9}) bytes?|len(?:gth)?[=: ]+(\d{1,9}))[)\]]?|\([^()]*[g-z][^()]*\)|\|.*|".*"|'.*')\s*$/i;
/** The first row of a table. */
const COLUMN_TITLES = /^(?=.*\b(?:dir|direction)\b)(?=.*\b(?:data|bytes|hex)\b)\D*$/i;
const MAX_LEADS = 100;
const PARITY_LETTERS: Partial<Record<string, string>> = { N: 'none', E: 'even', O: 'odd' };

const rowOf = (bytes: Parsed<number[]>): Parsed<DumpRow> =>
  bytes.ok ? accept({ bytes: Uint8Array.from(bytes.value) }) : bytes;

class MarkedLines implements LineReader {
  private readonly rows: DumpRows;
  /** Set where the bytes are written as characters. */
  private readonly notation: Notation | undefined;
  private readonly decimal: boolean;
  /** Set where each line has its length as a bare number before the bytes. */
  private readonly lengthRadix: number | undefined;
  /** The log uses TX and RX, so a word such as “sent” in a message is only a word. */
  private readonly usesTxRx: boolean;
  /** Words that have stood before a direction and several bytes. */
  private readonly leads = new Set<string>();
  private dir: Direction | undefined;
  /** What the current message says that its length is. */
  private count: number | undefined;

  constructor(
    private readonly log: LogBuilder,
    head: readonly string[],
  ) {
    this.rows = new DumpRows(log);
    const lines = head.slice(0, 200).filter((line) => !isComment(line) && readMarks(line).dir);
    for (const line of lines) {
      const marks = readMarks(line);
      if (marks.words && HEX_PAIRS.test(payloadOf(line, marks))) this.leads.add(marks.words);
    }
    this.usesTxRx = lines.some((line) => /[TR]X/.test(line.slice(0, readMarks(line).end)));
    const fields = lines.flatMap((line) => {
      const marks = readMarks(line);
      const field = firstField(line, marks);
      if (!field || this.isProse(line, marks, payloadOf(line, marks))) return [];
      const rest = line.slice(field.end).trim();
      return [{ ...field, rest, size: this.sizeOf(rest) }];
    });
    // Inkwire's own export has only bytes.
    this.lengthRadix = log.device === undefined ? lengthRadix(fields) : undefined;
    if (this.lengthRadix)
      log.findings.remark('The first number on each line is its length, and was not read as a byte.');
    const notations = lines.map((line) => {
      const marks = this.marksOf(line);
      const payload = payloadOf(line, marks);
      if (isCode(payload) || this.hexRow(line, { ...marks }).ok) return undefined;
      return notationOf(payload) ?? (marks.count === payload.length ? 'plain' : undefined);
    });
    const shown = (['names', 'hex', 'carets'] as const).find((each) => notations.includes(each));
    this.notation = shown ?? (notations.includes('plain') ? 'names' : undefined);
    if (shown === 'hex') log.findings.remark('Codes such as <02> were read as bytes in hex.');
    if (shown === 'carets') log.findings.remark('Codes such as ^B were read as control bytes.');
    this.decimal = !this.notation && isDecimal(this.numbersOf(head), log.findings);
  }

  line(text: string): LineKind {
    const { log, rows } = this;
    if (isComment(text) || rows.repeats(text)) return 'framing';
    if (log.messageCount === 0 && COLUMN_TITLES.test(text.slice(0, 200))) return 'framing';
    const marks = this.marksOf(text);
    const payload = payloadOf(text, marks);
    if (!marks.dir && !marks.stamp && !marks.logged) return this.continuation(text);
    if (marks.dir) log.endMessage();
    const isProse = this.isProse(text, marks, payload);
    if (isProse || (marks.dir && marks.count !== payload.length && meansNoBytes(payload)))
      return this.message(text, marks, payload);
    const row = this.row(text, marks, payload);
    if (!marks.dir && (marks.logged ? !(row.ok && row.value.offset) : !row.ok))
      return this.message(text, marks, payload);
    if (!row.ok)
      return /^(?:0x|\d\w?\b(?! [a-z]{3})|[a-f]{2} \w\w\b|b?["']|[[{]\s*\d)/i.test(payload) || HEX_RUN.test(payload)
        ? row
        : this.message(text, marks, payload);
    this.dir = marks.dir ?? this.dir;
    // A dump may have a time and a level before each of its rows.
    if (marks.dir ?? !(log.inMessage && row.value.offset)) {
      log.endMessage();
      log.port = marks.port ?? (marks.dir ? '' : log.port);
      log.at(marks.stamp);
      log.begin(this.dir);
    }
    // “Sent 6 bytes”, with no bytes under it, is only a message.
    this.count = marks.count ?? (marks.dir ? undefined : this.count);
    return this.add(row.value);
  }

  end(): void {
    this.rows.end();
  }

  private marksOf(text: string): Marks {
    const marks = readMarks(text);
    const field = this.lengthRadix ? firstField(text, marks) : undefined;
    const count = field && this.lengthRadix ? lengthOf(field, this.lengthRadix) : NaN;
    return field && count >= 0 ? { ...marks, count, end: field.end } : marks;
  }

  /** How many bytes a line has, before it is known how the log writes them. */
  private sizeOf(payload: string): number {
    const hex = this.hexRow(payload.replace(/^"(.*)"$/, '$1'), { end: 0 });
    const numbers = hex.ok ? hex : rowOf(decimalBytes(payload));
    const row = numbers.ok ? numbers : rowOf(textBytes(payload, notationOf(payload) ?? 'names'));
    return row.ok ? row.value.bytes.length : NaN;
  }

  /** The bytes of the first lines as they are written, where that is as numbers. */
  private numbersOf(head: readonly string[]): string[] {
    return head.slice(0, 200).flatMap((line) => {
      const marks = this.marksOf(line);
      const payload = payloadOf(line, marks);
      if (isComment(line) || (marks.logged && !marks.dir) || this.isProse(line, marks, payload)) return [];
      const { text } = withoutCount(payload, 'names');
      return decimalBytes(text).ok || this.hexRow(line, marks).ok ? [text] : [];
    });
  }

  /** Whether a line's direction is only a word, as in “INFO Labels sent: 12”. */
  private isProse(text: string, { words, logged, end }: Marks, payload: string): boolean {
    if (/\b[TR]X/i.test(text.slice(0, end).replaceAll('_', ' '))) return false;
    if (logged && this.usesTxRx) return !HEX_RUN.test(payload);
    if (words && HEX_PAIRS.test(payload) && this.leads.size < MAX_LEADS) this.leads.add(words);
    return words !== undefined && !this.leads.has(words);
  }

  private add(row: DumpRow): LineKind {
    if (row.bytes.length > 0 && this.count !== undefined) this.log.expect(this.count);
    return this.rows.add(row);
  }

  private row(text: string, marks: Marks, payload: string): Parsed<DumpRow> {
    const quoted = /^"(.*)"$/s.exec(payload)?.[1];
    if (quoted && hasControlNames(quoted)) return rowOf(textBytes(quoted, 'names'));
    const isHex =
      quoted && (HEX_PAIRS.test(quoted) ? marks.count !== quoted.length : marks.count === 1 && quoted.length === 2);
    if (isHex) return this.rows.read(text.replaceAll('"', ' '), marks.end);
    if (isCode(payload)) return this.rows.read(text, marks.end);
    if (this.notation && marks.dir) return this.textRow(payload, marks, this.notation);
    if (!this.decimal) return this.hexRow(text, marks);
    const counted = withoutCount(payload, 'names');
    if (counted.count !== undefined) marks.count = counted.count;
    return rowOf(decimalBytes(counted.text));
  }

  private textRow(payload: string, marks: Marks, notation: Notation): Parsed<DumpRow> {
    const whole = textBytes(payload, notation);
    if (whole.ok && whole.value.length === marks.count) return rowOf(whole);
    const { text, count } = withoutCount(payload, notation);
    if (count !== undefined) marks.count ??= count;
    if (marks.count === undefined) warnOfDoubts(this.log.findings, text, notation);
    return rowOf(textBytes(text, notation));
  }

  private hexRow(text: string, marks: Marks): Parsed<DumpRow> {
    const row = this.rows.read(text, marks.end);
    const [trailer, ...counts] = (!row.ok && TRAILER.exec(text.slice(marks.end).slice(-300))) || [];
    const shorter = trailer ? this.rows.read(text.slice(0, -trailer.length), marks.end) : row;
    if (!shorter.ok || shorter.value.bytes.length === 0) return row;
    if (counts.some(Boolean)) marks.count = Number(counts.join(''));
    return shorter;
  }

  /** A line with no marks goes on from the one above. */
  private continuation(text: string): LineKind {
    const { log } = this;
    const row = this.decimal ? rowOf(decimalBytes(text)) : this.rows.read(text);
    if (!row.ok) return /^\s*(?:0x|[\da-f]{2}\b ?\w\w\b|\d\w\s*$)/i.test(text) ? row : 'unknown';
    if (!log.inMessage && log.messageCount > 0) return NO_HEADING;
    if (!log.inMessage) log.begin(undefined);
    return this.add(row.value);
  }

  /** One of the program's other messages. */
  private message(text: string, marks: Marks, payload: string): LineKind {
    const { log } = this;
    if (HEX_RUN.test(payload) || (marks.dir && !marks.logged) || (!marks.logged && /^\d\w?\s*$/.test(payload)))
      return 'unknown';
    log.endMessage();
    log.findings.remark('The program’s other messages, at {lines}, were left out.');
    const [, baud, bits, letter, letterFirst, bitsSecond, stop] =
      (/open|connect/i.test(text) && SETTINGS.exec(text)) || [];
    if (!baud) return 'framing';
    log.port = marks.port ?? /\bCOM\d+|\/dev\/[\w/]+/.exec(text)?.[0] ?? '';
    log.at(marks.stamp);
    log.line.opened();
    const parity = PARITY_LETTERS[(letter ?? letterFirst ?? '').toUpperCase()];
    log.line.set({ baudRate: Number(baud), dataBits: Number(bits ?? bitsSecond), parity, stopBits: Number(stop) });
    return 'framing';
  }
}

export const txRx: TextFormat = {
  id: 'tx-rx',
  name: 'TX and RX lines',
  typed: true,
  recognises,
  start: (log, head) => new MarkedLines(log, head),
};

export const inkwireText: TextFormat = {
  id: 'inkwire-text',
  name: 'Inkwire text export',
  typed: true,
  recognises: ([first = '']) => OWN_HEADER.test(first),
  start(log, head) {
    const [, version, device, started = ''] = OWN_HEADER.exec(head[0] ?? '') ?? [];
    if (Number(version) > 1) log.mistake('A newer Inkwire wrote it. Update the page to open it.');
    log.device = device;
    log.timeline.startedMs = Date.parse(started) || 0;
    const lines = new MarkedLines(log, head);
    return {
      line(text) {
        const [, seconds, wall, jumpMs] = OWN_CLOCK.exec(text) ?? [];
        if (wall) {
          log.endMessage();
          log.at({ ms: Number(seconds) * 1000 });
          log.line.event({ event: 'clock', wall, jumpMs: Number(jumpMs) });
        }
        return lines.line(text);
      },
      end: () => lines.end(),
    };
  },
};
