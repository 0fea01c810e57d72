import type { Frame } from '../protocol/frame';
import type { Row } from './traffic-log';

/** A capture has few kinds of row at a time. One that comes back after more than this is only kept again. */
const MAX_RECENT = 64;

type FrameShape = Pick<Frame, 'dir' | 'kind' | 'tone' | 'detail' | 'checksum' | 'poll' | 'expects'>;

/** What rows of one kind have in common: all but their times, summaries and bytes. */
export interface Shape extends Pick<Row, 'tone' | 'poll' | 'event' | 'routine' | 'reset'> {
  readonly frame: FrameShape | undefined;
  readonly request: FrameShape | undefined;
  /** The event but for its time, as text. */
  readonly eventKey: string | undefined;
  /** For `RowTexts`. */
  newTexts: number;
}

function frameShape({ dir, kind, tone, detail, checksum, poll, expects }: FrameShape): FrameShape {
  return { dir, kind, tone, detail, checksum, poll, expects };
}

function fits(shape: FrameShape | undefined, frame: Frame | undefined): boolean {
  if (!shape || !frame) return !shape && !frame;
  return (
    shape.dir === frame.dir &&
    shape.kind === frame.kind &&
    shape.tone === frame.tone &&
    shape.poll === frame.poll &&
    shape.detail === frame.detail &&
    shape.checksum?.ok === frame.checksum?.ok &&
    shape.checksum?.verdict === frame.checksum?.verdict &&
    shape.expects?.timeoutMs === frame.expects?.timeoutMs &&
    shape.expects?.optional === frame.expects?.optional
  );
}

/** Gives rows of one kind the same shape. */
export class RowShapes {
  /** The more used ones come first. */
  private readonly recent: Shape[] = [];

  of({ tone, poll, event, routine, reset, frame }: Row): Shape {
    const { recent } = this;
    const request = frame?.answers?.request;
    const eventKey = event && JSON.stringify({ ...event, t: 0 });
    for (let at = 0, shape = recent[0]; shape; shape = recent[++at]) {
      if (shape.tone !== tone || shape.routine !== routine || shape.reset !== reset) continue;
      if (shape.eventKey !== eventKey || shape.poll?.summary !== poll?.summary) continue;
      if (!fits(shape.frame, frame) || !fits(shape.request, request)) continue;
      if (at >= MAX_RECENT / 8) recent.unshift(...recent.splice(at, 1));
      return shape;
    }
    const frames = { frame: frame && frameShape(frame), request: request && frameShape(request) };
    const shape = { tone, poll, event, routine, reset, ...frames, eventKey, newTexts: 0 };
    if (recent.unshift(shape) > MAX_RECENT) recent.pop();
    return shape;
  }
}
