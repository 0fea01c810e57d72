import { describe, expect, test } from 'vitest';
import { device as diagraph } from '../../../src/devices/diagraph/device';
import { summariser as diagraphSummariser } from '../../../src/devices/diagraph/tasks/summary';
import { device as ij101 } from '../../../src/devices/ij101/device';
import { summariser as ij101Summariser } from '../../../src/devices/ij101/tasks/summary';
import { device as ij6000 } from '../../../src/devices/ij6000/device';
import { summariser as ij6000Summariser } from '../../../src/devices/ij6000/tasks/summary';
import { device as toshiba } from '../../../src/devices/toshiba-io/device';
import { summariser as toshibaSummariser } from '../../../src/devices/toshiba-io/tasks/summary';
import { Script } from '../../support/shift';
import { summaryOf } from '../../support/summary';
import { latin1 } from '../../support/wired';

const ENQ = '\x05';

/** Ten jobs, with `plant` in the place of the sixth. */
function shiftOf(job: (script: Script, number: number) => unknown, plant = job) {
  const script = new Script();
  for (let number = 101; number <= 110; number++) (number === 106 ? plant : job)(script.wait(3000), number);
  return script.lines;
}
const poll = (script, statuses) => [...statuses].forEach((status) => script.ask(ENQ, status));

describe('IJ101', () => {
  const line = (script, number, statuses = '\x7e\x7f\x7a') =>
    poll(script.send(`PAID ${number}\r\n`).wait(200), statuses);
  const read = (plant?) => summaryOf(ij101, ij101Summariser, shiftOf(line, plant));

  test('a sound shift', () => {
    expect(read()).toMatchObject({ names: [], fact: { Lines: '10 sent, 10 confirmed, 0 failed' } });
  });

  test('old flags confirm nothing', () => {
    expect(read((script, number) => line(script, number, '\x7a\x7a')).jobs[5].outcome).toBe('open');
  });

  test.each([
    ['A line was not printed to its end', (script, number) => line(script, number, '\x7e\x7f\x6a')],
    ['The board was not ready', (script, number) => line(script, number, '\x7c\x7c\x7e\x7f\x7a')],
    ['Numbers were skipped', () => 0],
    [
      'A form passed, and the line still waited',
      (script, number) => [line(script, number, '\x7e\x7f\x7e'), poll(script.wait(4000), '\x7e\x7f\x7a')],
    ],
    [
      'The computer sent a line while another was waiting',
      (script, number) => [line(script, number, '\x7e'), line(script.wait(900), 'X', '\x76\x77\x7a')],
    ],
  ])('%s', (cause, plant) => expect(read(plant).cause).toBe(cause));
});

describe('IJ-6000', () => {
  const text = (number) => `\x1b@\x01Receipt ${number}\r\nTea 2.50\r\n\x0b`;
  const receipt = (script, number, statuses = '\x36\x72') => poll(script.send(text(number)).wait(50), statuses);
  const read = (plant?, job = receipt) => summaryOf(ij6000, ij6000Summariser, shiftOf(job, plant ?? job));
  const form = (script, lines, statuses) => poll(script.send(`\x17${'PAID\r\n'.repeat(lines)}\x0c`).wait(50), statuses);

  test.each([
    ['polls', receipt],
    [
      'waits for ACK',
      (script, number) =>
        script
          .send(`${text(number)}\x1b\x06`)
          .wait(900)
          .receive('\x06'),
    ],
    ['marks no end', (script, number) => script.ask(`No ${number}\n\x1b\x06`, '\x06').ask('Tea\n\x1b\x06', '\x06')],
    ['validates', (script) => form(script, 8, '\x32\x33\x31\x72')],
  ])('a sound shift of software that %s', (_, job) => {
    expect(read(undefined, job)).toMatchObject({ names: [], fact: { Jobs: '10 sent, 10 confirmed, 0 failed' } });
  });

  test('each receipt is drawn from its own bytes', async () => {
    const { name, sent } = read().jobs[3];
    expect([name, sent]).toEqual(['Receipt 104', text(104)]);
    expect((await ij6000.loadPreview())(latin1(sent), {})).toHaveProperty('sheet');
  });

  test('an idle status after a restart confirms nothing', () => {
    const { cause, jobs } = read((script, number) => receipt(script, number, '\x36\x62'));
    expect([cause, jobs[5].outcome]).toEqual(['The printer restarted', 'dropped']);
  });

  test.each([
    ['The printer was not ready', (script, number) => receipt(script, number, '\x30\x30\x72')],
    [
      'The printer reported: paper out',
      (script, number) => [receipt(script, number, '\x70\x70'), script.ask('\x1b?\x00', '\x00\x00')],
    ],
    [
      'The printer did not continue a job',
      (script, number) =>
        script
          .send(`${text(number)}\x1b\x06`)
          .wait(90_000)
          .receive('\x06'),
    ],
    ['A validation failed', (script) => form(script, 2, '\x33\x7a')],
    ['A validation has more lines than a form holds', (script) => form(script, 9, '\x33\x72')],
    [
      'The computer reset the printer during a job',
      (script, number) => [receipt(script, number, '\x36'), script.send('\x18')],
    ],
    [
      'The computer sent a job to a sleeping printer',
      (script, number) =>
        script
          .send(`\x1bV${text(number)}`)
          .wait(900)
          .send('\x18'),
    ],
    [
      'The computer sent commands that do not fit the manual',
      (script, number) => receipt(script.send('\x1b!\x00'), number),
    ],
    ['Numbers were repeated', (script, number) => [receipt(script, number), receipt(script, number)]],
  ])('%s', (cause, plant) => expect(read(plant).cause).toBe(cause));

  test('sending while CTS is low is a mistake only on a port that does not obey it', () => {
    const cts = (t, on) => ({ t, event: 'inputs', lines: { cts: on, dsr: false, dcd: false, ri: false } });
    const names = (flow) => {
      const open = { t: 0, event: 'open', link: 'COM1', emulated: false, settings: { ...ij6000.line, flow } };
      const job = { t: 90, dir: 'tx', bytes: latin1('A line\n'.repeat(60)) };
      return summaryOf(ij6000, ij6000Summariser, [open, cts(10, true), cts(50, false), job]).names;
    };
    expect([names('none'), names('rts-cts')]).toEqual([['The computer kept sending while CTS was low'], []]);
  });
});

describe('Diagraph', () => {
  const page = (impulse, message) => `<html><!-- ifc0\t1\t0\t0\t90\t7\t0\t${impulse}\t${message} --></html>\r\n`;
  const request = (script, number, { impulse = 129, name = 'box.prd' } = {}) => {
    script.send(`serial.cgi?idx=0&nme=${name}&fst=1&lst=1&d1=LOT${number}\r\n`).wait(100);
    for (let polls = 0; polls < 3; polls++) script.ask('status.cgi\r\n', page(impulse, 'box.prd'), 3000);
  };
  const read = (plant?) => summaryOf(diagraph, diagraphSummariser, shiftOf(request, plant));

  test('a sound shift', () => {
    expect(read()).toMatchObject({ names: [], fact: { Requests: '10 sent, 10 confirmed, 0 failed' } });
  });

  test('one odd page is no fault', () => {
    const odd = (script, number) => request(script.ask('status.cgi\r\n', page(137, 'box.prd'), 3000), number);
    expect(read(odd).names).toEqual([]);
  });

  test.each([
    ['Task 1: ink out', (script, number) => request(script, number, { impulse: 137 })],
    [
      'The controller did not load the message that was asked for',
      (script, number) => request(script, number, { name: 'bxo.prd' }),
    ],
    [
      'The computer sent a line that does not fit the manual',
      (script, number) => request(script.send('serial.cgi?fst=1&lst=1&d1=SELL BY\r\n'), number),
    ],
  ])('%s', (cause, plant) => expect(read(plant).cause).toBe(cause));
});

describe('Toshiba', () => {
  const OFF = { IN0: false, IN1: false, IN2: false, OUT0: false, OUT1: false, OUT2: false, OUT3: false, OUT5: true };
  const ISSUE = [{ IN1: true }, { OUT1: true }, { IN1: false }, { OUT1: false }, {}, {}, {}];
  const read = (planted) => {
    const changes = [...ISSUE, ...planted, ...ISSUE].map((levels, at) => ({
      t: 200 * (at + 1),
      event: 'signals',
      levels,
    }));
    return summaryOf(toshiba, toshibaSummariser, [{ t: 0, event: 'signals', levels: OFF, samplingMs: 5 }, ...changes]);
  };

  test('a sound shift', () => {
    expect(read(ISSUE)).toMatchObject({
      cause: 'No problems found',
      fact: { Issues: '3 started, 3 confirmed, 0 failed' },
    });
  });

  test('an error just after ISSUING goes off fails that issue', () => {
    const { cause, fact } = read([...ISSUE.slice(0, 4), { OUT3: true }, { OUT3: false }]);
    expect([cause, fact.Issues]).toEqual(['The printer stopped with an error', '3 started, 2 confirmed, 1 failed']);
  });

  test.each([
    ['The printer ignored ISSUE', [{ OUT0: true }, { IN1: true }, { IN1: false }, { OUT0: false }]],
    ['FEED had no effect', [{ IN0: true }, { IN0: false }, {}, {}, {}, {}, {}]],
    ['POWER ON went off', [{ OUT5: false }, { OUT5: true }]],
  ])('%s', (cause, planted) => expect(read(planted).cause).toBe(cause));
});
