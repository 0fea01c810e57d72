import type { Values } from '../../../../../core/protocol/command';
import type { Element } from '../../../protocol/markup/parse';
import type { Design } from '../../../protocol/message/design';
import { Controls, type FieldForm } from './control';
import { fieldForm } from './field-forms';
import { labelForm, productForm } from './part-forms';

export function formOf(design: Design, element: Element, values: Values): FieldForm {
  const controls = new Controls(design, element, values);
  const { part } = design;
  if (element.name === 'alp') return labelForm(controls, element === part?.element);
  return element === part?.element ? productForm(controls, part) : fieldForm(controls);
}
