import { isMapping } from '../support/collections.ts';
import type { Document } from '../support/document.ts';
import { globs } from '../support/globs.ts';
import { type UnknownKey, validate } from '../support/schema.ts';
import { nearMiss } from '../support/text.ts';
import type { Dialect } from './dialect.ts';
import { Faults } from './faults.ts';
import { holderOfKey, readingOf, toRule, withoutFaulty } from './fields.ts';

/** Other tools' words for Forge's keys. Ignoring one would change what a rule matches. */
const FOREIGN_KEYS = new Map([
  ['files', 'include'],
  ['paths', 'include'],
  ['ignore', 'exclude'],
  ['ignores', 'exclude'],
  ['lang', 'language'],
  ['pattern-not', 'not'],
  ['pattern-inside', 'inside'],
  ['pattern-not-inside', 'not_inside'],
]);

/** What to write in place of a key that a new author may try. A team may also keep such a key for itself. */
const ADVICE: [keys: RegExp, advice: string][] = [
  [/^title$/, 'Did you mean "name"?'],
  [/^(?:level|priority)$/, 'Did you mean "severity"?'],
  [/^msg$/, 'Did you mean "message"?'],
  [/^(?:alias|renamed_from)$/, 'Did you mean "aliases"?'],
  [/^(?:replace|replacement|rewrite|autofix)$/, 'Did you mean "fix"?'],
  [/^(?:where|conditions?|metavariable-\w+)$/, 'Did you mean "filters"?'],
  [/^pattern-regex$/, 'Did you mean "regex"?'],
  [/^pattern-either$/, 'Give `pattern` a list.'],
  [/^(?:tests?|valid|invalid)$/, 'Write examples: { valid: …, invalid: … }.'],
  [/^(?:deny|allow)$/, 'Move it under `imports` or `dependencies`.'],
  [/^(?:max_(?:lines|params|complexity))$/, 'Move it under `function`, or `max_lines` under `file`.'],
  [/^(?:from|to|unless)$/, 'Move it under `flow`. To leave out some matches of a pattern, use `not`.'],
  [/^(?:enabled|disabled)$/, 'To turn the rule off, add its id to disabled_checks in team.yml.'],
];

export const FORGE: Dialect = {
  recognises: () => true,
  globs,
  read(document, file, pack) {
    const faults = new Faults();
    if (Array.isArray(document.value)) {
      faults.add([], 'The file holds a list. Write each rule as a mapping, with --- between rules.');
      return readingOf(undefined, faults, document, file);
    }
    const meant = asMeant(document, faults);
    const { value, complaints, unknownKeys } = validate('rule', meant);
    for (const { at, key } of unknownKeys) {
      const advice = at.length === 1 ? ADVICE.find(([keys]) => keys.test(key))?.[1] : undefined;
      faults.doubt(
        'unknown-key',
        `The key "${at.join('.')}" is unknown and has no effect.${advice ? ` ${advice}` : ''}`,
      );
      Reflect.deleteProperty(holderOfKey(value, at), key);
    }
    const written = withoutFaulty(value, complaints, faults);
    return readingOf(
      written && toRule(written, meant, { file, pack, dialect: 'forge' }, faults),
      faults,
      document,
      file,
    );
  },
};

/** The document with each misspelt key corrected, so that one slip is not also a missing field. */
function asMeant(document: Document, faults: Faults): Document {
  const slips = validate('rule', document).unknownKeys.filter(keyMeantBy);
  if (slips.length === 0 || !isMapping(document.value)) return document;
  const value = structuredClone(document.value);
  const lines = { ...document.lines };
  for (const slip of slips) {
    const { at, key } = slip;
    const meant = keyMeantBy(slip) ?? key;
    faults.add(at, `The key "${key}" is unknown. Did you mean "${meant}"?`);
    const holder = holderOfKey(value, at);
    holder[meant] ??= holder[key];
    Reflect.deleteProperty(holder, key);
    lines[[...at.slice(0, -1), meant].join('.')] ??= lines[at.join('.')] ?? 1;
  }
  return { ...document, value, lines };
}

function keyMeantBy({ key, known, at }: UnknownKey): string | undefined {
  // Only a slip is refused: a team's own keys, such as `note` or `owner`, are not.
  if (/^notes?$/.test(key)) return undefined;
  return (at.length === 1 ? FOREIGN_KEYS.get(key) : undefined) ?? nearMiss(key, known);
}
