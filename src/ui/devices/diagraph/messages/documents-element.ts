import type { Cancel } from '../../../../link/clock';
import type { Emitter } from '../../../../session/emitter';
import { BenchElement } from '../../../element';
import type { DiagraphBench } from '../bench';

/** A pane that also redraws when the documents that it shows change. */
export abstract class DocumentsElement extends BenchElement<DiagraphBench> {
  private unfollow: Cancel[] = [];

  protected abstract followed(): readonly { readonly changed: Emitter }[];

  override connectedCallback(): void {
    super.connectedCallback();
    this.unfollow = this.followed().map(({ changed }) => changed.listen(() => this.requestUpdate()));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    for (const cancel of this.unfollow) cancel();
  }
}
