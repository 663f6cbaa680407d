import type { Mapping } from '../model/rule.ts';
import { isMapping } from '../support/collections.ts';

/** Older packs have util ids such as `exec(...)`, which today's ast-grep rejects. */
export function withPlainUtilIds<C extends { utils?: Mapping }>(config: C): C {
  const ids = Object.keys(config.utils ?? {});
  const plain = (id: string): string =>
    /^[\w-]+$/.test(id) || !ids.includes(id) ? id : `util-${ids.indexOf(id)}-${id.replace(/\W/g, '_')}`;
  const rename = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(rename);
    if (!isMapping(value)) return value;
    const renamed = (key: string, each: unknown): unknown => {
      if (key === 'matches' && typeof each === 'string') return plain(each);
      // ast-grep reads `pattern: 0` as text, while YAML has made a number of it.
      return /^(?:pattern|regex|context)$/.test(key) && /number|boolean/.test(typeof each)
        ? String(each)
        : rename(each);
    };
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, renamed(key, each)]));
  };
  const utils = config.utils && Object.fromEntries(Object.entries(config.utils).map(([id, rule]) => [plain(id), rule]));
  return rename({ ...config, utils }) as C;
}
