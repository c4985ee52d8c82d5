import { once } from 'node:events';
import { createServer } from 'node:http';
import { SignJWT, exportJWK, generateKeyPair } from 'jose';
import Provider from 'oidc-provider';

// The package's own pages load a font from the internet.
const LOGIN_PAGE = `<!doctype html><link rel="icon" href="data:,"><form method="post">
  <input name="email" aria-label="Address"><button>Log in</button><button name="cancel">Cancel</button></form>`;

/** A real OpenID Connect issuer. Anyone may log in under any address, which is verified unless it says otherwise. */
export async function openIssuer(clients, { hasUserInfo = true, features = {}, ...configuration } = {}) {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  const { privateKey } = await generateKeyPair('RS256', { extractable: true });
  const provider = new Provider(url, {
    ...configuration,
    clients,
    jwks: { keys: [await exportJWK(privateKey)] },
    cookies: { keys: ['a key for tests'] },
    claims: { email: ['email', 'email_verified'] },
    pkce: { required: () => true },
    ttl: Object.fromEntries(
      ['AccessToken', 'Grant', 'IdToken', 'Interaction', 'Session'].map((name) => [name, 600]),
    ),
    features: { ...features, devInteractions: { enabled: false }, userinfo: { enabled: hasUserInfo } },
    renderError: (context, error) => void (context.body = error),
    findAccount: (_context, email) => ({
      accountId: email,
      claims: () => ({ sub: email, email, email_verified: !email.startsWith('unverified') }),
    }),
  });

  async function logIn(request, response) {
    const form = new URLSearchParams(Buffer.concat(await request.toArray()).toString());
    if (form.has('cancel'))
      return provider.interactionFinished(request, response, { error: 'access_denied' });
    const accountId = form.get('email');
    const { params } = await provider.interactionDetails(request, response);
    const grant = new provider.Grant({ accountId, clientId: params.client_id });
    grant.addOIDCScope(params.scope);
    if (params.resource) grant.addResourceScope(params.resource, params.scope);
    await provider.interactionFinished(request, response, {
      login: { accountId },
      consent: { grantId: await grant.save() },
    });
  }

  const serve = provider.callback();
  server.on('request', (request, response) => {
    if (!request.url.startsWith('/interaction/')) void serve(request, response);
    else if (request.method === 'POST') void logIn(request, response);
    else response.writeHead(200, { 'content-type': 'text/html' }).end(LOGIN_PAGE);
  });
  /** A token with any claims, under the issuer's key. */
  const sign = async (claims) =>
    new SignJWT({ iss: url, exp: Math.floor(Date.now() / 1000) + 600, ...claims })
      .setProtectedHeader({ alg: 'RS256' })
      .sign(privateKey);
  return { url, sign, close: () => server.close().closeAllConnections() };
}
