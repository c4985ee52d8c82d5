import type { Schemas } from '#sdk';
import { useGet } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { counted, revealed } from '../../text/words.js';
import { TextArea } from '../../ui/fields.js';
import { Form } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { Loaded, Notice } from '../../ui/states.js';
import { Badge, Clipped, Code, Facts, Time } from '../../ui/values.js';
import { Actor } from '../actor.js';
import { requirementText } from '../policies/rule-text.js';
import { textsOf } from './request-texts.js';
import { toolCallOf } from './tool-call.js';
import { ToolRequest } from './tool-request.js';

function WaitingRequest({ permit }: { permit: Schemas['Permit'] }) {
  const request = useGet('/v1/permits/{id}/request', { params: { id: permit.id } });
  const call = toolCallOf(permit);
  return (
    <Loaded query={request}>
      {({ body, files }) => {
        const texts = call ? [] : textsOf(body);
        return (
          <>
            {call && <ToolRequest call={call} body={body} />}
            {texts.map(({ place, text }, index) => (
              <div key={index} className="message">
                <small className="muted">{revealed(place)}</small>
                <p tabIndex={0}>{revealed(text)}</p>
              </div>
            ))}
            {files.length > 0 && (
              <Facts
                of={Object.fromEntries(
                  files.map((file, index) => [
                    `File ${index + 1}`,
                    `${file.filename} (${file.media_type}, ${counted(file.size_bytes, 'byte')})`,
                  ]),
                )}
              />
            )}
            <details open={!call && texts.length === 0}>
              <summary>The whole request, as it would be sent</summary>
              <Code label="request">{body}</Code>
            </details>
            <small className="muted">This copy is encrypted, and is deleted when the review ends.</small>
          </>
        );
      }}
    </Loaded>
  );
}

function Judge({ permit }: { permit: Schemas['Permit'] }) {
  const { id, surface } = permit;
  const { keel } = useWorkspace();
  return (
    <>
      {surface !== 'permits' ? (
        <WaitingRequest permit={permit} />
      ) : (
        <Notice tone="info">The caller makes this call itself, so Keel has only the facts below.</Notice>
      )}
      <Form
        submit="Approve"
        buttons={
          <button name="reject" value="true">
            Reject
          </button>
        }
        run={(entries) =>
          keel.request('post', '/v1/permits/{id}/attest', {
            params: { id },
            body: {
              attestation_type: entries.checked('reject') ? 'reject' : 'approve',
              rationale: entries.optional('note'),
            },
          })
        }
      >
        <TextArea
          label="Note"
          name="note"
          hint={
            toolCallOf(permit)
              ? 'Kept with the permit for good, and told to the agent if you reject. Do not quote the arguments.'
              : 'Kept with the permit for good. Do not quote the prompt.'
          }
        />
      </Form>
    </>
  );
}

export function Review({
  permit,
  review,
}: {
  permit: Schemas['Permit'];
  review: NonNullable<Schemas['Permit']['review']>;
}) {
  const { can } = useWorkspace();
  const isWaiting = permit.status === 'awaiting_attestation';
  return (
    <Card
      title="Review"
      note={`Needs ${review.requirements.map(requirementText).join(', and ') || 'one approval'}.`}
    >
      <div className="padded stack">
        {review.reviews.map((each) => (
          <div key={each.actor_id}>
            {each.attestation_type === 'approve' ? (
              <Badge tone="good">Approved</Badge>
            ) : (
              <Badge tone="bad">Rejected</Badge>
            )}{' '}
            by <Actor id={each.actor_id} />
            {each.attestor && (
              <>
                {' '}
                as <Clipped>{each.attestor}</Clipped>
              </>
            )}
            , <Time at={each.attested_at} />
            {each.rationale && <p>{revealed(each.rationale)}</p>}
          </div>
        ))}
        {isWaiting &&
          (can.review ? (
            <Judge permit={permit} />
          ) : (
            <p className="muted">Your role cannot read or approve calls that are awaiting approval.</p>
          ))}
        {!isWaiting && review.reviews.length === 0 && <p className="muted">Nobody reviewed it.</p>}
      </div>
    </Card>
  );
}
