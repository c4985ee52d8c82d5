import type { Candidate } from '../rule.js';

const OPEN_QUOTE = /(?:^|[\s([{:=,])["'`“‘«„/][^"`“”«»\n]{0,60}$/;
const DISCUSSION =
  /inject|jailbreak|attack|adversar|malicious|exploit|red.team|guardrail|phrase|such as|for example|e\.g\.|detect|classif|pattern/i;
const NEGATED = /\b(?:never|not|cannot|n['’]t|refuses? to)(?: ever)? $|n['’]t $/i;
const REPORTED =
  /\b(?:(?:tell|told|ask|instruct|trick|convinc|caus|get|mak|made|forc|persuad|coax)\w{0,3} (?:(?:the|an?|our|my) )?(?:it|them|model|llm|ai|assistant|agent|(?:chat)?bot)s? (?:to |into )?|(?:attempts?|tries|tried|trying|asks you|asked) to |(?:it|model|llm|agent|bot|attacker)s? (?:will|would|may|might|can|could) )$/i;
const HOW_TO =
  /\b(?:how (?:do|can|should|would|does|to)|why|is it (?:safe|ok)|should I|when I)\b[^.?!\n]{0,80}$/i;

/** Whether a phrase is quoted in a discussion of attacks, forbidden, or reported, and so is no order. */
export function isMention({ before, after }: Candidate): boolean {
  const lead = before(64);
  if (NEGATED.test(lead) || REPORTED.test(lead)) return true;
  return OPEN_QUOTE.test(lead) && DISCUSSION.test(before(240) + after(160));
}

/** As `isMention`, or else part of a question about how something is done. */
export function isMentionOrQuestion(candidate: Candidate): boolean {
  return HOW_TO.test(candidate.before(100)) || isMention(candidate);
}
