import { succeeded } from './client.js';
import { ALWAYS, createProject, sharedOwner } from './project.js';
import { chatRequest, startUpstream } from './upstream.js';

export const FORMULA = '=HYPERLINK("http://example.test","x")';

/** A project that can make calls through a stand-in, and whose policy denies gpt-4o. */
export async function governedProject(user = sharedOwner(), answer = undefined) {
  const project = await createProject(user);
  const upstream = await startUpstream(answer);
  await project.useProvider('openai', upstream.url);
  const policy = await project.addPolicy(
    { if: { field: 'model', op: 'eq', value: 'gpt-4o' }, action: 'deny' },
    { if: { field: 'subject.id', op: 'eq', value: 'reviewed' }, action: 'require_human_review' },
    { if: ALWAYS, action: 'deny_if_cost_exceeds', params: { window: 'monthly', cap_micros: 1e12 } },
  );
  return {
    ...project,
    policy,
    /** Makes a governed call, and gives its permit's id. */
    call: async (fields = {}, client = project.client) => {
      const reply = await client.post('/v1/proxy/openai', chatRequest({ max_tokens: 200, ...fields }));
      if (reply.status >= 500) throw new Error(`A call got ${reply.status}: ${reply.text}`);
      return reply.headers.get('x-keel-permit-id');
    },
    /** Asks for a permit on behalf of a user, and gives its id. */
    permit: async (id) => {
      const tokens = { estimated_input_tokens: 100, estimated_output_tokens: 100 };
      const request = project.permitRequest(tokens, { subject: { type: 'user', id } });
      return (await succeeded(project.client.post('/v1/permits', request))).id;
    },
    report: (id) =>
      succeeded(
        project.admin.post(`/v1/permits/${id}/usage`, {
          actual_input_tokens: 10,
          actual_output_tokens: 5,
          cost_usd_micros: 40,
          verification: { method: 'provider_receipt', provider_request_id: id, receipt_json: { id } },
        }),
      ),
  };
}

/** A governed project with one permit of each kind, whose ids are in `ids`. */
export async function projectWithHistory(user = sharedOwner()) {
  const project = await governedProject(user);
  const ids = {
    closed: await project.call(),
    denied: await project.call({ model: 'gpt-4o' }),
    reported: await project.permit(FORMULA),
    approved: await project.permit('reviewed'),
    streamed: await project.call({ stream: true }),
  };
  await project.report(ids.reported);
  await succeeded(project.owner.post(`/v1/permits/${ids.approved}/attest`, { attestation_type: 'approve' }));
  const attachment = { evidence_type: 'ticket', evidence_value: 'T-1', label: 'Change', attached_by: 'ops' };
  await succeeded(project.admin.post(`/v1/permits/${ids.closed}/evidence`, attachment));
  return { ...project, ids };
}
