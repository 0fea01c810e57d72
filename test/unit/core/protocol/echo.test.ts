import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { memorySource } from '../../../../src/core/capture/source';
import { runTask } from '../../../../src/core/task/task';
import { device as diagraph } from '../../../../src/devices/diagraph/device';
import { device as generic } from '../../../../src/devices/generic/device';
import { device as ij101 } from '../../../../src/devices/ij101/device';
import { device as ij6000 } from '../../../../src/devices/ij6000/device';
import { device as ijl3 } from '../../../../src/devices/ijl3/device';
import { photocellSetup } from '../../../../src/devices/ijl3/protocol/commands';
import { summariser } from '../../../../src/devices/ijl3/tasks/summary';
import { device as toshiba } from '../../../../src/devices/toshiba-io/device';
import { annotate } from '../../../../src/features/logs/annotate';
import { summaryOf } from '../../../support/summary';
import { addEcho, conversationOf, emulate, exchange, hex, latin1, packetOf, toHex, wire } from '../../../support/wired';

const MODBUS = { split: 'pause', verify: 'crc16-modbus' };
const READ = '01 03 04 B2 00 01 25 1D';
const VALUE = '01 03 02 00 2A 39 9B';
/** Function 06 is answered with its own request. */
const WRITE = '01 06 00 01 00 03 98 0B';
const ECHO = 'Echo from the adapter';
const LATER = { t: 5000, event: 'close' };

const received = (conversation) =>
  conversation
    .rows()
    .filter(({ frame }) => frame?.dir === 'rx')
    .map(({ frame }) => (frame.summary === ECHO ? 'echo ' : '') + toHex(frame.bytes));
const read = (device, settings, ...lines) => conversationOf(device, settings, exchange(...lines));

async function behindEcho(device, options) {
  const wired = await emulate(device, options);
  addEcho(wired);
  return wired;
}

describe('Modbus RTU', () => {
  test('the echo is set apart and the reply is right, however the reads fall', () =>
    fc.assert(
      fc.property(fc.uniqueArray(fc.integer({ min: 1, max: 14 }), { maxLength: 4 }), (cuts) => {
        const all = hex(READ + VALUE);
        const ends = [0, ...cuts.toSorted((a, b) => a - b), all.length];
        const reads = ends.slice(1).map((end, at) => `< ${toHex(all.subarray(ends[at], end))}`);
        const conversation = read(generic, MODBUS, `> ${READ}`, ...reads);
        expect(received(conversation)).toEqual([`echo ${READ}`, VALUE]);
        expect(conversation.state).toMatchObject({ rightChecksums: 1, wrongChecksums: 0 });
      }),
    ));

  test.each([
    ['a reply that equals its request', {}, [`> ${WRITE}`, `< ${WRITE}`], [WRITE]],
    ['the same behind an echo', {}, [`> ${WRITE}`, `< ${WRITE} ${WRITE}`], [`echo ${WRITE}`, WRITE]],
    ['a copy and then noise', {}, [`> ${READ}`, `< ${READ} 01 03 02 00`], [`${READ} 01 03 02 00`]],
    [
      'a stray byte first',
      {},
      [`> ${READ}`, '< 00', `< ${READ}`, { t: 90, dir: 'rx', bytes: hex(VALUE) }],
      ['00', `echo ${READ}`, VALUE],
    ],
    ['No', { adapterEcho: 'no' }, [`> ${READ}`, `< ${READ} ${VALUE}`], [`${READ} ${VALUE}`]],
    [
      'Yes, with no checksum',
      { adapterEcho: 'yes', verify: 'none' },
      ['> 41 42', '< 41 13 42 43'],
      ['echo 41 42', '13 43'],
    ],
  ])('%s', (_, settings, lines, rows) =>
    expect(received(read(generic, { ...MODBUS, ...settings }, ...lines, LATER))).toEqual(rows),
  );

  test('once it is known, an echo with no reply is no reply; it is forgotten when it stops, or the port opens', () => {
    const at = (t, dir, bytes) => ({ t, dir, bytes: hex(bytes) });
    const known = [`> ${READ}`, `< ${READ} ${VALUE}`];
    const write = [at(3000, 'tx', WRITE), at(3010, 'rx', WRITE), LATER];
    const last = (...between) => received(read(generic, MODBUS, ...known, ...between, ...write)).at(-1);
    expect(last()).toBe(`echo ${WRITE}`);
    expect(last(at(1000, 'tx', '02 03 00 00 00 01 84 39'), at(1010, 'rx', '55'))).toBe(WRITE);
    expect(last(at(1000, 'tx', READ), at(1010, 'rx', VALUE))).toBe(WRITE);
    expect(last({ t: 900, event: 'open', link: 'USB', emulated: false, settings: generic.line })).toBe(WRITE);
  });

  test('a slow reply shows the echo for the next request', () => {
    const at = (t, dir, bytes) => ({ t, dir, bytes: hex(bytes) });
    const slow = (t) => [at(t, 'tx', READ), at(t + 10, 'rx', READ), at(t + 400, 'rx', VALUE)];
    expect(received(read(generic, MODBUS, ...slow(0), ...slow(1000)))).toEqual([READ, VALUE, `echo ${READ}`, VALUE]);
  });

  test('an export names the echo too', async () => {
    const source = memorySource(
      'test',
      { device: 'generic', started: '' },
      exchange(`> ${READ}`, `< ${READ} ${VALUE}`),
    );
    const frames = [];
    for await (const batch of annotate(source, generic, MODBUS)) frames.push(...batch.flatMap((each) => each.frames));
    expect(frames.slice(1).map(({ summary, checksum }) => checksum?.verdict ?? summary)).toEqual([
      ECHO,
      'Checksum right',
    ]);
  });

  test('no received byte is lost or listed twice', () =>
    fc.assert(
      fc.property(
        fc.constantFrom('detect', 'yes'),
        fc.array(fc.tuple(fc.constantFrom('>', '<'), fc.constantFrom(READ, VALUE, WRITE, '01', '00', '03 04'))),
        (adapterEcho, lines) => {
          const rows = received(read(generic, { ...MODBUS, adapterEcho }, ...lines.map((line) => line.join(' '))));
          const sorted = (texts) => hex(texts.join('').replaceAll('echo', '')).sort();
          expect(sorted(rows)).toEqual(sorted(lines.flatMap(([dir, bytes]) => (dir === '<' ? bytes : []))));
        },
      ),
    ));
});

describe('behind an adapter that echoes', () => {
  test.each([ijl3, ij101, ij6000, diagraph].map((device) => [device.id, device]))(
    '%s has the same status, its polls fold, and the capture has every byte',
    async (_, device) => {
      const options = { polling: true, settings: { mode: 'command' } };
      const [plain, echoing] = [await emulate(device, options), await behindEcho(device, options)];
      for (const { clock } of [plain, echoing]) await clock.advance(5100);
      const status = ({ conversation }) => [conversation.contact, device.describe(conversation.state)];
      expect(status(echoing)).toEqual(status(plain));
      expect(echoing.conversation.contact).toBe('answering');
      // Of 13 polls, only the first has its echo listed, and so stands apart with its reply.
      expect(echoing.conversation.rows().length).toBeLessThanOrEqual(plain.conversation.rows().length + 3);
      expect(echoing.received().length).toBe(echoing.sent().length + plain.received().length);
    },
  );

  test('an IJL/3 takes a first packet with no poll before it, and its Monitor echoes once', async () => {
    const { ask, conversation, clock, session } = await behindEcho(ijl3);
    const plain = await emulate(ijl3);
    const setup = packetOf(ijl3, photocellSetup.id);
    expect(await ask(setup)).toBe(await plain.ask(setup));
    await ask(latin1('   '));
    await clock.advance(500);
    const { value } = await clock.until(
      runTask(session, {
        name: 'a test',
        run: (task) => task.hear(() => Promise.all([task.send(latin1('F 0'), { typed: true }), task.wait(200)])),
      }),
    );
    expect([conversation.state.mode, value.bytes]).toEqual(['monitor', latin1('F 0')]);
  });

  test('the summary of an IJL/3’s capture finds what it would with no echo', async () => {
    const found = [];
    for (const open of [emulate, behindEcho]) {
      const { clock, records } = await open(ijl3, { polling: true });
      await clock.advance(5100);
      const { cause, names } = summaryOf(ijl3, summariser, records);
      found.push([cause, names]);
    }
    expect(found[1]).toEqual(found[0]);
  });

  test.each([
    ['Yes', { adapterEcho: 'yes' }],
    ['Detect', MODBUS],
  ])('with %s, only the unit’s XON and XOFF count, and not the echo of ours', async (_, settings) => {
    let unit;
    const { ask, clock, session, sent } = await wire(
      generic,
      (port) => ({ receive: (byte, framing) => (unit = port).send([byte], framing), outputsChanged() {} }),
      { settings },
    );
    const line = { ...generic.line, flow: 'xon-xoff' };
    await clock.until(session.reopen(line));
    await ask(hex(READ));
    await clock.advance(30);
    unit.send(hex(VALUE), line);
    await clock.advance(200);

    const data = `41 13 ${'42 '.repeat(40)}`;
    void session.send(hex(data));
    await clock.advance(200);
    expect([session.heldBy, toHex(sent())]).toEqual([undefined, toHex(hex(READ + data))]);
    unit.send([0x13], line);
    await clock.advance(50);
    session.writeNow(hex('11'));
    await clock.advance(50);
    expect(session.heldBy).toBe('XOFF');
    unit.send([0x11], line);
    await clock.advance(50);
    expect(session.heldBy).toBeUndefined();
  });

  test('an IJL/3 that is in Monitor mode already is found there', () => {
    const conversation = read(ijl3, {}, '> 02 53', '< 02 53', '< 53');
    expect([received(conversation), conversation.state.mode]).toEqual([['echo 02 53', '53'], 'monitor']);
  });

  test('a Firmata board’s version begins with its request', () => {
    expect(received(read(toshiba, {}, '> F9', '< F9', '< 02', '< 05'))).toEqual(['F9 02 05']);
    expect(received(read(toshiba, {}, '> F9', '< F9', '< F9 02 05'))).toEqual(['echo F9', 'F9 02 05']);
  });
});

describe('a unit’s own echo', () => {
  test.each(['< 53', '< 02 53', '< 02 53 3E', '< 02 53 0D 0A 3E'])('the IJL/3’s Monitor: %s', (line) => {
    const conversation = read(ijl3, {}, '> 02 53', line, { event: 'timeout' });
    expect([received(conversation).join(), conversation.state.mode]).toEqual([
      expect.not.stringContaining('echo'),
      'monitor',
    ]);
  });

  test('a plug answers a poll before the exchange ends', async () => {
    const { ask, records } = await wire(ijl3, (port) => ({ receive: (byte, framing) => port.send([byte], framing) }));
    expect([await ask(hex('02 53')), records.some(({ event }) => event === 'timeout')]).toEqual(['53', false]);
  });

  test('a plug’s bytes are all received, and soon', async () => {
    const { ask, clock, conversation } = await emulate(generic, { settings: MODBUS });
    for (const count of [8, 16]) {
      await ask(hex(READ));
      await clock.advance(150);
      expect(conversation.state.rx.count).toBe(count);
    }
    expect(received(conversation)).toEqual([READ, READ]);
  });

  test('a modem’s echo stays in the terminal', () => {
    const { terminal } = read(generic, {}, '> 41 54 0D', '< 41 54 0D 0D 0A 4F 4B');
    expect(terminal.since(0).bytes).toEqual(latin1('AT\r\r\nOK'));
  });
});
