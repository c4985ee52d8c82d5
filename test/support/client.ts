/** Calls a server with one credential. A reply is `{ status, headers, text, body }`. */
export class Client {
  constructor(
    readonly url: string,
    readonly token = '',
    readonly headers = {},
  ) {}

  /** The same credential on another replica. */
  at(url) {
    return new Client(url, this.token, this.headers);
  }

  /** The unread response. An object is sent as JSON, and text or bytes as they are. */
  fetch(method, path, body = undefined, headers = {}, signal = undefined) {
    return fetch(this.url + path, {
      method,
      headers: {
        ...(this.token && { authorization: `Bearer ${this.token}` }),
        ...(body !== undefined && { 'content-type': 'application/json' }),
        ...this.headers,
        ...headers,
      },
      body: typeof body === 'string' || body instanceof Uint8Array ? body : JSON.stringify(body),
      signal,
    });
  }

  async send(method, path, body = undefined, headers = {}) {
    const response = await this.fetch(method, path, body, headers);
    const text = await response.text();
    const isJson = response.headers.get('content-type')?.startsWith('application/json');
    return {
      status: response.status,
      headers: response.headers,
      text,
      body: isJson ? JSON.parse(text) : undefined,
    };
  }

  get = (path, headers = {}) => this.send('GET', path, undefined, headers);
  post = (path, body = undefined, headers = {}) => this.send('POST', path, body, headers);
  put = (path, body) => this.send('PUT', path, body);
  patch = (path, body) => this.send('PATCH', path, body);
  delete = (path) => this.send('DELETE', path);
}

/** The body of a reply that a test's set-up relies on. */
export async function succeeded(pending) {
  const { status, text, body } = await pending;
  if (status >= 300) throw new Error(`A set-up request got ${status}: ${text}`);
  return body;
}
