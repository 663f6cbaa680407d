import { type KeyPath, messageOf, PluginError } from '../model/errors.ts';
import type { Category } from '../model/flow.ts';
import { CATEGORIES } from '../model/flow.ts';
import type { Detector, Filter, FlowDetector, FlowSanitizer, PatternDetector } from '../model/rule.ts';
import { ENTRY_KINDS } from '../model/rule.ts';
import { toList } from '../support/collections.ts';
import { globProblem } from '../support/globs.ts';
import { didYouMean } from '../support/text.ts';
import { userRegex } from '../support/user-regex.ts';
import { withPlainUtilIds } from './ast-grep-file.ts';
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

const READERS: { [T in Type]: (written: WrittenRule) => Extract<Detector, { type: T }> } = {
  pattern: (written) => readPattern(written, []),
  flow: readFlow,
  rule: (written) => ({
    type: 'rule',
    filters: readFilters(written, []),
    ...withPlainUtilIds({ rule: written.rule ?? {}, constraints: written.constraints, utils: written.utils }),
    transform: written.transform,
    ...readAbsence(written),
  }),
  // A block scalar ends in a line end that its author did not mean.
  regex: (written) => ({
    type: 'regex',
    regex: checkedRegex(written.regex?.replace(/\n$/, '') ?? '', ['regex']),
    ...readAbsence(written),
  }),
  file: ({ file = {} }) => ({
    ...file,
    type: 'file',
    name: file.name && checkedRegex(file.name, ['file', 'name']),
    companion: file.companion && checkedCompanion(file.companion.trim()),
    required: names(file.required),
  }),
  function: ({ function: conditions = {} }) => {
    if (Object.values(conditions).every((each) => each === false))
      fail(['function'], '`function` has no condition. Add one, such as `max_lines`.');
    return { ...conditions, type: 'function' };
  },
  escapes: ({ escapes }) => ({ type: 'escapes', allow: names(escapes?.allow), deny: names(escapes?.deny) }),
  imports: ({ imports }) => ({ type: 'imports', deny: names(imports?.deny), allow: names(imports?.allow) }),
  dependencies: ({ dependencies = {} }) => ({
    type: 'dependencies',
    allow: dependencies.allow === undefined ? undefined : names(dependencies.allow),
    deny: names(dependencies.deny),
  }),
};

/** Throws a `PluginError`. `typedKeys` are the keys that stand in the file, even those with no value. */
export function readDetector(written: WrittenRule, typedKeys: readonly string[]): Detector {
  const types = Object.keys(READERS) as Type[];
  const [type, second] = types.filter((each) => written[each] !== undefined);
  if (!type) {
    const empty = types.find((each) => typedKeys.includes(each));
    if (empty)
      fail(
        [empty],
        `\`${empty}\` is empty. If its value starts with #, put it in quotes: YAML takes it for a comment.`,
      );
    fail([], `The rule has no detector. Add one of ${types.join(', ')}.`);
  }
  if (second)
    fail([second], `A rule has one detector, but this has \`${type}\` and \`${second}\`. Split it into two rules.`);
  for (const [field, allowed] of Object.entries(GOES_WITH)) {
    if (field in written && !allowed.includes(type)) {
      fail([field], `\`${field}\` has no meaning with \`${type}\`; it goes with ${allowed.join(' or ')}. Remove it.`);
    }
  }
  return READERS[type](written);
}

function readPattern(written: WrittenRule, at: KeyPath): PatternDetector {
  return {
    type: 'pattern',
    pattern: toList(written.pattern),
    not: toList(written.not),
    inside: toList(written.inside),
    not_inside: toList(written.not_inside),
    has: toList(written.has),
    not_has: toList(written.not_has),
    focus: written.focus && variableName(written.focus),
    filters: readFilters(written, at),
    ...withPlainUtilIds({ constraints: written.constraints, utils: written.utils }),
    transform: written.transform,
    ...readAbsence(written),
  };
}

/** The entries that take the place of a pattern, and the end at which each belongs. */
const BUILT_IN_ENDS = [
  ['request', 'from'],
  ['sensitive', 'from'],
  ['fixed_host', 'unless'],
  ['unknown_call', 'unless'],
] as const;

function readFlow({ flow = {} }: WrittenRule): FlowDetector {
  const sensitive = new Set<Category>();
  const used = new Set<string>();
  const read = (end: keyof typeof flow): FlowSanitizer[] =>
    toList(flow[end]).flatMap((entry, index) => {
      const at = ['flow', end, index];
      const written = typeof entry === 'string' ? { pattern: entry } : entry;
      const [key, home] = BUILT_IN_ENDS.find(([each]) => written[each] !== undefined) ?? [];
      if (!key) {
        if (!written.pattern) fail(at, `An entry of \`${end}\` has no \`pattern\`. Add one.`);
        const { result } = written;
        if (result !== undefined && (end !== 'unless' || !written.focus))
          fail(at, '`result` belongs in an entry of `unless`, beside a `focus` that names what is checked.');
        return { ...readPattern(written, at), result };
      }
      if (end !== home || Object.keys(written).length > 1) {
        const remedy =
          key === 'sensitive'
            ? 'Beside a pattern, use the filter {variable: X, sensitive: true}.'
            : 'Make it an entry of its own there.';
        fail(at, `\`${key}\` stands alone, and only in \`${home}\`. ${remedy}`);
      }
      used.add(key);
      for (const category of readCategories(written.sensitive ?? [], [...at, 'sensitive'])) sensitive.add(category);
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

function readCategories(written: WrittenCategories, at: KeyPath): Category[] {
  if (written === true || written === 'true') return [...CATEGORIES];
  return toList(written).map(
    (each) =>
      CATEGORIES.find((category) => category === String(each).trim()) ??
      fail(
        at,
        `\`sensitive\` cannot be "${each}".${didYouMean(String(each), CATEGORIES)} Use true, or some of ${CATEGORIES.join(', ')}.`,
      ),
  );
}

export function readReach({ reached_from, match_on }: WrittenRule): string[] | undefined {
  if (reached_from === undefined) return undefined;
  if (/absence/i.test(match_on ?? ''))
    fail(['reached_from'], 'With `match_on: absence` there is no code to reach. Remove `reached_from`.');
  return names(reached_from).map((each, index) => {
    const problem = each.includes('#')
      ? each.endsWith('#')
        ? 'it has no name after its #'
        : globProblem(each.slice(0, each.indexOf('#')))
      : ENTRY_KINDS.some((kind) => kind === each)
        ? undefined
        : 'it is no kind of entry point';
    const remedy = `${didYouMean(each, ENTRY_KINDS)} Use ${ENTRY_KINDS.join(', ')}, or GLOB#name.`;
    return problem ? fail(['reached_from', index], `"${each}" cannot be used: ${problem}.${remedy}`) : each;
  });
}

function readAbsence({ match_on, when, fix }: WrittenRule): { absent: boolean; when: string[] } {
  const absent = match_on?.trim().toLowerCase() === 'absence';
  if (when !== undefined && !absent) fail(['when'], '`when` needs `match_on: absence`. Add that, or use `inside`.');
  if (fix !== undefined && absent) fail(['fix'], 'With `match_on: absence` there is no code to replace. Remove `fix`.');
  return { absent, when: toList(when) };
}

function readFilters({ filters = [] }: WrittenRule, owner: KeyPath): Filter[] {
  const read = (filter: Filter, at: KeyPath): Filter => {
    const forms = ['variable', 'either', 'not'].filter((key) => key in filter);
    if (forms.length !== 1 || 'variable' in filter === (Object.keys(filter).length === 1)) {
      fail(
        at,
        'A filter is {variable: X} with a condition such as `values` or `regex`, or {either: […]}, or {not: {…}}.',
      );
    }
    if ('either' in filter) return { either: filter.either.map((each, index) => read(each, [...at, 'either', index])) };
    if ('not' in filter) return { not: read(filter.not, [...at, 'not']) };
    if (filter.regex !== undefined) checkedRegex(filter.regex, [...at, 'regex']);
    return {
      ...filter,
      variable: variableName(filter.variable),
      pattern: filter.pattern && toList(filter.pattern),
      type: filter.type && names(filter.type),
      sensitive: filter.sensitive === undefined ? undefined : readCategories(filter.sensitive, [...at, 'sensitive']),
      values: filter.values && toList(filter.values),
    };
  };
  return filters.map((filter, index) => read(filter, [...owner, 'filters', index]));
}

function variableName(written: string): string {
  return written.trim().replace(/^\$+/, '');
}

export function checkedRegex(written: string, at: KeyPath): string {
  try {
    userRegex(written);
    return written;
  } catch (error) {
    const cause = messageOf(error).split(': ').at(-1);
    const message = `The regular expression is not valid: ${cause}. Use JavaScript's syntax, with a backslash before a literal ( [ { * + or ?.`;
    throw new PluginError('PluginPatternError', at, message);
  }
}

function checkedCompanion(template: string): string {
  const unknown = /\{(?!(?:dir|stem|ext)\})[^{}]*\}/.exec(template)?.[0];
  if (unknown) fail(['file', 'companion'], `${unknown} means nothing in \`companion\`. Use {dir}, {stem} and {ext}.`);
  return template;
}

function names(written: string | string[] | undefined): string[] {
  return toList(written).map((name) => name.trim());
}

function fail(at: KeyPath, message: string): never {
  throw new PluginError('PluginParseError', at, message);
}
