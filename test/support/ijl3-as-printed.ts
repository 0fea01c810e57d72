import type { Ijl3Emulator } from '../../src/devices/ijl3/emulator/emulator';

export const READINGS = ['with ACK', 'with ACK clear', 'with ACK clear, which Status repeats'] as const;

/** Makes the emulator answer Arm, Now, Cancel and Diagnostics with the ACK bit clear, as the manual prints them. */
export function answerAs(reading: (typeof READINGS)[number], emulator: Ijl3Emulator) {
  if (reading === 'with ACK') return;
  const [receive, send] = [emulator.receive.bind(emulator), emulator.send.bind(emulator)];
  let heard = '';
  let owed: string | undefined;
  let repeated: number | undefined;
  emulator.receive = (byte, framing) => {
    heard = byte === 0x02 ? '' : heard + String.fromCharCode(byte);
    if (heard === 'S' || (heard.startsWith('L') && heard.at(-3) === '\x03')) owed = heard.slice(0, 2);
    receive(byte, framing);
    // Only Diagnostics is answered later.
    if (owed !== 'LD') owed = undefined;
  };
  emulator.send = (given) => {
    const [first = 0, ...rest] = given;
    const isAck = (first & 0xe0) === 0x60;
    let byte = isAck && /^L[ANCD]/.test(owed ?? '') ? first & ~0x20 : first;
    if (owed === 'S' && isAck) byte = repeated ?? byte;
    else if (owed) repeated = reading.endsWith('repeats') && isAck && /^L[CD]/.test(owed) ? byte : undefined;
    owed = undefined;
    send([byte, ...rest]);
  };
  const reset = emulator.reset.bind(emulator);
  emulator.reset = () => {
    owed = repeated = undefined;
    reset();
  };
}
