import { Link, useSearchParams } from 'wouter';
import type { Schemas } from '#sdk';
import { saveJson } from '../../api/download.js';
import { useGet } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { count, humanize } from '../../text/words.js';
import { Dialog } from '../../ui/dialog.js';
import { Field } from '../../ui/fields.js';
import { FormButton } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { Facts, Json, Time } from '../../ui/values.js';
import { Named } from '../actor.js';
import { PermitCapture } from '../capture/permit-capture.js';
import { ArgumentConditions } from './argument-conditions.js';
import { AssumedPrice } from './assumed-price.js';
import { CallCard } from './call.js';
import { STATUSES } from './decision.js';
import { Derived, SubjectLink, activityHref } from './links.js';
import { Review } from './review.js';
import { costText, namesOf } from './target.js';
import { factsOf, toolCallOf, type ToolCall } from './tool-call.js';
import { Lineage, Routing, Timeline } from './trail.js';
import { LimitsRead, Verdict } from './verdict.js';

type Permit = Schemas['Permit'];

function modelFacts(permit: Permit) {
  const { actual_input_tokens: input, actual_output_tokens: output } = permit;
  return {
    Target: `${permit.resource_provider}/${permit.resource_model}`,
    Action: `${permit.action_name} (${permit.resource_operation})`,
    Estimate: `${count(permit.estimated_input_tokens)} tokens in, ${count(permit.estimated_output_tokens)} out`,
    Used: input !== null && `${count(input)} tokens in, ${count(output ?? 0)} out`,
  };
}

function toolFacts(permit: Permit, call: ToolCall) {
  const { argumentsDigest, definitionDigest } = call;
  return {
    ...namesOf(call),
    Action: permit.action_name,
    'Arguments digest': argumentsDigest && <code>{argumentsDigest}</code>,
    'Definition digest': definitionDigest && <code>{definitionDigest}</code>,
  };
}

function Request({ permit }: { permit: Permit }) {
  const cost = permit.actual_cost_usd_micros;
  const call = toolCallOf(permit);
  return (
    <Card title="Request">
      <div className="padded stack">
        <Facts
          of={{
            Subject: <SubjectLink of={permit} />,
            Key: (
              <>
                <Link href={activityHref({ search: permit.key_id })}>
                  <Named>{permit.key_id}</Named>
                </Link>
                <Derived is={permit.key_is_derived} />
              </>
            ),
            Team: permit.team,
            Envelope: permit.budget_envelope && <Named>{permit.budget_envelope.envelope_id}</Named>,
            ...(call ? toolFacts(permit, call) : modelFacts(permit)),
            Decided: <Time at={permit.created_at} />,
            Status: STATUSES[permit.status],
            Cost: cost !== null && (
              <>
                {costText(permit, cost)} ({humanize(permit.accounting_disposition ?? 'settled').toLowerCase()}
                )
                <AssumedPrice of={permit} />
              </>
            ),
            Permit: <code>{permit.id}</code>,
            Request: <code>{permit.request_id}</code>,
          }}
        />
        <details>
          <summary>The facts that the rules read</summary>
          <Json label="facts" value={factsOf(permit)} />
        </details>
      </div>
    </Card>
  );
}

function Revoke({ permit: { id } }: { permit: Permit }) {
  const { keel } = useWorkspace();
  return (
    <FormButton
      label="Revoke permit"
      danger
      run={(entries) =>
        keel.request('post', '/v1/permits/{id}/revoke', {
          params: { id },
          body: { reason_code: entries.text('reason') },
        })
      }
    >
      <p>
        The permit is withdrawn and its hold released. A call that its holder has already made is still
        charged.
      </p>
      <Field label="Reason code" name="reason" required defaultValue="operator.revoked" />
    </FormButton>
  );
}

function Details({ id }: { id: string }) {
  const { can } = useWorkspace();
  const query = useGet('/v1/permits/{id}', { params: { id } }, { live: true });
  return (
    <Loaded query={query}>
      {(permit) => (
        <>
          {permit.call && <CallCard permit={permit} call={permit.call} />}
          <Verdict of={permit} />
          {permit.review && <Review permit={permit} review={permit.review} />}
          <ArgumentConditions permit={permit} />
          <Request permit={permit} />
          <PermitCapture permit={permit} />
          <LimitsRead limits={permit.limits} />
          {!['permits', 'jobs'].includes(permit.surface) && !toolCallOf(permit) && (
            <Routing requestId={permit.request_id} />
          )}
          <Timeline requestId={permit.request_id} />
          <Lineage id={id} />
          <div className="row">
            <button type="button" onClick={() => saveJson(`permit-${id}.json`, permit.permit_decision)}>
              Download signed permit
            </button>
            {can.configure &&
              permit.decision === 'allow' &&
              ['evaluated', 'attested'].includes(permit.status) && <Revoke permit={permit} />}
          </div>
        </>
      )}
    </Loaded>
  );
}

/** The permit that `?permit=` names, over whichever page is open. */
export function PermitDrawer() {
  const [search, setSearch] = useSearchParams();
  const id = search.get('permit');
  if (!id) return null;
  return (
    <Dialog
      title="Permit"
      shape="drawer"
      onClose={() => setSearch([...search].filter(([name]) => name !== 'permit'))}
    >
      <Details key={id} id={id} />
    </Dialog>
  );
}
