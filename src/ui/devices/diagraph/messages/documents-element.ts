import type { Cancel } from '../../../../link/clock';
import type { Emitter } from '../../../../session/emitter';
import { BenchElement } from '../../../element';
import type { DiagraphBench } from '../bench';

/** A pane that also redraws when the documents that it shows change. */
export abstract class DocumentsElement extends BenchElement<DiagraphBench> {
  private cancels: Cancel[] = [];

  protected abstract sources(): readonly { readonly changed: Emitter }[];

  override connectedCallback(): void {
    super.connectedCallback();
    this.cancels = this.sources().map(({ changed }) => changed.listen(() => this.requestUpdate()));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    for (const cancel of this.cancels) cancel();
  }
}
