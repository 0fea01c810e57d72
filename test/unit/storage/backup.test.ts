import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeBackup } from '../../../src/storage/backup-format';
import { readBackup } from '../../../src/storage/backup-reader';

const FIXTURE = readFileSync('test/fixtures/backup-v1.jsonl', 'utf8');
const without = (line) =>
  FIXTURE.split('\n')
    .toSpliced(line - 1, 1)
    .join('\n');

test('version 1 opens wherever it is split, and is written again the same', () =>
  fc.assert(
    fc.asyncProperty(fc.nat(FIXTURE.length), async (at) => {
      const entries = [];
      await readBackup([FIXTURE.slice(0, at), FIXTURE.slice(at)], (entry) => entries.push(entry));
      let text = '';
      for await (const line of writeBackup(entries, '2026-01-05T10:00:00.000Z')) text += line;
      expect(text).toBe(FIXTURE);
    }),
  ));

test('line ends, blank lines and a byte order mark change nothing', async () =>
  expect(await readBackup([`\uFEFF${FIXTURE.replaceAll('\n', '\r\n\r\n')}`])).toEqual({ ok: true, value: 6 }));

test.each([
  [/Line 4 is damaged: its checksum/, FIXTURE.replace('Morning', 'Mourning')],
  [/Line 7 is damaged: it is cut off/, FIXTURE.slice(0, -60)],
  [/cut off: its last line/, without(8)],
  [/lacks 1 part/, without(7)],
  [/part of no capture/, without(6)],
  [/counts 6 entries, and the file has 5/, without(2)],
  [/after the end/, FIXTURE + FIXTURE],
  [/version 2/, FIXTURE.replace('"version":1', '"version":2')],
  [/not an Inkwire backup/, readFileSync('test/fixtures/capture-v1.jsonl', 'utf8')],
])('refuses with %s', async (message, text) => expect((await readBackup([text])).message).toMatch(message));
