import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { toCsv } from '../../../../core/bytes/csv-out';
import { grouped, plural, type Parsed } from '../../../../core/bytes/parsed';
import { valueOf } from '../../../../ui/element';
import { download } from '../../../../ui/parts/download';
import { checkbox } from '../../../../ui/parts/field';
import { fileButton, type OpenedFile } from '../../../../ui/parts/file-button';
import type { Services } from '../../../../ui/services/services';
import type { Notification, Notifications } from '../../protocol/network/notification';
import { readNotificationText } from '../../protocol/network/notification-text';
import { MAX_CAPTURE_BYTES, readNotificationFile } from '../../protocol/network/notification-file';
import { listen } from './connect';
import type { NetworkForm } from './network-form';

const PAGE_ROWS = 100;

function utc(microseconds: number | undefined): string {
  const date = new Date((microseconds ?? NaN) / 1000);
  return Number.isNaN(date.getTime()) ? '' : date.toISOString().replace('T', ' ').slice(0, -1);
}

const COLUMNS: readonly (readonly [string, (each: Notification) => string | number | undefined])[] = [
  ['Place', (each) => each.place],
  ['Time (UTC)', (each) => utc(each.microseconds)],
  ['From', (each) => each.from],
  ['Event', (each) => each.event],
  ['Task', (each) => each.task],
  ['Count', (each) => each.count],
  ['Message', (each) => each.message],
  ['ft/min', (each) => each.feetPerMinute],
  ['Problems', (each) => each.problems.join(' ')],
];
const HEADINGS = COLUMNS.map(([heading]) => heading);
const cellsOf = (each: Notification): string[] => COLUMNS.map(([, cell]) => String(cell(each) ?? ''));

function table(list: readonly Notification[]): TemplateResult {
  const rows = list.map(cellsOf);
  const filled = (_: string, column: number): boolean => rows.some((row) => row[column] !== '');
  return html`<div class="network-list" role="region" aria-label="Decoded notifications" tabindex="0">
    <table>
      <thead>
        <tr>
          ${HEADINGS.filter(filled).map((heading) => html`<th scope="col">${heading}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(
          (row) =>
            html`<tr>
              ${row.filter(filled).map((cell) => html`<td>${cell}</td>`)}
            </tr>`,
        )}
      </tbody>
    </table>
  </div>`;
}

function pager(network: NetworkForm, count: number): TemplateResult {
  const { firstRow } = network;
  const end = Math.min(count, firstRow + PAGE_ROWS);
  return html`
    <button class="small" ?disabled=${firstRow === 0} @click=${() => network.set({ firstRow: firstRow - PAGE_ROWS })}>
      Earlier
    </button>
    <span class="hint">${grouped(firstRow + 1)} to ${grouped(end)}</span>
    <button class="small" ?disabled=${end === count} @click=${() => network.set({ firstRow: end })}>Later</button>
  `;
}

function results(network: NetworkForm, { list, remarks }: Notifications): TemplateResult {
  const faulty = list.filter(({ problems }) => problems.length > 0).length;
  const save = (): void =>
    download(new Blob([toCsv([HEADINGS, ...list.map(cellsOf)])], { type: 'text/csv' }), 'notifications.csv');
  return html`
    <div class="row">
      <p class="grow" role="status">
        ${plural(list.length, 'notification')} in
        ${network.source}${faulty > 0 ? `, ${grouped(faulty)} with problems` : ''}.
        <span class="hint">${remarks.join(' ')}</span>
      </p>
      ${list.length > PAGE_ROWS ? pager(network, list.length) : nothing}
      <button class="small" ?disabled=${list.length === 0} @click=${save}>Save as CSV</button>
    </div>
    ${list.length > 0 ? table(list.slice(network.firstRow, network.firstRow + PAGE_ROWS)) : nothing}
  `;
}

export function notificationsView(
  services: Pick<Services, 'notices' | 'traffic'>,
  network: NetworkForm,
): TemplateResult {
  const { notifications } = network;
  const typed = (event: Event): void => {
    const pasted = valueOf(event);
    const read = pasted.trim() === '' ? undefined : readNotificationText(pasted);
    network.set({ pasted, notifications: read, source: 'the pasted text', firstRow: 0, fileProblem: undefined });
  };
  const open = ({ name, bytes }: OpenedFile): Parsed<unknown> => {
    const read = readNotificationFile(bytes);
    if (read.ok) network.set({ notifications: read, source: `“${name}”`, firstRow: 0 });
    return read;
  };
  const report = (fileProblem: string | undefined): void => network.set({ fileProblem });
  return html`
    <div class="network-sources">
      <textarea
        class="mono"
        rows="3"
        spellcheck="false"
        aria-label="Notifications to decode"
        placeholder="Paste notifications (ifc=, cnt=, …), as text or hex"
        .value=${live(network.pasted)}
        @input=${typed}
      ></textarea>
      <div>
        <div class="row">
          ${fileButton({ label: 'Open packet capture', maxBytes: MAX_CAPTURE_BYTES, open, report })}
          ${checkbox('Show live in Traffic', network.listening !== undefined, (on) => (on ? void listen(services, network) : network.listening?.abort()))}
        </div>
        <p class="hint">
          ${network.listening ? 'Each one goes into Traffic as it comes.' : 'Live notifications need “inkwire --notifications”.'}
          Or capture with Wireshark or tcpdump: pcapng and pcap up to ${MAX_CAPTURE_BYTES / 1e6} MB; Ethernet, VLAN or
          Linux cooked; IPv4.
        </p>
      </div>
    </div>
    <p class="problem" role="alert">
      ${network.fileProblem ?? (notifications?.ok === false ? notifications.message : '')}
    </p>
    ${notifications?.ok ? results(network, notifications.value) : nothing}
  `;
}
