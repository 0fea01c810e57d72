/** A variable field's `src`: 5 is a data field, with its number in the upper four bits. */
const dataField = (number: number): number => 5 + 16 * number;
const COM = [2, 3];

const product = (name: string, ...fields: string[]): [string, string] => [
  `${name}.prd`,
  [`<product len='700' charwidth='4' name='${name}'>`, ...fields, '</product>'].join('\r\n'),
];
const at = (indent: number, row: number): string => `indent='${indent}' startDot='${10 * row}' cspc='1' fnt='9b.fnt'`;
const text = (words: string, row: number): string => `<text ${at(0, row)} txt='${words}' />`;
const variable = (src: number, row: number): string =>
  `<var length='400' src='${src}' ${at(45, row)} txt='XXXXXXXX' />`;
const count = (row: number): string =>
  `${text('BOX', row)}<count cnt='1' start='1' stop='9999' inc='1' zeros='1' pallet='0' ${at(45, row)} txt='0001' />`;

/** The first two have the names that the manual's requests use. */
export const STORED_MESSAGES: readonly [string, string][] = [
  product('var', text('ITEM', 0), variable(dataField(1), 0), count(1)),
  product('test', text('ITEM', 0), variable(dataField(1), 0), text('LOT', 1), variable(dataField(2), 1)),
  product('input', ...COM.flatMap((src, row) => [text(`COM${row + 1}`, row), variable(src, row)])),
];
