// What the `inkwire` command takes from the page's code. It is built into lib/, and is no part of the library's promise.
export { FAULTS } from './emulator/faults';
export { NetworkEmulator } from './emulator/network-emulator';
export { parseAddress } from './protocol/network/address';
export { listPage, servedNameProblem } from './protocol/network/message-folder';
