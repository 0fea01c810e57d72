import { asciiBytes, CR } from '../../../../core/bytes/ascii';
import { hexByte } from '../../../../core/bytes/hex';
import type { Probe } from '../../../../features/troubleshoot/contract';
import { Enquiry } from '../../../../features/troubleshoot/enquiry';
import type { BoardState } from '../../protocol/board-state';
import { CAN, ENQ, MAX_RESTART_MS, PRINTED_CAN } from '../../protocol/codes';
import { BIT, explainStatus, has, isStatus } from '../../protocol/status';

export type Board = Probe<BoardState>;

const RESET_MS = 600;
const LOOK_MS = 200;
const WATCH_MS = 40;

export const enquiry = (probe: Board): Enquiry =>
  new Enquiry(probe, ENQ, ([byte, ...more]) =>
    byte !== undefined && more.length === 0 && isStatus(byte) ? byte : undefined,
  );
export const sendLine = (probe: Board, text: string): Promise<unknown> =>
  probe.send(Uint8Array.from([...asciiBytes(text), CR]));
export const words = (status: number): string => `${hexByte(status)}H: ${explainStatus(status, false).title}.`;

/**
 * Sends each code twice, in case one is lost. A board ignores the code that is not its own.
 * Gives the status once the board is ready, or has had its time.
 */
export async function reset(probe: Board, codes = [CAN, PRINTED_CAN]): Promise<number | undefined> {
  probe.changed('A reset was sent, which drops any waiting line and the chosen font.');
  await probe.send(Uint8Array.from([...codes, ...codes]), { listenMs: RESET_MS });
  for (const endMs = probe.nowMs + MAX_RESTART_MS; ; await probe.wait(LOOK_MS)) {
    const status = await enquiry(probe).status();
    if (has(status ?? 0, BIT.prdy) || probe.nowMs > endMs) return status;
  }
}

export function askLed(probe: Board, help: string): Promise<'off' | 'on' | 'flashing' | 'none'> {
  const options = { off: 'Off', on: 'On', flashing: 'Flashing', none: 'It has no LED' };
  return probe.ask({ id: 'led', text: 'What does the board’s LED show now?', help, options });
}

export async function askToClear(probe: Board): Promise<void> {
  await probe.ask({
    id: 'clear',
    text: 'Stop the feed, and take any form out.',
    options: { done: 'The path is empty' },
  });
}

/** Has a form fed, and gives each new status from `first` on. */
export async function watchForm(probe: Board, first: number): Promise<number[]> {
  const trail = [first];
  await probe.ask(
    { id: 'feed', text: 'Feed one blank form, and wait until it has come out.', options: { done: 'It has come out' } },
    async () => {
      const status = await enquiry(probe).once();
      if (typeof status === 'number' && status !== trail.at(-1)) trail.push(status);
      await probe.wait(WATCH_MS);
    },
  );
  return trail;
}

export async function leaveReset(probe: Board): Promise<string> {
  const status = await reset(probe);
  if (status === undefined) return 'A reset was sent, but nothing confirms it. Switch the board off and on before use.';
  return has(status, BIT.vmp)
    ? 'A test line still waits. Switch the board off and on before use.'
    : 'Reset with both codes for CAN. No line waits if the LED is off.';
}
