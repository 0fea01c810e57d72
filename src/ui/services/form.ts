import type { TextEncoding } from '../../core/bytes/text-encoding';
import { Emitter } from '../../core/emitter';
import { Builder, defaultValues, type Built } from '../../core/protocol/builder';
import type { Command, Values } from '../../core/protocol/command';
import type { Device } from '../../core/protocol/device';
import { storedValues } from '../../core/protocol/stored-values';
import type { PreferenceStore } from './preferences';
import type { Tabs } from './tabs';

/** What the user has typed and chosen: every command's fields, and the device's settings. */
export class Form {
  readonly changed = new Emitter();
  readonly commandOpened = new Emitter<Command>();
  /** The one on the Build tab. */
  command: Command;
  /** Replaced, never changed, so that views can compare it. */
  values: Values;

  private readonly builder: Builder;

  constructor(
    private readonly device: Device,
    private readonly preferences: PreferenceStore,
    private readonly tabs: Tabs,
  ) {
    this.command = device.commands[0];
    this.builder = new Builder(device);
    this.values = { ...defaultValues(device), ...storedValues(device, preferences.current.values) };
  }

  /** Undefined for a device whose text is ASCII. */
  get encoding(): TextEncoding | undefined {
    return this.device.encoding?.(this.values);
  }

  build(command = this.command): Built {
    return this.builder.build(command, this.values);
  }

  setValues(change: Values): void {
    this.values = { ...this.values, ...change };
    this.preferences.update({ values: storedValues(this.device, { ...this.preferences.current.values, ...change }) });
    this.changed.emit();
  }

  /** Shows a command's form on the Build tab. */
  openCommand(command: Command): void {
    this.command = command;
    this.commandOpened.emit(command);
    this.changed.emit();
    this.tabs.open('Build');
  }
}
