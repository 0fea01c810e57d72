import { Console, fromHex, open } from '../support/console';
import { expect, test } from '../support/fixtures';
import type { Cable } from '../support/rig/cable';

const ADDRESS = '#device=toshiba-io';

async function connect(app: Console) {
  await app.click('Connect');
  await expect(app.button('Disconnect')).toBeVisible();
}

/** Holds FEED for longer than any test lasts. */
async function holdFeed(app: Console) {
  await app.page.getByRole('button', { name: 'Hold FEED', exact: true }).click();
}

/** An Uno with StandardFirmata, which is deaf while it starts. Pin 12 is pulled low: POWER ON. */
function uno(cable: Cable, startMs = 2700) {
  const board = {
    feed: [] as number[],
    setUp: '',
    report: (bits: number) => cable.send([0x91, bits, 0]),
    /** What the printer does about a message, by its hex. */
    reacts: {} as Record<string, () => unknown>,
  };
  let [pending, awakeMs] = ['', 0];
  const levels = new Map<string, string>();
  cable.on('open', () => {
    awakeMs = Date.now() + startMs;
    levels.clear();
  });
  cable.on('data', (bytes) => {
    if (Date.now() < awakeMs) return;
    pending += bytes.toString('hex');
    for (
      let match;
      (match = /^(f9|f06bf7|f06d..f7|f[45]....|d...)/.exec(pending));
      pending = pending.slice(match[0].length)
    ) {
      const [message] = match;
      // Each level is sent twice, and only a change counts.
      if (message.startsWith('f5') && levels.get(message.slice(2, 4)) === message) continue;
      if (message.startsWith('f5')) levels.set(message.slice(2, 4), message);
      if (message === 'f9') void cable.send([0xf9, 2, 5]);
      else if (message === 'f06bf7') void cable.send(fromHex(`f06c7f7f${'00010b0101017f'.repeat(18)}f7`));
      else if (message.startsWith('f06d')) void cable.send(fromHex(`f06e${message.slice(4, 6)}0b01f7`));
      else board.setUp += `${message} `;
      if (message === 'd101') void board.report(0x0f);
      if (message === 'd201') void cable.send([0x92, 0x0f, 0]);
      board.reacts[message]?.();
      if (message.startsWith('f502')) board.feed.push(Number(message.slice(4)));
    }
  });
  return board;
}

test('an adapter’s lines feed and issue only when asked', async ({ page, context, site, cable }) => {
  const states: string[] = [];
  const seen = (...expected: string[]) =>
    expect
      .poll(() => states)
      .toEqual(expected)
      .then(() => (states.length = 0));
  cable.on('signals', ({ dtr, rts }) => states.push(dtr === rts ? (dtr ? 'high' : 'low') : dtr ? 'FEED' : 'ISSUE'));
  Object.assign(cable.lines, { cts: false, dsr: false });
  const app = new Console(page);
  await page.goto(site.url + ADDRESS);
  await connect(app);
  await expect(app.status).toContainText('No output is on');
  await seen('high');

  await app.click('Pulse FEED');
  await seen('FEED', 'high');
  await app.tab('Signals');
  cable.lines.cts = true;
  await expect(app.status).toContainText('Feeding');
  await app.click('Pulse ISSUE');
  await seen('ISSUE', 'high');
  await expect(app.row('ISSUE ignored: the printer is feeding')).toBeVisible();
  expect((await app.saveCapture()).lines).toContainEqual(expect.objectContaining({ event: 'signals', samplingMs: 10 }));

  await holdFeed(app);
  await seen('FEED');
  await app.disconnect();
  await seen('high', 'low');

  await connect(app);
  await expect(app.status).toContainText('Feeding');
  await holdFeed(app);
  await seen('high', 'FEED');
  cable.unplug();
  await expect(app.messages).toContainText('Connection lost');
  cable.plug();
  await expect(app.status).toContainText('Feeding');
  await seen('low', 'high');

  await context.newPage();
  await page.close();
  await seen('low');
  expect(cable.received).toHaveLength(0);
});

test('a Firmata board is set up, driven, read and released', async ({ page, context, site, cable }) => {
  const board = uno(cable);
  const app = new Console(page);
  await page.goto(site.url + ADDRESS);
  await app.tab('Wiring');
  await app.fill({ Interface: 'StandardFirmata board' });
  await app.tab('Signals');
  await connect(app);
  await expect(app.preview).toContainText('Waiting for the Firmata board');
  await expect(app.status).toContainText('On and at rest', { timeout: 15_000 });
  expect(cable.settings).toMatchObject({ baudRate: 57600, dataBits: 8, parity: 'none' });
  const reads = 'f4080b f4090b f40a0b f40b0b f40c0b';
  expect(board.setUp).toBe(
    `f40201 f50200 f40301 f50300 f40401 f50400 f40501 f50500 ${reads} f40201 f40301 f40401 f40501 ${reads} d101 `,
  );

  await app.click('Pulse FEED');
  await expect.poll(() => board.feed).toEqual([0, 1, 0]);
  await board.report(0x07);
  await expect(app.status).toContainText('stopped with an error');
  await expect(app.row('Board pins 8 to 15: 8, 9, 10 high')).toBeVisible();
  await app.expectAccessible();

  await holdFeed(app);
  await app.disconnect();
  expect(board.feed.splice(0)).toEqual([0, 1, 0, 1, 0]);

  await page.reload();
  await app.tab('Signals');
  await connect(app);
  await expect(app.status).toContainText('On and at rest', { timeout: 15_000 });
  await holdFeed(app);
  await expect.poll(() => board.feed).toEqual([0, 1]);
  await context.newPage();
  const asked = page.waitForEvent('dialog');
  await page.close({ runBeforeUnload: true });
  const question = await asked;
  await expect.poll(() => board.feed).toEqual([0, 1, 0]);
  await question.accept();
});

test('a pulse keeps its length when page timers fire once a second', async ({ page, site, cable }) => {
  await page.addInitScript(() => {
    for (const name of ['setTimeout', 'setInterval'] as const) {
      const timer = window[name].bind(window);
      Object.assign(window, { [name]: (run: () => void, ms = 0) => timer(run, Math.max(1000, ms)) });
    }
  });
  const widthsMs: number[] = [];
  let onMs: number | undefined;
  cable.on('signals', ({ dtr, rts }) => {
    if (onMs !== undefined) widthsMs.push(performance.now() - onMs);
    onMs = dtr && !rts ? performance.now() : undefined;
  });
  Object.assign(cable.lines, { cts: false, dsr: false });
  const app = await open(page, site, 'toshiba-io');
  await connect(app);
  await expect(app.status).toContainText('No output is on');
  for (let count = 1; count <= 3; count++) {
    await app.click('Pulse FEED');
    await expect.poll(() => widthsMs.length).toBe(count);
  }
  // Each would last a second on a page timer. The median allows for a busy machine.
  const [, medianMs] = widthsMs.toSorted((a, b) => a - b);
  expect(medianMs).toBeGreaterThan(80);
  expect(medianMs).toBeLessThan(500);
});

test('after the emulator, an adapter has a clean chart and passes the self-check', async ({ page, site, cable }) => {
  Object.assign(cable.lines, { cts: false, dsr: false });
  const app = await open(page, site, 'toshiba-io');
  await app.tab('Signals');
  await app.emulate();
  await app.click('Host: Feed Command');
  await expect(app.role('group', 'Counts')).toContainText('Feeds 1');
  await app.disconnect();
  await connect(app);
  await expect(app.status).toContainText('No output is on');
  await expect(app.role('group', 'Counts')).toContainText('Feeds 0');
  await expect(page.getByText('Emulated signals')).toHaveCount(0);

  await app.tab('Scripts');
  await app.click('Run script');
  await expect(app.role('tabpanel', 'Scripts')).toContainText('Passed');
  cable.lines.dcd = true;
  await expect(app.status).toContainText('Paused');
  await app.click('Run script');
  await expect(app.role('note', 'Chosen step')).toContainText('OUT2 was on');
});

test('the applicator cycle runs through a Firmata board', async ({ page, site, cable }) => {
  // Pins 8 to 12 are FEEDING, ISSUING, PAUSING, ERROR and POWER ON, each low for ON.
  const [feeding, issuing, pausing, rest] = [0x0e, 0x0d, 0x0b, 0x0f];
  const board = uno(cable);
  const app = await open(page, site, 'toshiba-io');
  await app.tab('Wiring');
  await app.fill({ Interface: 'StandardFirmata board' });
  await connect(app);
  await expect(app.status).toContainText('On and at rest', { timeout: 15_000 });

  board.setUp = '';
  let labels = 0;
  board.reacts = {
    f50401: () => board.report(pausing),
    f50400: async () => {
      await board.report(issuing);
      if (++labels === 3) setTimeout(() => void board.report(rest), 600);
    },
    f50501: () => board.report(feeding & pausing),
    f50500: () => board.report(pausing),
  };
  await app.tab('Scripts');
  await app.click('New applicator cycle');
  await app.click('Run script');
  await app.click('Yes, run it');
  await expect(app.role('tabpanel', 'Scripts')).toContainText('Passed', { timeout: 20_000 });
  expect(board.setUp).toBe(`f50401 ${'f50400 f50401 f50501 f50500 '.repeat(2)}f50400 `);
});

test('Listen only charts a PLC through a board, and nothing gets out that could drive', async ({
  page,
  site,
  cable,
}) => {
  const board = uno(cable, 0);
  const app = await open(page, site, 'toshiba-io');
  await app.tab('Wiring');
  await app.fill({ Interface: 'StandardFirmata board' });
  await app.field('Listen only').check();
  await app.click('Circuit');
  await expect(page.getByRole('img', { name: 'Board wiring for Listen only' })).toBeVisible();
  await app.tab('Signals');
  await connect(app);
  await expect(app.status).toContainText('On and at rest');
  await expect(app.button('Pulse FEED')).toHaveCount(0);

  // ISSUE is on pin 17 and ISSUING on pin 9, each low for ON.
  await cable.send([0x92, 0x0d, 0, 0x91, 0x0d, 0, 0x92, 0x0f, 0]);
  await expect(app.role('listbox', 'Explanations')).toContainText('ISSUING on: started by ISSUE');
  await app.sendRaw('F5 02 01');
  await expect(app.messages).toContainText('Nothing was sent: Listen only is on');
  await page.getByRole('button', { name: /^DTR/ }).click();
  await expect(app.messages).toContainText('No line was changed');
  expect(cable.signals).toMatchObject({ dtr: true, rts: true });
  await app.disconnect();
  expect(board.setUp).toMatch(/^(f4..0b |d.01 )+$/);
});
