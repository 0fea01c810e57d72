import { endsConnection, type LinkEvent } from './record';

/** Keeps the events that say how an open link stands, for a capture that begins in the middle of it. */
export class OpenLink {
  private readonly latest = new Map<LinkEvent['event'], LinkEvent>();

  /** An `open`, and then the levels of the lines and signals. None while there is no link. */
  get events(): LinkEvent[] {
    return this.latest.has('open') ? [...this.latest.values()] : [];
  }

  push(event: LinkEvent): void {
    if (endsConnection(event)) this.latest.clear();
    const merged = merge(this.latest.get(event.event), event);
    if (merged) this.latest.set(event.event, merged);
  }
}

function merge(old: LinkEvent | undefined, event: LinkEvent): LinkEvent | undefined {
  switch (event.event) {
    case 'open':
      return { ...event, continued: true, wall: undefined };
    case 'inputs':
      return event;
    case 'outputs':
      return old?.event === 'outputs' ? { ...old, lines: { ...old.lines, ...event.lines } } : event;
    case 'signals':
      return old?.event === 'signals' && event.samplingMs === undefined
        ? { ...old, levels: { ...old.levels, ...event.levels }, lateMs: event.lateMs ?? old.lateMs }
        : { ...event, cause: undefined };
    default:
      return undefined;
  }
}
