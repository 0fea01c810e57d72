import { Emitter } from '../../../../core/emitter';
import type { Values } from '../../../../core/protocol/command';
import { wallClockMs } from '../../protocol/codes/calendar';
import type { Site } from '../../protocol/codes/site';
import { patternsIn } from '../../protocol/codes/patterns';
import { withoutSecrets } from '../../protocol/config/secrets';
import type { RenderContext, VariableData } from '../../protocol/message/context';
import { BIT_ORDERS, type BitOrder } from '../../protocol/message/font-file';
import { renderMessage, type RenderedMessage } from '../../protocol/message/render';
import { configDocuments, openSite, openText } from '../config/store';
import { Assets } from './assets';
import { headDotsOf } from './head-settings';
import { messageDocuments } from './store';

/** An id among the form's values, which are kept between visits. */
export const BIT_ORDER = 'fontBitOrder';

export function bitOrderOf(values: Values): BitOrder {
  const order = values[BIT_ORDER] ?? '';
  return Object.hasOwn(BIT_ORDERS, order) ? (order as BitOrder) : 'msb-top';
}

type Box = Pick<RenderContext, 'clockMs' | 'products' | 'variables'>;

/** The open message as it would print on one box. The editor and the preview share it. */
class Proof {
  readonly changed = new Emitter();
  readonly assets = new Assets();
  /** The clock stands still, so that the preview changes only when asked. */
  box: Box = { clockMs: wallClockMs(new Date()), products: 0, variables: {} };
  /** Which product or label of the open message is on the canvas. */
  part = 0;
  private readonly documents = [messageDocuments(), configDocuments('setup.cfg'), configDocuments('alphacodes.cfg')];
  /** One for the open message and one for a request's, since both may be on the page. */
  private readonly last = new Map<
    boolean,
    { readonly inputs: readonly unknown[]; readonly rendered: RenderedMessage }
  >();
  private read: { readonly texts: readonly string[]; readonly site: Site } | undefined;

  constructor() {
    this.assets.changed.listen(() => this.changed.emit());
    for (const documents of this.documents) {
      // Storing an edit changes nothing that is drawn, so it is not passed on.
      let before: unknown[] = [];
      documents.changed.listen(() => {
        const now = [documents.current?.id, ...documents.contents.flatMap(({ name, content }) => [name, content])];
        if (now.length === before.length && now.every((each, at) => each === before[at])) return;
        before = now;
        this.changed.emit();
      });
    }
  }

  /** Read again only when a configuration or a pattern has changed. */
  private site(values: Values): Site {
    const patterns = patternsIn(values);
    const texts = [...this.documents.slice(1).map(openText), JSON.stringify(patterns)];
    if (!this.read?.texts.every((text, index) => text === texts[index]))
      this.read = { texts, site: { ...openSite(), patterns } };
    return this.read.site;
  }

  set(change: Partial<Box>): void {
    this.box = { ...this.box, ...change };
    this.changed.emit();
  }

  showPart(part: number): void {
    if (part === this.part) return;
    this.part = part;
    this.changed.emit();
  }

  /** The chosen box, with all that the user has loaded. */
  context(values: Values): RenderContext {
    const { fonts, logos } = this.assets.readWith(bitOrderOf(values));
    return { ...this.box, site: this.site(values), headDots: headDotsOf(values), fonts, logos };
  }

  /** The open message, or another `text` with the data of a request. */
  render(values: Values, text = openText(messageDocuments()), data?: VariableData): RenderedMessage {
    const context = this.context(values);
    const inputs = [this.box, context.fonts, context.headDots, context.site, text, JSON.stringify(data)];
    const last = this.last.get(data === undefined);
    if (last?.inputs.every((input, index) => input === inputs[index])) return last.rendered;
    const drawn = renderMessage(text, { ...context, variables: { ...context.variables, ...data } });
    const rendered = { ...drawn, problems: withoutSecrets(text, drawn.problems) };
    this.last.set(data === undefined, { inputs, rendered });
    return rendered;
  }
}

export const proof = new Proof();
