import { expectWire, heard, open, settled } from '../support/console';
import { expect, test } from '../support/fixtures';
import { monitor, POLL } from './ijl3-far-end';

test('enters and leaves Monitor mode by button and by typing, with no poll in the way', async ({
  page,
  site,
  cable,
}) => {
  const app = await open(page, site);
  monitor(cable);
  await app.connect();
  await expect(app.status).toContainText('Normal mode');
  await app.tab('Terminal');
  for (const byButton of [true, false]) {
    await (byButton ? app.click('Enter Monitor mode') : page.keyboard.type('   ', { delay: 250 }));
    await expect(app.status.getByText('Monitor mode', { exact: true })).toBeVisible();
    await settled(cable, 600);
    expect(heard(cable)).toMatch(/S {3}$/);
    cable.clear();
    await (byButton ? app.click('Leave Monitor mode') : page.keyboard.type('X\r'));
    await expect(app.status).toContainText('Normal mode');
    await expect.poll(() => heard(cable).slice(0, 4)).toBe(`X\r${POLL}`);
    await expect(app.status).toContainText('Status 60H');
  }
});

test('finds a unit that is in Monitor mode already', async ({ page, site, cable }) => {
  const app = await open(page, site);
  monitor(cable, true);
  await app.connect();
  await expect(app.status.getByText('Monitor mode', { exact: true })).toBeVisible();
  await app.click('Send');
  await expect(app.messages).toContainText('Nothing was sent: the unit is in Monitor mode');
  await settled(cable, 600);
  expect(heard(cable).replaceAll(POLL, '')).toBe('');
  await app.click('Return to Normal mode');
  await expect(app.status).toContainText('Status 60H');
  expect(heard(cable)).toContain('\x1bX\r');
});

test('gives hints, and takes ESC, backspace, a paced paste and a search', async ({ page, site, cable }) => {
  const app = await open(page, site);
  const lastLine = async () => (await app.terminalLines()).at(-1);
  monitor(cable);
  await app.connect({ poll: false });
  await app.tab('Terminal');
  await app.click('Enter Monitor mode');
  await expect.poll(lastLine).toBe('>');
  await expectWire(cable, '   ');
  await expect(app.field('Monitor commands').locator('dt')).toHaveText(
    Array.from('FDOGMZYEHQSRIAVCX?', (letter) => RegExp(`^[${letter}]`)),
  );
  await page.keyboard.type('V 1000');
  await expect(app.role('tabpanel', 'Terminal')).toContainText('V 1000 → fire 4,096 bars');
  await page.keyboard.press('Escape');
  await page.keyboard.type('G 3E8');
  await expect(app.role('tabpanel', 'Terminal')).toContainText('1,000 µs (1 ms) between columns');
  await page.keyboard.press('Enter');
  await expectWire(cable, 'V 1000\x1bG 3E8\r');

  for (const [choice, byte] of [
    ['BS (08)', '\b'],
    ['DEL (7F)', '\x7f'],
  ] as const) {
    await app.setLine({ 'Backspace sends': choice });
    await app.click('ESC');
    await page.keyboard.type('AB');
    await page.keyboard.press('Backspace');
    await expectWire(cable, `\x1bAB${byte}`);
    await expect.poll(lastLine).toBe('>A');
  }

  const text = '0123456789'.repeat(20);
  const startMs = performance.now();
  await app.paste(text);
  await expectWire(cable, text);
  // At the line rate it would take 229 ms.
  expect(performance.now() - startMs).toBeGreaterThan(800);
  await app.paste(text.repeat(20));
  await app.click('Stop');
  const sent = await settled(cable);
  expect(sent).toBeLessThan(4000);
  expect(heard(cable)).toBe(text.repeat(20).slice(0, sent));

  await cable.send('\r\n.'.repeat(60));
  await expect(app.terminal).not.toContainText('3E8');
  await app.fill({ 'Search the terminal': '3E8' });
  await expect(app.terminal).toContainText('G 3E8');
  await app.fill({ 'Search the terminal': 'absent' });
  await expect(page.getByText('Not found')).toBeVisible();
});

test('shows control bytes and every kind of line end, and answers nothing', async ({ page, site, cable }) => {
  const app = await open(page, site);
  await app.connect({ poll: false });
  await app.tab('Terminal');
  await app.click('Enter Monitor mode');
  await expectWire(cable, '   ');
  await cable.send('>');
  for (const [chunks, lines] of [
    [
      ['A\r', '\nB'],
      ['A', 'B'],
    ],
    [['A\rB'], ['A', 'B']],
    [['A\nB'], ['A', 'B']],
    [['A\x1bPB'], ['A<ESC>PB']],
    [['\x1b[6n\x1b[c\x05\0\xff'], ['<ESC>[6n<ESC>[c<ENQ><NUL><FFH>']],
  ] as const) {
    await cable.send('\r\n-\r\n');
    for (const chunk of chunks) {
      await cable.send(chunk);
      await page.waitForTimeout(30);
    }
    await cable.send(`\r\n${asMark(chunks)}`);
    await expect
      .poll(async () => (await app.terminalLines()).slice(-2 - lines.length))
      .toEqual(['-', ...lines, asMark(chunks)]);
  }
  expect(await settled(cable)).toBe(0);
});

/** Tells one case's lines from those of the case before. */
function asMark(chunks: readonly string[]) {
  return Buffer.from(chunks.join(''), 'latin1').toString('hex');
}
