const JSON_TYPE = { 'content-type': 'application/json' };

export const sendJson = (response, status, body) =>
  response.writeHead(status, JSON_TYPE).end(JSON.stringify(body));

const frame = (event) =>
  `${event.type ? `event: ${event.type}\n` : ''}data: ${typeof event === 'string' ? event : JSON.stringify(event)}\n\n`;

function halves({ whole, opening, ending }, stream) {
  if (stream) return [opening, ending].map((events) => events.map(frame).join(''));
  const text = JSON.stringify(whole);
  return [text.slice(0, 20), text.slice(20)];
}

/**
 * Sends a reply in two parts, of which the second has the usage.
 *
 * @param plan `beforeReply` and `beforeUsage` are awaited at those points. `breaksOff` loses the second part, by a
 * connection that is `'reset'` or a body that has simply `'ended'`. With `'midway'` the reset also loses most of the
 * first part, and with `'unanswered'` it comes before the headers.
 */
export async function deliver(response, reply, stream, { beforeReply, beforeUsage, breaksOff }) {
  const [first, second] = halves(reply, stream);
  await beforeReply?.();
  if (breaksOff === 'unanswered') return response.destroy();
  response.writeHead(200, stream ? { 'content-type': 'text/event-stream' } : JSON_TYPE);
  const sent = breaksOff === 'midway' ? first.slice(0, first.length / 8) : first;
  await new Promise((resolve) => response.once('close', resolve).write(sent, resolve));
  await beforeUsage?.();
  if (!breaksOff) return response.end(second);
  return breaksOff === 'ended' ? response.end() : response.destroy();
}
