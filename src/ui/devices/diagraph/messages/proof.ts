import { wallClockMs } from '../../../../devices/diagraph/codes/calendar';
import type { Site } from '../../../../devices/diagraph/codes/site';
import { withoutSecrets } from '../../../../devices/diagraph/config/secrets';
import { wholeNumber } from '../../../../devices/diagraph/config/values';
import type { Values } from '../../../../devices/command';
import type { RenderContext } from '../../../../devices/diagraph/message/context';
import { BIT_ORDERS, type BitOrder } from '../../../../devices/diagraph/message/font-file';
import { renderMessage, type RenderedMessage } from '../../../../devices/diagraph/message/render';
import { memo } from '../../../../dots/memo';
import { Emitter } from '../../../../session/emitter';
import { configDocuments, openSite, openText } from '../config/store';
import { Assets } from './assets';
import { messageDocuments } from './store';

/** Ids among the workbench's values, which are kept between visits. */
export const BIT_ORDER = 'fontBitOrder';
export const HEAD_DOTS = 'headDots';
export const MOST_HEAD_DOTS = 4096;

export function bitOrderOf(values: Values): BitOrder {
  const order = values[BIT_ORDER] ?? '';
  return Object.hasOwn(BIT_ORDERS, order) ? (order as BitOrder) : 'msb-top';
}

const sites = memo<Site>(1);

type Box = Pick<RenderContext, 'clockMs' | 'products' | 'variables'>;

/** The open message as it would print on one box. The editor and the preview share it. */
class Proof {
  readonly changed = new Emitter();
  readonly assets = new Assets();
  /** The clock stands still, so that the preview changes only when asked. */
  box: Box = { clockMs: wallClockMs(new Date()), products: 0, variables: {} };
  private readonly documents = [messageDocuments(), configDocuments('setup.cfg'), configDocuments('alphacodes.cfg')];
  private last: { readonly inputs: readonly unknown[]; readonly rendered: RenderedMessage } | undefined;

  constructor() {
    for (const { changed } of [this.assets, ...this.documents]) changed.listen(() => this.changed.emit());
  }

  /** Read again only when a configuration has changed. */
  private site(): Site {
    return sites(JSON.stringify(this.documents.slice(1).map(openText)), openSite);
  }

  set(change: Partial<Box>): void {
    this.box = { ...this.box, ...change };
    this.changed.emit();
  }

  render(values: Values): RenderedMessage {
    const { fonts, logos } = this.assets.readWith(bitOrderOf(values));
    const headDots = wholeNumber(values[HEAD_DOTS], 1, MOST_HEAD_DOTS);
    const inputs = [this.box, fonts, headDots, ...this.documents.map(openText)];
    if (this.last?.inputs.every((input, index) => input === inputs[index])) return this.last.rendered;
    const text = openText(messageDocuments());
    const drawn = renderMessage(text, { ...this.box, site: this.site(), headDots, fonts, logos });
    this.last = { inputs, rendered: { ...drawn, problems: withoutSecrets(text, drawn.problems) } };
    return this.last.rendered;
  }
}

export const proof = new Proof();
