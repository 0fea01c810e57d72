import { Capture } from '../../core/capture/capture';
import { OpenLink } from '../../core/capture/open-link';
import type { CaptureRecord, Direction } from '../../core/capture/record';
import type { WallTime } from '../../core/capture/wall-time';
import { Emitter } from '../../core/emitter';
import { sleep, type Clock } from '../../core/link/clock';
import { Conversation, POLL_INTERVAL_MS } from '../../core/session/conversation';
import type { OpenedCapture } from '../../core/session/opened-capture';
import type { Dropped } from '../../core/session/traffic-log';
import { Recorder } from '../browser/recorder';
import type { Connection } from './connection';
import { leaveGuard } from './leave-guard';
import type { Notices } from './notices';
import type { Services } from './services';

/** The wire may change thousands of times a second; the screen follows at this pace. */
const REDRAW_MS = 50;
/**
 * While the port needs the time. It is fed only milliseconds ahead, so each redraw during a send may leave the wire
 * idle, and in a flood nobody can read along.
 */
const BUSY_REDRAW_MS = { sending: 800, flood: 400 };
/** More than this since the last redraw is a flood. */
const FLOOD_BYTES = 16_000;
/** Some of what is shown depends on how long the wire has been quiet. */
const QUIET_REDRAW_MS = 500;
/** Polls that get the same reply change only their count. */
const IDLE_REDRAW_MS = 1200;
/** A new capture waits this long for an exchange to end, so that no request is parted from its reply. */
const EXCHANGE_WAIT = { maxMs: 3000, stepMs: 5 };
/** How long the TX and RX lamps stay lit after a byte. An idle unit's stay lit, since each blink costs two frames. */
const LIT_MS = { usual: 120, idle: 1.5 * POLL_INTERVAL_MS };

/** The live capture with all that is worked out from it, and a saved capture that is shown in its place. */
export class Traffic<State = unknown> {
  readonly changed = new Emitter();
  readonly capture: Capture;
  /** Each new capture has its own. The capture's clock and the conversation go on. */
  recorder: Recorder;
  readonly conversation: Conversation<State>;
  opened: OpenedCapture<State> | undefined;
  /** Grows whenever the user sends something, and not when a task or a poll does. */
  sentByHand = 0;

  private readonly notices: Notices;
  private readonly clock: Clock;
  /** Of every capture since the page was loaded. */
  private readonly recorders: Recorder[] = [];
  private readonly openLink = new OpenLink();
  /** Whether this capture is of the emulator. Undefined until it has a link. */
  private emulated: boolean | undefined;
  private redrawDue = false;
  private mustRedraw = false;
  private undrawnBytes = 0;
  private drawn: { readonly atMs: number; readonly idleLook?: string } = { atMs: -Infinity };
  private quietTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    { device, clock, notices, form }: Pick<Services<State>, 'device' | 'clock' | 'notices' | 'form'>,
    private readonly link: () => Pick<Connection<State>, 'session' | 'isUp'>,
  ) {
    this.notices = notices;
    this.clock = clock;
    this.capture = new Capture(clock);
    this.conversation = new Conversation(device, () => form.values);
    this.recorder = this.newRecorder();
    this.capture.read((record) => this.append(record));
    leaveGuard.watchUnsaved(
      () => this.recorders.some((each) => each.onlyInMemory) && 'A capture is not stored. Use Save capture to save it.',
    );
    leaveGuard.watchUnsaved(
      () =>
        this.opened?.hasUnsavedNotes === true &&
        'Notes on the opened file are not saved. Use Save capture to save them.',
    );
  }

  /** Of the capture that is shown. */
  get wallTime(): WallTime {
    return (this.opened ?? this.recorder).wallTime;
  }

  /** What has left the list that is shown. Only a live list lets rows go. */
  get dropped(): Dropped | undefined {
    return this.opened ? undefined : this.conversation.traffic.dropped;
  }

  /** Nothing is going on but polls that get the same reply. */
  get isIdle(): boolean {
    const { session } = this.link();
    return session?.polling === true && !session.task && this.conversation.traffic.latest?.poll !== undefined;
  }

  /** Earlier captures that are neither stored nor saved. */
  get unstored(): Recorder[] {
    return this.recorders.filter((each) => each !== this.recorder && each.onlyInMemory);
  }

  /** Whether bytes have just gone that way. */
  isActive(dir: Direction): boolean {
    return this.capture.now - this.conversation.lastDataT[dir] < (this.isIdle ? LIT_MS.idle : LIT_MS.usual);
  }

  /** Ends the live capture and begins another. The link stays as it is. */
  async newCapture(): Promise<void> {
    const { recorder, conversation, clock } = this;
    const endMs = clock.now() + EXCHANGE_WAIT.maxMs;
    while ((conversation.awaitsReply || this.isSending) && clock.now() < endMs)
      await sleep(clock, EXCHANGE_WAIT.stepMs);
    if (recorder === this.recorder && recorder.started) this.cut();
  }

  /** Undefined goes back to the live capture. */
  show(opened: OpenedCapture<State> | undefined): void {
    this.opened?.close();
    this.opened = opened;
    opened?.changed.listen(() => this.redrawSoon());
    this.notices.clear('capture');
    this.changed.emit();
  }

  /** For whatever changes as fast as the wire does. */
  redrawSoon(): void {
    this.mustRedraw = true;
    this.redrawUnlessIdle();
  }

  /** The same, for what also happens at each poll. It uses page timers, since a hidden tab need not redraw often. */
  redrawUnlessIdle(): void {
    if (this.redrawDue) return;
    this.redrawDue = true;
    setTimeout(() => {
      this.redrawDue = false;
      const { atMs, idleLook } = this.drawn;
      const sinceMs = this.clock.now() - atMs;
      const floodMs = this.undrawnBytes > FLOOD_BYTES ? BUSY_REDRAW_MS.flood : 0;
      if (sinceMs < (this.isSending ? BUSY_REDRAW_MS.sending : floodMs)) this.redrawUnlessIdle();
      else if (this.mustRedraw || !idleLook || idleLook !== this.idleLook || sinceMs > IDLE_REDRAW_MS - REDRAW_MS)
        this.redraw();
    }, REDRAW_MS);
  }

  private append(record: CaptureRecord): void {
    const opens = 'event' in record && record.event === 'open';
    if (opens && this.emulated === !record.emulated) {
      this.openLink.push({ event: 'close' });
      this.cut();
    }
    if (opens) this.emulated = record.emulated;
    if ('event' in record) this.openLink.push(record);
    this.conversation.traffic.startT ??= record.t;
    this.store(record);
    // What is sent or connected by hand must be seen.
    if (this.opened && ('event' in record ? opens : record.manual)) this.show(undefined);
    if ('manual' in record && !this.link().session?.task) this.sentByHand++;
    this.conversation.push(record);
    if (!('event' in record)) this.undrawnBytes += record.bytes.length;
    this.redrawUnlessIdle();
  }

  private store(record: CaptureRecord): void {
    const t = this.conversation.traffic.sinceStart(record.t);
    this.recorder.append(t === record.t ? record : { ...record, t });
  }

  /** The new capture's first events are not news, so they go to the list and to storage, and to no listener. */
  private cut(): void {
    const { now } = this.capture;
    const events = this.openLink.events.map((event) => ({ ...event, t: now }));
    if (events.length === 0) this.emulated = undefined;
    this.recorder.end();
    this.recorder = this.newRecorder();
    this.conversation.restartRows(events);
    for (const event of events) this.store(event);
    this.redrawSoon();
  }

  private newRecorder(): Recorder {
    const recorder = new Recorder(this.conversation.device.id, this.clock);
    this.recorders.push(recorder);
    recorder.trouble.listen((cause) => {
      const text = `The capture is not being stored. ${cause ?? ''} Nothing will be lost while this tab stays open. Use Save capture to save all of it.`;
      if (cause) this.notices.show('recording', { tone: 'warning', text });
      else if (!this.recorders.some((each) => each.isRefused)) this.notices.clear('recording');
    });
    return recorder;
  }

  private get isSending(): boolean {
    return this.link().session?.progress !== undefined;
  }

  /** While the unit is idle: all that could change on the screen, but for the count of polls. */
  private get idleLook(): string | undefined {
    if (!this.isIdle || this.isSending) return undefined;
    const { conversation } = this;
    const { device, state, contact } = conversation;
    const rows = conversation.rows();
    return JSON.stringify([rows.length, rows.at(-1)?.id, contact, this.link().session?.heldBy, device.describe(state)]);
  }

  private redraw(): void {
    [this.mustRedraw, this.undrawnBytes] = [false, 0];
    this.drawn = { atMs: this.clock.now(), idleLook: this.idleLook };
    this.changed.emit();
    clearTimeout(this.quietTimer);
    const isLit = !this.isSending && (this.isActive('tx') || this.isActive('rx'));
    if (!isLit && !this.link().isUp) return;
    this.quietTimer = setTimeout(
      () => this.redrawDue || this.redraw(),
      this.drawn.idleLook ? 2 * IDLE_REDRAW_MS : isLit ? LIT_MS.usual : QUIET_REDRAW_MS,
    );
  }
}
