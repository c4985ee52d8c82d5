/** `arrive` resolves once it has been called `count` times, or after `open`. */
export function meetingOf(count) {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  function arrive() {
    if (--count === 0) open();
    return opened;
  }
  return { arrive, open };
}
