import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { after, sleep } from '../../../../src/core/link/clock';
import { defaultValues } from '../../../../src/core/protocol/builder';
import { seededRandom } from '../../../../src/core/protocol/seeded-random';
import { Session } from '../../../../src/core/session/session';
import { device } from '../../../../src/devices/ijl3/device';
import { Journal, newHeader } from '../../../../src/devices/ijl3/tasks/run/journal';
import { readJournal } from '../../../../src/devices/ijl3/tasks/run/journal-format';
import { checkPlan, counterPlan, labelAt, runSetupValues } from '../../../../src/devices/ijl3/tasks/run/plan';
import { Runner } from '../../../../src/devices/ijl3/tasks/run/runner';
import { counter, list } from '../../../support/ijl3-run';
import { emulate, latin1, packetOf } from '../../../support/wired';
import { ACK_READINGS } from './ack-readings';

/** A labeler on a scanner that feeds 100 pages a minute, a journal on a slow disk, and what really got ink. */
async function floor(plan, reading = ACK_READINGS[0]) {
  const bench = await emulate(device, { choices: reading });
  const { clock, emulator } = bench;
  const header = newHeader(
    plan,
    packetOf(device, 'setup', runSetupValues({ ...defaultValues(device), speed: '20' })),
    new Date(0),
  );
  const disk = [];
  const paper = { whole: new Map(), spoiled: new Set(), pages: 0 };
  emulator.scanner.gapMs = 50;
  emulator.scanner.speedIps = 20;
  emulator.scanner.delivered.listen(({ labels }) => {
    paper.pages++;
    bench.records.length = 0;
    for (const { text, whole } of labels) {
      if (whole) paper.whole.set(text, (paper.whole.get(text) ?? 0) + 1);
      else paper.spoiled.add(text);
    }
  });
  const state = {
    ...bench,
    paper,
    disk,
    /** Loses the journal in memory, and all that had not reached the disk. */
    reload() {
      const store = {
        append: (record) =>
          new Promise((resolve) =>
            after(clock, 8, () => {
              if (state.store === store) disk.push(record);
              resolve();
            }),
          ),
      };
      state.store = store;
      state.journal = new Journal(header, [...disk], store, () => clock.now());
    },
    async reconnect() {
      state.session = new Session(bench.session.link, device.line, bench.capture, bench.conversation, clock);
      state.session.polling = false;
      await state.session.open();
    },
    run() {
      state.runner = new Runner(state.session, state.journal);
      return state.runner.run();
    },
    states: () => Array.from({ length: state.journal.length }, (_, index) => state.journal.entry(index).state),
  };
  state.reload();
  return state;
}

describe.each([
  ['list', list],
  ['counter', counter],
])('a %s', (_, plan) => {
  test.each(ACK_READINGS)(
    'keeps up with 100 pages a minute at 9600 baud, on a unit that answers as %j',
    async (reading) => {
      const { clock, emulator, run, paper, states } = await floor(plan(100), reading);
      const running = run();
      await clock.advance(200);
      emulator.scanner.setFeeding(true);
      expect((await clock.until(running, 60_500)).reason).toBe('finished');
      await clock.advance(500);
      expect([paper.pages, paper.whole.size]).toEqual([100, 100]);
      expect(new Set(states())).toEqual(new Set(['printed']));
    },
  );

  test('is armed only after the journal has stored that, and not at all if it cannot', async () => {
    const bench = await floor(plan(5));
    let release;
    bench.store.append = () => new Promise((resolve, reject) => (release = { resolve, reject }));
    const running = bench.run();
    await bench.clock.advance(1000);
    release.reject(new Error('The disk is full.'));
    expect(await bench.clock.until(running)).toEqual({ reason: 'refused', message: 'The disk is full.' });
    expect(bench.conversation.rows().map(({ summary }) => summary)).not.toContain('Arm');
  });

  test.each(ACK_READINGS)(
    'pauses with the unit disarmed and nothing in doubt, if it answers as %j',
    async (reading) => {
      const bench = await floor(plan(5), reading);
      const running = bench.run();
      await bench.clock.advance(1000);
      bench.emulator.scanner.feed();
      await bench.clock.advance(1000);
      bench.runner.pause();
      expect((await bench.clock.until(running)).reason).toBe('paused');
      expect(bench.states()).toEqual(['printed', 'not sent', 'not sent', 'not sent', 'not sent']);
      expect(bench.emulator.engine.phase).toBe('idle');
    },
  );

  test('stops and asks after a reset while armed, and after lost paper', async () => {
    const bench = await floor(plan(5));
    let running = bench.run();
    await bench.clock.advance(1000);
    bench.emulator.reset();
    expect(await bench.clock.until(running)).toMatchObject({
      reason: 'question',
      message: expect.stringMatching(/reset/),
    });
    expect(bench.states()[0]).toBe('uncertain');
    await bench.clock.until(bench.journal.answer({ printed: 0 }));
    running = bench.run();
    await bench.clock.advance(1000);
    bench.emulator.setFault('paper-lost', true);
    bench.emulator.scanner.feed();
    await bench.clock.until(running);
    expect(bench.states().slice(0, 2)).toEqual(['failed', 'not sent']);
  });

  test('names a missing cartridge, and sends no label', async () => {
    const bench = await floor(plan(5));
    bench.emulator.setFault('no-cartridge', true);
    expect((await bench.clock.until(bench.run())).message).toMatch(/NOPRINTHEAD/);
    expect(new Set(bench.states())).toEqual(new Set(['not sent']));
  });
});

test('a Cancel that was damaged is not taken for one that was accepted with ACK clear', async () => {
  const bench = await floor(list(5), ACK_READINGS[1]);
  const running = bench.run();
  await bench.clock.advance(1000);
  const receive = bench.emulator.receive.bind(bench.emulator);
  bench.emulator.receive = (byte, framing) => {
    if (byte === 0x43) bench.emulator.receive = receive;
    receive(byte, byte === 0x43 ? { ...framing, parity: 'even' } : framing);
  };
  const before = bench.received().length;
  bench.runner.pause();
  await bench.clock.until(running);
  // XMITERR; Cancel again, as the manual prints it; the version.
  expect(bench.received().slice(before).slice(-3)).toEqual([0x44, 0x40, 0x47]);
  expect(bench.emulator.engine.phase).toBe('idle');
});

describe.each([
  ['list', list],
  ['counter', counter],
])('a %s of 6 that is cut short', (_, plan) => {
  const ways = { Disconnect: (session) => session.close(), Stop: (session) => session.stop() };
  test.each(Object.keys(ways))('by %s at any moment leaves the unit disarmed and the journal true', async (way) => {
    for (let atMs = 5; atMs < 1700; atMs += 67) {
      const bench = await floor(plan(6));
      const { clock, emulator, paper } = bench;
      // Closing the port must not be what stops the unit.
      emulator.outputsChanged = () => undefined;
      const running = bench.run();
      after(clock, 200, () => emulator.scanner.setFeeding(true));
      await clock.advance(atMs);
      await clock.until(Promise.all([ways[way](bench.session), running]));
      const inked = paper.whole.size;
      await clock.advance(6000);
      // One page may have been past the head, and not yet delivered.
      expect(paper.whole.size, `at ${atMs} ms`).toBeLessThanOrEqual(inked + 1);
      expect([emulator.engine.phase, bench.journal.armed]).toEqual(['idle', undefined]);
      for (const [index, state] of bench.states().entries()) {
        const copies = paper.whole.get(labelAt(plan(6), index)) ?? 0;
        if (state !== 'uncertain') expect(copies, `label ${index} at ${atMs} ms`).toBe(Number(state === 'printed'));
      }
    }
  });
});

test('a counter that was cut off resumes with its own setup, not one sent meanwhile', async () => {
  const bench = await floor(counter(9));
  const running = bench.run();
  await bench.clock.advance(1000);
  bench.unplug();
  expect((await bench.clock.until(running)).reason).toBe('interrupted');
  bench.emulator.outputsChanged = () => undefined;
  await bench.reconnect();
  await bench.clock.until(bench.session.send(packetOf(device, 'cancel')));
  await bench.clock.until(bench.session.send(packetOf(device, 'setup', { indent: '3' })));
  await bench.clock.until(bench.run());
  await bench.clock.until(bench.journal.answer({ printed: 0 }));
  void bench.run();
  await bench.clock.advance(1000);
  expect(bench.conversation.state).toMatchObject({ armed: true, setup: { indentIn: 1, interrupt: true } });
});

test('a counter that crashed just after storing its count leaves the labels after it uncertain', async () => {
  const bench = await floor(counter(9));
  const running = bench.run();
  await bench.clock.advance(1000);
  bench.emulator.scanner.feed();
  await bench.clock.advance(1000);
  bench.runner.pause();
  await bench.clock.until(running);
  bench.disk.length = bench.disk.findIndex(({ step }) => step === 'printed') + 1;
  bench.reload();
  expect(bench.states()).toEqual(['printed', ...Array(8).fill('uncertain')]);
  expect((await bench.clock.until(bench.run())).reason).toBe('question');
});

test('a count that comes with a bad checksum is not believed', async () => {
  const bench = await floor(counter(9));
  const running = bench.run();
  await bench.clock.advance(1000);
  const send = bench.emulator.send.bind(bench.emulator);
  let counts = 0;
  bench.emulator.send = (bytes) => {
    const text = String.fromCharCode(...bytes);
    send(text.includes('N0002') && counts++ === 0 ? latin1(text.replace('N0002', 'N0006')) : bytes);
  };
  bench.emulator.scanner.feed();
  await bench.clock.advance(1000);
  bench.runner.pause();
  expect((await bench.clock.until(running)).reason).toBe('paused');
  expect(bench.states()).toEqual(['printed', ...Array(8).fill('not sent')]);
  expect(counts).toBeGreaterThan(1);
});

/** Runs a plan to its end through faults at random moments, checking the journal against the paper at every stop. */
async function ordeal(plan, seed, reading) {
  const random = seededRandom(seed);
  const bench = await floor(plan, reading);
  const { clock, emulator, paper } = bench;
  const { scanner } = emulator;
  const tally = { faults: 0, questions: 0, wrong: [] };
  const resetLine = emulator.outputsChanged.bind(emulator);
  let reloading = false;

  const spell = (fault, maxMs) => {
    emulator.setFault(fault, true);
    after(clock, random() * maxMs, () => emulator.setFault(fault, false));
  };
  const unplug = () => {
    // On half of the cables, DTR is not wired to the reset line.
    emulator.outputsChanged = random() < 0.5 ? resetLine : () => undefined;
    bench.unplug();
  };
  const faults = [
    () => emulator.reset(),
    () => spell('noise', 3000),
    () => spell('silence', 100),
    () => spell('silence', 2500),
    () => spell('paper-lost', 1000),
    () => scanner.lift(20 + 100 * random()),
    () => bench.runner.pause(),
    unplug,
    () => {
      reloading = true;
      bench.store = undefined;
      unplug();
    },
  ];
  const inject = () => {
    if (bench.journal.finished) return;
    tally.faults++;
    faults[Math.floor(random() * faults.length)]();
    after(clock, 20_000 * random(), inject);
  };
  after(clock, 1000, inject);

  const inked = (index) => paper.whole.get(labelAt(plan, index)) ?? 0;
  const check = (from) => {
    for (let index = from; index < bench.journal.length; index++) {
      const { state, label } = bench.journal.entry(index);
      const allowed = { printed: [1], uncertain: [0, 1], failed: [0], 'not sent': [0] }[state];
      if (!allowed.includes(inked(index))) tally.wrong.push(`${label} is ${state}, and on ${inked(index)} pages`);
    }
  };

  const operator = async () => {
    for (let checked = 0; !bench.journal.finished; checked = bench.journal.next) {
      const running = bench.run();
      bench.runner.changed.listen(() => bench.runner.answering && scanner.setFeeding(true));
      const { reason } = await running;
      // The scanner runs on for a while, and an armed unit goes on printing.
      await sleep(clock, 1500 * random());
      scanner.setFeeding(false);
      await sleep(clock, 700);
      if (reloading) bench.reload();
      reloading = false;
      check(checked);
      const { question, next } = bench.journal;
      if (question) {
        tally.questions++;
        let printed = 0;
        while (inked(next + printed) > 0 && (plan.kind === 'counter' || next + printed < plan.labels.length)) printed++;
        await bench.journal.answer(question.kind === 'failed' && random() < 0.2 ? 'skip' : { printed });
      }
      if (reloading) bench.reload();
      reloading = false;
      if (reason === 'interrupted') await bench.session.close();
      if (bench.conversation.contact === 'closed') await bench.reconnect();
    }
  };
  await clock.until(operator(), 100 * 3_600_000);
  check(0);
  expect(bench.journal.totals.printed).toBe(paper.whole.size);
  return { ...tally, pages: paper.pages, ...bench.journal.totals };
}

/** FUZZ_SEED also makes the runs five times as long. */
const LONG_RUN = process.env.FUZZ_SEED ? 5000 : 1000;

test('thousands of labels through many faults leave no wrong entry', async () => {
  const seed = Number(process.env.FUZZ_SEED ?? 4);
  const results = [await ordeal(list(LONG_RUN), seed), await ordeal(counter(LONG_RUN), seed + 1)];
  if (process.env.FUZZ_SEED) console.log(results);
  for (const { wrong, faults, printed, failed } of results) {
    expect(wrong).toEqual([]);
    expect(faults).toBeGreaterThan(0.06 * LONG_RUN);
    expect(printed + failed).toBeGreaterThanOrEqual(LONG_RUN);
  }
}, 600_000);

test.each([ACK_READINGS[2], { 'status-repeats': 'literal', 'count-at': 'start' }])(
  'faults leave no wrong entry on a unit that answers as %j',
  async (reading) => {
    const seed = Number(process.env.FUZZ_SEED ?? 4);
    for (const plan of [list(LONG_RUN / 4), counter(LONG_RUN / 4)]) {
      const { wrong, faults } = await ordeal(plan, seed, reading);
      expect(wrong).toEqual([]);
      expect(faults).toBeGreaterThan(0.01 * LONG_RUN);
    }
  },
  120_000,
);

describe('a plan', () => {
  test('keeps leading zeros, also past 2^53', () => {
    expect(labelAt(counterPlan('DOC', '0099', 5).value, 1)).toBe('DOC0100');
    expect(labelAt(counterPlan('', '90071992547409930', 5).value, 1)).toBe('90071992547409931');
  });

  test('may not carry out of its digits', () =>
    expect(counterPlan('A', '98', 3).message).toMatch(/100.*Start from 098/));

  test('has every bad label named', () =>
    expect(checkPlan({ kind: 'list', labels: ['ok', 'café', ' ', 'x'.repeat(129)] }).map(({ index }) => index)).toEqual(
      [1, 2, 3],
    ));
});

describe('a stored journal', () => {
  const { header, records } = JSON.parse(readFileSync('test/fixtures/journal-v1.json', 'utf8'));

  test('of version 1 opens whole', () => {
    const { value } = readJournal(header, records);
    expect(
      new Journal(value.header, value.records, {})
        .table()
        .slice(1)
        .map(([, label, state]) => `${label} ${state}`),
    ).toEqual([
      'DOC0098 printed',
      'DOC0099 printed',
      'DOC0100 failed',
      'DOC0101 printed',
      'DOC0102 uncertain',
      'DOC0103 not sent',
      'DOC0104 not sent',
    ]);
  });

  test('of version 2 opens whole', () => {
    const stored = JSON.parse(readFileSync('test/fixtures/journal-v2.json', 'utf8'));
    const { value } = readJournal(stored.header, stored.records);
    const rows = new Journal(value.header, value.records, {}).table().slice(1);
    expect(rows.map(([, label, state, , note]) => `${label} ${state} ${note}`)).toEqual([
      'DOC0098 printed ',
      'DOC0099 printed A blank sheet.',
      'DOC0100 uncertain Paper stayed.',
      'DOC0101 uncertain Paper stayed.',
      'DOC0102 not sent ',
    ]);
  });

  test('of version 2 goes on with its questions about each label after a jam', () => {
    const stored = JSON.parse(readFileSync('test/fixtures/journal-v2-singly.json', 'utf8'));
    const { value } = readJournal(stored.header, stored.records);
    const journal = new Journal(value.header, value.records, {});
    const states = journal.table().map(([, , state]) => state);
    expect(states.slice(1)).toEqual(['printed', 'printed', 'uncertain', 'uncertain', 'not sent']);
    expect([journal.question, journal.doubtsAhead]).toMatchObject([{ most: 1, isFollowUp: true }, 1]);
  });

  test('that is damaged or newer is refused by name', () => {
    expect(readJournal({ ...header, version: 3 }, records).message).toMatch(/another version/);
    expect(readJournal(header, [records[0], { step: 'x' }]).message).toMatch(/Record 2/);
  });
});
