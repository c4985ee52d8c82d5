// Loaded into a server with --import. Each SIGUSR2 sets its clock back by an hour, as NTP might.
const trueNow = Date.now;
let behind = 0;

Date.now = () => trueNow() - behind;
globalThis.Date = new Proxy(Date, {
  construct: (target, given, subclass) =>
    Reflect.construct(target, given.length > 0 ? given : [Date.now()], subclass),
});

process.on('SIGUSR2', () => {
  behind += 3_600_000;
  console.log('The clock stepped back.');
});
