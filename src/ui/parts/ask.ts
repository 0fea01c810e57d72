import { html, render } from 'lit';

/** Asks before something that cannot be undone. The safe answer has the focus, and Escape gives it too. */
export function ask(question: string, consequence: string, yes: string): Promise<boolean> {
  const dialog = document.body.appendChild(document.createElement('dialog'));
  dialog.setAttribute('aria-labelledby', 'question');
  render(
    html`
      <form method="dialog">
        <h2 id="question">${question}</h2>
        <p>${consequence}</p>
        <div class="row end">
          <button class="primary" value="yes">${yes}</button>
          <button autofocus>No</button>
        </div>
      </form>
    `,
    dialog,
  );
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener('close', () => {
      dialog.remove();
      resolve(dialog.returnValue === 'yes');
    }),
  );
}
