import { byteString, isPrintable, visibleText, asciiBytes } from '../../../core/bytes/ascii';
import { quoted } from '../../../core/protocol/byte-run';
import { decodeCommand, type Chunk, type Values } from '../../../core/protocol/command';
import type { Frame } from '../../../core/protocol/frame';
import { COMMANDS } from './commands';
import { PRINT_ACTIONS, readCall, type ScriptCall } from './script-call';
import { markerName, markerOf, portOf, type Mode } from './settings';

export type Words = Pick<Frame, 'summary' | 'tone' | 'detail'>;

export const shown = (text: string): string => quoted(Uint8Array.from(asciiBytes(text.slice(0, 100))));

function printWords({ task, action = '' }: ScriptCall, line: string): Words {
  if (line === 'print.cgi') return { summary: `Cancel printing ${shown(line)}`, tone: 'plain' };
  const name = new Map(Object.entries(PRINT_ACTIONS)).get(action);
  const source = name ? 'These are from a public driver for a related controller.' : 'These may do anything.';
  return {
    summary: name
      ? `${name}${task === undefined ? '' : ` on task ${task + 1}`} (not from the manual)`
      : `Print control ${shown(line)}`,
    tone: 'plain',
    detail: `The manual says only that print.cgi cancels printing, and gives no arguments. ${source} Check the status.`,
  };
}

export function callWords(call: ScriptCall, line: string): Words {
  const { script, task, name, data, problems } = call;
  if (script === 'print.cgi') return printWords(call, line);
  const fields = [...data].slice(0, 4).map(([number, value]) => `field ${number} ${shown(value)}`);
  if (data.size > fields.length) fields.push('…');
  const print =
    name === undefined ? 'Set data' : `Print ${shown(name)}${task === undefined ? '' : ` on task ${task + 1}`}`;
  const known: Record<string, string> = {
    'serial.cgi': fields.length > 0 ? `${print}: ${fields.join(', ')}` : print,
    'status.cgi': 'Status request',
    'sys.cgi': line === 'sys.cgi?state=config' ? 'Read setup.cfg again' : `System request ${shown(line)}`,
  };
  const summary = known[script];
  if (!summary)
    return {
      summary: `Script ${shown(line)}`,
      tone: 'warning',
      detail: 'The manual names no such script for the serial port.',
    };
  if (problems.length > 0) return { summary, tone: 'warning', detail: problems.slice(0, 5).join(' ') };
  const detail = data.size > 0 ? 'The controller does not confirm data. Check the next box.' : undefined;
  return { summary, tone: 'plain', detail };
}

function lineWords(line: string, mode: Mode, values: Values): Words {
  const call = readCall(line);
  const cancels = `If no message has this name, printing on task ${portOf(values) + 1} is cancelled.`;
  if (mode === 'look-up')
    return { summary: `Look up ${shown(line)}`, tone: call || !line ? 'warning' : 'plain', detail: cancels };
  if (mode === 'external')
    return {
      summary: `External input ${shown(line)}`,
      tone: call ? 'warning' : 'plain',
      detail: 'It should print on the next box. The controller does not confirm this.',
    };
  if (call) return callWords(call, line);
  if (mode === 'unknown')
    return { summary: `Name or data ${shown(line)}`, tone: 'plain', detail: `In look-up mode: ${cancels}` };
  if (line === '') return { summary: 'End marker alone', tone: 'plain' };
  return {
    summary: `Not a script ${shown(line)}`,
    tone: 'warning',
    detail: 'Command & Control takes a script, such as status.cgi.',
  };
}

function chunksOf(bytes: readonly number[], mode: Mode, values: Values): readonly Chunk[] {
  for (const command of COMMANDS.filter((each) => each.mode === mode || mode === 'unknown')) {
    const decoded = decodeCommand(command, bytes, values);
    if (decoded.ok && decoded.length === bytes.length) return decoded.chunks;
  }
  const end = { bytes: bytes.slice(-2), label: markerName(markerOf(values)) };
  return bytes.length > 2 ? [{ bytes: bytes.slice(0, -2), label: 'text' }, end] : [end];
}

/** A line with its end marker, as a port in `mode` takes it. */
export function lineFrame(t: number, bytes: readonly number[], mode: Mode, values: Values): Frame {
  const body = bytes.slice(0, -2);
  const stray = body.find((byte) => !isPrintable(byte));
  const words = lineWords(byteString(body), mode, values);
  const refused = stray !== undefined && {
    tone: 'warning' as const,
    detail: `${visibleText([stray])} is not valid data: the controller takes only space to ~.`,
  };
  return {
    t,
    dir: 'tx',
    kind: 'command',
    bytes: Uint8Array.from(bytes),
    chunks: chunksOf(bytes, mode, values),
    ...words,
    ...refused,
  };
}

export function openFrame(t: number, sent: readonly number[], values: Values): Frame {
  const bytes = Uint8Array.from(sent);
  const detail = `The controller waits for ${markerName(markerOf(values))}, and joins these bytes to whatever comes next.`;
  return { t, dir: 'tx', kind: 'text', bytes, summary: `No end marker yet: ${quoted(bytes)}`, tone: 'warning', detail };
}
