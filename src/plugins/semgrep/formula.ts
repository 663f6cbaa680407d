import type { KeyPath } from '../../model/errors.ts';
import type { Condition, Conjunction, Formula } from '../../model/formula.ts';
import type { Mapping } from '../../model/rule.ts';
import { toList } from '../../support/collections.ts';
import { didYouMean, words } from '../../support/text.ts';
import { readComparison } from './comparison.ts';
import { invalid, listAt, mappingAt, regexAt, textAt, unsupported, variableAt } from './refuse.ts';

/** The keys that give ranges, in the older spelling and in that of `match:`. */
export const POSITIVE: readonly string[] = [
  'pattern',
  'patterns',
  'pattern-either',
  'pattern-regex',
  'regex',
  'all',
  'any',
];

const NARROWING =
  words(`pattern-inside pattern-not pattern-not-inside pattern-not-regex focus-metavariable metavariable-regex
  metavariable-pattern metavariable-comparison metavariable-type`);

/** Reads the one operator among the keys of a mapping, with the `where` beside it. `beside` are keys of its owner's. */
export function readFormula(value: unknown, at: KeyPath, beside: readonly string[] = []): Formula {
  if (typeof value === 'string' && value.trim() === '...')
    return { op: 'all', of: [], not: [], conditions: [], focus: [] };
  if (typeof value !== 'object') return { op: 'pattern', text: textAt(value, at), at };
  const { where, as, ...mapping } = mappingAt(value, at);
  const [key, other] = Object.keys(mapping).filter((each) => !beside.includes(each));
  if (key === undefined)
    invalid(at, 'There is nothing to look for here. Add `pattern`, `patterns` or `pattern-either`.');
  const formula = readOperator(key, mapping[key], [...at, key]);
  if (other !== undefined) {
    readOperator(other, mapping[other], [...at, other]);
    invalid([...at, other], `\`${other}\` cannot stand beside \`${key}\`. Make each an entry of \`patterns\`.`);
  }
  if (where === undefined && as === undefined) return formula;
  const narrowed: Conjunction =
    formula.op === 'all' ? formula : { op: 'all', of: [formula], not: [], conditions: [], focus: [] };
  if (as !== undefined) narrowed.conditions.push({ on: 'as', variable: variableAt(as, [...at, 'as']) });
  for (const [index, entry] of (where === undefined ? [] : listAt(where, [...at, 'where'])).entries())
    addWhere(narrowed, entry, [...at, 'where', index]);
  return narrowed;
}

function readOperator(key: string, value: unknown, at: KeyPath): Formula {
  switch (key) {
    case 'pattern':
    case 'match':
      return readFormula(value, at);
    case 'pattern-regex':
    case 'regex':
      // A block scalar ends in a line end that its author did not mean.
      return { op: 'regex', regex: regexAt(textAt(value, at).replace(/\n$/, ''), at) };
    case 'pattern-inside':
    case 'inside':
      return { op: 'inside', of: readFormula(value, at) };
    case 'pattern-either':
    case 'any':
      return { op: 'any', of: listAt(value, at).map((each, index) => readFormula(each, [...at, index])) };
    case 'patterns':
    case 'all':
      return readConjunction(value, at, false);
    default:
      if (key === 'not' || NARROWING.includes(key)) {
        invalid(at, `\`${key}\` only narrows what a pattern finds. Put it beside one, under \`patterns\`.`);
      }
      return unsupported(at, `\`${key}\``, didYouMean(key, [...POSITIVE, ...NARROWING]));
  }
}

/** Under `metavariable-pattern`, the capture itself is what the entries narrow. */
function readConjunction(value: unknown, at: KeyPath, hasSubject: boolean): Conjunction {
  const all: Conjunction = { op: 'all', of: [], not: [], conditions: [], focus: [] };
  for (const [index, entry] of listAt(value, at).entries()) {
    const [[key, inner] = [], other] =
      typeof entry === 'object' ? Object.entries(mappingAt(entry, [...at, index])) : [];
    const place = [...at, index, key ?? ''];
    if (key === undefined || other) all.of.push(readFormula(entry, [...at, index]));
    else if (key === 'pattern-not' || key === 'not') all.not.push(readFormula(inner, place));
    else if (/^pattern-not-(?:inside|regex)$/.test(key))
      all.not.push(readOperator(key.replace('-not', ''), inner, place));
    else if (key === 'focus-metavariable') all.focus.push(toList(inner).map((each) => variableAt(each, place)));
    else if (key.startsWith('metavariable-')) all.conditions.push(readCondition(key, mappingAt(inner, place), place));
    else all.of.push(readOperator(key, inner, place));
  }
  if (all.of.length === 0 && !hasSubject)
    invalid(at, 'These entries only narrow a match. Add a `pattern` that finds one.');
  return all;
}

function addWhere(all: Conjunction, value: unknown, at: KeyPath): void {
  const entry = mappingAt(value, at);
  if ('focus' in entry) {
    all.focus.push(toList(mappingAt(entry, at, ['focus']).focus).map((each) => variableAt(each, [...at, 'focus'])));
    return;
  }
  if ('analyzer' in entry) unsupported(at, '`analyzer`');
  const key = ['comparison', 'type', 'types', 'regex'].find((each) => each in entry) ?? 'pattern';
  all.conditions.push(readCondition(`metavariable-${key.replace('types', 'type')}`, entry, at));
}

function readCondition(key: string, entry: Mapping, at: KeyPath): Condition {
  const variable = (): string => variableAt(entry.metavariable, [...at, 'metavariable']);
  switch (key) {
    case 'metavariable-regex': {
      mappingAt(entry, at, ['metavariable', 'regex', 'constant-propagation']);
      const regex = regexAt(entry.regex, [...at, 'regex']);
      return { on: 'regex', variable: variable(), regex, seesConstants: entry['constant-propagation'] === true };
    }
    case 'metavariable-type': {
      mappingAt(entry, at, ['metavariable', 'type', 'types', 'language']);
      return {
        on: 'type',
        variable: variable(),
        types: toList(entry.types ?? entry.type ?? null).map((each) => textAt(each, [...at, 'type'])),
      };
    }
    case 'metavariable-comparison': {
      const { comparison, base, strip } = mappingAt(entry, at, ['metavariable', 'comparison', 'base', 'strip']);
      const expression = readComparison(textAt(comparison, [...at, 'comparison']), [...at, 'comparison']);
      return {
        on: 'comparison',
        expression,
        base: base === undefined ? undefined : Number(base),
        strip: strip === true,
      };
    }
    case 'metavariable-pattern': {
      const list = ['patterns', 'all'].find((each) => each in entry);
      if (list) mappingAt(entry, at, ['metavariable', 'language', list]);
      const formula = list
        ? readConjunction(entry[list], [...at, list], true)
        : readFormula(entry, at, ['metavariable', 'language']);
      const language = entry.language === undefined ? undefined : textAt(entry.language, [...at, 'language']);
      return {
        on: 'formula',
        variable: variable(),
        formula,
        language: language === undefined ? undefined : { name: language, at: [...at, 'language'] },
      };
    }
    default:
      return unsupported(at, `\`${key}\``);
  }
}
