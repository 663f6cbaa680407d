import { basename, extname } from 'node:path';
import { isMapping, valuesOfKey } from '../support/collections.ts';
import { astGrepGlobs } from '../support/globs.ts';
import { validate } from '../support/schema.ts';
import { grammarsOf, languageNamed } from '../syntax/table.ts';
import type { Dialect } from './dialect.ts';
import { Faults } from './faults.ts';
import { holderOfKey, readingOf, toRule, withoutFaulty } from './fields.ts';
import type { WrittenRule } from './written.ts';

export const AST_GREP: Dialect = {
  recognises: (value) => isMapping(value) && 'rule' in value && !('name' in value),
  globs: astGrepGlobs,
  read(document, file, pack) {
    const faults = new Faults();
    const { value, complaints, unknownKeys } = validate('astGrepRule', document);
    for (const { at, key } of unknownKeys) {
      faults.doubt('unknown-key', `The key "${at.join('.')}" is unknown and has no effect.`);
      Reflect.deleteProperty(holderOfKey(value, at), key);
    }
    // Other tools keep examples of their own form in ast-grep rule files.
    const own = complaints.filter(({ at }) => at[0] !== 'examples');
    if (own.length < complaints.length) Reflect.deleteProperty(Object(value), 'examples');
    const written = inForgesFields(withoutFaulty(value, own, faults) ?? {}, basename(file, extname(file)));
    const supported = written && withoutUnsupported(written, (message) => faults.doubt('unsupported', message));
    const rule = supported && toRule(supported, document, { file, pack, dialect: 'ast-grep' }, faults);
    return readingOf(
      rule && { ...rule, grammar: grammarOf(`${written?.language}`, rule.languages) },
      faults,
      document,
      file,
    );
  },
};

/** ast-grep's `TypeScript` leaves out .tsx. */
function grammarOf(written: string, [id = '']: readonly string[] = []): string | undefined {
  const language = languageNamed(id);
  return language && (written.trim().toLowerCase() === 'tsx' ? 'Tsx' : grammarsOf(language)[0]);
}

/** The same rule in Forge's own fields. Undefined for `severity: off`. */
function inForgesFields(written: WrittenRule, fileStem: string): WrittenRule | undefined {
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
function withoutUnsupported(written: WrittenRule, notify: (message: string) => void): WrittenRule {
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
