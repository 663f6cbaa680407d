import { createContext, Script } from 'node:vm';
import { LIMITS } from '../model/limits.ts';
import { ensure, lazy } from './collections.ts';

/** A regular expression from a plugin ran for too long. */
export class RegexStalled extends Error {}

export const STALLED_MESSAGE =
  'A regular expression of this rule took too long and was stopped, so the rule is off. ' +
  'Remove nested or overlapping repetition such as (a+)+ or .*.*, or narrow `include`.';

const compiled = new Map<string, RegExp>();

/** JavaScript's syntax, plus a leading `(?i)` or `(?s)` and `(?P<name>…)`, which other tools' users bring. Throws if invalid. */
export function userRegex(written: string, flags = ''): RegExp {
  return ensure(compiled, `${flags}/${written}`, () => {
    const [prefix = '', inline = ''] = /^\(\?([ims]+)\)/.exec(written) ?? [];
    const source = written.slice(prefix.length).replaceAll('(?P<', '(?<');
    // JavaScript would take these for plain letters, and so match nothing.
    const foreign = /\[:[a-z]+:\]\]|\\[AzZQhK]/.exec(source.replaceAll('\\\\', ''))?.[0];
    if (foreign) throw new SyntaxError(`${foreign} is not JavaScript's syntax`);
    const unicode = /\\[pPu]\{/.test(source) ? 'u' : '';
    return new RegExp(source, [...new Set(flags + inline + unicode)].join(''));
  });
}

const runner = lazy(() => ({ script: new Script('work()'), context: createContext({}) }));

/** Runs work that uses a plugin's expressions on about `size` characters. Throws `RegexStalled` when time is up. */
export function withinTimeLimit<V>(size: number, work: () => V): V {
  const { script, context } = runner();
  context.work = work;
  try {
    return script.runInContext(context, { timeout: LIMITS.regexMilliseconds + Math.ceil(size / 1000) });
  } catch (error) {
    const isTimeout = (error as { code?: string }).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
    // Backtracking can also exhaust the stack.
    throw isTimeout || error instanceof RangeError ? new RegexStalled() : error;
  } finally {
    context.work = undefined;
  }
}

export function isUserRegex(written: string): boolean {
  try {
    userRegex(written);
    return true;
  } catch {
    return false;
  }
}
