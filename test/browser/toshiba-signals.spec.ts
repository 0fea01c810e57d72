import { open } from '../support/console';
import { expect, plainTest } from '../support/fixtures';

plainTest('pulses the emulator, measures and explains, and charts files', async ({ page, site }) => {
  const app = await open(page, site, 'toshiba-io');
  const counts = app.role('group', 'Counts');
  const chart = app.role('application', 'Timing chart');
  const measurement = app.field('Measurement');
  const explanation = (text: string) => app.role('listbox', 'Explanations').getByRole('option', { name: text });
  const upload = (field: string, name: string, content: Buffer | string) =>
    app.field(field).setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
  await app.emulate();
  await app.click('Open the timing chart');

  await app.fill({ 'Pulse length': 'long' });
  await expect(app.button('Pulse FEED')).toBeDisabled();
  // A busy machine lengthens a pulse, and one that outlasts the feed would start another.
  await app.fill({ 'Pulse length': '100', 'Feed time': '2000' });
  await app.click('Pulse FEED');
  await expect(explanation('FEEDING on: started by FEED')).toBeVisible();
  await expect(explanation('FEEDING off')).toBeVisible();
  await app.click('Hold PAUSE');
  await expect(app.status).toContainText('Paused');
  await app.click('Disconnect');
  await expect(page.getByRole('dialog')).toContainText('PAUSE is held');
  await app.click('No');
  await app.lamp('OUT2 PAUSING', 'on');
  await app.click('Pulse ISSUE');
  await explanation('ISSUE ignored: the printer is pausing').click();
  await expect(measurement).toContainText(/At A, ISSUE is on for \d/);
  await chart.press('Shift+ArrowRight');
  await expect(measurement).toContainText(/A to B ([\d.]+ m?s) · At A, ISSUE is on for \1/);
  await expect(counts).toContainText(/Labels 0 · Feeds [1-9]/);
  await app.expectAccessible();
  expect(await app.overflow()).toEqual({ x: 0, y: 0 });

  const [vcd, capture] = [await app.download('Export VCD'), await app.download('Save capture')];
  await app.click('Disconnect');
  await app.click('Yes, end it');
  await expect(app.button('Connect')).toBeEnabled();
  await upload('Import VCD', 'mine.vcd', vcd);
  await expect(page.getByText('9 of 9 wires shown')).toBeVisible();
  await expect(explanation('ISSUE ignored: the printer is pausing')).toBeVisible();

  const analyser = '$timescale 1 ms $end\n$var wire 1 ! D0 $end\n$enddefinitions $end\n#0 1!\n#250 0!\n#750 1!\n#1000';
  await upload('Import VCD', 'bad.vcd', `${analyser}\n#9`);
  await expect(app.messages).toContainText('Line 8');
  await upload('Import VCD', 'analyser.vcd', analyser);
  await app.click('Assign wires');
  await app.fill({ 'Wire for ISSUING': 'D0' });
  await app.field('0 is ON for ISSUING').check();
  await app.expectAccessible();
  await page.keyboard.press('Escape');
  await expect(counts).toContainText('Labels at least 1');
  const { width = 0, height = 0 } = (await chart.boundingBox()) ?? {};
  await chart.click({ position: { x: width * 0.6, y: height * 0.64 } });
  await expect(measurement).toContainText('At A, ISSUING is on for 500 ms');

  await upload('Open capture', 'saved.jsonl', capture);
  await explanation('FEEDING on: started by FEED').click();
  await expect(measurement).toContainText(/At A, FEEDING is on for \d/);
  await app.expectAccessible();
});

plainTest('the emulator follows a mode that is chosen on the Wiring tab', async ({ page, site }) => {
  const app = await open(page, site, 'toshiba-io');
  await app.emulate();
  await app.fill({ 'Emulated mode': 'In-line' });
  await app.click('Host: Issue Command');
  await expect(app.status).toContainText('waiting for ACTIVATE');
  await app.tab('Wiring');
  await app.fill({ 'Printer mode': 'Standard (TYPE1)' });
  await expect(app.emulator).toContainText('Issued 1');
  await expect(app.status).toContainText('On and at rest');
});

plainTest('from first load a label takes four actions, and then a PLC runs the line', async ({ page, site }) => {
  const app = await open(page, site);
  await expect(app.button('Connect')).toBeVisible();
  let arrive;
  const arrival = new Promise((resolve) => (arrive = resolve));
  await page.route('**/*.js', (route) => arrival.then(() => route.continue()));
  await app.field('Device').selectOption('toshiba-io');
  // While it loads, the buttons would still be the last device's.
  await expect(app.button('Try the emulator')).toHaveCount(0);
  arrive();
  await app.click('Try the emulator');
  await app.tab('Signals');
  await app.click('Pulse ISSUE');
  await expect(app.emulator).toContainText(/Issued [1-9]/);

  await app.tab('Wiring');
  await expect(app.field('Interface')).toHaveValue('firmata');
  await expect(app.preview).toContainText('Through an emulated Firmata board');
  await app.fill({ Interface: 'Serial adapter’s own lines' });
  await app.tab('Build');
  await expect(app.role('tabpanel', 'Build')).toContainText('Interface: the serial adapter’s own lines');
  await expect(app.preview).toContainText('Through the emulated adapter’s own lines');
  await app.lamp('POWER ON', 'not known');

  await app.field('Listen only').check();
  await app.tab('Signals');
  await app.fill({ 'Emulated mode': 'In-line', 'Issue time': '200', 'PLC cycle': '600', Trigger: 'Error' });
  const counts = app.role('group', 'Counts');
  await expect(counts).toContainText(/Cycle \d+ m?s ±\d/);
  await expect(app.role('listbox', 'Explanations')).toContainText('ISSUING on: started by ACTIVATE');
  await expect(counts).toContainText(/Labels at least ([4-9]|\d\d)/);
  await app.tab('Troubleshoot');
  await app.click('Which device is this?');
  await app.click('Send the requests');
  await expect(app.messages).toContainText('No line was changed: Listen only is on');
  await app.setFault('Paper jam', true);
  await app.click('Show the stopped chart');
  await expect(app.role('tabpanel', 'Signals')).toContainText('Stopped by an error');
  await expect(page.getByRole('option', { name: 'ERROR on', selected: true })).toBeInViewport();
  await expect(app.field('Measurement')).toContainText('ERROR is on for at least 500 ms');
  await app.click('Cycle times');
  await expect(app.role('group', 'Times of the cycles')).toContainText('may be wrong by ±');
  await app.expectAccessible();
  await page.keyboard.press('Escape');
  await app.setFault('Paper jam', false);
  await app.click('RESTART key');
  await expect(app.status).not.toContainText('error');
  await expect(app.role('listbox', 'Explanations')).not.toContainText('ERROR off');
  expect((await app.download('Save capture')).toString()).toMatch(/"OUT3":true[^]*"OUT3":false/);
  await app.click('Continue the chart');
  await expect(app.button('Reset counts')).toBeVisible();
});
