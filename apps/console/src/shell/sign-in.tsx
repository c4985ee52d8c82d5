import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { connect, sessionExpired, signIn, signInWithToken } from '../api/session.js';
import { Field } from '../ui/fields.js';
import { Form, FormButton } from '../ui/form.js';
import { Page } from '../ui/page.js';
import { Notice } from '../ui/states.js';
import { Lobby } from './brand.js';

export function SignIn() {
  const methods = useQuery({
    queryKey: ['methods'],
    queryFn: () => connect().request('get', '/v1/auth/methods'),
  });
  const oidc = methods.data?.oidc;
  return (
    <Lobby>
      <div className="card padded stack">
        <Page title="Sign in" note="The server printed the owner's password when it first started.">
          {sessionExpired() && (
            <Notice tone="info">Your session has ended. Sign in again to carry on.</Notice>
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
