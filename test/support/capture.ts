import { expect } from 'vitest';
import { governed, permitId } from './calls.js';
import { succeeded } from './client.js';
import { eventually } from './evidence.js';

export const setCapture = ({ id, owner }, setting) =>
  succeeded(owner.patch(`/v1/projects/${id}/capture`, setting));

/** The capture of the call that gave `reply`, once it has been stored. */
export const captureOf = ({ owner }, reply) =>
  eventually(() => succeeded(owner.get(`/v1/captures/${permitId(reply)}`)));

/** A project's sessions, the latest first, once they hold this many calls. */
export const sessionsOf = ({ owner }, calls) =>
  eventually(async () => {
    const { items } = await succeeded(owner.get('/v1/capture-sessions?limit=50'));
    expect(items.reduce((sum, session) => sum + session.calls, 0)).toBe(calls);
    return items;
  });

/** Each call of a session, as one line for each part. */
export const scriptOf = (calls) =>
  calls.map(({ asked, answered }) =>
    [...asked, ...answered].map(
      ({ role, type, tool, text }) => `${type === 'text' ? role : [type, tool].join(' ').trim()}: ${text}`,
    ),
  );

export const checksOf = ({ bodies }) => Object.values(bodies).map((body) => body?.check);

/** `governed`, in a project that captures its calls. */
export async function capturing({ setting = { mode: 'all' }, ...options } = {}) {
  const scene = await governed(options);
  await setCapture(scene.project, setting);
  return scene;
}
