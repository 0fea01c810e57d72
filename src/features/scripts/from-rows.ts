import { isPrintable } from '../../core/bytes/ascii';
import { escapedText } from '../../core/bytes/escaped-text';
import { formatHex } from '../../core/bytes/hex';
import type { Values } from '../../core/protocol/command';
import type { Device } from '../../core/protocol/device';
import type { Frame } from '../../core/protocol/frame';
import type { Row } from '../../core/session/traffic-log';
import { MAX_PATTERN_BYTES, USUAL_WITHIN_MS } from './actions';
import { literal } from './counters';
import { scriptHeader, settingsOf } from './read-script';
import { recogniser, type Recognised } from '../../core/protocol/recognise';
import { MAX_TIME_MS, quote } from './words';

/** A shorter pause is only the time that the exchange took. */
const PAUSE_MS = 500;

const comment = (text: string): string => `# ${text.replace(/\p{Cc}/gu, ' ').slice(0, 100)}`;
const seconds = (ms: number): string => `${Math.ceil(Math.min(ms, MAX_TIME_MS) / 100) / 10} s`;

function commandText({ command, values }: Recognised): string | undefined {
  const pairs = Object.entries(values);
  // A script's line cannot hold a line end.
  if (pairs.some(([, value]) => /\p{Cc}/u.test(value))) return undefined;
  const fields = pairs.map(([id, value]) => `${id}=${/^[\w.+-]+$/.test(value) ? value : quote(literal(value))}`);
  return [command.id, ...fields].join(' ');
}

function replyText({ kind }: Frame, bytes: Uint8Array): string {
  if (kind !== 'text' || bytes.filter(isPrintable).length * 2 <= bytes.length) return `hex ${formatHex(bytes)}`;
  return `text ${quote(literal(escapedText(bytes)))}`;
}

function expectLines(frame: Frame, delayMs: number): string[] {
  const within = 2 * delayMs > USUAL_WITHIN_MS ? ` within ${seconds(2 * delayMs)}` : '';
  const lines: string[] = [];
  for (let at = 0; at < frame.bytes.length; at += MAX_PATTERN_BYTES) {
    const meaning = frame.kind === 'reply' ? `  ${comment(frame.summary)}` : '';
    lines.push(`expect ${replyText(frame, frame.bytes.subarray(at, at + MAX_PATTERN_BYTES))}${within}${meaning}`);
  }
  return lines;
}

/** A script that sends what the rows sent, with their pauses, and expects what they got. */
export function scriptFromRows(rows: readonly Row[], device: Device, values: Values): string {
  const recognise = recogniser(device, settingsOf(device, values));
  const groups: string[][] = [[]];
  const groupOf = new Map<Frame, string[]>();
  let lastT: number | undefined;
  const add = (frame: Frame): void => {
    const gapMs = frame.t - (lastT ?? frame.t);
    if (frame.dir === 'tx') {
      const found = recognise(frame.bytes);
      const what = (found && commandText(found)) ?? `hex ${formatHex(frame.bytes)}  ${comment(frame.summary)}`;
      const group = [...(gapMs >= PAUSE_MS ? [`wait ${seconds(gapMs)}`] : []), `send ${what}`];
      groups.push(group);
      groupOf.set(frame, group);
    } else {
      // A run waits for each reply before it sends again, so a reply belongs straight after its request.
      const group = frame.answers ? groupOf.get(frame.answers.request) : groups.at(-1);
      if (group && frame.kind !== 'flow' && frame.kind !== 'noise')
        group.push(...expectLines(frame, frame.answers?.delayMs ?? gapMs));
      else groups.at(-1)?.push(comment(`Left out: ${frame.summary}`));
    }
    lastT = frame.t;
  };
  for (const { poll, frame, summary } of rows) {
    if (poll) add(poll);
    if (frame) add(frame);
    else groups.at(-1)?.push(comment(summary));
  }
  return `${scriptHeader(device)}${groups.flat().join('\n')}\n`;
}
