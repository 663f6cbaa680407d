import type { Cache } from '../cache/cache.ts';
import { compilePattern } from '../patterns/compile.ts';
import { ensure } from '../support/collections.ts';
import { digest } from '../support/hash.ts';
import { grammarVersion } from '../syntax/grammars.ts';
import type { Compiler } from './detectors/detector.ts';

/** With its results in the cache, a warm run loads no parser at all. */
export function createCompiler({ compiled, patterns }: Pick<Cache, 'compiled' | 'patterns'>): Compiler {
  const known = new Map<string, unknown>();
  const remember = <V>(key: unknown, make: () => V, table = compiled): V => {
    const id = digest(key, 24);
    return ensure(known, id, () => {
      const stored = table.get(id);
      if (stored !== undefined) return stored;
      const made = make();
      table.set(id, made);
      return made;
    }) as V;
  };
  return {
    remember,
    pattern: (written, grammar, leniency) =>
      remember(
        [written, grammar, grammarVersion(grammar), leniency],
        () => compilePattern(written, grammar, leniency),
        patterns,
      ),
  };
}
