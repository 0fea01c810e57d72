import { byteString, STX } from '../../../../core/bytes/ascii';
import { hexByte } from '../../../../core/bytes/hex';
import { agreed } from '../../../../features/troubleshoot/trials';
import type { UnitNotes } from '../../../../features/troubleshoot/unit-check';
import { packetOf } from '../../protocol/build-packet';
import { widthDigits } from '../../protocol/font-download';
import { START_UP_MS, STATUS_REQUEST } from '../../protocol/packet';
import { BIT, ERROR, has, isAck } from '../../protocol/status';
import { CANCEL, cancelPrint, VERSION_REQUEST } from '../port';
import { sendSetup } from '../troubleshooter/controller';
import { clearPath } from '../troubleshooter/paper-sensor';
import { arm, demand, firstStatus, isFresh, request, type Ijl3Probe } from '../troubleshooter/talk';
import { restart } from './times';
import { BLANK, sendOnce, SPOILED } from './trials';

const NEXT = packetOf('next');
const WITHOUT_LABEL: Record<number, string> = {
  [STX]: 'empty',
  [ERROR.NOPRINTDATA]: 'noprintdata',
  [ERROR.CMDERR]: 'cmderr',
};

/** What Status repeats, as far as that shows with no paper. `version` means errors too. */
export type Repeats = 'nothing' | 'error-once' | 'errors' | 'version';

export async function findRepeats(probe: Ijl3Probe): Promise<Repeats | undefined> {
  const ofErrors = await agreed(async () => {
    if ((await sendOnce(probe, SPOILED)) !== ERROR.CKSUMERR) return undefined;
    const [first, second] = [await sendOnce(probe, STATUS_REQUEST), await sendOnce(probe, STATUS_REQUEST)];
    if (first === undefined || second === undefined) return undefined;
    return first !== ERROR.CKSUMERR ? 'nothing' : second === first ? 'errors' : 'error-once';
  });
  if (ofErrors !== 'errors') return ofErrors;
  const version = await request(probe, VERSION_REQUEST);
  return (await request(probe, STATUS_REQUEST)) === version ? 'version' : 'errors';
}

/** For a unit that has a setup. */
export async function checkIdleAnswers(probe: Ijl3Probe, notes: UnitNotes): Promise<void> {
  probe.doing('Asking the unit about itself');
  notes.found('version', hexByte(await request(probe, VERSION_REQUEST)));

  // The checksum of this label's frame is 5F.
  await demand(probe, 'Label', packetOf('text', { repeat: 'once', text: 'Z' }));
  const digit = await agreed(async () => {
    const [label] = (await probe.send(NEXT)).replies;
    return label?.checksum?.ok ? byteString(label.bytes).at(-1) : undefined;
  });
  notes.found('checksum-case', { F: 'upper', f: 'lower' }[digit ?? '']);

  const glyphs = `A: ${'000 '.repeat(16)}`;
  for (const digits of probe.values[widthDigits.id] === 'hex' ? ['hex', 'decimal'] : ['decimal', 'hex']) {
    if (!isAck(await request(probe, packetOf('font', { width: '16', glyphs, [widthDigits.id]: digits })))) continue;
    notes.found('font-width-digits', digits);
    notes.settings = { ...notes.settings, [widthDigits.id]: digits };
    break;
  }

  await restart(probe);
  notes.found('next-without-label', WITHOUT_LABEL[await request(probe, NEXT)]);
  await sendSetup(probe);
}

export async function armBlank(probe: Ijl3Probe): Promise<void> {
  await cancelPrint(probe);
  while (!(await arm(probe, 'Arm', BLANK))) await clearPath(probe);
}

export async function checkArmedAnswers(probe: Ijl3Probe, notes: UnitNotes): Promise<void> {
  probe.doing('Asking the unit while it is armed with an empty label');
  const cancelHasAck = isAck(await request(probe, CANCEL));
  await armBlank(probe);
  const armHasAck = isAck(probe.state.status ?? 0);
  notes.found('ack-bit', armHasAck ? (cancelHasAck ? 'set' : 'clear-cancel') : cancelHasAck ? 'clear-arm' : 'clear');

  const refuses = async (packet: Uint8Array): Promise<boolean> => (await request(probe, packet)) === ERROR.NEEDCANCERR;
  const [version, next] = [await refuses(VERSION_REQUEST), await refuses(NEXT)];
  notes.found('asking-while-armed', version ? (next ? 'refused' : 'next') : next ? 'version' : 'all');

  const now = await agreed(async () => {
    await armBlank(probe);
    const reply = await sendOnce(probe, packetOf('now'));
    return reply === ERROR.NEEDCANCERR ? 'refused' : has(reply ?? 0, BIT.ack | BIT.armed) ? 'prints' : undefined;
  });
  notes.found('now-while-armed', now);

  for (let tries = 0; tries < 3 && !notes.readings['reboot-while-armed']; tries++) {
    await armBlank(probe);
    if ((await sendOnce(probe, packetOf('reboot'))) === ERROR.NEEDCANCERR) notes.found('reboot-while-armed', 'refused');
    else {
      await probe.wait(START_UP_MS);
      if (isFresh(await firstStatus(probe))) notes.found('reboot-while-armed', 'reboots');
    }
    await cancelPrint(probe);
    await sendSetup(probe);
  }
}
