import { useQuery } from '@tanstack/react-query';
import { Link, useLocation } from 'wouter';
import type { Schemas } from '#sdk';
import { startRedirectSignIn } from '../api/redirect-sign-in.js';
import { connect, sessionExpired, signIn, signInWithToken } from '../api/session.js';
import { Field } from '../ui/fields.js';
import { ActionButton, Form, FormButton } from '../ui/form.js';
import { Page } from '../ui/page.js';
import { Notice, Problem } from '../ui/states.js';
import { Lobby } from './brand.js';

function AtIssuer({ issuer, redirect_uri }: NonNullable<Schemas['SignInMethods']['oidc_redirect']>) {
  const [page] = useLocation();
  const label = `Continue with ${new URL(issuer).hostname}`;
  const home = new URL('.', redirect_uri);
  // What this tab keeps for the way back would be out of reach there.
  if (home.origin !== location.origin)
    return (
      <Notice tone="info">
        For single sign-on, open <a href={home.href}>{home.href}</a>.
      </Notice>
    );
  return (
    <ActionButton label={label} className="primary" run={() => startRedirectSignIn(page + location.search)} />
  );
}

export function SignIn({ failure }: { failure: Error | null }) {
  const methods = useQuery({
    queryKey: ['methods'],
    queryFn: () => connect().request('get', '/v1/auth/methods'),
  });
  const { oidc, oidc_redirect } = methods.data ?? {};
  return (
    <Lobby>
      <div className="card padded stack">
        <Page
          title="Sign in"
          note={oidc_redirect ? undefined : "The server printed the owner's password when it first started."}
        >
          {sessionExpired() && (
            <Notice tone="info">Your session has ended. Sign in again to carry on.</Notice>
          )}
          <Problem error={failure} />
          {oidc_redirect && (
            <>
              <AtIssuer {...oidc_redirect} />
              <p className="muted">Or use a password:</p>
            </>
          )}
          <Form submit="Sign in" run={(entries) => signIn(entries.text('email'), entries.exact('password'))}>
            <Field
              label="E-mail"
              name="email"
              inputMode="email"
              autoComplete="username"
              autoCapitalize="none"
              required
              autoFocus
            />
            <Field
              label="Password"
              name="password"
              type="password"
              autoComplete="current-password"
              required
            />
          </Form>
          {oidc && (
            <FormButton
              label="Use an identity token"
              submit="Sign in"
              run={(entries) => signInWithToken(entries.text('token'))}
            >
              <Field
                label="Token"
                name="token"
                type="password"
                required
                hint={`A JWT from ${oidc.issuer} for the audience ${oidc.audience}.`}
              />
            </FormButton>
          )}
        </Page>
      </div>
      <p className="muted">
        Auditors can <Link href="/evidence/verify">verify an export</Link> without an account.
      </p>
    </Lobby>
  );
}
