import { fieldsOf } from '../../../../core/protocol/command';
import { agreed } from '../../../../features/troubleshoot/trials';
import type { UnitCheck, UnitNotes } from '../../../../features/troubleshoot/unit-check';
import { device } from '../../device';
import { photocellSetup, wheelSetup } from '../../protocol/commands';
import { backspaceKey, enterKey } from '../../protocol/monitor-keys';
import type { UnitState } from '../../protocol/unit-state';
import { ENTER_KEYS, quitMonitor, restartsInMonitor, startsMonitor, takesEnter, type, typeLine } from '../monitor';
import { cancelPrint } from '../port';
import { Conclusion } from '../troubleshooter/causes';
import { leaveReset, sendSetup } from '../troubleshooter/controller';
import { findUnit } from '../troubleshooter/find-unit';
import { clearPath } from '../troubleshooter/paper-sensor';
import type { Ijl3Probe } from '../troubleshooter/talk';
import { checkArmedAnswers, checkIdleAnswers, findRepeats } from './answers';
import { checkBlankPrints } from './blank-prints';
import { checkWithSheets } from './sheets';
import { timeController, timeReplies, VARIATIONS } from './times';

const NEWLINES: Record<string, string> = { '\r\n': 'crlf', '\n': 'lf', '\r': 'cr' };

/** Notes which of two keys the Monitor takes, and the setting for the one that it needs. */
function noteKeys(notes: UnitNotes, id: string, setting: string, takes: Record<string, boolean | undefined>): void {
  const [key, other] = Object.keys(takes).filter((each) => takes[each]);
  if (key === undefined || Object.values(takes).includes(undefined)) return;
  notes.found(id, other ? 'either' : key.toLowerCase());
  if (!other) notes.settings = { ...notes.settings, [setting]: key };
}

async function checkMonitor(probe: Ijl3Probe, notes: UnitNotes): Promise<void> {
  probe.doing('Trying the Monitor');
  const entry = (await startsMonitor(probe))
    ? 'any-time'
    : (await restartsInMonitor(probe))
      ? 'after-reset'
      : undefined;
  notes.found('monitor-entry', entry);
  if (!entry) return;
  const enters = { CR: await takesEnter(probe, 'CR'), LF: await takesEnter(probe, 'LF') };
  noteKeys(notes, 'monitor-enter', enterKey.id, enters);
  const answerTo = async (key: string, wanted?: RegExp): Promise<string | undefined> =>
    (await typeLine(probe, 'F 0')) ? type(probe, key, wanted) : undefined;
  const newline = await agreed(
    async () => /OK(\r\n|\n|\r)>/.exec((await answerTo(ENTER_KEYS[enters.CR ? 'CR' : 'LF'])) ?? '')?.[1],
  );
  notes.found('monitor-newline', NEWLINES[newline ?? '']);
  const tryErasing = (key: string): Promise<boolean | undefined> =>
    agreed(async () => (await answerTo(key, /./))?.includes('\b'));
  // A key that was lost on the way looks like one that is ignored, so a “no” is tried again.
  const erases = async (key: string): Promise<boolean | undefined> =>
    (await tryErasing(key)) === true || tryErasing(key);
  noteKeys(notes, 'monitor-backspace', backspaceKey.id, { BS: await erases('\b'), DEL: await erases('\x7f') });
  await quitMonitor(probe, { ...probe.values, ...notes.settings });
}

async function steps(probe: Ijl3Probe, notes: UnitNotes): Promise<void> {
  await findUnit(probe);
  await cancelPrint(probe);
  await sendSetup(probe);
  await clearPath(probe);
  await timeReplies(probe, notes);
  const repeats = await findRepeats(probe);
  if (repeats === 'nothing' || repeats === 'error-once') notes.found('status-repeats', repeats);
  await timeController(probe, notes);
  await checkIdleAnswers(probe, notes);
  await checkArmedAnswers(probe, notes);
  const errorOutlastsPrint = await checkBlankPrints(probe, notes);
  await checkWithSheets(probe, notes, repeats);
  // The other kinds of Status forget an error anyway.
  if (errorOutlastsPrint !== undefined && ['errors', 'codes'].includes(notes.readings['status-repeats'] ?? ''))
    notes.found('print-clears-error', errorOutlastsPrint ? 'no' : 'yes');
  await checkMonitor(probe, notes);
}

export const unitCheck: UnitCheck<UnitState> = {
  notice: [
    'Finds out how this unit reads the manual, and how fast it replies. It takes one or two minutes and two blank sheets.',
    'Stop the feeder first: the check will reset the unit, which ends any job and erases its setup, label and RAM font.',
    'It sends some wrong commands on purpose, which Traffic marks as problems.',
    'It will ask you before any ink is fired. No job needs this check.',
  ],
  readings: VARIATIONS,
  valueIds: [
    'scanner',
    ...[...fieldsOf(photocellSetup), ...fieldsOf(wheelSetup), ...device.settings].map(({ id }) => id),
  ],
  leave: leaveReset,
  async run(probe, notes) {
    try {
      await steps(probe, notes);
      return undefined;
    } catch (error) {
      if (error instanceof Conclusion) return error.verdict;
      throw error;
    }
  },
};
