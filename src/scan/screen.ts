import { ensure } from '../support/collections.ts';
import { decode } from '../support/encoding.ts';
import { forAtMost, withinTimeLimit } from '../support/time-limit.ts';
import { userRegex } from '../support/user-regex.ts';
import type { Job } from './result.ts';
import type { Search } from './search.ts';

/** A file's text, and what is known of it before its scan. */
export interface Screened {
  /** Absent for a binary file. */
  text?: string;
  /** By regular expression, whether the text has it. */
  has: Map<string, boolean>;
}

const SCREEN_MS = 100;

/**
 * Tries the rules' regular expressions on a batch of files. A time limit costs a thread, which is far more than most
 * expressions take on a file, so the batch shares one. What is not known when that ends is tried again in the scan.
 */
export function screen(jobs: readonly Job[], searchesOf: (job: Job) => readonly Search[]): Screened[] {
  const files = jobs.map((job) => ({
    text: decode(Buffer.from(job.bytes.buffer, job.bytes.byteOffset, job.bytes.length))?.text,
    has: new Map<string, boolean>(),
    expressions: expressionsOf(searchesOf(job)),
  }));
  if (files.every(({ expressions }) => expressions.length === 0)) return files;
  forAtMost(SCREEN_MS, () => {
    for (const { text, has, expressions } of files) {
      const plain = expressions.length > 0 && text?.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
      if (plain !== undefined)
        for (const [written, expression] of expressions) has.set(written, expression.test(plain));
    }
  });
  return files;
}

const known = new WeakMap<readonly Search[], [string, RegExp][]>();

function expressionsOf(searches: readonly Search[]): [string, RegExp][] {
  return ensure(known, searches, () =>
    [...new Set(searches.flatMap((search) => [search.fileHas ?? [], regexOf(search) ?? []].flat()))].map((written) => [
      written,
      userRegex(written, 'm'),
    ]),
  );
}

function regexOf({ matchers: [matcher], absent }: Search): string | undefined {
  return matcher && !absent && 'regex' in matcher ? String(matcher.regex) : undefined;
}

/** Whether a search can be left out. Throws `Stalled` if its `file_has` takes too long. */
export function isRuledOut(search: Search, text: string, { has }: Screened): boolean {
  const { fileHas } = search;
  if (has.get(regexOf(search) ?? '') === false) return true;
  if (fileHas === undefined) return false;
  return !(
    has.get(fileHas) ?? withinTimeLimit(text.length, () => userRegex(fileHas, 'm').test(text.replace(/\r\n?/g, '\n')))
  );
}
