// Loaded into a server with --import, so that no generated input can lead it to a host by name.
import dns from 'node:dns/promises';
import { syncBuiltinESMExports } from 'node:module';

dns.lookup = (host) => {
  console.error(`The server looked up ${host}`);
  return Promise.reject(new Error('No names are resolved in this test'));
};
syncBuiltinESMExports();
