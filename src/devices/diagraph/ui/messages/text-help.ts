import { autocompletion, snippet, type CompletionContext, type CompletionResult } from '@codemirror/autocomplete';
import type { Extension } from '@codemirror/state';
import { hoverTooltip, tooltips } from '@codemirror/view';
import type { RenderContext } from '../../protocol/message/context';
import { completionsAt, helpAt } from '../../protocol/message/hints';

/** Completion and hover help for a message's text. */
export function textHelp(context: () => RenderContext): Extension {
  const complete = ({ state, pos, explicit }: CompletionContext): CompletionResult | null => {
    const found = completionsAt(state.doc.toString(), pos, context());
    // A list that opened at each space would take the Enter that was meant to end the line.
    if (!found || (found.kind === 'attribute' && found.from === pos && !explicit)) return null;
    const options = found.choices.map(([label, words]) => ({
      label,
      ...(words !== label && { detail: words }),
      ...(found.kind === 'attribute' && { apply: snippet(`${label}='\${0}'`) }),
    }));
    return { from: found.from, options };
  };
  return [
    // The pane would cut them off.
    tooltips({ parent: document.body }),
    autocompletion({
      override: [complete],
      activateOnTypingDelay: 200,
      icons: false,
      tooltipClass: () => 'message-tooltip',
    }),
    hoverTooltip(({ state }, offset) => {
      const found = helpAt(state.doc.toString(), offset, context());
      if (!found) return null;
      const dom = Object.assign(document.createElement('div'), { className: 'message-help', textContent: found.help });
      return { pos: found.from, end: found.to, above: true, create: () => ({ dom }) };
    }),
  ];
}
