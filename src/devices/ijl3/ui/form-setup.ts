import type { Command, Values } from '../../../core/protocol/command';
import type { Services } from '../../../ui/services/services';
import { buildPacket, setupOfPacket } from '../protocol/build-packet';
import { photocellSetup, setupCommand } from '../protocol/commands';
import { readRequest } from '../protocol/request';
import { setupFrom, type Setup } from '../protocol/setup';
import type { Ijl3Services } from './services';

const INITIAL_SETUP = setupOfPacket(buildPacket(photocellSetup, {}));

export function chosenSetup({ form }: Pick<Services, 'form'>): Command {
  return setupCommand(form.values);
}

export function sendsSetupFirst({ form }: Pick<Services, 'form'>): boolean {
  return form.values.setupFirst !== 'off';
}

/** What a form's packet says when it is read back, so that nothing is drawn from the form itself. */
export function readBack({ form }: Pick<Services, 'form'>, command: Command): Values | undefined {
  const { packet } = form.build(command);
  return packet && readRequest(packet.bytes, form.values).values;
}

export function formSetup(services: Pick<Services, 'form'>): Setup | undefined {
  const values = readBack(services, chosenSetup(services));
  return values && setupFrom(values);
}

/** The form is unlike the unit's setup or, while that is not known, unlike the initial values. */
export function setupHasChanged(services: Pick<Ijl3Services, 'form' | 'traffic'>): boolean {
  const { setup, needsSetup } = services.traffic.conversation.state;
  const before = setup ?? INITIAL_SETUP;
  return !needsSetup && JSON.stringify(before) !== JSON.stringify(formSetup(services));
}

/** Whether Send puts the form's setup ahead of a label, although the unit has one. */
export function sendsChangedSetup(services: Pick<Ijl3Services, 'form' | 'traffic'>): boolean {
  return sendsSetupFirst(services) && services.form.values.changedSetupFirst !== 'off' && setupHasChanged(services);
}
