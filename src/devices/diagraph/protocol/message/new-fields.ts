import { dateText, timeText } from '../codes/formats';
import { attributeOf, type Element } from '../markup/parse';
import type { RenderContext } from './context';
import { faceOf } from './stand-in';
import type { Surface } from './surface';

/** The font and spacing that the manual's examples use with each type of head. */
export const usualLettering = (fine: boolean): { fnt: string; cspc: number } =>
  fine ? { fnt: 'Arial_30.gfnt', cspc: 6 } : { fnt: '9b.fnt', cspc: 1 };

/** What a new field takes from its message. */
interface Style {
  /** The attributes of its font and spacing. */
  readonly font: string;
  readonly place: string;
  readonly surface: Pick<Surface, 'fine' | 'isLabel'>;
  readonly context: RenderContext;
}

const EXPIRY_DAYS = 30;
/** From the range that GS1 keeps for examples. */
const EXAMPLE_GTIN = '09520000000011';

const date =
  (days: number) =>
  ({ font, place, context }: Style): string =>
    `<date fmt='5' offset='${days}' ${place} ${font} txt='${dateText(5, days, '', context.clockMs, context.site).text}' />`;

const bars =
  (data: string) =>
  ({ font, place, surface }: Style): string =>
    `<barcode ${data} mil='20' human='1' hgt='${surface.fine ? 60 : 9}' ${place} ${font} />`;

const matrix =
  (data: string) =>
  ({ font, place }: Style): string =>
    `<barcode ${data} mil='40' human='0' ${place} ${font} />`;

export const NEW_FIELDS: Readonly<Record<string, (style: Style) => string>> = {
  Text: ({ font, place }) => `<text ${place} ${font} txt='TEXT' />`,
  Time: ({ font, place, context }) =>
    `<time fmt='4' ${place} ${font} txt='${timeText(4, '', context.clockMs, context.site).text}' />`,
  Date: date(0),
  'Expiry date': date(EXPIRY_DAYS),
  Variable: ({ font, place }) => `<var length='200' prompt='LOT' src='0' ${place} ${font} txt='XXXX' />`,
  Count: ({ font, place }) =>
    `<count cnt='0001' start='1' stop='9999' inc='1' zeros='1' pallet='0' psize='50' picnt='0001' ${place} ${font} txt='0001' />`,
  Logo: ({ place, context }) => {
    const name = [...context.logos.keys()].find((each) => !each.includes("'"));
    return `<logo bmp='${name ?? 'logo.bmp'}' ${place} />`;
  },
  Block: ({ place, surface }) => `<block width='${surface.isLabel ? 200 : 1}' height='9' ${place} />`,
  'Bar code': bars("type='8' str='LOT123'"),
  'Bar code from a formula': bars("type='8' src='6' prompt='%k%0001S' str=''"),
  'GS1 Data Matrix': matrix(`type='9' src='6' prompt='(01)${EXAMPLE_GTIN}(17)%${EXPIRY_DAYS}k(10)LOT1' str=''`),
  'QR Code': matrix("type='12' ecl='1' str='TEXT'"),
};

/** The smallest font among these fields, which is the most likely to fit. */
export function fontAttributes(fields: readonly Element[], fine: boolean): string {
  const lettered = fields.flatMap((element) => {
    const [fnt = '', cspc = ''] = ['fnt', 'cspc'].map((name) => attributeOf(element, name)?.value.trim());
    const usable = element.name !== 'barcode' && fnt !== '' && !fnt.includes("'");
    return usable ? [{ fnt, cspc: /^\d+$/.test(cspc) ? cspc : undefined, dots: faceOf(fnt)?.dots ?? 9 }] : [];
  });
  const { fnt, cspc } = lettered.toSorted((a, b) => a.dots - b.dots)[0] ?? usualLettering(fine);
  return `${cspc === undefined ? '' : `cspc='${cspc}' `}fnt='${fnt}'`;
}

/** For an Impulse Jet head, so that it can have a bar code. */
export const newProduct = (name: string, body = ''): string =>
  `<product len='4800' charwidth='3' hspc='150' name='${name}'>\n${body && `${body}\n`}</product>`;
