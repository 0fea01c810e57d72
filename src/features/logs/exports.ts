import { joinBytes } from '../../core/bytes/join';
import type { Values } from '../../core/protocol/command';
import type { Device } from '../../core/protocol/device';
import type { Direction } from '../../core/capture/record';
import type { CaptureSource } from '../../core/capture/source';
import { timeKindOf } from '../../core/session/row-time';
import { annotate } from './annotate';
import { writePcapng } from './pcapng-out';
import { writeCsv, writeText } from './tables';

interface Export {
  readonly id: string;
  readonly label: string;
  /** With no leading dot. */
  readonly extension: string;
  /** The file, a piece at a time. Strings are to be saved as UTF-8. */
  write(source: CaptureSource, device: Device, settings: Values): AsyncIterable<Uint8Array | string>;
}

async function* writeRaw(source: CaptureSource, dir: Direction): AsyncIterable<Uint8Array> {
  for await (const batch of source.batches()) {
    yield joinBytes(batch.flatMap((record) => ('dir' in record && record.dir === dir ? [record.bytes] : [])));
  }
}

export const EXPORTS: readonly Export[] = [
  {
    id: 'pcapng',
    label: 'Wireshark (pcapng)',
    extension: 'pcapng',
    write: (source, device, settings) => writePcapng(source.header, annotate(source, device, settings)),
  },
  {
    id: 'csv',
    label: 'Spreadsheet (CSV)',
    extension: 'csv',
    write: (source, device, settings) =>
      writeCsv(source.header, annotate(source, device, settings), timeKindOf(settings)),
  },
  {
    id: 'text',
    label: 'Text',
    extension: 'txt',
    write: (source, device, settings) =>
      writeText(source.header, annotate(source, device, settings), timeKindOf(settings)),
  },
  { id: 'raw-tx', label: 'Raw sent bytes', extension: 'tx.bin', write: (source) => writeRaw(source, 'tx') },
  { id: 'raw-rx', label: 'Raw received bytes', extension: 'rx.bin', write: (source) => writeRaw(source, 'rx') },
];
