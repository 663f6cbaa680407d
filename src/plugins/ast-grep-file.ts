import type { Mapping } from '../model/rule.ts';
import { isMapping, valuesOfKey } from '../support/collections.ts';
import type { WrittenRule } from './written.ts';

export function isAstGrepFile(value: unknown): boolean {
  return isMapping(value) && 'rule' in value && !('name' in value);
}

/** The same rule in Forge's own fields. Undefined for `severity: off`. */
export function fromAstGrepFile(written: WrittenRule, fileStem: string): WrittenRule | undefined {
  const severity = written.severity?.trim().toLowerCase() ?? 'hint';
  if (severity === 'off') return undefined;
  const globsOf = (entries: WrittenRule['files']): string[] | undefined =>
    entries?.map((entry) => (typeof entry === 'string' ? entry : entry.glob));
  const id = written.id ?? fileStem;
  return {
    ...written,
    id,
    name: id,
    severity: severity === 'hint' ? 'P3' : severity,
    description: written.note,
    include: globsOf(written.files),
    exclude: globsOf(written.ignores),
  };
}

/** ast-grep's Node binding has no rewriters and cannot widen a fix. Such a rule still finds, but does not fix. */
export function withoutUnsupported(written: WrittenRule, notify: (message: string) => void): WrittenRule {
  const { fix, rewriters, ...rest } = written;
  const isRewrite = (step: unknown): boolean =>
    valuesOfKey(step, 'rewrite').length > 0 || /^\s*rewrite\(/.test(`${step}`);
  if (rewriters !== undefined || Object.values(written.transform ?? {}).some(isRewrite)) {
    notify('`rewriters` are not supported, so the rule runs without its `transform` and `fix`.');
    const { transform: _dropped, ...finding } = rest;
    return finding;
  }
  if (fix === undefined) return rest;
  if (typeof fix === 'string') return { ...rest, fix };
  if (Object.keys(fix).join() === 'template') return { ...rest, fix: fix.template };
  notify('A `fix` with `expandStart`, `expandEnd` or several choices is not supported, so the rule runs without it.');
  return rest;
}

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
