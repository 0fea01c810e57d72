import { execFileSync, spawnSync } from 'node:child_process';
import { linkSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { compareFiles } from '../../../../../src/devices/diagraph/protocol/backup/compare-files';
import { kindOf, readControllerBackup } from '../../../../../src/devices/diagraph/protocol/backup/read-backup';
import { writeTar } from '../../../../../src/devices/diagraph/protocol/backup/tar';
import { latin1 } from '../../../../support/wired';

const contents = (bytes) => {
  const read = readControllerBackup(bytes);
  return read.ok ? read.value.files.map(({ path, bytes }) => [path, [...bytes]]) : read.message;
};
const TAR = writeTar([
  ['a.prd', latin1('<product />')],
  ['cfg/setup.cfg', latin1('<cfg>'.repeat(200))],
]);
const PACKED = gzipSync(TAR);
const hasGnuTar = spawnSync('tar', ['--version'], { encoding: 'utf8' }).stdout?.includes('GNU');

test.skipIf(!hasGnuTar).each(['gnu', 'pax', 'ustar', 'v7'])(
  'reads what tar writes as %s, and lists a link',
  (format) => {
    const cwd = mkdtempSync(join(tmpdir(), 'inkwire-tar-'));
    onTestFinished(() => rmSync(cwd, { recursive: true }));
    const folder = format === 'v7' ? 'prds' : `${'a'.repeat(70)}/${'b'.repeat(60)}`;
    mkdirSync(join(cwd, folder), { recursive: true });
    writeFileSync(join(cwd, folder, 'café 1.prd'), 'x');
    symlinkSync('elsewhere', join(cwd, 'link.prd'));
    const { value } = readControllerBackup(execFileSync('tar', ['-cz', `--format=${format}`, '.'], { cwd }));
    expect(value.files.map(({ path, name, bytes }) => [path, name, [...bytes]])).toEqual([
      [`${folder}/café 1.prd`, 'café 1.prd', [0x78]],
    ]);
    expect(value.notFiles).toEqual(['link.prd']);
    expect(execFileSync('tar', ['-xzO', 'a.prd'], { input: PACKED, encoding: 'latin1' })).toBe('<product />');
  },
);

test.skipIf(!hasGnuTar).each(['gnu', 'pax'])('reads both names of a hard link in %s, within the limit', (format) => {
  const cwd = mkdtempSync(join(tmpdir(), 'inkwire-tar-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const names = ['a'.repeat(120), ...Array.from({ length: 50 }, (_, at) => `${at}.prd`)];
  writeFileSync(join(cwd, names[0]), Buffer.alloc(1e6, 1));
  for (const name of names.slice(1)) linkSync(join(cwd, names[0]), join(cwd, name));
  const read = (some) => readControllerBackup(execFileSync('tar', ['-cz', `--format=${format}`, ...some], { cwd }));
  expect(read(names.slice(0, 2)).value.files.map(({ bytes }) => bytes.length)).toEqual([1e6, 1e6]);
  expect(read(names).message).toContain('limit of 50 MB');
});

test('any files come back, however the archive was packed', () => {
  const files = fc.uniqueArray(
    fc.tuple(fc.stringMatching(/^\w[\w .]{0,30}$/), fc.uint8Array({ maxLength: 1200, size: 'max' })),
    {
      selector: ([name]) => name,
      minLength: 1,
    },
  );
  const packings = [
    (tar) => tar,
    gzipSync,
    (tar) => gzipSync(gzipSync(tar)),
    (tar) => Buffer.concat([gzipSync(tar, { level: 0 }), Buffer.alloc(700)]),
    (tar) => Buffer.concat([gzipSync(tar.subarray(0, 700)), gzipSync(tar.subarray(700))]),
  ];
  fc.assert(
    fc.property(files, fc.constantFrom(...packings), (given, pack) => {
      expect(contents(pack(writeTar(given)))).toEqual(given.map(([name, bytes]) => [name, [...bytes]]));
    }),
  );
});

test('a cut or a changed byte is refused, or changes nothing', () => {
  fc.assert(
    fc.property(fc.nat(PACKED.length - 1), fc.integer({ min: 0, max: 255 }), (at, byte) => {
      for (const read of [contents(PACKED.subarray(0, at)), contents(Uint8Array.from(PACKED).with(at, byte))])
        if (typeof read !== 'string') expect(read).toEqual(contents(PACKED));
    }),
    { numRuns: 300 },
  );
});

test.each([
  ['unpacks to more than the limit of 50 MB', () => Buffer.concat(Array(2000).fill(gzipSync(Buffer.alloc(5e6, 1))))],
  ['over the limit of 20 MB', () => new Uint8Array(20_000_001)],
  ['more than 5,000 entries', () => Buffer.concat(Array(5001).fill(writeTar([['a', latin1('')]]).subarray(0, 512)))],
  ['cut off inside “cfg/setup.cfg”', () => TAR.subarray(0, 1700)],
  ['entry at byte 1,024 is damaged', () => TAR.with(1030, 0)],
  ['web page', () => latin1('<html>Password</html>')],
  ['a zip', () => latin1('PK\x03\x04')],
  ['no files', () => gzipSync(writeTar([]))],
  ['not a .tgz', () => gzipSync('<product />')],
])('refuses with “%s”', (words, make) => expect(contents(make())).toContain(words));

test('knows a file by its name in any case', () =>
  expect(['A.PRD', 'x.gfnt', 'x.BMP', 'acsevents.cfg', '._a.prd', 'run.lua'].map(kindOf)).toEqual([
    'message',
    'font',
    'logo',
    'AcsEvents.cfg',
    undefined,
    undefined,
  ]));

const file = (path, text) => ({ path, name: path.split('/').at(-1), bytes: latin1(text) });

test('a top folder on either side, and what macOS adds, make no difference', () => {
  const plain = [file('a.prd', '1'), file('old/a.prd', '2'), file('older/a.prd', '3')];
  const packed = [...plain, file('._a.prd', 'x')].map((each) => ({ ...each, path: `top/${each.path}` }));
  for (const compared of [compareFiles(plain, packed), compareFiles(packed, plain)])
    expect(compared.map(({ state }) => state)).toEqual(['same', 'same', 'same']);
});

test('compares by path, or else by name, and shows no text of a file', () => {
  const own = [file('a.prd', 'a'), file('setup.cfg', 'x\npasswd=1'), file('new.prd', ''), file('l.bmp', '\0\0')];
  const theirs = [file('p/a.prd', 'a'), file('setup.cfg', 'x\npasswd=2'), file('old.prd', ''), file('l.bmp', '\0\0\0')];
  expect(compareFiles(own, theirs).map(({ path, words }) => `${path}: ${words}`)).toEqual([
    'l.bmp: Different from byte 3',
    'setup.cfg: Different from line 2',
    'new.prd: Not in the controller’s backup',
    'old.prd: Only on the controller',
    'a.prd: The same',
  ]);
});
