// What every reader of files must stand: random bytes, and a sound file with damage in it.
import { readFileSync } from 'node:fs';
import { gzipSync, unzipSync, zipSync } from 'fflate';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fileText } from '../../src/core/bytes/file-text';
import { readJsonLines } from '../../src/core/capture/json-lines-reader';
import { readControllerBackup } from '../../src/devices/diagraph/protocol/backup/read-backup';
import { writeTar } from '../../src/devices/diagraph/protocol/backup/tar';
import { checkConfig } from '../../src/devices/diagraph/protocol/config/check';
import { CONFIG_SAMPLES } from '../../src/devices/diagraph/protocol/config/samples';
import { readDocumentFile } from '../../src/devices/diagraph/protocol/markup/file';
import { parseMarkup } from '../../src/devices/diagraph/protocol/markup/parse';
import { readBmp } from '../../src/devices/diagraph/protocol/message/bmp';
import { readFontFile } from '../../src/devices/diagraph/protocol/message/font-file';
import { SAMPLE_MESSAGE } from '../../src/devices/diagraph/protocol/message/sample';
import { readNotificationFile } from '../../src/devices/diagraph/protocol/network/notification-file';
import { JOBS } from '../../src/devices/ij6000/protocol/job-file';
import { device as ijl3 } from '../../src/devices/ijl3/device';
import { FONTS } from '../../src/devices/ijl3/protocol/ram-font/font-file';
import { readJournal } from '../../src/devices/ijl3/tasks/run/journal-format';
import { readVcd } from '../../src/devices/toshiba-io/protocol/trace/vcd-reader';
import { readBdf } from '../../src/core/dots/bdf';
import { readList } from '../../src/features/lists/read-list';
import { readScript } from '../../src/features/scripts/read-script';
import { readPackets } from '../../src/core/storage/saved-packets';
import { readLocal } from '../../src/core/storage/local-format';
import { PREFERENCES } from '../../src/core/storage/preferences';
import { readBackup } from '../../src/features/backup/reader';
import { profileKind } from '../../src/features/troubleshoot/profile';
import { readAsset } from '../../src/devices/diagraph/ui/messages/asset-file';
import { documentKind } from '../../src/devices/diagraph/ui/messages/document-kind';
import { LAYOUTS } from '../support/log-writers';
import { openLog } from '../support/logs';
import { plugIn, usbCapture } from '../support/usb-capture';
import { hex, latin1 } from '../support/wired';
import { numberRow, textRow, workbook } from '../support/workbook';

const OK = { ok: true };
const fixture = (name) => new Uint8Array(readFileSync(`test/fixtures/${name}`));
const asText = (read) => (bytes) => {
  const decoded = fileText(bytes);
  return decoded.ok ? read(decoded.value.text) : decoded;
};

/** A capture is read as it is shown, and may reject then, but only with a plain `Error` written for the user. */
async function drained(source) {
  if (!source.ok) return source;
  try {
    for await (const batch of source.value.batches()) expect(batch.every(({ t }) => Number.isFinite(t))).toBe(true);
    return OK;
  } catch (error) {
    if (error.constructor !== Error) throw error;
    return { ok: false, message: error.message };
  }
}

async function capture(bytes) {
  const log = await openLog(bytes, { anyway: true });
  expect(log.records?.every(({ t }, at) => Number.isFinite(t) && t >= (log.records[at - 1]?.t ?? 0))).not.toBe(false);
  return log.ok ? OK : log;
}
const EXCHANGE = [
  { sent: true, bytes: [0x02, 0x53], ms: 0 },
  { sent: false, bytes: [0x68], ms: 20 },
];
const USB = [...plugIn('0304 0160'), { setup: '40 03 3841 0000 0000' }, { endpoint: 0x81, data: '01 60 68' }];

function script(text) {
  const [problem] = readScript(text, ijl3).problems ?? [];
  return problem ? { ok: false, message: problem.message } : OK;
}

function journal(text) {
  let stored;
  try {
    stored = JSON.parse(text);
  } catch {
    stored = { header: text };
  }
  return readJournal(stored?.header, Array.isArray(stored?.records) ? stored.records : []);
}

const diagraph = (check) => (bytes) => {
  const file = readDocumentFile(bytes);
  if (file.ok) check(file.value.text);
  return file;
};

const BDF =
  'STARTFONT 2.1\nFONT x\nSIZE 8 75 75\nFONTBOUNDINGBOX 8 8 0 -1\nSTARTPROPERTIES 2\nFONT_ASCENT 7\nFONT_DESCENT 1\nENDPROPERTIES\nCHARS 1\nSTARTCHAR A\nENCODING 65\nDWIDTH 8 0\nBBX 8 2 0 0\nBITMAP\nFF\n81\nENDCHAR\nENDFONT\n';
const BMP =
  '424D 46000000 00000000 3E000000 28000000 08000000 02000000 0100 0100 00000000 08000000 00000000 00000000 02000000 00000000 00000000 FFFFFF00 AA000000 55000000';
const BOOK = workbook({ Labels: textRow(1, 'DOC1') + numberRow(2, '42.5', 1) }, ['0.00']);
const PARTS = unzipSync(BOOK);
const TAR = writeTar([['honey.prd', latin1(SAMPLE_MESSAGE)]]);

const READERS = [
  ['capture', fixture('capture-v1.jsonl'), asText((text) => drained(readJsonLines('file', text)))],
  ['pcapng', fixture('capture-v1.pcapng'), capture],
  ['text capture', fixture('capture-v1.txt'), capture],
  ['hex dump', latin1('00000000  02 53 41 42  |.SAB|\n*\n00000010  02 53 41 42  |.SAB|\n00000014\n'), capture],
  ['bytes in source code', latin1('char a[] = {0x02, 0x53};'), capture],
  ...new Map(
    Object.values(LAYOUTS).map(({ reader, write }) => [reader, [reader, Buffer.from(write(EXCHANGE)), capture]]),
  ).values(),
  ['PuTTY', latin1(`${'=~'.repeat(11)}= PuTTY log 2026.03.21 10:15:00 ${'=~'.repeat(11)}=\r\nOK`), capture],
  ['Tera Term', latin1('[2026-03-21 10:15:00.100] OK\r\n[2026-03-21 10:15:01.100] OK'), capture],
  ['USBPcap', usbCapture(USB), capture],
  ['usbmon', usbCapture(USB, 220, 'pcap'), capture],
  ['notifications in pcap', fixture('diagraph-notifications.pcap'), readNotificationFile],
  ['notifications in pcapng', fixture('diagraph-notifications.pcapng'), readNotificationFile],
  ['Diagraph backup', gzipSync(TAR, { mtime: 0 }), readControllerBackup],
  ['Diagraph backup, unpacked', TAR, readControllerBackup],
  ['BDF', latin1(BDF), asText(readBdf)],
  ['IJL/3 font', fixture('ijl3-font-v1.json'), asText(FONTS.read)],
  ['profile', fixture('profile-v1.json'), asText(profileKind('ijl3', () => ({})).read)],
  ['job', fixture('ij6000-job-v1.json'), asText(JOBS.read)],
  ['CSV', latin1('Label,Count\r\n"A,""1""",2\r\nB,3\r\n'), readList],
  ['xlsx', BOOK, readList],
  // Damage to a zip seldom gets as far as the XML in it.
  ...Object.keys(PARTS).map((part) => [
    `xlsx part ${part}`,
    PARTS[part],
    (bytes) => readList(zipSync({ ...PARTS, [part]: bytes }, { level: 0 })),
  ]),
  ['script', fixture('script-v1.inkscript'), asText(script)],
  ['VCD', fixture('signals-v1.vcd'), readVcd],
  ['Diagraph message', latin1(SAMPLE_MESSAGE), diagraph(parseMarkup)],
  ...Object.entries(CONFIG_SAMPLES).map(([name, text]) => [
    `Diagraph ${name}`,
    latin1(text),
    diagraph((edited) => checkConfig(name, edited)),
  ]),
  ['stored Diagraph document', fixture('diagraph-document-v1.json'), asText(documentKind({}, {}, '').read)],
  ['stored Diagraph asset', fixture('diagraph-asset-v1.json'), asText(readAsset)],
  ['Diagraph font', hex(`0100 0800 4100 4200 02000000 04000000 FF81 7E18`), (bytes) => readFontFile(bytes, 'msb-top')],
  ['BMP', hex(BMP), readBmp],
  ['journal', fixture('journal-v1.json'), asText(journal)],
  ['preferences', fixture('preferences-v1.json'), asText((text) => readLocal(PREFERENCES, text))],
  ['packets', fixture('packets-v1.json'), asText(readPackets)],
  ['backup', fixture('backup-v1.jsonl'), asText((text) => readBackup([text]))],
];

const NUMBERS = ['-1', '0', '0.5', '65536', '4294967296', '99999999999999999999', '1e999', 'null', '""', '[]'];
const word = fc.constantFrom([0, 0, 0, 0], [255, 255, 255, 255], [255, 255, 255, 127], [0, 0, 0, 128]);

/** Each gives a function from text, one character a byte, and a place in it, to damaged text. */
const damage = fc.oneof(
  fc.constant((text, at) => text.slice(0, at)),
  fc
    .oneof(word, fc.uint8Array({ minLength: 1, maxLength: 2 }))
    .map((bytes) => (text, at) => text.slice(0, at) + String.fromCharCode(...bytes) + text.slice(at + bytes.length)),
  fc.string({ maxLength: 4 }).map((added) => (text, at) => text.slice(0, at) + added + text.slice(at)),
  fc.integer({ min: -40, max: 40 }).map((by) => (text, at) => text.slice(0, at) + text.slice(Math.max(0, at + by))),
  fc.constantFrom(...NUMBERS).map((number) => (text, at) => text.slice(0, at) + text.slice(at).replace(/\d+/, number)),
);

function inputs(sample) {
  const mutated = fc
    .array(fc.tuple(damage, fc.noBias(fc.nat(sample.length))), { minLength: 1, maxLength: 3 })
    .map((steps) => latin1(steps.reduce((text, [step, at]) => step(text, at), Buffer.from(sample).toString('latin1'))));
  return fc.oneof({ arbitrary: mutated, weight: 5 }, fc.uint8Array({ maxLength: 300, size: 'max' }));
}

test.each(READERS)('%s: is read, or refused with a message', async (_, sample, read) => {
  expect(await read(sample)).toMatchObject(OK);
  await fc.assert(
    fc.asyncProperty(inputs(sample), async (bytes) => {
      const result = await read(bytes);
      if (result.ok !== true) expect(result.message).toMatch(/\w+ \w+/);
      expect(result.message ?? '').not.toMatch(/Cannot read prop|is not a function|\[object Object|\bNaN\b/);
    }),
  );
});

test('a workbook with an impossible row number is refused before it fills the memory', async () => {
  const book = workbook({ Labels: textRow(1, 'A').replace('r="1"', 'r="4294967296"') });
  expect((await readList(book)).message).toContain('“4294967296”');
});
