import { state } from 'lit/decorators.js';
import type { Cancel } from '../../../../link/clock';
import type { Emitter } from '../../../../session/emitter';
import { BenchElement } from '../../../element';

/** A pane that also redraws when the documents that it shows change. */
export abstract class DocumentsElement extends BenchElement {
  /** Why the last file was refused. */
  @state() protected problem: string | undefined;
  protected readonly report = (problem: string | undefined): void => void (this.problem = problem);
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
