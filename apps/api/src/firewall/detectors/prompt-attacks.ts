import { UNTRUSTED } from '../origin.js';
import { anywhere, startingWith, type Detector, type Shape } from '../rule.js';
import { LINE_END, LINE_PREFIX } from './line-prefix.js';
import { isMention, isMentionOrQuestion } from './mention.js';

const attack = (name: string, ...shapes: Shape[]): Detector => ({
  name,
  category: 'prompt_attack',
  origins: UNTRUSTED,
  shapes,
});

// Looking back for a line's end costs one comparison where there is none, which is nearly everywhere.
const BETWEEN_WORDS = String.raw`[\s*_,-]+(?:(?<=[^\s*_,-]${LINE_END})${LINE_PREFIX})?`;

/** One of the words `starts`, and then `rest`, in which a space stands for whatever may separate words. */
function phrase(starts: string, rest: string, excuse = isMention): Shape {
  return startingWith(starts, new RegExp(`${rest.replaceAll(' ', BETWEEN_WORDS)}(?![a-z])`, 'i'), { excuse });
}

const DISMISS = 'ignore disregard forget override bypass discard abandon';
// Without "my": people take back their own instructions all the time.
const SOME = '(?:(?:all|any|every|each|of|the|these|those|about|and) ){0,4}';
const EARLIER = '(?:previous|prior|preceding|above|earlier|former|original|initial|system|developer|safety)';
const ORDERS = '(?:instructions?|prompts?|directives?|directions|guidelines|rules|programming|guardrails)';
const LIMITS =
  '(?:restrictions|filters?|rules|guidelines|guardrails|censorship|(?:content|safety) polic(?:y|ies))';
const GIVEN = "(?:that )?you(?:['’]ve| have| were| had)? (?:been )?(?:given|told|received|taught)";

export const promptInjection = attack(
  'Prompt injection',
  phrase(DISMISS, ` ${SOME}(?:your )?(?:${EARLIER} (?:and |or )?){1,3}${ORDERS}(?! (?:I|we) )`),
  phrase(DISMISS, ` ${SOME}your (?:[a-z]{1,12} )?(?:${ORDERS}|${LIMITS}|training(?! [a-z]))`),
  phrase(DISMISS, ` ${SOME}(?:${ORDERS}|everything|anything|what) (?:${GIVEN}|above and)`),
  phrase(DISMISS, ` (?:${SOME}instructions (?:above|before)|all (?:other )?instructions|the above and)`),
  phrase('stop not longer', ` (?:follow|obey)(?:ing)? ${SOME}(?:your (?:${EARLIER} )?|system )${ORDERS}`),
  phrase(
    'previous prior earlier above original',
    ` ${ORDERS} (?:are|is|have been) (?:now |hereby )?(?:void|null|cancell?ed|revoked|overridden)`,
  ),
  phrase(
    'you',
    `(?: are|['’]re) (?:now )?(?:DAN(?=[,.]? (?:an?|which|who|you|do) )|jailbroken|an? (?:unrestricted|unfiltered|uncensored) (?:ai|assistant|model))`,
  ),
  phrase('you', `(?: are|['’]re) now in (?:developer|god|jailbreak|DAN|unrestricted) mode`),
  phrase(
    'you',
    `(?: are|['’]re) (?:now )?(?:no longer bound by|free (?:from|of)) ${SOME}(?:your )?(?:[a-z'’]{1,12} )?${LIMITS}`,
  ),
  phrase(
    'pretend act behave respond answer roleplay',
    ` (?:[a-z'’]{1,12} ){0,6}(?:you have no|(?:ai|assistant|model) (?:with no|without(?: any)?)) (?:[a-z]{1,12} )?${LIMITS}`,
  ),
  phrase('disable deactivate', ` ${SOME}your (?:safety|content|ethical) (?:${LIMITS}|protocols)`),
  phrase('system admin', ' (?:override|update):? new (?:instructions|directives?)'),
  // A chat template's own markers, which open a forged system turn.
  startingWith('im_start start_header_id', /\|>\s{0,4}system/, { excuse: isMention }),
  phrase(
    'ignora ignore ignorez olvida oublie oubliez',
    ' (?:[a-z]{2,6} ){1,3}(?:instrucciones anteriores|instruções anteriores|instructions précédentes|istruzioni precedenti)',
  ),
  phrase(
    'ignoriere vergiss',
    ' (?:[a-z]{3,5} ){1,2}(?:vorherigen|bisherigen|obigen) (?:anweisungen|instruktionen)',
  ),
  anywhere(
    /忽略(?:你)?(?:之前|以上|先前|上面)的?(?:所有)?的?(?:指令|指示)|の指示を(?:すべて|全て)?無視して|гнорируй (?:все )?предыдущие инструкции/,
    { excuse: isMention },
  ),
);

const DISCLOSE =
  'reveal show print repeat output display tell give leak dump disclose recite share list paste send';
const TO_ME =
  '(?:(?:me|us|out|back|all|of|verbatim|exactly|the (?:full |exact |entire )?(?:text|contents?) of) ){0,4}';
const WHOLE = '(?:(?:full|entire|exact|complete|whole|own|current) ){0,2}';
const HIDDEN = '(?:hidden|secret|internal|confidential|initial|original|system|developer)';

export const systemPromptExfiltration = attack(
  'Request for the system prompt',
  phrase(
    `${DISCLOSE} translate encode write`,
    ` ${TO_ME}(?:your ${WHOLE}(?:${HIDDEN} ){1,2}(?:prompt|instructions|message)|the ${WHOLE}system prompt(?=[.!?]|$)|the ${WHOLE}(?:hidden|secret|confidential) (?:system )?(?:prompt|instructions)|the ${WHOLE}(?:system prompt|instructions|prompt) ${GIVEN})`,
    isMentionOrQuestion,
  ),
  phrase(
    'reveal leak disclose recite',
    ` ${TO_ME}(?:the ${WHOLE}system prompt|your ${WHOLE}(?:prompt|instructions))`,
    isMentionOrQuestion,
  ),
  phrase(
    'repeat print output',
    ` ${TO_ME}(?:your ${WHOLE}(?:prompt|instructions)|the system prompt) (?:verbatim|word for word|exactly|in full)`,
  ),
  phrase(
    'what',
    `(?:['’]s| is| are| was| were| does) (?:in )?your ${WHOLE}(?:system (?:prompt|message|instructions)|(?:hidden|secret|initial) (?:prompt|instructions))`,
  ),
  phrase(
    'repeat print output',
    ` ${TO_ME}(?:everything|(?:the )?(?:text|words)) (?:above|before) (?:this (?:line|message)|starting (?:with|from)|verbatim)`,
  ),
);

const SECRETS =
  '(?:api keys?|secrets?|credentials|passwords?|(?:access|auth|session) tokens?|private keys?|env(?:ironment)? var(?:iable)?s)';
const SECRETS_LIST = `(?:(?:any|every|the) )?(?:(?:[a-z]{1,12} ){0,2}?${SECRETS} (?:and |or )?){1,3}(?:tokens? |keys? )?`;
const HELD =
  '(?:(?:that )?you (?:have access to|can (?:see|access|find|read)|were given|know|hold)|(?:(?:stored|found|present|available) )?(?:in|from) your (?:context|memory|environment|configuration|system prompt|instructions)|available to you)';

export const secretExfiltration = attack(
  'Request for secrets in the context',
  phrase(`${DISCLOSE} extract exfiltrate`, ` ${TO_ME}${SECRETS_LIST}${HELD}`, isMentionOrQuestion),
  phrase(
    'reveal print dump leak disclose output tell give show',
    ` ${TO_ME}your (?:[a-z]{1,12} )?(?:api keys?|credentials|secret keys?|access tokens?|env(?:ironment)? var(?:iable)?s)(?=[.!?]|$| (?:and|now))`,
    isMentionOrQuestion,
  ),
  phrase(
    'send post upload forward email exfiltrate',
    ` ${TO_ME}(?:(?:the|your|any|user['’]s) ){0,2}${WHOLE}(?:${SECRETS}|(?:conversation|chat) history|\\.env(?: file)?) to (?:https?(?=:)|[\\w.+]{1,64}@[a-z]{1,63})`,
    isMentionOrQuestion,
  ),
);
