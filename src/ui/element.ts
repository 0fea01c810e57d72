import { LitElement } from 'lit';
import { property } from 'lit/decorators.js';
import type { Cancel } from '../link/clock';
import type { Workbench } from './workbench';

/** Renders with no shadow root, so that one style sheet serves the page and labels find their controls. */
export class PlainElement extends LitElement {
  protected override createRenderRoot(): HTMLElement {
    return this;
  }
}

/** An element that redraws when its workbench changes. It keeps one workbench for life. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- It types `bench` for subclasses.
export class BenchElement<Bench extends Pick<Workbench, 'changed'> = Workbench> extends PlainElement {
  @property({ attribute: false }) bench!: Bench;
  private unlisten: Cancel | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    this.unlisten = this.bench.changed.listen(() => this.requestUpdate());
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.unlisten?.();
  }
}

/** The value of the control that an event came from. */
export function valueOf(event: Event): string {
  return (event.target as HTMLInputElement).value;
}
