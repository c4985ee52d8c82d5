// Loaded into a server with --import, so that no generated input can lead it anywhere. It resolves no name, and
// connects only to the `address:port` pairs in REACHABLE. Any other attempt is printed, which fails the test.
import dns from 'node:dns';
import { syncBuiltinESMExports } from 'node:module';
import { Socket } from 'node:net';

const reachable = process.env.REACHABLE.split(',');

function refusal(destination) {
  console.error(`The server tried to reach ${destination}`);
  return new Error(`${destination} is not one of this test's servers`);
}

dns.promises.lookup = (host) => Promise.reject(refusal(host));
syncBuiltinESMExports();

const { connect } = Socket.prototype;
Socket.prototype.connect = function (...given) {
  // Node's own callers pass their arguments as one array.
  const [first, second] = given.flat();
  const destination = typeof first === 'object' ? `${first.host}:${first.port}` : `${second}:${first}`;
  if (reachable.includes(destination)) return connect.apply(this, given);
  process.nextTick(() => this.destroy(refusal(destination)));
  return this;
};
