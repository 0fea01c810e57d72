import { html, nothing, type TemplateResult } from 'lit';
import type { StatusView } from '../core/protocol/device';
import { SILENCE_MS } from '../core/session/conversation';
import { checkbox } from '../ui/parts/field';
import { lamp } from '../ui/parts/lamp';
import type { Services } from '../ui/services/services';
import type { PaneState } from './layout/arrangement';
import { findFaultButton, identifyButton } from './troubleshoot-buttons';

const STALE_MS = 1000;

/** The device's own view, unless it is out of date: a lamp must never show what may no longer be so. */
function currentView({ device, traffic, connection }: Pick<Services, 'device' | 'traffic' | 'connection'>): StatusView {
  const { conversation } = traffic;
  const { session, task } = connection;
  const view = device.describe(conversation.state);
  const unknown = { ...view, advice: undefined, lamps: view.lamps.map((each) => ({ ...each, on: undefined })) };
  const request = device.poll?.(conversation.state, traffic.capture.now);
  if (!request && conversation.contact !== 'closed') return view;
  const waits =
    session?.polling && !task && request && 'paused' in request ? `Polling waits: ${request.paused}.` : undefined;
  const onBench =
    !session && connection.isUp ? 'Inkwire does not poll on the bench: this is the last reply to the host.' : waits;
  const paused = task ? `The port is in use by ${task.name}.` : onBench;
  const obstacle = session?.heldBy ? `sending is held by ${session.heldBy}` : conversation.lines.break && 'Break is on';
  // A hold in the middle of a send is ordinary flow control, and over in a moment.
  if (obstacle && traffic.capture.now - conversation.lastDataT.rx > STALE_MS) {
    return { ...unknown, tone: 'warning', sentence: `No live status: ${obstacle}` };
  }
  switch (conversation.contact) {
    case 'closed':
      return {
        ...unknown,
        mode: undefined,
        tone: 'plain',
        sentence: 'Not connected',
        advice: undefined,
      };
    case 'waiting': {
      const reset =
        device.resetsOnDtr && conversation.lines.dtr !== undefined
          ? `Raising DTR, as opening a port does, may have reset the unit. Waiting up to ${SILENCE_MS / 1000} s for a reply.`
          : undefined;
      return {
        ...unknown,
        tone: 'plain',
        sentence: session?.polling && !paused ? 'Waiting for the unit…' : 'No status yet',
        advice: paused ?? reset,
      };
    }
    case 'late':
      return {
        ...unknown,
        tone: 'warning',
        sentence: 'The last request got no reply',
        advice: session?.onNetwork ? view.advice : paused,
      };
    case 'silent':
      return {
        ...unknown,
        tone: 'error',
        sentence: 'No reply: the unit is silent',
        advice: session?.onNetwork ? view.advice : device.silenceAdvice,
      };
    case 'answering':
      return {
        ...view,
        advice:
          view.advice ??
          paused ??
          (session?.polling ? undefined : 'Polling is off: this is the last reply, not the current state.'),
      };
  }
}

export function statusPane(
  services: Pick<Services, 'device' | 'preferences' | 'tabs' | 'traffic' | 'connection'>,
  actions: () => unknown,
  state: PaneState,
): TemplateResult {
  const { connection, device, preferences } = services;
  const { sentence, tone, advice, lamps, mode } = currentView(services);
  const { session, task } = connection;
  const silent = session && !task && services.traffic.conversation.contact === 'silent';
  return html`
    <section class="card status" aria-label="Live status" data-pane=${state}>
      <iw-pane-buttons pane="Status"></iw-pane-buttons>
      <div class="row nowrap">
        <p class="sentence toned tone-${tone} grow" role="status">${sentence}</p>
        ${mode ? html`<span class="badge">${mode}</span>` : nothing}
        ${device.poll ? checkbox('Poll status', session?.polling ?? preferences.current.polling, (on) => connection.setPolling(on)) : nothing}
      </div>
      ${silent ? html`<div class="row">${findFaultButton(services)}${session.onNetwork ? nothing : identifyButton(services)}</div>` : nothing}
      <div class="row lamps">
        ${lamps.map(lamp)}
        <span class="row end grow"
          >${task ? html`<button class="small" @click=${() => session?.stop()}>Stop ${task.name}</button>` : session && actions()}</span
        >
      </div>
      ${advice ? html`<p class="hint">${advice}</p>` : nothing}
    </section>
  `;
}
