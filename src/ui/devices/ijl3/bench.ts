import type { Command, Values } from '../../../devices/command';
import { setupCommand } from '../../../devices/ijl3/commands';
import type { Ijl3Emulator } from '../../../devices/ijl3/emulator/emulator';
import { readRequest } from '../../../devices/ijl3/request';
import { setupFrom, type Setup } from '../../../devices/ijl3/setup';
import type { UnitState } from '../../../devices/ijl3/unit-state';
import type { Workbench } from '../../workbench';

export type Ijl3Bench = Workbench<UnitState, Ijl3Emulator>;

export function chosenSetup(bench: Ijl3Bench): Command {
  return setupCommand(bench.values);
}

export function sendsSetupFirst(bench: Ijl3Bench): boolean {
  return bench.values.setupFirst !== 'off';
}

/** What a form's packet says when it is read back, so that nothing is drawn from the form itself. */
export function readBack(bench: Ijl3Bench, command: Command): Values | undefined {
  const { packet } = bench.build(command);
  return packet && readRequest(packet.bytes, bench.values).values;
}

export function formSetup(bench: Ijl3Bench): Setup | undefined {
  const values = readBack(bench, chosenSetup(bench));
  return values && setupFrom(values);
}
