import type { Cache } from '../cache/cache.ts';
import { Table } from '../cache/table.ts';
import { compilePattern } from '../patterns/compile.ts';
import { ensure } from '../support/collections.ts';
import { digest } from '../support/hash.ts';
import { packagePath } from '../support/package.ts';
import { grammarVersion } from '../syntax/grammars.ts';
import type { Compiler } from './detectors/detector.ts';

/** With its results in the cache, a warm run loads no parser at all. */
export function createCompiler({ compiled, patterns }: Pick<Cache, 'compiled' | 'patterns'>): Compiler {
  const known = new Map<string, unknown>();
  let shipped: Map<string, Table<unknown>> | undefined;
  const remember = <V>(key: unknown, make: () => V, table: Table<unknown>, name: string): V => {
    const id = digest(key, 24);
    return ensure(known, id, () => {
      const stored = table.get(id);
      if (stored !== undefined) return stored;
      const built = shipped && ensure(shipped, name, () => new Table(packagePath('dist/packs', name))).get(id);
      if (built !== undefined) return built;
      const made = make();
      table.set(id, made);
      return made;
    }) as V;
  };
  return {
    remember: (key, make) => remember(key, make, compiled, 'compiled'),
    pattern(written, grammar, leniency) {
      const key = [written, grammar, grammarVersion(grammar), leniency];
      return remember(key, () => compilePattern(written, grammar, leniency), patterns(grammar), `patterns-${grammar}`);
    },
    expectPacks() {
      shipped ??= new Map();
    },
  };
}
