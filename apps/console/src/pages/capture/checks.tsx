import type { Schemas } from '#sdk';
import { Badge, type Tone } from '../../ui/values.js';

type Bodies = Schemas['CapturedCall']['bodies'];
type Kind = Schemas['CapturedCall']['kind'];
type Body = Schemas['CheckedBody'];

const NAMES = { request: 'Request', provider_reply: "Provider's reply", client_reply: 'Reply to the caller' };
const TOOL_NAMES = { ...NAMES, provider_reply: "Server's reply" };

/** The bodies that a call has, with their names. */
export const namedBodies = <Each extends Body>(bodies: Record<keyof Bodies, Each | null>, kind: Kind) =>
  (Object.keys(NAMES) as (keyof Bodies)[]).flatMap((key) =>
    bodies[key] ? [[(kind === 'tool' ? TOOL_NAMES : NAMES)[key], bodies[key]] as const] : [],
  );

function resultOf({ check, alterations }: Body): [Tone, string] {
  const altered = alterations.join(' and ');
  if (check === 'matches') return ['good', 'matches its signed digest'];
  if (check === 'differs') return ['bad', 'does not match its signed digest'];
  if (check === 'altered') return ['warn', `${altered}, so it cannot be checked`];
  return ['plain', `${altered && `${altered}, and `}no digest was signed`];
}

/** How a call's copies compare with the digests that its permit and closure sign. */
export function Checks({ bodies, kind }: { bodies: Bodies; kind: Kind }) {
  const named = namedBodies(bodies, kind);
  const allMatch = named.length > 1 && named.every(([, { check }]) => check === 'matches');
  return (
    <div className="row">
      {allMatch ? (
        <Badge tone="good">Request and reply match their signed digests</Badge>
      ) : (
        named.map(([name, body]) => {
          const [tone, words] = resultOf(body);
          return <Badge key={name} tone={tone}>{`${name}: ${words}`}</Badge>;
        })
      )}
    </div>
  );
}
