import { writeJsonLines } from '../../../core/capture/json-lines';
import type { CaptureSource } from '../../../core/capture/source';
import { OpenedCapture } from '../../../core/session/opened-capture';
import { changeNotes } from '../../../ui/browser/capture-store';
import { download } from '../../../ui/parts/download';
import type { Services } from '../../../ui/services/services';

export type CaptureServices = Pick<Services, 'device' | 'devices' | 'clock' | 'notices' | 'form' | 'traffic'>;

/** Its message goes when the capture does. */
export const TOPIC = 'capture';
/** Pieces are gathered into blobs of about this size, so that a long export never sits in the page's memory. */
const BLOB_SIZE = 1 << 20;

/** The capture that the traffic list shows. */
export function shownSource({ traffic }: Pick<Services, 'traffic'>): CaptureSource {
  return traffic.opened?.source ?? traffic.recorder.source;
}

export async function savePieces(
  { notices }: Pick<Services, 'notices'>,
  pieces: AsyncIterable<Uint8Array | string>,
  name: string,
): Promise<boolean> {
  const blobs: Blob[] = [];
  let parts: BlobPart[] = [];
  let size = 0;
  try {
    for await (const piece of pieces) {
      parts.push(typeof piece === 'string' ? piece : piece.slice());
      if ((size += piece.length) < BLOB_SIZE) continue;
      blobs.push(new Blob(parts));
      [parts, size] = [[], 0];
    }
    download(new Blob([...blobs, ...parts], { type: 'application/octet-stream' }), name);
    return true;
  } catch (error) {
    notices.show(TOPIC, { tone: 'error', text: `${name} was not saved. ${(error as Error).message}` });
    return false;
  }
}

/** For a source that has just been written to a file. An opened capture has told of its gaps already. */
export function warnOfGaps({ notices, traffic }: Pick<Services, 'notices' | 'traffic'>, source: CaptureSource): void {
  if (!traffic.opened && source.remarks.length > 0)
    notices.show(TOPIC, {
      tone: 'warning',
      text: `“${source.name}”: ${source.remarks.join(' ')} The file has the rest.`,
    });
}

export async function saveCapture(services: Pick<Services, 'notices' | 'traffic'>): Promise<void> {
  const { opened, recorder } = services.traffic;
  const source = shownSource(services);
  const saved = opened ? (): unknown => (opened.hasUnsavedNotes = false) : recorder.saving();
  if (await savePieces(services, writeJsonLines(source), `${source.name}.jsonl`)) {
    saved();
    warnOfGaps(services, source);
  }
}

/**
 * Lists a capture as the device on the screen reads it, and gives its warnings, or undefined if another has taken its
 * place meanwhile. Notes on a stored one are kept under `storedId`.
 */
export async function listCapture(
  { device, devices, clock, notices, form, traffic }: CaptureServices,
  source: CaptureSource,
  storedId?: string,
): Promise<readonly string[] | undefined> {
  const opened = new OpenedCapture(device, source, () => form.values);
  traffic.show(opened);
  await opened.load(clock);
  if (traffic.opened !== opened) return undefined;

  const tell = (text: string): void => notices.show(TOPIC, { tone: 'warning', text });
  let stored = opened.notes.all;
  opened.notes.changed.listen(() => {
    opened.hasUnsavedNotes = storedId === undefined;
    if (storedId === undefined) tell('Notes on an opened file are not stored until you save the capture.');
    else if (storedId === traffic.recorder.id) traffic.recorder.notes.replace(opened.notes.all);
    else {
      const before = stored;
      changeNotes(storedId, before, (stored = opened.notes.all)).catch((error: unknown) => {
        stored = before;
        tell(`The note was not saved. ${(error as Error).message}`);
      });
    }
  });
  const named = source.header.device;
  const foreign = `Its device, “${named.slice(0, 40)}”, is not one that Inkwire knows, so it is read as the device on the screen.`;
  return [...(devices.all.some(({ id }) => id === named) ? [] : [foreign]), ...opened.remarks];
}

/** Shows a device's screen, if it is one that is listed. Undefined if the user would rather stay connected. */
export async function screenOf(services: CaptureServices, id: string): Promise<CaptureServices | undefined> {
  const listing = services.devices.all.find((each) => each.id === id);
  if (!listing || id === services.device.id) return services;
  return services.devices.switchTo(id, {
    title: `Switch to ${listing.name}?`,
    reason: 'The capture is from that device. Switching will end this connection.',
    yes: 'Yes, switch',
  });
}

/** Shows a capture on its own device's screen. */
export async function showCapture(from: CaptureServices, source: CaptureSource, storedId?: string): Promise<void> {
  const services = await screenOf(from, source.header.device);
  const warnings = services && (await listCapture(services, source, storedId));
  if (warnings?.length)
    services?.notices.show(TOPIC, { tone: 'warning', text: `“${source.name}”: ${warnings.join(' ')}` });
}
