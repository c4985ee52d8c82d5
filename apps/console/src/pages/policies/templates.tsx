import { useLocation } from 'wouter';
import { fillTemplate } from '#policy';
import type { Schemas } from '#sdk';
import { useGet } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { humanize } from '../../text/words.js';
import { DialogButton } from '../../ui/dialog.js';
import { Form } from '../../ui/form.js';
import { Loaded } from '../../ui/states.js';
import { Badge } from '../../ui/values.js';
import { NEW_POLICY, documentText, storeDraft } from './draft.js';
import { ParameterFields, readParameters, type Parameter } from './parameters.js';

/** The field whose values suit a template's parameter. */
const SEEN_AS = new Map([
  ['allowed_models', 'model'],
  ['model', 'model'],
  ['provider', 'provider'],
  ['server', 'attrs.server'],
  ['tool', 'attrs.tool'],
  ['tools', 'attrs.tool'],
  ['field', 'arguments'],
  ['fields', 'arguments'],
  ['tier', 'context.account_tier'],
]);

function asParameter({
  description,
  ...parameter
}: Schemas['PolicyTemplate']['parameters'][number]): Parameter {
  return {
    ...parameter,
    label: humanize(parameter.name.replace(/_micros$/, '').replace(/_pct$/, ' (%)')),
    type: parameter.name.endsWith('_micros') ? 'money' : parameter.type,
    seenAs: SEEN_AS.get(parameter.name),
    hint: description.replace(', in micro-dollars', ''),
  };
}

/** Fills a template in as a draft, so that it can be tested before anything is saved. */
function TemplateForm({ id }: { id: string }) {
  const { project } = useWorkspace();
  const [, navigate] = useLocation();
  const template = useGet('/v1/policy-templates/{id}', { params: { id } });
  return (
    <Loaded query={template}>
      {({ name, description, document, parameters }) => (
        <Form
          submit="Continue"
          run={(entries) => {
            const values = readParameters(entries, parameters.map(asParameter));
            const rules = fillTemplate(document.rules, values);
            storeDraft(project.id, NEW_POLICY, {
              name,
              description,
              text: documentText({ rules }),
              isActive: true,
            });
            navigate(`/policies/${NEW_POLICY}`);
          }}
        >
          <p className="muted">{description} You can test it on past traffic before it is saved.</p>
          <ParameterFields parameters={parameters.map(asParameter)} />
        </Form>
      )}
    </Loaded>
  );
}

export function Templates() {
  const templates = useGet('/v1/policy-templates');
  return (
    <>
      <h2>Start from a template</h2>
      <Loaded query={templates}>
        {({ items }) => (
          <div className="columns thirds">
            {items.map(({ id, name, description, category }) => (
              <article key={id} className="card padded template" aria-label={name}>
                <div className="row spread unwrapped">
                  <h3>{name}</h3>
                  <Badge>{category}</Badge>
                </div>
                <p className="muted">{description}</p>
                <DialogButton label="Use template" title={name} className="small">
                  {() => <TemplateForm id={id} />}
                </DialogButton>
              </article>
            ))}
          </div>
        )}
      </Loaded>
    </>
  );
}
