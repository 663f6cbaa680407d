import { z } from 'zod';
import { isMapping } from '../support/collections.ts';
import { shorten } from '../support/text.ts';

/** About 15,000 tokens, which leaves an agent room to work. */
const USUAL_CHARACTERS = 50_000;
const MOST_CHARACTERS = 1_000_000;
const LONGEST_TEXT = 4000;

export const PAGE = z.object({
  limit: z.int().min(1).optional().describe('The most entries in each list. By default as many as fit a short answer.'),
  offset: z.int().min(0).optional().describe('Entries to skip: the next_offset of an answer that was cut.'),
});

/** An answer has these fields only if it was cut. */
export const CUT = z.object({
  truncated: z.literal(true).optional(),
  omitted: z.record(z.string(), z.number()).optional().describe('How many more entries each list has.'),
  next_offset: z.number().optional(),
  note: z.string().optional(),
});

export type Answer = Record<string, unknown>;

/** Cuts the lists of an answer to one size in all, and says what is missing. `offset` pages through the list `paged`. */
export function bounded(
  answer: Answer,
  paged: string,
  { limit, offset = 0 }: z.infer<typeof PAGE>,
  uncut?: string,
): Answer {
  const lists = Object.entries(answer)
    .filter(([name]) => name !== uncut)
    .flatMap(([name, list]) => (Array.isArray(list) ? [{ name, list: list.slice(name === paged ? offset : 0) }] : []))
    .sort((a, b) => a.list.length - b.list.length);
  const result = { ...answer };
  const omitted: Record<string, number> = {};
  const shortener = new Shortener();
  let room = limit === undefined ? USUAL_CHARACTERS : MOST_CHARACTERS;
  // Short lists go first, and leave what they do not need of their share to the long ones.
  for (const [index, { name, list }] of lists.entries()) {
    const floor = room - room / (lists.length - index);
    const kept: unknown[] = [];
    while (kept.length < Math.min(list.length, limit ?? Infinity) && (room > floor || kept.length === 0)) {
      kept.push(shortener.apply(list[kept.length]));
      room -= JSON.stringify(kept.at(-1)).length;
    }
    result[name] = kept;
    if (kept.length < list.length) omitted[name] = list.length - kept.length;
  }

  const next = paged in omitted ? offset + (result[paged] as unknown[]).length : undefined;
  const notes = [
    ...Object.entries(omitted).map(([name, count]) => `The list "${name}" is cut: it has ${count} more.`),
    next === undefined ? [] : `Narrow the question, or call again with offset ${next}.`,
    shortener.hasCut ? 'Values that end with … are cut.' : [],
  ].flat();
  return notes.length === 0
    ? result
    : { ...result, truncated: true, omitted, next_offset: next, note: notes.join(' ') };
}

/** Keeps one entry, such as a rule with pages of description, from filling an answer. */
class Shortener {
  hasCut = false;

  apply(value: unknown): unknown {
    if (Array.isArray(value)) return value.map((each) => this.apply(each));
    if (typeof value === 'string') {
      this.hasCut ||= value.length > LONGEST_TEXT;
      return shorten(value, LONGEST_TEXT);
    }
    if (!isMapping(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, this.apply(each)]));
  }
}
