import type { KeyPath } from '../model/errors.ts';
import type { Category } from '../model/flow.ts';
import { CATEGORIES } from '../model/flow.ts';
import type { Detector, Filter, FlowDetector, FlowSanitizer, PatternDetector } from '../model/rule.ts';
import { ENTRY_KINDS } from '../model/rule.ts';
import { toList, valuesOfKey } from '../support/collections.ts';
import { globProblem } from '../support/globs.ts';
import { didYouMean } from '../support/text.ts';
import type { Faults } from './faults.ts';
import { checkedRegex, doubtRegex } from './regexes.ts';
import { withPlainUtilIds } from './util-ids.ts';
import type { WrittenCategories, WrittenRule } from './written.ts';

type Type = Exclude<Detector['type'], 'formula' | 'taint'>;

const CONTENT: Type[] = ['pattern', 'rule', 'regex'];

/** The detectors with which each further field has a meaning. */
const GOES_WITH: Partial<Record<keyof WrittenRule, Type[]>> = {
  not: ['pattern'],
  inside: ['pattern'],
  not_inside: ['pattern'],
  has: ['pattern'],
  not_has: ['pattern'],
  focus: ['pattern'],
  filters: ['pattern', 'rule'],
  constraints: ['pattern', 'rule'],
  utils: ['pattern', 'rule'],
  transform: ['pattern', 'rule'],
  reached_from: [...CONTENT, 'flow'],
  file_has: [...CONTENT, 'flow'],
  match_on: CONTENT,
  when: CONTENT,
  fix: [...CONTENT, 'flow'],
};

const READERS: { [T in Type]: (written: WrittenRule, faults: Faults) => Extract<Detector, { type: T }> } = {
  pattern: (written, faults) => readPattern(written, [], faults),
  flow: readFlow,
  rule: (written, faults) => ({
    type: 'rule',
    filters: readFilters(written, [], faults),
    ...withPlainUtilIds({ rule: written.rule ?? {}, constraints: written.constraints, utils: written.utils }),
    transform: written.transform,
    ...readAbsence(written, faults),
  }),
  regex: (written, faults) => ({
    type: 'regex',
    regex: checkedRegex(written.regex ?? '', ['regex'], faults),
    ...readAbsence(written, faults),
  }),
  file: ({ file = {} }, faults) => ({
    ...file,
    type: 'file',
    name: file.name && checkedRegex(file.name, ['file', 'name'], faults),
    companion: file.companion && checkedCompanion(file.companion.trim(), faults),
    required: names(file.required),
  }),
  function: ({ function: conditions = {} }, faults) => {
    if (Object.values(conditions).every((each) => each === false))
      faults.add(['function'], '`function` has no condition. Add one, such as `max_lines`.');
    return { ...conditions, type: 'function' };
  },
  escapes: ({ escapes }) => ({ type: 'escapes', allow: names(escapes?.allow), deny: names(escapes?.deny) }),
  imports: ({ imports }, faults) => ({
    type: 'imports',
    deny: importGlobs(imports?.deny, 'deny', faults),
    allow: importGlobs(imports?.allow, 'allow', faults),
  }),
  dependencies: ({ dependencies = {} }) => ({
    type: 'dependencies',
    allow: dependencies.allow === undefined ? undefined : names(dependencies.allow),
    deny: names(dependencies.deny),
  }),
};

/** `typedKeys` are the keys that stand in the file, even those with no value or a faulty one. */
export function readDetector(written: WrittenRule, typedKeys: readonly string[], faults: Faults): Detector | undefined {
  const types = Object.keys(READERS) as Type[];
  const [type, second] = types.filter((each) => written[each] !== undefined);
  if (!type) {
    const empty = types.find((each) => typedKeys.includes(each));
    if (!empty) return faults.add([], `The rule has no detector. Add one of ${types.join(', ')}.`);
    const remedy = 'If its value starts with #, put it in quotes: YAML takes it for a comment.';
    return faults.touch(empty) ? undefined : faults.add([empty], `\`${empty}\` is empty. ${remedy}`);
  }
  if (second)
    return faults.add(
      [second],
      `A rule has one detector, but this has \`${type}\` and \`${second}\`. Split it into two rules.`,
    );
  for (const [field, allowed] of Object.entries(GOES_WITH)) {
    if (field in written && !allowed.includes(type))
      faults.add(
        [field],
        `\`${field}\` has no meaning with \`${type}\`; it goes with ${allowed.join(' or ')}. Remove it.`,
      );
  }
  // ast-grep compiles these itself.
  for (const regex of valuesOfKey([written.rule, written.constraints, written.utils], 'regex'))
    doubtRegex(String(regex), 'regex', faults);
  return READERS[type](written, faults);
}

function readPattern(written: WrittenRule, at: KeyPath, faults: Faults): PatternDetector {
  return {
    type: 'pattern',
    pattern: toList(written.pattern),
    not: toList(written.not),
    inside: toList(written.inside),
    not_inside: toList(written.not_inside),
    has: toList(written.has),
    not_has: toList(written.not_has),
    focus: written.focus && variableName(written.focus),
    filters: readFilters(written, at, faults),
    ...withPlainUtilIds({ constraints: written.constraints, utils: written.utils }),
    transform: written.transform,
    ...readAbsence(written, faults),
  };
}

/** The entries that take the place of a pattern, and the end at which each belongs. */
const BUILT_IN_ENDS = [
  ['request', 'from'],
  ['sensitive', 'from'],
  ['fixed_host', 'unless'],
  ['unknown_call', 'unless'],
] as const;

function readFlow({ flow = {} }: WrittenRule, faults: Faults): FlowDetector {
  const sensitive = new Set<Category>();
  const used = new Set<string>();
  const read = (end: keyof typeof flow): FlowSanitizer[] =>
    toList(flow[end]).flatMap((entry, index) => {
      const at = ['flow', end, index];
      const written = typeof entry === 'string' ? { pattern: entry } : entry;
      const [key, home] = BUILT_IN_ENDS.find(([each]) => written[each] !== undefined) ?? [];
      if (!key) {
        if (!written.pattern) return faults.add(at, `An entry of \`${end}\` has no \`pattern\`. Add one.`) ?? [];
        const { result } = written;
        if (result !== undefined && (end !== 'unless' || !written.focus))
          faults.add(at, '`result` belongs in an entry of `unless`, beside a `focus` that names what is checked.');
        return { ...readPattern(written, at, faults), result };
      }
      if (end !== home || Object.keys(written).length > 1) {
        const remedy =
          key === 'sensitive'
            ? 'Beside a pattern, use the filter {variable: X, sensitive: true}.'
            : 'Make it an entry of its own there.';
        faults.add(at, `\`${key}\` stands alone, and only in \`${home}\`. ${remedy}`);
      }
      used.add(key);
      for (const category of readCategories(written.sensitive ?? [], [...at, 'sensitive'], faults))
        sensitive.add(category);
      return [];
    });
  const ends = { from: read('from'), to: read('to'), unless: read('unless') };
  return {
    type: 'flow',
    ...ends,
    sensitive: [...sensitive],
    request: used.has('request'),
    barriers: { fixedHosts: used.has('fixed_host'), unknownCalls: used.has('unknown_call') },
    absent: false,
    when: [],
  };
}

function readCategories(written: WrittenCategories, at: KeyPath, faults: Faults): Category[] {
  if (written === true || written === 'true') return [...CATEGORIES];
  return toList(written).flatMap(
    (each) =>
      CATEGORIES.find((category) => category === String(each).trim()) ??
      faults.add(
        at,
        `\`sensitive\` cannot be "${each}".${didYouMean(String(each), CATEGORIES)} Use true, or some of ${CATEGORIES.join(', ')}.`,
      ) ??
      [],
  );
}

export function readReach({ reached_from, match_on }: WrittenRule, faults: Faults): string[] | undefined {
  if (reached_from === undefined) return undefined;
  if (/absence/i.test(match_on ?? ''))
    faults.add(['reached_from'], 'With `match_on: absence` there is no code to reach. Remove `reached_from`.');
  return names(reached_from).map((each, index) => {
    const problem = each.includes('#')
      ? each.endsWith('#')
        ? 'it has no name after its #'
        : globProblem(each.slice(0, each.indexOf('#')))
      : ENTRY_KINDS.some((kind) => kind === each)
        ? undefined
        : 'it is no kind of entry point';
    const remedy = `${didYouMean(each, ENTRY_KINDS)} Use ${ENTRY_KINDS.join(', ')}, or GLOB#name.`;
    if (problem) faults.add(['reached_from', index], `"${each}" cannot be used: ${problem}.${remedy}`);
    return each;
  });
}

function readAbsence({ match_on, when, fix }: WrittenRule, faults: Faults): { absent: boolean; when: string[] } {
  const absent = match_on?.trim().toLowerCase() === 'absence';
  if (when !== undefined && !absent && !faults.touch('match_on'))
    faults.add(['when'], '`when` needs `match_on: absence`. Add that, or use `inside`.');
  if (fix !== undefined && absent)
    faults.add(['fix'], 'With `match_on: absence` there is no code to replace. Remove `fix`.');
  return { absent, when: toList(when) };
}

function readFilters({ filters = [] }: WrittenRule, owner: KeyPath, faults: Faults): Filter[] {
  const read = (filter: Filter, at: KeyPath): Filter => {
    const forms = ['variable', 'either', 'not'].filter((key) => key in filter);
    if (forms.length !== 1 || 'variable' in filter === (Object.keys(filter).length === 1)) {
      faults.add(
        at,
        'A filter is {variable: X} with a condition such as `values` or `regex`, or {either: […]}, or {not: {…}}.',
      );
      return { either: [] };
    }
    if ('either' in filter) return { either: filter.either.map((each, index) => read(each, [...at, 'either', index])) };
    if ('not' in filter) return { not: read(filter.not, [...at, 'not']) };
    return {
      ...filter,
      variable: variableName(filter.variable),
      regex: filter.regex && checkedRegex(filter.regex, [...at, 'regex'], faults),
      template: filter.template && checkedRegex(filter.template, [...at, 'template'], faults),
      pattern: filter.pattern && toList(filter.pattern),
      type: filter.type && names(filter.type),
      sensitive:
        filter.sensitive === undefined ? undefined : readCategories(filter.sensitive, [...at, 'sensitive'], faults),
      values: filter.values && toList(filter.values),
    };
  };
  return filters.map((filter, index) => read(filter, [...owner, 'filters', index]));
}

function variableName(written: string): string {
  return written.trim().replace(/^\$+/, '');
}

function importGlobs(written: string | string[] | undefined, field: string, faults: Faults): string[] {
  return names(written).filter((glob, index) => {
    const problem = globProblem(glob);
    if (problem)
      faults.add(['imports', field, index], `The glob "${glob}" cannot be used: ${problem}. Write simpler ones.`);
    return !problem;
  });
}

function checkedCompanion(template: string, faults: Faults): string {
  const unknown = /\{(?!(?:dir|stem|ext)\})[^{}]*\}/.exec(template)?.[0];
  if (unknown)
    faults.add(['file', 'companion'], `${unknown} means nothing in \`companion\`. Use {dir}, {stem} and {ext}.`);
  return template;
}

function names(written: string | string[] | undefined): string[] {
  return toList(written).map((name) => name.trim());
}
