// Read once, as the page loads: the server gives it relative to the address that was opened.
const root = new URL(
  document.querySelector<HTMLMetaElement>('meta[name="keel-root"]')?.content ?? '/',
  location.href,
);

/** The path under which a reverse proxy serves Keel, such as `/keel`. Empty if there is none. */
export const KEEL_PATH = root.pathname.replace(/\/$/, '');

/** The base URL of the API, as this browser reaches it. */
export const KEEL_URL = root.origin + KEEL_PATH;

/** Pages have their own prefix, so that no address of the API is ever answered with a page. */
export const CONSOLE_PATH = `${KEEL_PATH}/console`;
