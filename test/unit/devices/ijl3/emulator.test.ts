import { describe, expect, test } from 'vitest';
import { device } from '../../../../src/devices/ijl3/device';
import { leaveMonitor } from '../../../../src/devices/ijl3/tasks/monitor';
import { enterMonitor, sendAfterSetup, typeKeys } from '../../../../src/devices/ijl3/tasks/sending';
import { previewLabel } from '../../../../src/devices/ijl3/protocol/preview';
import { countDots } from '../../../../src/core/dots/sheet';
import { emulate, hex, latin1, packetOf, toHex } from '../../../support/wired';

async function unit(options) {
  const bench = await emulate(device, options);
  const { clock, emulator, ask } = bench;
  return {
    ...bench,
    scanner: emulator.scanner,
    send: (id, values) => ask(packetOf(device, id, values)),
    /** Feeds a page right through. */
    page: async () => {
      emulator.scanner.feed();
      await clock.until(new Promise((resolve) => emulator.scanner.delivered.listen(resolve)));
      return emulator.scanner.pages.at(-1);
    },
    /** Feeds a page and stops `ms` after its edge has reached the sensor. */
    into: async (ms) => {
      await clock.advance(500);
      emulator.scanner.feed();
      await clock.advance(150 + ms);
    },
    type: async (text, waitMs = 300) => {
      const from = bench.received().length;
      await clock.until(typeKeys(bench.session, [...latin1(text)]));
      await clock.advance(waitMs);
      return String.fromCharCode(...bench.received().slice(from));
    },
  };
}

async function ready(setup, options) {
  const bench = await unit(options);
  expect(await bench.send(setup?.slots ? 'wheel-setup' : 'setup', setup)).toBe('60');
  return bench;
}

const long = (body) => {
  const bytes = latin1(`\x02L${body}\x03`);
  return Uint8Array.of(...bytes, ...latin1(toHex([bytes.reduce((sum, byte) => sum + byte) & 0xff])));
};

describe('Normal mode', () => {
  test('a label that ends at the page’s edge is whole as the page leaves', async () => {
    const { send, page, scanner } = await ready({ indent: '10.98' });
    const captions = [];
    scanner.delivered.listen(({ caption }) => captions.push(caption));
    await send('print', { text: '{col FFF FFF}' });
    await page();
    expect(captions).toEqual(['Page 1: “[graphic]”']);
  });

  test('a label from reset to the page', async () => {
    const { send, into, clock, scanner } = await unit();
    expect([await send('status'), await send('version'), await send('diagnostics')]).toEqual(['68', '47', '68']);
    expect([await send('setup'), await send('print'), await send('status')]).toEqual(['60', '70', '70']);
    await into(20);
    expect(await send('status')).toBe('74');
    await clock.advance(100);
    expect(await send('status')).toBe('76');
    await clock.advance(200);
    expect(await send('status')).toBe('65');
    await clock.advance(1000);
    expect(await send('status')).toBe('61');
    expect(scanner.pages[0].caption).toBe('Page 1: “DOC000123”');
  });

  test.each([
    {},
    { direction: 'reverse', orientation: 'flipped', font: 'font 1' },
    { justification: 'right', indent: '5', columnWidth: '0.015', speed: '13' },
    { leading: '20' },
    { slots: '4' },
  ])('the page is the preview, with %j', async (setup) => {
    const { send, page, conversation } = await ready(setup);
    await send('print', { text: 'A{font1}b{col 801}' });
    const [inked] = (await page()).sheet.patches;
    const { label, setup: known } = conversation.state;
    const [drawn] = previewLabel({ label: label.bytes, setup: known, pageIn: 11 }).sheet.patches;
    expect(inked.dots).toEqual(drawn.dots);
    expect(inked.xIn).toBeCloseTo(drawn.xIn, 6);
    expect(inked.pitchXIn).toBeCloseTo(drawn.pitchXIn, 6);
  });

  test.each([
    ['an unknown short command', hex('02 58'), '40'],
    ['an unknown long command', long('Q'), '40'],
    ['Status as a long command', long('S'), '40'],
    ['no repeat byte', long('TABC'), '40'],
    ['129 bytes of text', long(`T0${'x'.repeat(129)}`), '40'],
    ['half a column', long('T0\x8f'), '40'],
    ['a speed of zero', long('GF+0LP0100010000099990000'), '40'],
    ['5,001 bytes', long(`F${'\x80'.repeat(4995)}`), '41'],
    ['a wrong checksum', hex('02 4C 41 03 39 33'), '43'],
    ['Arm with no text', long('A'), '48'],
    ['Now with no text', long('N'), '48'],
    ['text with no setup', long('T0A'), '4A'],
    ['a setup for a RAM font that is not there', long('GF+2LP0100010100099990000'), '4B'],
  ])('%s gets its error, which repeats until the next long command', async (_, packet, error) => {
    const { ask, send } = await unit();
    expect([await ask(packet), await send('status'), await send('status')]).toEqual([error, error, error]);
    expect([await send('cancel'), await send('status')]).toEqual(['68', '68']);
  });

  test('noise is ignored, and STX starts again with no reply', async () => {
    const { ask, received } = await unit();
    await ask(latin1('junk\x02LP0abc\x02S'));
    expect(received()).toEqual([0x68]);
  });

  test('while armed, only Status and Cancel are taken', async () => {
    const { send, page } = await ready();
    await send('print');
    for (const id of ['print', 'text', 'setup', 'font', 'arm', 'now', 'next', 'diagnostics', 'version', 'reboot'])
      expect(await send(id)).toBe('49');
    expect(await send('cancel')).toBe('60');
    expect((await page()).labels).toEqual([]);
  });

  test.each([
    ['version', '45'],
    ['cancel', '64'],
  ])('%s while firing gets %s and cuts the label', async (id, reply) => {
    const { send, into, clock, scanner } = await ready();
    await send('print');
    await into(130);
    expect(await send(id)).toBe(reply);
    await clock.advance(2000);
    expect(scanner.pages[0].caption).toMatch(/in part/);
  });

  test('Store text waits for Arm; Print now needs no paper', async () => {
    const { send, page, clock, emulator } = await ready();
    expect(await send('text')).toBe('60');
    expect((await page()).labels).toEqual([]);
    expect(await send('arm')).toBe('70');
    expect((await page()).labels).toHaveLength(1);
    expect(await send('now')).toBe('60');
    await clock.advance(500);
    expect(await send('status')).toBe('61');
    expect(emulator.engine.sprayedColumns).toBeGreaterThan(50);
  });

  test('repeat and increment arm again, and the next label can be asked for', async () => {
    const { send, page } = await ready();
    await send('print', { repeat: 'repeat', text: 'A' });
    expect([(await page()).caption, (await page()).caption]).toEqual(['Page 1: “A”', 'Page 2: “A”']);
    await send('cancel');
    await send('print', { repeat: 'increment', text: 'DOC798' });
    expect([(await page()).caption, (await page()).caption]).toEqual(['Page 3: “DOC798”', 'Page 4: “DOC799”']);
    expect([await send('status'), await send('next'), await send('cancel')]).toEqual(['71', '49', '60']);
    expect(await send('next')).toBe(toHex(latin1('\x02DOC800\x0373')));
  });

  test('interrupt mode sends 64H, and G is set in the next status', async () => {
    const { send, page, received } = await ready({ reporting: 'interrupt' });
    await send('print');
    await page();
    await send('status');
    expect(toHex(received())).toBe('60 70 64 61');
  });

  test('RAM glyphs are kept while the width is the same', async () => {
    const { send, page, emulator } = await ready();
    expect(await send('print', { text: '{font2}A' })).toBe('4B');
    await send('font', { width: '2', glyphs: 'A: FFF 001' });
    await send('font', { width: '2', glyphs: 'B: 003 000\n007 000' });
    await send('print', { text: '{font2}A{font2}B{font2}C' });
    expect(countDots((await page()).sheet)).toBe(18);
    await send('font', { width: '1', glyphs: 'Z: 001' });
    expect([...emulator.ramFont.glyphs.keys()]).toEqual([0x5a]);
  });
});

describe('the line', () => {
  const font = packetOf(device, 'font', { width: '20', glyphs: `${'FFF '.repeat(20)}\n`.repeat(96) });

  test('a large font needs XON/XOFF', async () => {
    const paced = await unit();
    expect(await paced.ask(font)).toBe('68');
    expect(toHex(paced.received())).toBe('13 11 13 11 13 11 68');
    expect(await (await unit({ line: { flow: 'none' } })).ask(font)).toBe('44');
  });

  test('the unit holds its reply after XOFF', async () => {
    const { ask, clock, received } = await unit();
    expect(await ask(hex('13 02 53'))).toBe('');
    await ask(hex('11'));
    await clock.advance(10);
    expect(received()).toEqual([0x68]);
  });

  test('19200 baud is sensed only from a first STX or space', async () => {
    expect(await (await unit({ line: { baudRate: 19200 } })).send('status')).toBe('68');
    const { ask, send, session, clock } = await unit({ line: { baudRate: 19200 } });
    await ask(latin1('x'));
    expect(await send('status')).toBe('');
    await clock.until(session.pulseDtr());
    await clock.advance(1100);
    expect(await send('status')).toBe('68');
  });

  test('a damaged byte in a command gets XMITERR', async () => {
    const { emulator, clock, received } = await unit();
    [...hex('02 4C 56 03 41 37')].forEach((byte, index) =>
      emulator.receive(byte, { ...device.line, parity: index === 2 ? 'even' : 'odd' }),
    );
    await clock.advance(10);
    expect(received()).toEqual([0x44]);
  });

  test.each(['DTR', 'Reboot', 'a glitch'])('%s restarts it, with a second of silence', async (cause) => {
    const { send, session, clock, emulator } = await ready();
    const lit = () => emulator.leds.filter(({ on }) => on).map(({ label }) => label);
    if (cause === 'DTR') await clock.until(session.pulseDtr());
    else if (cause === 'Reboot') expect(await send('reboot')).toBe('');
    else emulator.setFault('power-glitch', true);
    expect(lit()).toEqual(['Power', 'Reset']);
    expect(await send('status')).toBe('');
    await clock.advance(1000);
    expect(lit()).toEqual(['Power', 'Ready']);
    expect(await send('status')).toBe('68');
  });
});

describe('paper sense', () => {
  const gap = async (setup, liftMs) => {
    const bench = await ready(setup);
    await bench.send('print');
    await bench.into(118.5);
    bench.scanner.lift(liftMs);
    await bench.clock.advance(2000);
    return { status: await bench.send('status'), strokes: bench.scanner.pages[0].strokes };
  };

  test('99 and 99 print on regardless', async () => {
    const { status, strokes } = await gap({}, 40);
    expect(status).toBe('61');
    expect(strokes.map(({ columns }) => columns.length)).toEqual([19, 108 - 19 - 40]);
  });

  test('a pause starts at the end of the character, and printing goes on with the next', async () => {
    const { status, strokes } = await gap({ pause: '2' }, 40);
    expect(status).toBe('61');
    expect(strokes.map(({ columns }) => columns.length)).toEqual([19, 108 - 24]);
  });

  test.each([
    [{ abort: '30' }, 40, '42'],
    [{ abort: '30' }, 20, '61'],
    [{ pause: '2' }, 120, '42'],
  ])('with %j, %i ms without paper ends in %s', async (setup, liftMs, status) =>
    expect((await gap(setup, liftMs)).status).toBe(status),
  );

  test.each([
    ['0', 1],
    ['20', 0],
  ])('with a trailing edge of %s ms, a 5 ms flutter prints %i labels', async (trailing, count) => {
    const { send, into, scanner, clock } = await ready({ trailing });
    await into(100);
    await send('print');
    scanner.lift(5);
    await clock.advance(2000);
    expect(scanner.pages[0].labels).toHaveLength(count);
  });

  test('paper that goes before the leading edge time is no page', async () => {
    const { send, into, scanner, clock } = await ready({ leading: '50' });
    await send('print');
    await into(30);
    scanner.lift();
    await clock.advance(2000);
    expect(await send('status')).toBe('70');
  });

  test.each([
    [{ slotTime: '0.10' }, 2, 1],
    [{ slotTime: '0.03' }, 2, 0],
    [{ samples: '14' }, 60, 1],
    [{ samples: '99' }, 60, 0],
    [{ samples: '99' }, 10, 1],
  ])('a wheel set to %j, with paper at %i in/s, prints %i', async (setup, speedIps, count) => {
    const { send, page, scanner } = await ready({ slots: '4', ...setup });
    scanner.speedIps = speedIps;
    await send('print');
    expect((await page()).labels).toHaveLength(count);
  });
});

describe('faults', () => {
  test.each([
    ['no-cartridge', 'setup', '4C'],
    ['self-test', 'status', '46'],
    ['self-test', 'diagnostics', '46'],
    ['silence', 'status', ''],
    ['wrong-baud', 'status', ''],
  ])('%s: %s gets %j', async (fault, id, reply) => {
    const { emulator, send } = await unit();
    emulator.setFault(fault, true);
    expect(await send(id)).toBe(reply);
  });

  test('lost paper gives PAPERR by interrupt and by status', async () => {
    const { emulator, send, page, received } = await ready({ abort: '10', reporting: 'interrupt' });
    emulator.setFault('paper-lost', true);
    await send('print');
    expect((await page()).caption).toMatch(/in part/);
    await send('status');
    expect(toHex(received())).toBe('60 70 42 42');
  });

  test('a clogged nozzle leaves one row white, and the unit says all is well', async () => {
    const { emulator, send, page } = await ready();
    emulator.setFault('clogged', true);
    await send('print', { text: '{col FFF}' });
    expect([...(await page()).sheet.patches[0].dots].join('')).toBe('111101111111');
    expect(await send('status')).toBe('61');
  });

  test('noise gives line errors and XMITERR', async () => {
    const { emulator, send, conversation } = await unit();
    emulator.setFault('noise', true);
    const answers = new Set();
    for (let count = 0; count < 100; count++) answers.add(await send('version'));
    expect([...answers].sort()).toEqual(['', '44', '47']);
    expect(conversation.lineErrors).toBeGreaterThan(0);
  });
});

describe('Monitor mode', () => {
  async function monitor() {
    const bench = await unit();
    expect(await bench.type('   ')).toMatch(/emulated.*>$/s);
    return bench;
  }

  test.each([
    'F 1',
    'D 1',
    'O 1',
    'G 4E6',
    'M EA60',
    'Z 4 14',
    'Y 3',
    'E 10 20',
    'H 5',
    'Q FF',
    'A',
    'V 10',
    'C 1',
    '?',
    'f 0',
  ])('%s is echoed and gets OK', async (line) => {
    const answer = await (await monitor()).type(`${line}\r`, 2000);
    expect(answer.startsWith(`${line}\r\n`)).toBe(true);
    expect(answer).toMatch(/OK\r\n>$/);
  });

  test('LF, CR LF, backspace, ESC and mistakes', async () => {
    const { type } = await monitor();
    expect(await type('F 1\nF 0\r\n')).toBe('F 1\r\nOK\r\n>F 0\r\nOK\r\n>');
    expect(await type('F 9\b1\r')).toBe('F 9\b \b1\r\nOK\r\n>');
    expect(await type('A\x1b')).toBe('A\r\n>');
    for (const line of ['K', 'F 2', 'F 3', 'G', 'G xyz']) expect(await type(`${line}\r`)).toMatch(/ERROR/);
  });

  test('V 1000 fires 4,096 bars', async () => {
    const { type, emulator } = await monitor();
    await type('V 1000\r', 5000);
    expect(emulator.engine.sprayedColumns).toBe(4096);
  });

  test('S waits for paper, and uses gap and margin', async () => {
    const { type, page } = await monitor();
    expect(await type('G 7D0\rS abc\r')).toMatch(/S abc\r\n$/);
    const [{ xIn, pitchIn }] = (await page()).strokes;
    expect([xIn, pitchIn]).toEqual([expect.closeTo(2), expect.closeTo(0.02)]);
  });

  test('I numbers pages and says nothing until ESC', async () => {
    const { type, page, received } = await monitor();
    await type('I DOCAZZ\r');
    const before = received().length;
    expect([(await page()).caption, (await page()).caption]).toEqual(['Page 1: “DOCAZZ”', 'Page 2: “DOCBAA”']);
    expect(received()).toHaveLength(before);
    expect(await type('\x1b')).toBe('OK\r\n>');
  });
});

describe('the driver', () => {
  test('waits out a restart, and sends the setup only when the unit has none', async () => {
    const { session, clock, conversation } = await unit({ polling: true });
    await clock.until(session.pulseDtr());
    const commands = [];
    conversation.frames.listen(({ dir, poll, summary }) => dir === 'tx' && !poll && commands.push(summary.slice(0, 5)));
    for (let count = 0; count < 2; count++)
      await clock.until(sendAfterSetup(session, packetOf(device, 'text'), packetOf(device, 'setup')));
    expect(commands).toEqual(['Setup', 'Store', 'Store']);
  });

  test('sends no label after a refused setup', async () => {
    const { session, clock, emulator } = await unit({ polling: true });
    emulator.setFault('no-cartridge', true);
    const { replies } = await clock.until(
      sendAfterSetup(session, packetOf(device, 'print'), packetOf(device, 'setup')),
    );
    expect(replies[0].answers.request.summary).toMatch(/^Setup/);
  });

  test('polls stay out of Monitor mode, from the first space until after X', async () => {
    const { session, clock, type, sent, conversation } = await unit({ polling: true });
    await clock.advance(1000);
    for (const key of '   F 1') await type(key, 900);
    await clock.until(leaveMonitor(session, {}));
    await clock.advance(1000);
    expect(String.fromCharCode(...sent()).replaceAll('\x02S', '.')).toMatch(/^\.+ {3}F 1.X\r\.+$/);
    expect(conversation.state).toMatchObject({ mode: 'normal', status: 0x68 });
  });

  test('a unit already in Monitor mode gets one poll, which is cleared before the next key', async () => {
    const { session, clock, emulator, type, sent } = await unit({ polling: true });
    emulator.inMonitor = true;
    await clock.until(enterMonitor(session));
    await clock.advance(5000);
    expect(toHex(sent())).toBe('02 53');
    expect(await type('F 1\r')).toBe('\r\n>F 1\r\nOK\r\n>');
  });
});
