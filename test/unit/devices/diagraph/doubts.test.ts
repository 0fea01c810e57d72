import { expect, test } from 'vitest';
import { storedValues } from '../../../../src/core/protocol/stored-values';
import { device } from '../../../../src/devices/diagraph/device';
import { formulaText } from '../../../../src/devices/diagraph/protocol/codes/formula';
import { readSite } from '../../../../src/devices/diagraph/protocol/codes/site';
import { checkConfig } from '../../../../src/devices/diagraph/protocol/config/check';
import { plainContext } from '../../../../src/devices/diagraph/protocol/message/context';
import { renderMessage } from '../../../../src/devices/diagraph/protocol/message/render';
import { readStatusPage } from '../../../../src/devices/diagraph/protocol/status-page';
import { hazardsOf } from '../../../../src/features/scripts/hazards';
import { examine } from '../../../support/examine';
import { conversationOf, latin1 } from '../../../support/wired';

const status = (text) => device.describe({ mode: 'control', page: readStatusPage(text).value });
const render = (body) => renderMessage(`<product len='3000' hspc='200'>${body}</product>`, plainContext(0));
const said = (body) => render(body).problems.map(({ severity, message }) => `${severity}: ${message}`);

test('sending asks first unless the port is in Command & Control', () => {
  const EMULATED = [{ t: 0, event: 'open', link: 'Emulator', emulated: true, settings: device.line }];
  const send = [
    { kind: 'send', command: device.commands.find(({ id }) => id === 'status'), bytes: latin1('status.cgi\r\n') },
  ];
  for (const mode of ['unknown', 'look-up'])
    expect(hazardsOf(send, conversationOf(device, { mode }))).toEqual([expect.stringContaining('cancels printing')]);
  expect(hazardsOf(send, conversationOf(device, { mode: 'external' }, EMULATED))).toEqual([
    expect.stringContaining('printed'),
  ]);
  expect(hazardsOf(send, conversationOf(device, { mode: 'control' }))).toEqual([]);
  expect(hazardsOf(send, conversationOf(device, { mode: 'unknown' }, EMULATED))).toEqual([]);
  expect(hazardsOf([{ kind: 'wait', ms: 1 }], conversationOf(device, { mode: 'look-up' }))).toEqual([]);
});

test('the port mode is not stored', () => {
  expect(storedValues(device, { mode: 'control', echo: 'on', name: 'a' })).toEqual({ echo: 'on', name: 'a' });
});

test('the status claims only what the page tells', () => {
  expect(status('<!-- ifc0 1 0 0 0 5 0 141 a.prd -->').lamps[0]).toEqual({ label: 'Task 1 has a message', on: true });
  expect(status('<!-- ifc0 1 0 0 0 5 0 0 a.prd -->')).toMatchObject({
    sentence: 'Task 1: “a.prd”, temperature not known',
    tone: 'plain',
  });
  expect(status('<!-- ifc0 1 0 0 0 5 0 0 a.prd --><!-- ids0 1 0 0 20 0 0 -->').sentence).toBe('Task 1: “a.prd”');
  expect(status('<!-- ifc1 1 0 0 0 5 0 1 a.prd -->').sentence).toBe(
    'Task 2 (our reading of ifc1): “a.prd”, temperature not checked',
  );
});

test.each([
  ['1 a.prd --><!-- ids0 2 5 7 18 3 0', 'printed', 'The ink system reports status 7', 'does not define'],
  [
    '0 a.prd --><!-- ids0 2 5 2 18 3 0',
    'blank',
    'The print is missing or poor, and the ink system reports status 2',
    'ink supply',
  ],
  ['0 a.prd', 'blank', 'The controller reports no fault, but the print is missing or poor', 'temperature is not known'],
])('the troubleshooter on a page that ends “%s”', async (rest, box, name, remedy) => {
  let count = 0;
  const unit = (port) => ({
    outputsChanged() {},
    dispose() {},
    receive(byte, framing) {
      if (byte === 0x0a) port.send(latin1(`<html><!-- ifc0 1 0 0 100 ${count++} 0 ${rest} --></html>\r\n`), framing);
    },
  });
  const { report } = await examine(
    { ...device, loadEmulator: async () => unit },
    { settings: { mode: 'control' }, user: ({ id }) => (id === 'mode' ? 'control' : box) },
  );
  expect(report.verdict.name).toBe(name);
  expect(report.verdict.remedy[0]).toContain(remedy);
});

test('guessed and ignored bar code sizes get notes', () => {
  expect(said(`<barcode type='8' str='A'/>`)).toEqual([
    expect.stringMatching(/^info.*mil.*30/),
    expect.stringMatching(/^info.*hgt.*32/),
  ]);
  expect(said(`<barcode type='12' str='A' mil='20' hgt='50'/>`)).toEqual([expect.stringMatching(/^info.*ignores hgt/)]);
  expect(said(`<barcode type='8' str='A' mil='20' hgt='50'/>`)).toEqual([]);
});

test('a bar code that waits for data is a note, and other faults stay errors', () => {
  const code = (more) => said(`<barcode mil='20' hgt='50' ${more}/>`);
  for (const more of [`type='8'`, `type='3' str='XXX'`, `type='5' str='x~'`]) {
    expect(code(`${more} src='2'`)).toEqual([expect.stringMatching(/^info.*no data/)]);
    expect(code(more)).toEqual([expect.stringMatching(/^error/)]);
  }
  expect(code(`type='8' str='A' src='2' bbhgt='30'`)).toEqual([expect.stringMatching(/^error.*no room/)]);
});

test('one warning names the fonts that are not loaded', () => {
  const fields = ['9b', '7b', '9b'].map((font, at) => `<text txt='A' fnt='${font}.fnt' startDot='${20 * at}'/>`);
  expect(render(fields.join('')).previews[0].warnings).toEqual([
    expect.stringContaining('Not loaded: 9b.fnt, 7b.fnt.'),
  ]);
});

test('device 302 on both ports warns', () => {
  const warned = (...devices) =>
    checkConfig(
      'setup.cfg',
      `<cfg>${devices.map((each, port) => `<com port='${port}' device='${each}'/>`).join('')}</cfg>`,
    )
      .problems.filter(({ message }) => message.includes('COM 1 only'))
      .map(({ severity }) => severity);
  expect(warned(302, 302)).toEqual(['warning']);
  expect(warned(302, 100)).toEqual([]);
});

test('the manual’s full hour, minute and week alphacodes', () => {
  const letters = [...'ABCDEFGHJKLMNPQRSTUVWXYZ'];
  const pairs = [...'ABC'].flatMap((first) => letters.map((second) => first + second));
  const table = (name, codes, from) =>
    `<${name} ${codes.map((code, at) => `${name[0]}${String(from + at).padStart(2, '0')}='${code}'`).join(' ')}/>`;
  const site = readSite(
    '',
    table('hour', letters, 0) + table('minute', pairs.slice(0, 60), 0) + table('week', pairs.slice(0, 53), 1),
  );
  const codes = (time) =>
    formulaText('%H %M %W', { clockMs: Date.parse(`${time}Z`), site, products: 0, userText: '' }).text;
  expect(codes('2023-01-01T00:00')).toBe('A AA AA');
  expect(codes('2023-06-18T13:24')).toBe('P BA BA');
  expect(codes('2023-12-31T23:59')).toBe('Z CM CE');
});
