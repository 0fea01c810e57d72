import type { Framing } from './line-settings';

export interface Received {
  readonly byte: number;
  readonly error?: 'parity' | 'framing';
}

export function parityBit(byte: number, parity: 'odd' | 'even'): number {
  let ones = Number(parity === 'odd');
  for (let rest = byte; rest > 0; rest >>= 1) ones += rest & 1;
  return ones & 1;
}

/** What a UART set to `to` makes of one character sent as `from` on an otherwise idle line. */
export function resample(sent: number, from: Framing, to: Framing): Received[] {
  const data = sent & ((1 << from.dataBits) - 1);
  if (from.baudRate === to.baudRate && from.dataBits === to.dataBits && from.parity === to.parity) {
    return [{ byte: data }];
  }
  const bits = [0, ...Array.from({ length: from.dataBits }, (_, bit) => (data >> bit) & 1)];
  if (from.parity !== 'none') bits.push(parityBit(data, from.parity));

  const received: Received[] = [];
  const step = from.baudRate / to.baudRate;
  const stopCell = 1 + to.dataBits + Number(to.parity !== 'none');
  let busyUntil = 0;
  for (let edge = 0; edge < bits.length; edge++) {
    if (edge < busyUntil || bits[edge] === 1 || bits[edge - 1] === 0) continue;
    const sample = (cell: number): number => bits[Math.floor(edge + (cell + 0.5) * step)] ?? 1;
    if (sample(0) === 1) continue;
    let byte = 0;
    for (let bit = 0; bit < to.dataBits; bit++) byte |= sample(1 + bit) << bit;
    if (to.parity !== 'none' && sample(stopCell - 1) !== parityBit(byte, to.parity)) {
      received.push({ byte, error: 'parity' });
    } else received.push(sample(stopCell) === 1 ? { byte } : { byte, error: 'framing' });
    busyUntil = edge + (stopCell + 0.5) * step;
  }
  return received;
}
