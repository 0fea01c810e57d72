import { history, undo } from '@codemirror/commands';
import { EditorState } from '@codemirror/state';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { removeElement, setAttributes } from '../../../../src/devices/diagraph/protocol/markup/edit';
import { readDocumentFile, writeDocumentFile } from '../../../../src/devices/diagraph/protocol/markup/file';
import { eachElement, parseMarkup } from '../../../../src/devices/diagraph/protocol/markup/parse';
import { plainContext } from '../../../../src/devices/diagraph/protocol/message/context';
import { duplicate, insert, INSERTABLE, moveField } from '../../../../src/devices/diagraph/protocol/message/design';
import { completionsAt, helpAt } from '../../../../src/devices/diagraph/protocol/message/hints';
import { RULES } from '../../../../src/devices/diagraph/protocol/message/reader';
import { renderMessage } from '../../../../src/devices/diagraph/protocol/message/render';
import { SAMPLE_MESSAGE } from '../../../../src/devices/diagraph/protocol/message/sample';
import { selectables, selectionAt } from '../../../../src/devices/diagraph/protocol/message/selection';
import { snap, stageOf } from '../../../../src/devices/diagraph/protocol/message/stage';
import { keepRawText, rawText, transactionOf } from '../../../../src/devices/diagraph/ui/messages/editor-state';
import { formOf } from '../../../../src/devices/diagraph/ui/messages/form/forms';
import { rawOffset } from '../../../../src/devices/diagraph/ui/messages/raw-text';

const CONTEXT = plainContext(Date.UTC(2031, 5, 5, 15));
const impulse = (body = '') => `<product len='9600' hspc='150'>\n${body}\n</product>`;

/** The Messages tab without its screen. */
class Designer {
  state;
  constructor(
    text,
    readonly context = CONTEXT,
  ) {
    this.state = EditorState.create({ doc: text, extensions: [keepRawText(text), history()] });
  }
  get text() {
    return this.state.field(rawText);
  }
  get design() {
    const rendered = renderMessage(this.text, this.context);
    const selection = selectionAt(rendered, rawOffset(this.text, this.state.selection.main.head));
    return { text: this.text, context: this.context, rendered, headCount: 1, ...selection };
  }
  get controls() {
    const { design } = this;
    const { main, more } = formOf(design, design.element, {});
    return [...main, ...more];
  }
  get grave() {
    return this.design.rendered.problems.filter(({ severity }) => severity !== 'info').map(({ message }) => message);
  }
  change(edits, options = {}) {
    if (!edits.ok) throw new Error(edits.message);
    this.state = this.state.update(transactionOf(this.state, edits.value, options)).state;
    return this;
  }
  select = (cursor) => this.change({ ok: true, value: [] }, { cursor });
  insert = (kind) => this.change(insert(this.design, kind), { cursor: 'inserted' });
  control = (label) => this.controls.find((each) => each.label === label);
  fill(values) {
    for (const [label, typed] of Object.entries(values)) {
      const outcome = this.control(label).set(typed);
      this.change(outcome.ok ? { ok: true, value: outcome.value.edits } : outcome);
    }
    return this;
  }
  undoAll() {
    while (undo({ state: this.state, dispatch: ({ state }) => (this.state = state) }));
    return this;
  }
}

describe('edits keep every other byte', () => {
  const lineEnd = fc.constantFrom('\n', '\r\n', '\r');
  const between = fc.oneof(lineEnd, fc.constantFrom(' ', ', ', '\t', ',', '  '));
  const aside = fc.constantFrom('', '  ', "<!-- indent='7' é -->", '\t');
  const attribute = (names, value) =>
    fc.record({
      gap: between,
      name: fc.constantFrom(...names),
      equals: fc.constantFrom('=', ' = '),
      quote: fc.constantFrom("'", '"'),
      value,
    });
  const number = fc.constantFrom('0', '12', '0040', '7   ', '   7');
  const field = fc.record({
    before: fc.tuple(lineEnd, aside),
    tag: fc.constantFrom('text', 'TEXT', 'Text'),
    attributes: fc
      .tuple(
        attribute(['indent', 'INDENT'], number),
        attribute(['startDot', 'startdot'], number),
        attribute(['txt', 'Txt'], fc.constantFrom('', 'CAFÉ', 'a > b <c/>')),
        attribute(['maker', 'x-2'], fc.constantFrom('', ' ß ')),
      )
      .chain((all) => fc.shuffledSubarray(all, { minLength: 4 })),
    end: fc.constantFrom('/>', ' />', '>', '></text>'),
  });
  /** The test writes the document itself, from a model, so what it expects does not rest on the parser. */
  const write = (fields) =>
    `<!-- é -->\r\n<Product len='900', keep=me>${fields
      .map(({ before, tag, attributes, end }) => {
        const written = attributes.map(
          (each) => each.gap + each.name + each.equals + each.quote + each.value + each.quote,
        );
        return `${before.join('')}<${tag}${written.join('')}${end}`;
      })
      .join('')}\n</product>\r`;
  const fields = fc.array(field, { minLength: 1, maxLength: 4 });
  const elementsOf = (text) => parseMarkup(text).roots[0].children;
  const ENCODINGS = {
    utf8: (text) => Buffer.from(text),
    marked: (text) => Buffer.from(`\ufeff${text}`),
    windows: (text) => Buffer.from(text, 'latin1'),
    little: (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    big: (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  };
  const padLike = (old, value) =>
    ({ '0040': String(value).padStart(4, '0'), '7   ': String(value).padEnd(4), '   7': String(value).padStart(4) })[
      old
    ] ?? String(value);

  test('a move and a new text change only their values, in any encoding, and are undone exactly', () => {
    const typed = fc.string({ unit: fc.constantFrom(...'Aé <>/=,-!') });
    const encoding = fc.constantFrom(...Object.values(ENCODINGS));
    fc.assert(
      fc.property(
        fields,
        fc.nat(),
        fc.nat(8192),
        fc.nat(71),
        typed,
        encoding,
        (model, pick, indent, startdot, txt, encode) => {
          const at = pick % model.length;
          const file = readDocumentFile(encode(write(model))).value;
          const designer = new Designer(file.text).select(elementsOf(file.text)[at].from);
          designer.change(moveField(designer.text, designer.design.element, { indent, startdot }));
          designer.fill({ 'Text to print': txt });
          const attributes = model[at].attributes.map((each) => {
            const value = { indent: padLike(each.value, indent), startdot: padLike(each.value, startdot), txt };
            return { ...each, value: value[each.name.toLowerCase()] ?? each.value };
          });
          const saved = () => Buffer.from(writeDocumentFile({ ...file, text: designer.text }).value);
          expect(saved().equals(encode(write(model.with(at, { ...model[at], attributes }))))).toBe(true);
          designer.undoAll();
          expect(saved().equals(encode(write(model)))).toBe(true);
        },
      ),
    );
  });

  test('an insert or a copy only adds, and removing takes only the field', () => {
    const comments = (text) => text.match(/<!--.*?-->/g);
    const sources = (text) => elementsOf(text).map(({ from, to }) => text.slice(from, to));
    fc.assert(
      fc.property(fields, fc.nat(), fc.constantFrom('Text', 'Count', 'copy'), (model, pick, what) => {
        const [text, at] = [write(model), pick % model.length];
        const designer = new Designer(text).select(elementsOf(text)[at].from);
        const { design } = designer;
        const edits = what === 'copy' ? duplicate(design, design.part.fields[at]) : insert(design, what);
        designer.change(edits, { cursor: 'inserted' });
        const [{ from }] = edits.value;
        expect(designer.text.slice(0, from) + designer.text.slice(from - text.length)).toBe(text);
        const index = what === 'copy' ? at + 1 : model.length;
        expect(designer.design.element.from).toBe(elementsOf(designer.text)[index].from);
        expect(sources(designer.text).toSpliced(index, 1)).toEqual(sources(text));

        designer.undoAll().change({ ok: true, value: [removeElement(text, elementsOf(text)[at])] });
        expect(sources(designer.text)).toEqual(sources(text).toSpliced(at, 1));
        expect(comments(designer.text)).toEqual(comments(text));
      }),
    );
  });

  test('any text that is accepted reads back, and leaves the other attributes', () => {
    const forms = fc.constantFrom(
      "<text txt='A' k='1'/>",
      '<text k=1 txt=A/>',
      '<text k="1">\r\nA\r\n</text>',
      "<text k='1'>A<!-- c -->B</text>",
      "<text k='1'></text>",
      "<text k='1'   '/>",
      "<TEXT txt='A' k='1'> ",
    );
    const typed = fc.string({ unit: fc.constantFrom(...`a '"<>/%$&`), maxLength: 5 });
    fc.assert(
      fc.property(forms, fc.array(typed, { maxLength: 3 }), (form, texts) => {
        const designer = new Designer(`<product len='900'>${form}<block/></product>`).select(20);
        for (const text of texts) {
          if (!designer.control('Text to print').set(text).ok) continue;
          const { element, rendered } = designer.fill({ 'Text to print': text }).design;
          expect(rendered.fields.map((each) => each.text)).toEqual([text, expect.any(String)]);
          expect(element.attributes.find(({ name }) => name === 'k').value).toBe('1');
          expect(parseMarkup(designer.text).problems).toEqual([]);
        }
      }),
    );
  });

  test.each([
    [`<text txt="A" />`, { startdot: 9 }, `<text txt="A" startDot="9" />`],
    [`<text txt='A'/>`, { txt: "IT'S" }, `<text txt="IT'S"/>`],
    [`<Text k='1' txt='A'/>\r\n`, { txt: `5' 3"` }, `<Text k='1'>\r\n5' 3"\r\n</Text>\r\n`],
    [`<text txt='A'>B</text>`, { txt: `'"` }, `<text>'"</text>`],
    [`<text indent=5/>`, { indent: 12 }, `<text indent=12/>`],
    [`<text>\r\nA\r\n</text>`, { txt: 'B' }, `<text>\r\nB\r\n</text>`],
    [`<text>\r\n\r\n</text>`, { txt: 'B' }, `<text>\r\nB\r\n</text>`],
    [`<count psiz='50' cnt='1'    '/>`, { psize: 6, indent: 2 }, `<count psiz='6' cnt='1'    ' indent='2'/>`],
    [`<text fnt='9b.fnt'/'>`, { indent: 2 }, `<text fnt='9b.fnt' indent='2'/'>`],
    [`<text a='1' txt='A />`, { txt: 'B' }, `<text a='1' txt='B'/>`],
    [`<text a='1', hspc='200', b='2'/>`, { hspc: undefined }, `<text a='1', b='2'/>`],
  ])('%j with %j', (text, changes, expected) =>
    expect(new Designer(text).change(setAttributes(text, parseMarkup(text).roots[0], changes)).text).toBe(expected),
  );
});

describe('inserting', () => {
  test('every kind goes into free space, is selected, and has no problem', () => {
    const designer = new Designer(SAMPLE_MESSAGE.replace('9600', '14400'), { ...CONTEXT, headDots: 256 });
    const names = INSERTABLE.map((kind) => designer.select(0).insert(kind).design.element.name);
    expect(new Set(names)).toEqual(new Set(Object.keys(RULES).filter((name) => name !== 'group')));
    expect(designer.design.rendered.roots.map(({ name }) => name)).toEqual(['group']);
    expect(designer.grave).toEqual([expect.stringContaining('logo.bmp is not loaded')]);
  });

  test.each([18, undefined])(
    'on a full product with %s dots, a field goes past the end and adds no head',
    (headDots) => {
      const full = `<product len='100' charwidth='4'><block width='1' height='18'/></product>`;
      const { part } = new Designer(full, { ...CONTEXT, headDots }).insert('Text').insert('Text').design;
      expect(part.fields.map(({ misfit }) => misfit)).toEqual([undefined, 'outside', 'outside']);
      expect(stageOf(part).dots).toBe(18);
    },
  );

  test('a bar code goes on one head, and across two only if there is no other room', () => {
    const top = (body) => new Designer(impulse(body)).insert('Bar code').control('From the top').value;
    const block = (startDot, height) => `<block width='16' height='${height}' startDot='${startDot}'/>`;
    expect([top(block(0, 60)), top(block(0, 60) + block(200, 56))]).toEqual(['128', '64']);
  });

  test('the products of a group are named by their tasks', () => {
    const designer = new Designer(impulse());
    const names = () => selectables(designer.design.rendered).map(({ name }) => name);
    expect(names()).toEqual(['Product']);
    designer.insert('Product for task 2');
    expect(names()).toEqual(['Product for task 1', 'Product for task 2']);
  });

  test.each(['', "<product len='900' />", "<product len='900'>", "<alp wid='4' hght='2'></alp>"])('into %j', (text) =>
    expect(new Designer(text).insert('Expiry date').design.rendered.fields.map((each) => each.text)).toEqual([
      '07/05/31',
    ]),
  );
});

describe('forms', () => {
  const printed = (designer) => designer.design.rendered.fields.at(-1).text;

  test('between them, they can set every attribute that the manual explains', () => {
    const reached = new Set();
    const explore = (designer) => {
      const { element } = designer.design;
      for (const { input, set } of designer.controls)
        for (const typed of typeof input === 'string' ? ['1', '2', '6'] : input.map(([value]) => value).slice(0, 3)) {
          const outcome = set(typed);
          for (const { from, insert } of outcome.value?.edits ?? []) {
            const old = element.attributes.find((each) => each.from <= from && from < each.to);
            reached.add(`${element.name} ${old?.name ?? /\w+/.exec(insert)?.[0].toLowerCase()}`);
          }
        }
    };
    const more = {
      product: ["mirror='1' prntonce='1'", "hspc='150'"],
      count: ["pallet='1'"],
      var: ["src='7'", "src='1'"],
      barcode: ["type='8'", "type='12' src='6' prompt='%4X'"],
      alp: ["wid='1'><block/"],
    };
    for (const name of Object.keys(RULES).slice(1))
      for (const attributes of more[name] ?? ['']) {
        const part = ['product', 'alp'].includes(name);
        explore(new Designer(`${part ? '' : '<alp>'}<${name} ${attributes}>`).select(part ? 0 : 5));
      }
    const all = Object.entries(RULES).flatMap(([name, rules]) => Object.keys(rules).map((each) => `${name} ${each}`));
    const unexplained = /ljust|nbars|date type|(logo|block) cspc/;
    expect(all.filter((each) => !reached.has(each) && !unexplained.test(each))).toEqual([]);
  });

  test('a date shows its formats by example, and asks for a pattern where the manual has none', () => {
    const designer = new Designer(impulse()).insert('Date').fill({ 'Expires in': '90' });
    expect(designer.control('Format').input.slice(0, 4)).toEqual([
      ['0', '03 (day)'],
      ['5', '09/03/31 (month/day/year)'],
      ['6', 'SEP (month)'],
      ['1', 'Format 1 (not in the manual)'],
    ]);
    const pattern = designer.fill({ Format: '3' }).control('Your pattern for date format 3');
    expect(pattern.set('DD.MM').value).toEqual({ settings: { 'pattern1.date.3': 'DD.MM' } });
    expect(pattern.set('TT.MM').message).toContain('“TT”');
  });

  test('a GS1 Data Matrix is filled in with no brackets or codes', () => {
    const designer = new Designer(impulse()).insert('GS1 Data Matrix');
    designer.fill({ 'Product number (01)': '00054000447013', 'Expires in': '365', 'Add or remove GS1 data': '10' });
    designer.fill({ 'Add or remove GS1 data': '11' });
    expect([printed(designer), designer.grave]).toEqual(['(01)00054000447013(17)320604(11)310605', []]);
  });

  test('a formula is built from a list, and its dates expire together', () => {
    const designer = new Designer(impulse()).insert('Variable').fill({ 'Data comes from': '6', Formula: '' });
    for (const code of ['%o', '%h']) designer.fill({ 'Add to the formula': code });
    designer.fill({ 'Expires in': '30', 'Add to the formula': '%d' });
    expect([designer.control('Formula').value, printed(designer)]).toEqual(['%30o%h%30d', '071505']);
  });

  test.each([
    ['CAFÉ', ['É']],
    ['A<B', ['<']],
    [`5' 3"`, []],
  ])('the text %s has a note about %j', (typed, expected) => {
    const { problems } = new Designer(impulse()).insert('Text').fill({ 'Text to print': typed }).design.rendered;
    expect(problems.flatMap(({ message }) => /controller reads “(.)”/.exec(message)?.[1] ?? [])).toEqual(expected);
  });

  test('a count is padded for its last number', () =>
    expect(
      new Designer(impulse()).insert('Count').fill({ 'Last number': '999999', 'Next number': '42' }).text,
    ).toContain("cnt='000042' start='1' stop='999999'"));

  test.each([
    ['From the left', '9000', '0 to 8,192'],
    ['From the top', '1.5', 'whole number'],
    ['Text to print', `<5' 3"`, 'not all three'],
  ])('%s refuses %s', (label, typed, words) =>
    expect(new Designer(impulse()).insert('Text').control(label).set(typed).message).toContain(words),
  );

  test('another head type keeps a tall block’s height', () =>
    expect(new Designer("<product><block width='1' height='72'/>").fill({ 'Head type': 'impulse' }).text).toContain(
      "height='384'",
    ));

  test('another head type keeps the length and the places', () => {
    const text = `<product len='1200' charwidth='5'><text indent='40' startDot='9' fnt='9b.fnt' txt='A'/></product>`;
    const designer = new Designer(text).fill({ 'Head type': 'impulse' });
    expect(designer.control('Length').value).toBe('12');
    expect(designer.design.part.fields[0].patch).toMatchObject({ xIn: 2, yIn: 0.5, rows: 30 });
    expect(designer.fill({ 'Head type': 'valve', Length: '12,0' }).text).toBe(text.replace("'A'", "'A' cspc='1'"));
  });
});

test('the manual’s misprinted tag end, and an end-of-file byte, are no errors', () =>
  expect(new Designer(`${impulse("<text fnt='9b.fnt' txt='A'/'>")}\r\n\x1a`).grave).toEqual(['This is read as />.']));

test('the heads share the height, and a guess grows with the fields', () => {
  const text = `<product len='900'><block width='1' height='9' startDot='12'/></product>`;
  const stage = (headDots) => stageOf(renderMessage(text, { ...CONTEXT, headDots }).parts[0], 2);
  expect(stage(36)).toEqual({ columns: 225, dots: 36, headTops: [0, 18], guessed: false });
  expect(stage(undefined)).toMatchObject({ dots: 27, headTops: [0, 9, 18], guessed: true });
});

test('a move snaps to whole dots, and to a near edge without overlapping it', () => {
  expect(snap(7.4, [10, 30], [100], 3)).toEqual({ by: 7 });
  expect(snap(68.2, [10, 30], [100.5], 3)).toEqual({ by: 70, line: 100.5 });
  expect(snap(88.2, [10, 30], [100.5], 3)).toEqual({ by: 91, line: 100.5 });
});

describe('help in the text', () => {
  const offered = (text) => completionsAt(text.replace('|', ''), text.indexOf('|'), CONTEXT);

  test('offers elements, unused attributes and values', () => {
    expect(offered('<product><ba|').choices).toContainEqual(['barcode', expect.any(String)]);
    const names = offered("<date fmt='5' st| />").choices.map(([name]) => name);
    expect([names.includes('startDot'), names.includes('fmt')]).toEqual([true, false]);
    expect(offered("<barcode type='|'/>").choices).toContainEqual(['9', 'GS1 Data Matrix']);
    expect(offered("<var prompt='A%|'/>")).toMatchObject({
      from: 14,
      choices: expect.arrayContaining([['%k', 'YYMMDD: 310605']]),
    });
    for (const text of ["<text txt='a b|'/>", '<text>a b|</text>', '<constructor a|'])
      expect(offered(text)).toBeUndefined();
  });

  test('explains every element and attribute', () => {
    const text = Object.entries(RULES)
      .map(
        ([name, rules]) =>
          `<${name} ${Object.keys(rules)
            .map((each) => `${each}='1'`)
            .join(' ')}/>`,
      )
      .join('');
    const spans = [...eachElement(parseMarkup(text).roots)].flatMap((each) => [each.nameSpan, ...each.attributes]);
    expect(spans.filter(({ from }) => !helpAt(text, from + 1, CONTEXT))).toEqual([]);
    expect(helpAt("<date fmt='6'/>", 8, CONTEXT).help).toBe('Number of the format. 6 is JUN (month).');
  });
});
