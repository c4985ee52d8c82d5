import { useQueryClient } from '@tanstack/react-query';
import { Suspense, lazy, useState } from 'react';
import { useLocation } from 'wouter';
import type { Schemas } from '#sdk';
import { useAction, useGet } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { Checkbox, Field } from '../../ui/fields.js';
import { FormButton } from '../../ui/form.js';
import { Card, Page, Segments } from '../../ui/page.js';
import { Loaded, Loading, Notice, Problem } from '../../ui/states.js';
import { Badge, Code } from '../../ui/values.js';
import { Backtest } from './backtest.js';
import { checkDocument, type Checked } from './check-document.js';
import { NEW_POLICY, documentText, useDraft } from './draft.js';
import { DryRun } from './dry-run.js';
import { WarningCount, Warnings, useFindings, type Findings } from './findings.js';
import { RuleList } from './rule-list.js';
import { Versions } from './versions.js';

const JsonEditor = lazy(() => import('./json-editor.js'));

function Rules({
  text,
  checked: { document, mistake },
  findings,
  onChange,
}: {
  text: string;
  checked: Checked;
  findings?: Findings;
  onChange?: (text: string) => void;
}) {
  const [chosen, setChosen] = useState<'form' | 'json'>(document ? 'form' : 'json');
  const form = document && chosen === 'form' && (
    <RuleList
      rules={document.rules}
      findings={findings}
      onChange={onChange && ((rules) => onChange(documentText({ ...document, rules })))}
    />
  );
  return (
    <Card
      title="Rules"
      actions={
        <Segments
          label="Show rules as"
          options={{ form: 'Form', json: 'JSON' }}
          value={form ? 'form' : 'json'}
          onChange={setChosen}
        />
      }
    >
      {form || (
        <Suspense fallback={<Loading />}>
          {onChange ? (
            <JsonEditor
              text={text}
              onChange={(typed) => {
                setChosen('json');
                onChange(typed);
              }}
            />
          ) : (
            <div className="padded">
              <Code label="policy">{text}</Code>
            </div>
          )}
          <div className="padded stack">
            {mistake ? (
              <Notice tone="bad">{mistake.message}</Notice>
            ) : (
              <Notice tone="good">The policy is valid.</Notice>
            )}
            <Warnings warnings={findings?.warnings} withPaths />
          </div>
        </Suspense>
      )}
    </Card>
  );
}

function Editor({ policy }: { policy?: Schemas['Policy'] }) {
  const { keel, project, can } = useWorkspace();
  const queries = useQueryClient();
  const [, navigate] = useLocation();
  const { draft, isEdited, edit, discard } = useDraft(project.id, policy);
  const checked = checkDocument(draft.text);
  const findings = useFindings(checked.document, policy);
  const trial = checked.document && { policy_json: checked.document, policy_id: policy?.id };
  const isEditable = can.configure && !policy?.archived_at;

  const save = useAction(async (policy_json: Schemas['PolicyDocument']) => {
    const body = {
      name: draft.name.trim(),
      description: draft.description.trim() || null,
      policy_json,
      is_active: draft.isActive,
    };
    const saved = await (policy
      ? keel.request('patch', '/v1/policies/{id}', {
          params: { id: policy.id },
          body: { ...body, expected_version: draft.version },
        })
      : keel.request('post', '/v1/policies', { body: { ...body, project_id: project.id } }));
    // Or the old version would show between dropping the draft and reading the new one.
    await queries.invalidateQueries();
    discard();
    navigate(`/policies/${saved.id}`, { replace: true });
  });
  async function remove(id: string) {
    await keel.request('delete', '/v1/policies/{id}', { params: { id } });
    discard();
    navigate('/policies');
  }

  return (
    <Page
      title={policy?.name ?? 'New policy'}
      note={
        <>
          {policy && (
            <Badge tone={policy.is_active ? 'good' : 'plain'}>
              Version {policy.version} is {policy.is_active ? 'enforced' : 'off'}
            </Badge>
          )}{' '}
          {isEdited && <Badge tone="warn">Unsaved changes</Badge>} <WarningCount findings={findings} />
        </>
      }
      actions={
        isEditable && (
          <>
            {policy && (
              <FormButton
                label="Delete"
                title={`Delete ${policy.name}?`}
                danger
                run={() => remove(policy.id)}
              >
                <p>Its rules stop applying at once. Its versions stay in the evidence.</p>
              </FormButton>
            )}
            {isEdited && (
              <button type="button" onClick={discard}>
                Discard changes
              </button>
            )}
            <button
              form="policy"
              className="primary"
              disabled={!isEdited || !checked.document || save.isPending}
            >
              Save policy
            </button>
          </>
        )
      }
    >
      {policy && draft.version !== policy.version && !save.isPending ? (
        <Notice tone="warn">
          Version {policy.version} was saved after these edits began. See what it changed below, then discard
          your changes or{' '}
          <button
            type="button"
            className="link"
            onClick={() => {
              save.reset();
              edit({ version: policy.version });
            }}
          >
            keep them in its place
          </button>
          .
        </Notice>
      ) : (
        <Problem error={save.error} />
      )}
      <div className="columns top">
        <div className="stack">
          <form
            id="policy"
            onSubmit={(event) => {
              event.preventDefault();
              if (checked.document) save.mutate(checked.document);
            }}
          >
            <fieldset className="card padded stack" disabled={!isEditable}>
              <Field
                label="Name"
                required
                value={draft.name}
                onChange={({ target }) => edit({ name: target.value })}
              />
              <Field
                label="Description"
                value={draft.description}
                onChange={({ target }) => edit({ description: target.value })}
              />
              <Checkbox
                label="Enforce this policy"
                checked={draft.isActive}
                onChange={({ target }) => edit({ isActive: target.checked })}
              />
            </fieldset>
          </form>
          <Rules
            text={draft.text}
            checked={checked}
            findings={findings}
            onChange={isEditable ? (text) => edit({ text }) : undefined}
          />
          {policy && (
            <Versions
              id={policy.id}
              onRestore={isEditable ? (document) => edit({ text: documentText(document) }) : undefined}
            />
          )}
        </div>
        <div className="stack">
          <Backtest draft={trial} />
          <DryRun draft={trial} />
        </div>
      </div>
    </Page>
  );
}

function SavedPolicy({ id }: { id: string }) {
  return (
    <Loaded query={useGet('/v1/policies/{id}', { params: { id } })}>
      {(policy) => <Editor policy={policy} />}
    </Loaded>
  );
}

export default function PolicyPage({ id }: { id: string }) {
  return id === NEW_POLICY ? <Editor /> : <SavedPolicy id={id} />;
}
