import { code128, code39, datamatrix, ean13, ean8, interleaved2of5, qrcode, upca, upce } from 'bwip-js/generic';
import { accept, refuse, type Parsed } from '../../../../core/bytes/parsed';
import { barWidths, matrixModules, type Encoder, type Modules } from '../../../../core/dots/barcode';
import { checkDigit, gs1Problems, STARTS_WITH_IDENTIFIER, withFnc1 } from '../codes/gs1';
import type { Reader } from './reader';
import { SOURCE } from './sources';

interface Symbology {
  readonly name: string;
  readonly encoder: Encoder;
  readonly shape: 'modules' | 'two widths' | 'matrix';
  /** If the data is a number of fixed length: its digits, with the check digit. */
  readonly digits?: number;
  /** It starts with FNC1. */
  readonly gs1?: boolean;
  /** It takes any ASCII, so GS1 data may be put in it. */
  readonly anyText?: boolean;
}

export const [CODE_128, GS1_MATRIX, QR] = [8, 9, 12];
const [UPC_E, ITF, SCC_128] = [2, 7, 14];

export const SYMBOLOGIES: ReadonlyMap<number, Symbology> = new Map<number, Symbology>([
  [1, { name: 'UPC-A', encoder: upca, shape: 'modules', digits: 12 }],
  [UPC_E, { name: 'UPC-E', encoder: upce, shape: 'modules', digits: 8 }],
  [3, { name: 'EAN-13', encoder: ean13, shape: 'modules', digits: 13 }],
  [4, { name: 'EAN-8', encoder: ean8, shape: 'modules', digits: 8 }],
  [5, { name: 'Code 39', encoder: code39, shape: 'two widths' }],
  [ITF, { name: 'Interleaved 2 of 5', encoder: interleaved2of5, shape: 'two widths' }],
  [CODE_128, { name: 'Code 128', encoder: code128, shape: 'modules', anyText: true }],
  [GS1_MATRIX, { name: 'GS1 Data Matrix', encoder: datamatrix, shape: 'matrix', gs1: true }],
  [11, { name: 'Data Matrix', encoder: datamatrix, shape: 'matrix', anyText: true }],
  [QR, { name: 'QR Code', encoder: qrcode, shape: 'matrix', anyText: true }],
  [SCC_128, { name: 'SCC-14 in Code 128', encoder: code128, shape: 'modules', digits: 14, gs1: true }],
  [263, { name: 'SCC-14 in Interleaved 2 of 5', encoder: interleaved2of5, shape: 'two widths', digits: 14 }],
]);

/** A UPC-E's check digit is that of the UPC-A with its zeros put back. */
function expandUpcE(digits: string): string {
  const last = Number(digits.charAt(6));
  if (last <= 2) return `${digits.slice(0, 3)}${last}0000${digits.slice(3, 6)}`;
  if (last <= 4) return `${digits.slice(0, last + 1)}00000${digits.slice(last + 1, 6)}`;
  return `${digits.slice(0, 6)}0000${last}`;
}

function withCheckDigit(text: string, type: number, digits: number, field: Reader): Parsed<string> {
  if (!/^\d+$/.test(text) || text.length < digits - 1 || text.length > digits)
    return refuse(`It needs ${digits - 1} digits, or ${digits} with the check digit.`);
  const body = text.slice(0, digits - 1);
  const check = checkDigit(type === UPC_E ? expandUpcE(body) : body);
  if (text.length === digits && !text.endsWith(check))
    field.say(
      'warning',
      `The check digit of ${text} should be ${check}. The preview has ${check}; the manual does not say what the controller prints.`,
      'str',
    );
  return accept(body + check);
}

/** The characters in the symbol and under it, with any check digit. */
export function completeData(text: string, type: number, field: Reader): Parsed<string> {
  if (text === '') return refuse('It has no data (str).');
  if (/[^\0-\x7f]/.test(text)) return refuse('Its data must be ASCII.');
  const digits = SYMBOLOGIES.get(type)?.digits;
  if (type === SCC_128) {
    const number = withCheckDigit(text.replace(/^(\(01\)|01(?=\d{13,14}$))/, ''), type, 14, field);
    return number.ok ? accept(`(01)${number.value}`) : number;
  }
  if (digits) return withCheckDigit(type === UPC_E && text.length === 6 ? `0${text}` : text, type, digits, field);
  if (type === CODE_128 && field.flag('opt'))
    return /^\d+$/.test(text)
      ? accept(text + checkDigit(text))
      : refuse('With opt, which adds a check digit, it takes only digits.');
  if (type !== ITF) return accept(text);
  const check = checkDigit(text.slice(0, -1));
  if (/^\d{14}$/.test(text) && !text.endsWith(check))
    field.say('warning', `If ${text} is a case code (ITF-14), its check digit should be ${check}.`, 'str');
  if (text.length % 2 === 0) return accept(text);
  field.say(
    'warning',
    'Interleaved 2 of 5 needs an even number of digits. The preview adds a 0 in front; the manual does not say what the controller does.',
    'str',
  );
  return accept(`0${text}`);
}

/** Whether the symbol starts with FNC1, which tells a scanner that it holds GS1 data. */
export function isGs1(type: number, field: Reader): boolean {
  return SYMBOLOGIES.get(type)?.gs1 === true || (type === CODE_128 && field.flag('opt'));
}

/** Every symbology's GS1 contents are checked here. `unknown` matches what only stands in for later data. */
export function checkGs1(data: string, type: number, field: Reader, unknown?: RegExp): void {
  const marked = isGs1(type, field);
  if (!marked && !SYMBOLOGIES.get(type)?.anyText) return;
  const at = field.number('src') === SOURCE.formula ? 'prompt' : 'str';
  for (const problem of gs1Problems(data, marked, unknown)) field.say('warning', problem, at);
  if (!marked && STARTS_WITH_IDENTIFIER.test(data))
    field.say('warning', 'A scanner will not read this kind of bar code as GS1 data. Use GS1 Data Matrix.', at);
}

export function encode(data: string, type: number, field: Reader): Parsed<number[] | Modules> {
  const symbology = SYMBOLOGIES.get(type);
  if (!symbology) return refuse(`The manual has no bar code type ${type}.`);
  const gs1 = isGs1(type, field);
  const options = {
    ...(gs1 && { parsefnc: true }),
    ...(type === QR && { eclevel: 'LMQH'.charAt(field.number('ecl') ?? 0), fixedeclevel: true }),
  };
  return (symbology.shape === 'matrix' ? matrixModules : barWidths)(
    symbology.encoder,
    gs1 ? withFnc1(data) : data,
    options,
  );
}
