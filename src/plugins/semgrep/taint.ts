import type { KeyPath } from '../../model/errors.ts';
import type { Barriers, Conduct, Requirement } from '../../model/flow.ts';
import { PLAIN_LABEL } from '../../model/flow.ts';
import type { Formula } from '../../model/formula.ts';
import type { Mapping, TaintDetector } from '../../model/rule.ts';
import { isMapping, toList } from '../../support/collections.ts';
import { operatorOf } from '../../syntax/forms.ts';
import type { Node } from '../../syntax/node.ts';
import { parseTree } from '../../syntax/tree-sitter.ts';
import { readFormula } from './formula.ts';
import { invalid, listAt, mappingAt, textAt, unsupported, variableAt } from './refuse.ts';

type Lists = Pick<TaintDetector, 'sources' | 'sinks' | 'sanitizers' | 'propagators'>;

export const TAINT_KEYS: readonly string[] = [
  'taint',
  ...['sources', 'sinks', 'sanitizers', 'propagators'].map((each) => `pattern-${each}`),
];

const BARRIERS: Readonly<Record<string, keyof Barriers>> = {
  taint_assume_safe_booleans: 'comparisons',
  taint_assume_safe_comparisons: 'comparisons',
  taint_assume_safe_numbers: 'arithmetic',
  taint_assume_safe_indexes: 'indexes',
  taint_assume_safe_functions: 'calls',
  taint_only_propagate_through_assignments: 'expressions',
};
const OTHER_OPTIONS = ['taint_unify_mvars', 'taint_focus_on', 'taint_match_on', 'taint_fixpoint_timeout'];

/** All of a taint rule but what it shares with a search rule. */
export function readTaint(written: Mapping): Lists & Pick<TaintDetector, 'barriers' | 'unifies' | 'reportsSource'> {
  const options = mappingAt(written.options ?? {}, ['options']);
  const barriers: Barriers = {};
  for (const [key, setting] of Object.entries(options)) {
    const barrier = Object.hasOwn(BARRIERS, key) ? BARRIERS[key] : undefined;
    if (barrier) barriers[barrier] ||= setting === true;
    else if (key.startsWith('taint_') && !OTHER_OPTIONS.includes(key) && setting !== false)
      unsupported(['options', key], `the option \`${key}\``);
  }
  const reportsSource = (options.taint_focus_on ?? options.taint_match_on) === 'source';
  const lists = readLists(written);
  for (const [index, { formula, from, to }] of lists.propagators.entries()) {
    const unbound = [from, to].find((name) => !JSON.stringify(formula).includes(name));
    if (unbound) invalid(['pattern-propagators', index], `The propagator's patterns do not bind $${unbound}.`);
  }
  checkLabels(lists);
  return { ...lists, barriers, unifies: options.taint_unify_mvars === true, reportsSource };
}

/** Refuses a rule that could never find anything, as each of its sinks waits for a label that nothing gives. */
function checkLabels({ sources, propagators, sinks }: Lists): void {
  const given = new Set([...sources, ...propagators].map(({ label }) => label ?? PLAIN_LABEL));
  const mayHold = (requirement: Requirement): boolean => {
    if (typeof requirement === 'string') return given.has(requirement);
    return (
      'not' in requirement || ('all' in requirement ? requirement.all.every(mayHold) : requirement.any.some(mayHold))
    );
  };
  if (sinks.length > 0 && sinks.every(({ requires }) => requires !== undefined && !mayHold(requires)))
    invalid(
      ['pattern-sinks', 0, 'requires'],
      `No value can meet \`requires\`. The labels are ${[...given].join(', ')}.`,
    );
}

function readLists(written: Mapping): Lists {
  const nested =
    written.taint === undefined
      ? undefined
      : mappingAt(written.taint, ['taint'], ['sources', 'sinks', 'sanitizers', 'propagators']);
  const read = <V>(
    name: keyof Lists,
    keys: readonly string[],
    toSpec: (entry: Mapping, at: KeyPath) => V,
  ): (V & { formula: Formula })[] => {
    const [value, at] = nested ? [nested[name], ['taint', name]] : [written[`pattern-${name}`], [`pattern-${name}`]];
    const isOptional = name === 'sanitizers' || name === 'propagators';
    if (isOptional && toList(value ?? []).length === 0) return [];
    return listAt(value, at).map((entry, index) => {
      const place = [...at, index];
      if (isMapping(entry) && entry['at-exit']) unsupported([...place, 'at-exit'], '`at-exit`');
      return { formula: readFormula(entry, place, keys), ...toSpec(isMapping(entry) ? entry : {}, place) };
    });
  };
  const labels = (entry: Mapping, at: KeyPath): Pick<Conduct, 'label' | 'requires'> => ({
    label: entry.label === undefined ? undefined : textAt(entry.label, [...at, 'label']),
    requires: entry.requires === undefined ? undefined : readRequirement(entry.requires, [...at, 'requires']),
  });
  return {
    sources: read('sources', ['by-side-effect', 'exact', 'label', 'requires', 'control'], (entry, at) => ({
      ...labels(entry, at),
      isExact: entry.exact === true,
      effect: effectOf(entry, at, false),
      isControl: entry.control === true,
    })),
    sinks: read('sinks', ['exact', 'requires', 'at-exit'], (entry, at) => ({
      ...labels(entry, at),
      isExact: entry.exact !== false,
    })),
    sanitizers: read('sanitizers', ['by-side-effect', 'exact', 'not_conflicting', 'not-conflicting'], (entry, at) => ({
      isExact: entry.exact === true,
      effect: effectOf(entry, at, false),
      yields: (entry.not_conflicting ?? entry['not-conflicting']) === true,
    })),
    propagators: read(
      'propagators',
      ['from', 'to', 'by-side-effect', 'label', 'requires', 'replace-labels'],
      (entry, at) => ({
        ...labels(entry, at),
        from: variableAt(entry.from, [...at, 'from']),
        to: variableAt(entry.to, [...at, 'to']),
        effect: effectOf(entry, at, true),
        replaces: entry['replace-labels'] === undefined ? undefined : toList(entry['replace-labels']).map(String),
      }),
    ),
  };
}

function effectOf(entry: Mapping, at: KeyPath, byDefault: boolean): Conduct['effect'] {
  const written = entry['by-side-effect'] ?? byDefault;
  if (typeof written === 'boolean') return written ? 'also' : undefined;
  return written === 'only'
    ? written
    : invalid([...at, 'by-side-effect'], '`by-side-effect` has to be true, false or only.');
}

function readRequirement(written: unknown, at: KeyPath): Requirement {
  if (typeof written === 'object') unsupported(at, '`requires` for single metavariables');
  const { root, errors } = parseTree('python', `(${written}\n)`);
  const read = (node: Node | undefined): Requirement => {
    const [first, second] = node?.items ?? [];
    if (node?.kind === 'identifier') return node.text;
    if (node?.kind === 'true' || node?.kind === 'false') return node.kind === 'true' ? { all: [] } : { any: [] };
    if (node?.kind === 'not_operator') return { not: read(first) };
    if (node?.kind === 'boolean_operator')
      return operatorOf(node) === 'and' ? { all: [read(first), read(second)] } : { any: [read(first), read(second)] };
    const isAround =
      node && errors().length === 0 && /^(?:module|expression_statement|parenthesized_expression)$/.test(node.kind);
    return isAround ? read(first) : invalid(at, '`requires` has to join labels with `and`, `or` and `not`.');
  };
  return read(root);
}
