import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { exportSelection } from '../../../src/app/traffic/selection-export';
import { readJsonLines } from '../../../src/core/capture/json-lines-reader';
import { OpenedCapture } from '../../../src/core/session/opened-capture';
import { timeOfDay } from '../../../src/core/session/row-time';
import { device } from '../../../src/devices/ijl3/device';
import { download } from '../../../src/ui/parts/download';
import { FakeClock } from '../../support/fake-clock';

vi.mock('../../../src/ui/parts/download');

async function openCapture(text) {
  const [clock, opened] = [new FakeClock(), new OpenedCapture(device, readJsonLines('a', text).value, () => ({}))];
  await clock.until(opened.load(clock));
  return opened;
}

test('selected rows keep their times of day, though the jumps between them are not selected', async () => {
  const opened = await openCapture(readFileSync('test/fixtures/capture-v1-clock.jsonl', 'utf8'));
  const { rows, notes, wallTime } = opened;
  const indexes = [...Array(rows.length).keys()].filter(
    (at) => rows.at(at).frame?.dir === 'tx' && rows.at(at).t > 1000,
  );
  const services = { form: { values: { trafficTime: 'day' } }, traffic: { opened, wallTime } };
  const exported = async (format) => {
    await exportSelection(services, { rows, indexes, notes, openIndex: 0 }, format);
    return vi.mocked(download).mock.lastCall[0].text();
  };
  const sent = ['2026-01-05T21:30:01.500Z', '2026-01-05T20:30:08.000Z'];
  const again = await openCapture(await exported('jsonl'));
  expect([1500, 8000].map((t) => again.wallTime.isoAt(t))).toEqual(sent);
  for (const time of sent) expect(await exported('csv')).toContain(timeOfDay(Date.parse(time)));
});
