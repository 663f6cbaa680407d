import { PluginError } from '../../model/errors.ts';
import { type Formula, LENIENCY, type Leniency, partsOfFormula, patternsOf } from '../../model/formula.ts';
import type { FormulaDetector, Mapping, Origin, Rule, TaintDetector } from '../../model/rule.ts';
import { formulasOf } from '../../model/rule.ts';
import type { Severity } from '../../model/severity.ts';
import { groupBy, isMapping, toList } from '../../support/collections.ts';
import { type Document, lineOf } from '../../support/document.ts';
import { globProblem } from '../../support/globs.ts';
import { didYouMean } from '../../support/text.ts';
import { userRegex } from '../../support/user-regex.ts';
import { languageNamed } from '../../syntax/table.ts';
import { emptyReading, type Reading } from '../dialect.ts';
import { POSITIVE, readFormula } from './formula.ts';
import { filesOfOther, PLAIN_TEXT, SUPPORTED } from './languages.ts';
import { invalid, listAt, mappingAt, regexAt, textAt, unsupported } from './refuse.ts';
import { readTaint, TAINT_KEYS } from './taint.ts';

const SEVERITIES: Readonly<Record<string, Severity>> = {
  INFO: 'P3',
  LOW: 'P3',
  EXPERIMENT: 'P3',
  INVENTORY: 'P3',
  WARNING: 'P2',
  MEDIUM: 'P2',
  ERROR: 'P1',
  HIGH: 'P1',
  CRITICAL: 'P0',
};
const DETECTING = [...POSITIVE, 'match'];
/** Keys that would change what a rule finds. Semgrep itself passes over keys that it does not know. */
const REFUSED =
  /^(?:pattern|metavariable|focus|r2c-internal|semgrep-internal|project-depends|validators$|join$|steps$|extract$|equivalences$)/;
/** Options that have no bearing on one file in these languages. */
const IDLE_OPTION = /^(?:interfile|generic_\w+|max_match_per_file|timeout|taint_\w+)$/;

export function isSemgrepFile(value: unknown): value is { rules: unknown[] } {
  return isMapping(value) && Array.isArray(value.rules) && !('id' in value);
}

/** The rules of a Semgrep file. One that cannot work spares the others. */
export function readSemgrepFile({ lines, value }: Document, file: string): Reading {
  const entries = isSemgrepFile(value) ? value.rules : [];
  const reading = emptyReading();
  const { rules, broken, skipped } = reading;
  const linesByRule = groupBy(Object.entries(lines), ([path]) => path.split('.', 2).join('.'));
  for (const [index, entry] of entries.entries()) {
    const prefix = `rules.${index}`;
    const own = Object.fromEntries(
      (linesByRule.get(prefix) ?? []).map(([path, line]) => [path.slice(prefix.length + 1), line]),
    );
    const origin = { file, line: own[''] ?? 1, lines: own };
    const written = isMapping(entry) ? entry : {};
    const id = typeof written.id === 'object' || written.id === undefined ? undefined : String(written.id).trim();
    if (isForOlderSemgrep(written)) {
      skipped.push(...toList(id));
      continue;
    }
    const names = toList(written.languages).map((each) => String(each).toLowerCase());
    /** Each breakage counts only in a project that has a file to which it applies. */
    const attempt = (files: readonly string[] | undefined, read: () => void): void => {
      try {
        read();
      } catch (error) {
        if (!(error instanceof PluginError)) throw error;
        const message = id ? `Rule ${id}: ${error.message}` : error.message;
        const include = isMapping(written.paths)
          ? toList(written.paths.include)
              .map(String)
              .map(toGlob)
              .filter((glob) => !globProblem(glob))
          : [];
        broken.push({
          id: error.id,
          file,
          line: lineOf(own, error.at),
          message,
          rule: id,
          onlyWith: { names: files, include },
        });
      }
    };
    const others = names.filter((name) => filesOfOther(name));
    for (const name of others)
      attempt(filesOfOther(name), () => unsupported(['languages'], `Semgrep's rules for ${name}`));
    const usable = names.filter((name) => !others.includes(name));
    if (usable.length > 0 || others.length === 0)
      attempt(filesOf(usable), () => rules.push(toRule(mappingAt(entry, []), usable, origin)));
  }
  return reading;
}

/** Forge counts as the newest Semgrep, which passes over such a rule. A bound far ahead is there to say "any". */
function isForOlderSemgrep({ 'max-version': bound }: Mapping): boolean {
  const [major = Number.NaN, minor = 0] = String(bound).split('.').map(Number);
  return major < 1 || (major === 1 && minor < 999);
}

/** A group that is not there would be replaced by nothing, which deletes code. */
function checkGroups(replacement: string, regex: string): void {
  const { length, groups = {} } = userRegex(`${regex}|`).exec('') as RegExpExecArray;
  for (const [written, digit, name = digit] of replacement.matchAll(/\\(?:(\d)|g<(\w+)>|\\)/g)) {
    if (name !== undefined && !(Number(name) < length) && !(name in groups))
      invalid(
        ['fix-regex', 'replacement'],
        `\`fix-regex\` has no group for ${written}. Add the group, or remove that.`,
      );
  }
}

function filesOf(names: readonly string[]): string[] | undefined {
  if (names.length === 0 || !names.every((name) => SUPPORTED.has(name))) return undefined;
  const ids = names.flatMap((name) => SUPPORTED.get(name) ?? []);
  return ids.flatMap((id) => Object.keys(languageNamed(id)?.grammars ?? {})).map((extension) => `*${extension}`);
}

function toRule(written: Mapping, names: readonly string[], origin: Origin): Rule {
  const id = textAt(written.id, ['id']).trim();
  listAt(toList(written.languages), ['languages']);
  const unknown = names.find((name) => !SUPPORTED.has(name) && !PLAIN_TEXT.includes(name));
  if (unknown) unsupported(['languages'], `the language "${unknown}"`, didYouMean(unknown, SUPPORTED.keys()));
  const isText = names.some((name) => PLAIN_TEXT.includes(name));
  const languages = isText ? undefined : [...new Set(names.flatMap((name) => SUPPORTED.get(name) ?? []))];
  const severity = textAt(written.severity, ['severity']).toUpperCase();
  const paths = mappingAt(written.paths ?? {}, ['paths'], ['include', 'exclude']);
  const metadata = isMapping(written.metadata) ? written.metadata : {};
  const cwe = toList(metadata.cwe)
    .flatMap((each) => /\d+/.exec(String(each)) ?? [])
    .map(Number);
  const fixRegex =
    written['fix-regex'] === undefined
      ? undefined
      : mappingAt(written['fix-regex'], ['fix-regex'], ['regex', 'replacement', 'count']);
  const fix = fixRegex ? textAt(fixRegex.replacement, ['fix-regex', 'replacement']) : (written.fix ?? undefined);
  if (fixRegex) checkGroups(String(fix), regexAt(fixRegex.regex, ['fix-regex', 'regex']));
  return {
    id,
    name: id,
    severity:
      SEVERITIES[severity] ??
      invalid(['severity'], `"${severity}" is not a severity. Use INFO, WARNING, ERROR or CRITICAL.`),
    message: withSpreads(textAt(written.message ?? id, ['message'])).trim() || undefined,
    url: [metadata.source, ...toList(metadata.references)].find((each): each is string =>
      /^https?:\/\/\S+$/.test(String(each)),
    ),
    cwe: cwe.length > 0 ? cwe : undefined,
    languages,
    include: readGlobs(paths, 'include'),
    exclude: readGlobs(paths, 'exclude'),
    detector: {
      ...readDetector(written, languages),
      ...(fixRegex && {
        fixRegex: {
          regex: regexAt(fixRegex.regex, ['fix-regex', 'regex']),
          // Unlike in its other expressions, Semgrep anchors ^ and $ here at the ends of the whole text.
          isMultiline: /\(\?[isx]*m[isx]*[):]/.test(String(fixRegex.regex)),
          count: Number(fixRegex.count) || undefined,
        },
      }),
    },
    fix: fix === undefined ? undefined : withSpreads(textAt(fix, ['fix'])),
    examples: [],
    dialect: 'semgrep',
    origin,
  };
}

function readDetector(written: Mapping, languages: readonly string[] | undefined): FormulaDetector | TaintDetector {
  const mode = written.mode ?? ('taint' in written ? 'taint' : 'search');
  if (mode === 'taint') return readTaintDetector(written, languages);
  if (mode !== 'search') unsupported(['mode'], `\`mode: ${mode}\``);
  const keys = Object.keys(written).filter((key) => DETECTING.includes(key) || REFUSED.test(key));
  const formula = readFormula(Object.fromEntries(keys.map((key) => [key, written[key]])), []);
  checkLanguages(formula, languages);
  return { type: 'formula', formula, leniency: readOptions(written.options), absent: false, when: [] };
}

function readTaintDetector(written: Mapping, languages: readonly string[] | undefined): TaintDetector {
  const other = Object.keys(written).find(
    (key) => (DETECTING.includes(key) || REFUSED.test(key)) && !TAINT_KEYS.includes(key),
  );
  if (other) unsupported([other], `\`${other}\` in a taint rule`);
  if (!languages) unsupported(['mode'], '`mode: taint` in plain text');
  const detector: TaintDetector = {
    type: 'taint',
    ...readTaint(written),
    leniency: readOptions(written.options),
    absent: false,
    when: [],
  };
  for (const formula of formulasOf(detector)) checkLanguages(formula, languages);
  return detector;
}

function checkLanguages(formula: Formula, languages: readonly string[] | undefined): void {
  const [first] = patternsOf(formula);
  if (first && !languages) unsupported(first.at, 'patterns in plain text (`generic`); `pattern-regex` works there');
  for (const part of partsOfFormula(formula)) {
    for (const each of part.op === 'all' ? part.conditions : []) {
      if (each.on !== 'formula' || !each.language || patternsOf(each.formula).length === 0) continue;
      const isOwn = SUPPORTED.get(each.language.name.toLowerCase())?.some((id) => languages?.includes(id));
      if (!isOwn)
        unsupported(each.language.at, `a \`metavariable-pattern\` in another language (${each.language.name})`);
    }
  }
}

function readOptions(value: unknown): Leniency {
  const leniency = { ...LENIENCY };
  for (const [written, setting] of Object.entries(mappingAt(value ?? {}, ['options']))) {
    const key = written.replace('commutative_compop', 'symmetric_eq');
    if (Object.hasOwn(LENIENCY, key) && typeof setting === 'boolean') leniency[key as keyof Leniency] = setting;
    else if (!IDLE_OPTION.test(key)) unsupported(['options', written], `the option \`${written}: ${setting}\``);
  }
  return leniency;
}

function readGlobs(paths: Mapping, field: string): string[] {
  return toList(paths[field] ?? []).map((each, index) => {
    const glob = toGlob(textAt(each, ['paths', field, index]));
    const problem = globProblem(glob);
    return problem
      ? invalid(['paths', field, index], `The glob "${each}" cannot be used: ${problem}. Write simpler ones.`)
      : glob;
  });
}

/** In Semgrep a glob starts at any folder, unless it starts with a slash. */
function toGlob(written: string): string {
  return /^(?:\.?\/|\*\*\/)/.test(written) || !/\/./.test(written) ? written : `**/${written}`;
}

function withSpreads(template: string): string {
  return template.replace(/\$\.\.\.(?=[A-Z_])/g, () => '$$$');
}
