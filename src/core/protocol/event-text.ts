import { duration } from '../bytes/duration';
import { grouped } from '../bytes/parsed';
import type { LinkEvent } from '../capture/record';
import type { Tone } from './frame';
import { describeLine } from '../link/line-settings';
import type { LineError } from '../link/link';

export const LINE_ERROR_NAMES: Record<LineError, string> = {
  parity: 'Parity error',
  framing: 'Framing error',
  break: 'Break received',
  overrun: 'Receive overrun: bytes were lost',
  unknown: 'Unknown port error',
};

function levels(lines: object): string {
  return Object.entries(lines)
    .map(([name, on]) =>
      name === 'break' ? `Break ${on ? 'on' : 'off'}` : `${name.toUpperCase()} ${on ? 'high' : 'low'}`,
    )
    .join(', ');
}

/** A smaller jump is the computer correcting its clock. */
const MIN_SLEEP_MS = 10_000;

/** A page cannot tell a sleep from a clock that was set ahead. */
function describeClock(jumpMs: number, pausedMs: number | undefined): { summary: string; tone: Tone } {
  if (pausedMs !== undefined) {
    const summary = `Inkwire did not run for ${duration(pausedMs + Math.max(0, jumpMs))}: the computer slept, or the browser paused this tab`;
    return { summary, tone: 'warning' };
  }
  if (jumpMs >= MIN_SLEEP_MS)
    return { summary: `The computer slept for ${duration(jumpMs)}, or its clock was set ahead`, tone: 'warning' };
  const way = jumpMs < 0 ? 'back' : 'ahead';
  return { summary: `The computer’s clock went ${way} by ${duration(Math.abs(jumpMs))}`, tone: 'plain' };
}

export function describeEvent(record: LinkEvent): { summary: string; tone: Tone } {
  switch (record.event) {
    case 'open': {
      const link = record.emulated ? 'the emulator (no real unit)' : record.link;
      const connected = record.continued ? 'Still connected' : 'Connected';
      const how = record.network ? 'by network' : `at ${describeLine(record.settings)}`;
      return { summary: `${connected} to ${link} ${how}`, tone: 'plain' };
    }
    case 'clock':
      return describeClock(record.jumpMs, record.pausedMs);
    case 'close':
      return { summary: 'Disconnected', tone: 'plain' };
    case 'lost':
      return { summary: 'Connection lost', tone: 'error' };
    case 'line-error':
      return { summary: LINE_ERROR_NAMES[record.error], tone: 'error' };
    case 'outputs':
    case 'inputs':
      return { summary: levels(record.lines), tone: 'plain' };
    case 'signals': {
      const changes = Object.entries(record.levels).map(([name, on]) => `${name} ${on ? 'ON' : 'OFF'}`);
      return { summary: changes.join(', '), tone: 'plain' };
    }
    case 'other':
      return { summary: `Event “${record.name.slice(0, 60)}”`, tone: 'plain' };
    case 'skipped':
      return {
        summary: `${grouped(record.size)} bytes came too fast to list. The Captures tab opens them.`,
        tone: 'plain',
      };
    case 'timeout':
      return { summary: record.cause ? `No reply. ${record.cause}` : 'No reply', tone: 'warning' };
    case 'network':
      return { summary: `${record.peer}: ${record.text.slice(0, 400)}`, tone: 'plain' };
    case 'stopped':
      return { summary: `Stopped after ${grouped(record.sent)} of ${grouped(record.total)} bytes`, tone: 'warning' };
  }
}
