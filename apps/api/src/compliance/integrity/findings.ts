import { z } from 'zod';

const MAX_LISTED = 100;

const problem = z
  .object({
    code: z.enum([
      'entry_missing',
      'entry_altered',
      'payload_altered',
      'link_broken',
      'closure_invalid',
      'head_mismatch',
      'chain_truncated',
      'permit_missing',
      'permit_unrecorded',
      'permit_altered',
      'permit_state_altered',
      'attachment_altered',
      'snapshot_missing',
      'checkpoint_missing',
      'checkpoint_altered',
      'checkpoint_mismatch',
    ]),
    sequence_number: z.int(),
    permit_id: z.string().nullable(),
    message: z.string(),
  })
  .meta({ id: 'IntegrityProblem' });
export type Problem = z.infer<typeof problem>;

export const chainIntegrity = z
  .object({
    ok: z.boolean(),
    entries_checked: z.int(),
    permits_checked: z.int(),
    checkpoints_checked: z.int(),
    unreachable_stores: z
      .array(z.string())
      .describe('Stores of published checkpoints that could not be read, and so were not compared.'),
    problem_count: z.int(),
    problems: z.array(problem).describe(`The first ${MAX_LISTED}.`),
  })
  .meta({ id: 'ChainIntegrity' });
export type ChainIntegrity = z.infer<typeof chainIntegrity>;

/** What a check has seen so far. */
export class Findings {
  readonly checked = { entries_checked: 0, permits_checked: 0, checkpoints_checked: 0 };
  readonly unreachableStores: string[] = [];
  private readonly problems: Problem[] = [];
  private count = 0;

  add(
    code: Problem['code'],
    sequence_number: number,
    message: string,
    permit_id: string | null = null,
  ): void {
    if (this.count++ < MAX_LISTED) this.problems.push({ code, sequence_number, permit_id, message });
  }

  get report(): ChainIntegrity {
    return {
      ok: this.count === 0,
      ...this.checked,
      unreachable_stores: this.unreachableStores,
      problem_count: this.count,
      problems: this.problems.toSorted((a, b) => a.sequence_number - b.sequence_number),
    };
  }
}

/** Whether a test of stored rows holds. An edited row may have any shape, so one that throws does not. */
export function holds(test: () => boolean): boolean {
  try {
    return test();
  } catch {
    return false;
  }
}
