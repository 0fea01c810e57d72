import { formatHex } from '../bytes/hex';
import type { CaptureRecord } from './record';

export function headerLine(device: string, started: Date): string {
  return `${JSON.stringify({ format: 'inkwire-capture', version: 1, device, started: started.toISOString() })}\n`;
}

export function recordLine(record: CaptureRecord): string {
  if ('event' in record) return `${JSON.stringify(record)}\n`;
  const { t, dir, bytes, ...rest } = record;
  return `${JSON.stringify({ t, dir, hex: formatHex(bytes, ''), ...rest })}\n`;
}
