/** What one character looks like on the wire. */
export interface Framing {
  readonly baudRate: number;
  readonly dataBits: 7 | 8;
  readonly parity: 'none' | 'odd' | 'even';
  readonly stopBits: 1 | 2;
}

export interface LineSettings extends Framing {
  readonly flow: 'none' | 'xon-xoff' | 'rts-cts' | 'dtr-dsr';
}

export const BAUD_RANGE = { min: 50, max: 4_000_000 };

export const FLOW_NAMES: Record<LineSettings['flow'], string> = {
  none: 'no flow control',
  'xon-xoff': 'XON/XOFF',
  'rts-cts': 'RTS/CTS',
  'dtr-dsr': 'DTR/DSR',
};

export function byteTimeMs({ baudRate, dataBits, parity, stopBits }: Framing): number {
  return (1000 * (1 + dataBits + Number(parity !== 'none') + stopBits)) / baudRate;
}

/** Such as `9600 8O1 XON/XOFF`. */
export function describeLine({ baudRate, dataBits, parity, stopBits, flow }: LineSettings): string {
  const framing = `${baudRate} ${dataBits}${parity.charAt(0).toUpperCase()}${stopBits}`;
  return flow === 'none' ? framing : `${framing} ${FLOW_NAMES[flow]}`;
}
