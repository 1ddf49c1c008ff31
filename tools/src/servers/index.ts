export { type Command, Daemon, LOOPBACK } from './daemon.js';
export { freePort } from './free-port.js';
export { installHelm, installPrograms, installPython, installValidators, succeed } from './install.js';
export { type Environment, randomSecret } from './server.js';
export { type ServerName, TestServers, installServers, isGiven } from './test-servers.js';
