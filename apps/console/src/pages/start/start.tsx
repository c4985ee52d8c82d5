import { useState } from 'react';
import { Link } from 'wouter';
import type { Schemas } from '#sdk';
import { KEEL_URL } from '../../api/address.js';
import { useGet } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { Field } from '../../ui/fields.js';
import { Form, Secret } from '../../ui/form.js';
import { Card, Page, Segments } from '../../ui/page.js';
import { Empty, Loaded, Notice } from '../../ui/states.js';
import { Badge, Code } from '../../ui/values.js';
import { FailureNotice } from '../activity/call.js';
import { Feed } from '../activity/feed.js';
import { ProviderForm } from '../settings/provider-form.js';
import { LANGUAGES, snippet, type Language } from './snippets.js';

const SMALL_MODELS: Record<string, string> = {
  openai: 'gpt-4o-mini',
  anthropic: 'claude-haiku-4-5',
  google: 'gemini-3.5-flash-lite',
};

const done = <Badge tone="good">Done</Badge>;
const askAnAdmin = <p className="muted">An owner or an admin can do this for you.</p>;

function Snippet({ provider, apiKey }: { provider?: Schemas['ProviderKey']; apiKey?: string }) {
  const [language, setLanguage] = useState<Language>('curl');
  const [typed, setTyped] = useState<string>();
  const model =
    typed ??
    `${provider?.provider ?? 'openai'}/${provider?.models?.[0] ?? SMALL_MODELS[provider?.kind ?? 'openai'] ?? ''}`;
  return (
    <Card
      title="3. Make a call"
      note="Any OpenAI, Anthropic or Google client works: give it Keel's address and key."
      actions={<Segments label="Language" options={LANGUAGES} value={language} onChange={setLanguage} />}
    >
      <div className="padded stack">
        <Field
          label="Model, as provider/model"
          value={model}
          onChange={({ target }) => setTyped(target.value)}
        />
        <Code label="snippet">{snippet(language, KEEL_URL, model, apiKey)}</Code>
      </div>
    </Card>
  );
}

export function StartPage() {
  const { keel, can } = useWorkspace();
  const providers = useGet('/v1/projects/{project_id}/providers');
  const latest = useGet('/v1/permits', { query: { limit: 1 } }, { live: true }).data?.items[0];
  const failure = latest?.call?.failure;
  const hasCalls = latest !== undefined && !failure;
  const [apiKey, setApiKey] = useState<string>();
  const ready = providers.data?.items.filter(({ status }) => status === 'set') ?? [];
  const createKey = async (name: string) =>
    setApiKey(
      (await keel.request('post', '/v1/projects/{project_id}/api-keys', { body: { name, scope: 'client' } }))
        .raw_key,
    );
  return (
    <Page title="Get started" note="Four steps to a governed call with a signed permit.">
      <div className="columns">
        <Card
          title="1. Add a provider key"
          note="Keel stores it encrypted, so your programs never hold it."
          actions={ready.length > 0 && done}
        >
          <div className="padded">
            <Loaded query={providers}>
              {() =>
                ready.length > 0 ? (
                  <p>
                    Keel can call {ready.map(({ provider }) => provider).join(', ')}.{' '}
                    <Link href="/settings/providers">See providers</Link>
                  </p>
                ) : can.configure ? (
                  <ProviderForm />
                ) : (
                  askAnAdmin
                )
              }
            </Loaded>
          </div>
        </Card>
        <Card title="2. Create an API key" note="Your program calls Keel with this." actions={apiKey && done}>
          <div className="padded stack">
            {apiKey ? (
              <Secret label="key">{apiKey}</Secret>
            ) : can.configure ? (
              <Form submit="Create key" run={(entries) => createKey(entries.text('name'))}>
                <Field label="Key name" name="name" required defaultValue="My first app" />
              </Form>
            ) : (
              askAnAdmin
            )}
          </div>
        </Card>
      </div>
      <Snippet provider={ready[0]} apiKey={apiKey} />
      <Card title="4. Watch it arrive" actions={hasCalls && done}>
        {failure && <FailureNotice permit={latest} failure={failure} />}
        {hasCalls && (
          <Notice tone="good">
            Calls are arriving. Next, <Link href="/limits">set a budget</Link> or{' '}
            <Link href="/policies">choose a policy</Link>.
          </Notice>
        )}
        <Feed
          filters={{ limit: 5 }}
          empty={
            <Empty title="Waiting for the first call">It appears here as soon as Keel has decided it.</Empty>
          }
        />
      </Card>
    </Page>
  );
}
