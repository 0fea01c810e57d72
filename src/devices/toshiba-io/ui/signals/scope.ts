import { Emitter } from '../../../../core/emitter';
import { sleep } from '../../../../core/link/clock';
import { textOf } from '../../../../core/protocol/settings';
import type { OpenedCapture } from '../../../../core/session/opened-capture';
import type { Services } from '../../../../ui/services/services';
import type { Pin } from '../../protocol/pins';
import type { Finding } from '../../protocol/finding';
import type { Reading } from '../../protocol/trace/dump-trace';
import { countUpTo, Trace } from '../../protocol/trace/trace';
import { TRIGGER, Trigger } from '../../protocol/trace/trigger';
import type { Dump } from '../../protocol/trace/vcd-reader';
import { Viewport } from '../../protocol/trace/viewport';
import { modeOf } from '../../protocol/wiring';

export interface ImportedDump {
  readonly name: string;
  readonly dump: Dump;
  readonly reading: Reading;
}

/** What the chart and the explanations show: an imported file, an opened capture, a stopped chart, or else the live wires. */
export class Scope {
  readonly changed = new Emitter();
  /** The signal that the cursors step along and measure. */
  pin: Pin = 'IN0';
  selected: Finding | undefined;
  imported: (ImportedDump & { readonly view: Viewport }) | undefined;
  /** The live chart as it was when the trigger stopped it. */
  stopped: { readonly finding: Finding; readonly view: Viewport } | undefined;
  private trigger = this.newTrigger();
  private live = new Viewport(this.trigger.trace);
  private opened: { readonly capture: OpenedCapture; readonly view: Viewport; rowId?: number } | undefined;

  constructor(private readonly services: Pick<Services, 'traffic' | 'form' | 'clock'>) {
    services.traffic.conversation.records.listen((record) => {
      if ('event' in record && record.event === 'open') {
        this.imported = undefined;
        // A real printer's chart and counts must not start with the emulator's.
        if (this.live.trace.emulated && !record.emulated) {
          this.stopped = undefined;
          this.trigger = this.newTrigger();
          this.live = new Viewport(this.trigger.trace);
        }
      }
      this.trigger.push(record);
      this.followTrigger();
    });
    for (const { changed } of [services.traffic, services.form])
      changed.listen(() => {
        this.followTraffic();
        this.changed.emit();
      });
    this.followTraffic();
  }

  get view(): Viewport {
    return this.imported?.view ?? this.opened?.view ?? this.stopped?.view ?? this.live;
  }

  get isLive(): boolean {
    return this.view === this.live;
  }

  get moving(): boolean {
    return this.isLive && this.live.trace.running;
  }

  /** Brings the live trace up to the present. */
  catchUp(): void {
    const { trace } = this.live;
    if (trace.running) this.trigger.advance(this.services.traffic.capture.now);
    else if (trace.samples.length === 0) trace.mode = modeOf(this.services.form.values);
    this.followTrigger();
  }

  /** Leaves a stopped chart for the live one, which has missed nothing, and waits for the next error or broken rule. */
  rearm(): void {
    this.trigger.rearm();
    this.stopped = this.selected = undefined;
    this.live.follow(true);
    this.services.traffic.changed.emit();
  }

  showDump(file: (ImportedDump & { readonly trace: Trace }) | undefined): void {
    this.imported = file && { ...file, view: new Viewport(file.trace) };
    this.imported?.view.fit();
    // The explanations may take the preview's place.
    this.services.traffic.changed.emit();
  }

  /** Moves a cursor, and selects the explanation that is there. */
  place(cursor: 'A' | 'B', t: number, snapMs = 0): void {
    const { view } = this;
    view.place(cursor, t, snapMs);
    const { findings } = view.trace;
    const placedT = view.cursors[cursor] ?? t;
    const there = findings.slice(countUpTo(findings, placedT - 1e-9), countUpTo(findings, placedT));
    this.selected = there.find(({ pin }) => pin === this.pin) ?? there[0];
  }

  select(finding: Finding | undefined): void {
    if (!finding) return;
    this.selected = finding;
    this.pin = finding.pin;
    this.view.place('A', finding.t);
    this.changed.emit();
  }

  private newTrigger(): Trigger {
    return new Trigger(new Trace(), () => textOf(TRIGGER, this.services.form.values));
  }

  private followTrigger(): void {
    if (this.stopped || !this.trigger.stopped) return;
    const { finding, trace } = this.trigger.stopped;
    const view = new Viewport(trace);
    view.spanMs = this.live.spanMs;
    view.place('A', finding.t);
    this.stopped = { finding, view };
    if (this.view === view) [this.selected, this.pin] = [finding, finding.pin];
    this.services.traffic.redrawSoon();
  }

  private followTraffic(): void {
    const capture = this.services.traffic.opened;
    this.catchUp();
    if (capture !== this.opened?.capture) {
      this.imported = undefined;
      this.opened = capture && { capture, view: new Viewport(new Trace()) };
      // The opened capture reports its own damage; the chart shows what came before it.
      if (this.opened) this.load(this.opened.capture, this.opened.view).catch(() => undefined);
    }
    const row = capture?.selected;
    if (!this.opened || !row || row.id === this.opened.rowId) return;
    this.opened.rowId = row.id;
    if (!this.imported) this.place('A', row.t);
  }

  private async load(capture: OpenedCapture, view: Viewport): Promise<void> {
    for await (const records of capture.source.batches()) {
      if (this.services.traffic.opened !== capture) return;
      for (const record of records) {
        view.trace.push(record);
        if (view.trace.running) view.trace.advance(record.t);
      }
      view.fit();
      this.services.traffic.redrawSoon();
      await sleep(this.services.clock, 0);
    }
  }
}
