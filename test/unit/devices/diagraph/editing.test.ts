import { history, undo } from '@codemirror/commands';
import { EditorState } from '@codemirror/state';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { writeDocumentFile } from '../../../../src/devices/diagraph/protocol/markup/file';
import { documentKind } from '../../../../src/devices/diagraph/ui/messages/document-kind';
import { keepRawText, rawText } from '../../../../src/devices/diagraph/ui/messages/editor-state';
import { readAsset, writeAsset } from '../../../../src/devices/diagraph/ui/messages/asset-file';

const stateOf = (raw) => EditorState.create({ doc: raw, extensions: [keepRawText(raw), history()] });

it('opens a stored document of version 1, and refuses a later one', () => {
  const kind = documentKind({ kind: 'k', noun: 'message', extension: '.prd' }, { name: 's', text: '' }, '');
  const stored = readFileSync('test/fixtures/diagraph-document-v1.json', 'utf8');
  const bytes = writeDocumentFile(kind.read(stored).value).value;
  expect(Buffer.from(bytes).toString('latin1')).toBe("<product len='1200'>\r\n<text txt='CAF\xc9' />\n</product>");
  expect(kind.read(JSON.stringify({ ...JSON.parse(stored), version: 2 })).message).toContain('version 2');
});

it('ends a new line as its neighbour ends, and leaves the others', () => {
  const changes = [
    { from: 1, insert: '\nx' },
    { from: 3, insert: '\ny' },
  ];
  expect(stateOf('a\r\nb\nc\rd').update({ changes }).state.field(rawText)).toBe('a\r\nx\r\nb\ny\nc\rd');
});

it('follows any edits, and undoes them to the same line ends', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', '\r', '\n', '\r\n') });
  fc.assert(
    fc.property(text, fc.array(fc.tuple(fc.nat(), fc.nat(3), text)), (raw, edits) => {
      let state = stateOf(raw);
      for (const [at, length, insert] of edits) {
        const from = at % (state.doc.length + 1);
        state = state.update({ changes: { from, to: Math.min(state.doc.length, from + length), insert } }).state;
        expect(state.field(rawText).replace(/\r\n?/g, '\n')).toBe(state.doc.toString());
      }
      while (undo({ state, dispatch: (transaction) => (state = transaction.state) }));
      expect(state.field(rawText)).toBe(raw);
    }),
  );
});

it('opens a stored font or logo of version 1, and keeps any bytes', () => {
  expect([...readAsset(readFileSync('test/fixtures/diagraph-asset-v1.json', 'utf8')).value]).toEqual([
    0x42, 0x4d, 0, 255,
  ]);
  fc.assert(fc.property(fc.uint8Array(), (bytes) => void expect(readAsset(writeAsset(bytes)).value).toEqual(bytes)));
});
