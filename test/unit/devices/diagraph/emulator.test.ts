import { expect, test } from 'vitest';
import { memorySource } from '../../../../src/core/capture/source';
import { device } from '../../../../src/devices/diagraph/device';
import { drawBox } from '../../../../src/devices/diagraph/emulator/box-picture';
import { FAULTS } from '../../../../src/devices/diagraph/emulator/faults';
import { plainContext } from '../../../../src/devices/diagraph/protocol/message/context';
import { replay } from '../../../../src/devices/diagraph/emulator/replay';
import { scripts } from '../../../../src/devices/diagraph/tasks/scripts';
import { readScript } from '../../../../src/features/scripts/read-script';
import { ScriptRun } from '../../../../src/features/scripts/run';
import { defaultValues } from '../../../../src/core/protocol/builder';
import { compare } from '../../../../src/features/compare/compare';
import { examine } from '../../../support/examine';
import { emulate, latin1 } from '../../../support/wired';

async function start(options = {}) {
  const rig = await emulate(device, options);
  const say = async (text) => {
    await rig.ask(latin1(text));
    await rig.clock.advance(300);
  };
  const box = async () => {
    rig.emulator.conveyor.feed();
    await rig.clock.advance(1000);
    return rig.emulator.boxes.at(-1);
  };
  return { ...rig, say, box };
}

test('changes message and data, counts boxes, and reports both', async () => {
  const { say, box, conversation } = await start();
  await say('serial.cgi?idx=0&nme=test.prd&fst=1&lst=2&d1=SELL%20BY&d2=123\r\n');
  await box();
  const second = await box();
  expect(second.prints[0]).toMatchObject({ name: 'test.prd', products: 1 });
  expect([...second.prints[0].data.values()]).toEqual(['SELL BY', '123']);
  await say('status.cgi\r\n');
  expect(conversation.state.page.tasks[0]).toMatchObject({ message: 'test.prd', count: 2 });
  await say('print.cgi\r\n');
  expect((await box()).prints).toEqual([undefined, undefined]);
});

test.each([
  ["prntonce='1'", 1],
  ["prntonce='1', prnt_n='000003'", 3],
  ["prntonce='1' prnt_n='0'", 1],
  ["prnt_n='2'", 4],
])('a product with %s prints %i of 4 boxes, each time that it is chosen', async (attributes, prints) => {
  const { say, box, emulator } = await start();
  emulator.uploaded = () => [['few.prd', `<product ${attributes}></product>`]];
  for (const round of [0, 4]) {
    await say('serial.cgi?idx=0&nme=few.prd\r\n');
    for (let count = 0; count < 4; count++) await box();
    expect(emulator.boxes.slice(round).filter(({ prints: [first] }) => first)).toHaveLength(prints);
    expect(emulator.controller.tasks.map(({ message }) => message)).toEqual([prints < 4 ? '' : 'few.prd', 'test.prd']);
  }
});

test.each(['utf8', 'latin1', 'utf16le'])(
  'prints the copy that was uploaded in %s, and no later edit',
  async (encoding) => {
    const { say, box, emulator } = await start();
    const message = (word) => `<product len='900'><text txt='${word}' fnt='9b.fnt'/></product>`;
    emulator.stored.set('m.prd', Buffer.from(message('CAFÉ'), encoding).toString('latin1'));
    emulator.uploaded = () => ['m.prd', 'test.prd'].map((name) => [name, message('EDITED')]);
    await say('serial.cgi?idx=0&nme=m.prd\r\n');
    expect(drawBox(await box(), plainContext(0)).caption).toBe('Box 1: task 1 “CAFÉ”, task 2 “EDITED”');
  },
);

test('each task prints its own product of a group, and never a label in its place', async () => {
  const { say, box, emulator } = await start();
  const product = (len, word, more = '') => `<product len='${len}'><text txt='${word}' fnt='9b.fnt'/>${more}</product>`;
  const drawn = async (message) => {
    emulator.uploaded = () => [['m.prd', message]];
    for (const task of [0, 1]) await say(`serial.cgi?idx=${task}&nme=m.prd\r\n`);
    return drawBox(await box(), plainContext(0));
  };
  const label = "<alp wid='9' hght='2'></alp>";
  const group = await drawn(`<group>${product(100, 'LEFT', label)}${product(200, 'RIGHT')}</group>`);
  expect(group.caption).toBe('Box 1: task 1 “LEFT”, task 2 “RIGHT”');
  expect(group.sheet.widthIn).toBeCloseTo(3.3);
  expect((await drawn(product(100, 'ONE', label))).sheet.widthIn).toBeCloseTo(2.3);
});

test('in look-up mode an unknown name cancels only that port’s task', async () => {
  const { say, box } = await start({ settings: { mode: 'look-up', comPort: '2' } });
  await say('input.prd\r\n');
  expect((await box()).prints.map((print) => print?.name)).toEqual(['var.prd', 'input.prd']);
  await say('status.cgi\r\n');
  expect((await box()).prints.map((print) => print?.name)).toEqual(['var.prd', undefined]);
});

test('external input goes on the next box, with any end marker and echo', async () => {
  const { say, box, received } = await start({
    settings: { mode: 'external', endMarker: '781', echo: 'on' },
    line: { baudRate: 2400 },
  });
  await say('LOT 7\x03\r');
  expect((await box()).inputs).toEqual(['LOT 7']);
  expect(received()).toEqual([...latin1('LOT 7\x03\r')]);
});

test('polls only in Command & Control, and stops as soon as the mode changes', async () => {
  const settings = { mode: 'control' };
  const { clock, sent, conversation } = await start({ settings, polling: true });
  await clock.advance(1000);
  expect(conversation.contact).toBe('answering');
  const count = sent().length;
  for (settings.mode of ['look-up', 'external']) await clock.advance(3000);
  expect(sent()).toHaveLength(count);
  expect(device.poll({ ...conversation.state, mode: 'unknown' }, 0)).toHaveProperty('paused');
});

/** Sees the controller's screen and the boxes. */
async function user({ id }, { emulator, pause }) {
  if (id === 'mode') return emulator.mode;
  emulator.conveyor.feed();
  await pause(1500);
  return emulator.boxes.at(-1).prints.every(Boolean) ? 'printed' : 'blank';
}

test.each(
  ['healthy', ...FAULTS.map(({ id }) => id)].flatMap((id) => [
    [id, 'off', 57600],
    [id, 'on', 9600],
  ]),
)('the troubleshooter names %s, with echo %s at %i baud, and cancels nothing', async (fault, echo, baudRate) => {
  const faults = fault === 'healthy' ? [] : [fault];
  const { cause, emulator, sent } = await examine(device, { faults, user, settings: { echo }, line: { baudRate } });
  expect(cause).toBe(fault);
  expect(emulator.controller.tasks.map(({ message }) => message)).toEqual(['var.prd', 'test.prd']);
  expect(sent().length === 0).toBe(fault === 'wrong-mode');
});

test.each([
  [[], true],
  [['silence'], false],
])('the self-check with the faults %j passes: %s', async (faults, passes) => {
  const { session, clock, emulator } = await start();
  for (const fault of faults) emulator.setFault(fault, true);
  const run = new ScriptRun(readScript(scripts.shipped['Self-check'], { ...device, ...scripts }).steps, session, false);
  await clock.until(run.run());
  expect(run.results.every(({ verdict }) => verdict === 'pass')).toBe(passes);
});

test('Compare agrees on a sound capture, and finds a message that changed by itself', async () => {
  const { say, box, records, emulator } = await start();
  const compared = async () => {
    let last;
    const source = memorySource('test', { device: 'diagraph', started: '2026-01-01T00:00:00.000Z' }, [...records]);
    for await (last of compare(source, device, defaultValues(device), replay));
    return last;
  };
  await say('status.cgi\r\n');
  await say('serial.cgi?idx=1&nme=input.prd\r\n');
  await box();
  emulator.setFault('ink-low', true);
  await say('status.cgi\r\n');
  expect(await compared()).toMatchObject({ agreed: 2, differed: 0 });
  emulator.controller.tasks[0].message = '';
  await say('status.cgi\r\n');
  expect(await compared()).toMatchObject({ agreed: 2, differed: 1 });
});
