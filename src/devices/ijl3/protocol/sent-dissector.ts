import { ESC, SPACE, STX, visibleText, XOFF, XON } from '../../../core/bytes/ascii';
import { grouped, plural } from '../../../core/bytes/parsed';
import type { DataRecord } from '../../../core/capture/record';
import { ByteRun, noiseRun } from '../../../core/protocol/byte-run';
import type { Values } from '../../../core/protocol/command';
import type { Frame } from '../../../core/protocol/frame';
import type { ReplyMatcher } from '../../../core/protocol/reply-matcher';
import { mergeFont } from './font-download';
import { editLine, isLineEnd, monitorHint, parseMonitorLine } from './monitor-commands';
import { MAX_PACKET_BYTES } from './packet';
import { PacketReader, type Piece } from './packet-reader';
import { readRequest, summarize, type Request } from './request';
import { UNKNOWN, type UnitState } from './unit-state';

/** The manual gives no reply times. The memory test and a font take longest; only a refused Reboot is answered. */
const TIMEOUTS_MS: Record<string, number> = { status: 500, diagnostics: 8000, font: 5000, reboot: 350 };
const USUAL_TIMEOUT_MS = 1000;
/** How long polling waits for someone to finish a packet, or three spaces, by hand. */
const BY_HAND_MS = 8000;
/** The Monitor's last words must not be taken for a status. */
const LEAVING_MS = 700;

export interface RequestNotes {
  readonly parsed: Request;
  /** For Reboot: what was known before it, which holds again if it is refused. */
  readonly before?: UnitState;
}

/** What the two directions' dissectors share. */
export interface Exchange {
  state: UnitState;
  readonly replies: ReplyMatcher<RequestNotes>;
  /** The letter of the latest long command, by which its echo is known. */
  lastLetter?: number;
  emit(frame: Frame): void;
}

export function flowFrame(t: number, dir: Frame['dir'], byte: number): Frame {
  const summary = byte === XOFF ? 'XOFF: stop sending' : 'XON: go on';
  return { t, dir, kind: 'flow', bytes: Uint8Array.of(byte), summary, tone: 'plain' };
}

function describeTyping(bytes: Uint8Array): Pick<Frame, 'kind' | 'summary' | 'tone'> {
  const line = bytes.filter((byte) => byte !== ESC && !isLineEnd(byte)).reduce(editLine, '');
  const hint = monitorHint(line);
  const summary = bytes.at(-1) === ESC ? 'Monitor: ESC, abort' : `Monitor “${line}”${hint && `: ${hint}`}`;
  return { kind: 'text', summary, tone: 'plain' };
}

/** Dissects what the computer sends: packets, the three spaces, and Monitor lines. */
export class SentDissector {
  private readonly reader = new PacketReader('commands');
  private readonly noise: ByteRun;
  private readonly spaces: ByteRun;
  private readonly typing: ByteRun;
  private spaceCount = 0;
  private startT = 0;

  constructor(
    private readonly exchange: Exchange,
    private readonly settings: () => Values,
  ) {
    const emit = (frame: Frame): void => exchange.emit(frame);
    this.noise = noiseRun('tx', emit, 'In Normal mode the unit ignores bytes that do not follow STX.');
    this.typing = new ByteRun('tx', emit, describeTyping);
    this.spaces = new ByteRun('tx', emit, ({ length }) => ({
      kind: 'text',
      tone: 'plain',
      summary:
        length === 3 ? 'Three spaces: enter Monitor mode' : `${plural(length, 'space')}; three enter Monitor mode`,
    }));
  }

  push(byte: number, record: DataRecord): void {
    const { exchange } = this;
    // With no prompt seen, a packet means that the sender has given up on Monitor mode.
    if (byte === STX && exchange.state.mode !== 'monitor') exchange.state = { ...exchange.state, mode: 'normal' };
    const { mode } = exchange.state;
    if ((mode === 'monitor' || mode === 'entering') && this.reader.size === 0) this.type(byte, record.t);
    else if (this.reader.takes(byte)) this.packetByte(byte, record);
    else if (byte === XON || byte === XOFF) exchange.emit(flowFrame(record.t, 'tx', byte));
    else if (byte === SPACE && !exchange.state.openPacket) this.space(record.t);
    else {
      this.endSpaces();
      this.noise.add(byte, record.t);
    }
  }

  unfinished(): Frame[] {
    const packet =
      this.reader.size > 0 ? [this.brokenFrame(this.reader.unfinished, 'Unfinished command', 'plain')] : [];
    return [...this.noise.unfinished(), ...this.spaces.unfinished(), ...this.typing.unfinished(), ...packet];
  }

  /** Ends every frame that has begun. */
  flush(): void {
    this.noise.flush();
    this.typing.flush();
    this.endSpaces();
    if (this.reader.size === 0) return;
    this.update({ openPacket: true });
    this.emitPiece(this.reader.cut('aborted'), 'Command cut short');
  }

  /** Not for what happens at every packet: a second spread makes the copy several times slower. */
  private update(change: Partial<UnitState>): void {
    this.exchange.state = { ...this.exchange.state, ...change };
  }

  private endSpaces(): void {
    this.spaces.flush();
    this.spaceCount = 0;
  }

  private space(t: number): void {
    this.noise.flush();
    this.spaces.add(SPACE, t);
    this.update({ quiet: { untilT: t + BY_HAND_MS, reason: 'spaces are being typed' } });
    if (++this.spaceCount < 3) return;
    this.endSpaces();
    this.exchange.replies.reset();
    this.update({
      mode: 'entering',
      unheardSinceT: t,
      monitorLine: '',
      monitorBusy: false,
      status: undefined,
      armed: undefined,
      quiet: undefined,
    });
  }

  private type(byte: number, t: number): void {
    const { monitorLine: line, monitorBusy } = this.exchange.state;
    this.noise.flush();
    this.endSpaces();
    this.typing.add(byte, t);
    if (!monitorBusy && isLineEnd(byte)) this.update({ unheardSinceT: this.exchange.state.unheardSinceT ?? t });
    if (byte === ESC || !monitorBusy)
      this.update({ monitorLine: editLine(line, byte), monitorBusy: false, strayPacket: false });
    if (byte !== ESC && !isLineEnd(byte)) return;
    this.typing.flush();
    const parsed = byte === ESC || monitorBusy ? undefined : parseMonitorLine(line);
    if (!parsed?.ok) return;
    const { letter } = parsed.value.command;
    if ('SRIAVC'.includes(letter)) this.update({ monitorBusy: true });
    if (letter === 'X')
      this.update({ mode: 'leaving', quiet: { untilT: t + LEAVING_MS, reason: 'Monitor mode is ending' } });
  }

  private packetByte(byte: number, record: DataRecord): void {
    if (this.reader.size === 0) this.flush();
    if (this.reader.size === 2) this.exchange.lastLetter = byte;
    const piece = this.reader.feed(byte);
    if (piece?.end === 'whole') this.emitRequest(piece, record);
    else if (piece)
      this.emitPiece(
        piece,
        piece.end === 'aborted' ? 'Command abandoned: STX came before its end' : 'Part of an overlong command',
      );
    if (byte === STX || piece?.end === 'overflow') this.startT = record.t;
    const untilT = record.t + BY_HAND_MS;
    if (this.reader.size > 0 && this.exchange.state.quiet?.untilT !== untilT) {
      this.exchange.state = { ...this.exchange.state, quiet: { untilT, reason: 'a command is unfinished' } };
    }
  }

  private brokenFrame(bytes: Uint8Array, summary: string, tone: Frame['tone']): Frame {
    return {
      t: this.startT,
      dir: 'tx',
      kind: 'command',
      bytes,
      summary: `${summary}: ${visibleText(bytes.subarray(0, 24))}`,
      tone,
    };
  }

  private emitPiece({ bytes }: Piece, summary: string): void {
    this.update({ quiet: undefined });
    if (bytes.length > 0) this.exchange.emit(this.brokenFrame(bytes, summary, 'warning'));
  }

  private emitRequest({ bytes, tooLong }: Piece, record: DataRecord): void {
    const { exchange } = this;
    const request: Request = tooLong
      ? { chunks: [], problem: `it is longer than ${grouped(MAX_PACKET_BYTES)} bytes` }
      : readRequest(bytes, this.settings());
    const id = request.command?.id ?? '';
    const sound = !request.problem && request.checksum?.ok !== false;
    const reboots = id === 'reboot' && sound;
    const frame: Frame = {
      t: this.startT,
      dir: 'tx',
      kind: 'command',
      bytes,
      summary: summarize(request),
      tone: sound ? 'plain' : 'error',
      chunks: tooLong ? undefined : request.chunks,
      checksum: request.checksum,
      expects: { timeoutMs: TIMEOUTS_MS[id] ?? USUAL_TIMEOUT_MS, optional: reboots },
      restarts: reboots,
      poll: id === 'status' && !record.manual,
    };
    // Someone else's software leaves no timeout in the capture, so an old request lapses when a new one comes.
    exchange.replies.markOverdue(this.startT);
    exchange.replies.expect(frame, record, { parsed: request, before: reboots ? exchange.state : undefined });
    if (id === 'diagnostics' || id === 'font') this.update({ sureGlyphs: mergeFont(undefined, {}) });
    exchange.state = reboots ? UNKNOWN : { ...exchange.state, quiet: undefined, openPacket: false };
    exchange.emit(frame);
  }
}
