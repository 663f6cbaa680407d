import type { KeyPath } from '../model/errors.ts';
import { type Example, isContentRule, type Mapping, type Rule } from '../model/rule.ts';
import { parseSeverity, SEVERITY_CHOICES, type Severity } from '../model/severity.ts';
import { isMapping, toList } from '../support/collections.ts';
import { type Document, lineOf } from '../support/document.ts';
import { globProblem } from '../support/globs.ts';
import type { Complaint } from '../support/schema.ts';
import { didYouMean, nearMiss } from '../support/text.ts';
import { LANGUAGES, languageNamed } from '../syntax/table.ts';
import { readDetector, readReach } from './detector.ts';
import { emptyReading, type Reading } from './dialect.ts';
import type { Faults } from './faults.ts';
import { checkedRegex } from './regexes.ts';
import { checkMessage, checkVariables } from './variables.ts';
import type { WrittenRule } from './written.ts';

// The fields that Forge's own rules and ast-grep's have in common, once those are spelt alike.

/** The fields whose patterns give the variables that others use. */
const BINDING_FIELDS = ['pattern', 'inside', 'has', 'transform', 'constraints', 'utils', 'regex'];

/** The mapping that has the key at the end of a path. */
export function holderOfKey(value: unknown, at: KeyPath): Mapping {
  return Object(at.slice(0, -1).reduce((outer: unknown, key) => Object(outer)[key], value));
}

/** Makes a fault of each complaint of the schema, and leaves out the fields that they are about. */
export function withoutFaulty(
  value: unknown,
  complaints: readonly Complaint[],
  faults: Faults,
): WrittenRule | undefined {
  for (const { at, message } of complaints) faults.add(at, message);
  if (!isMapping(value)) return undefined;
  return Object.fromEntries(Object.entries(value).filter(([key]) => !complaints.some(({ at }) => at[0] === key)));
}

/** Undefined if it has no detector that can be read. After any fault it is only a draft. */
export function toRule(
  written: WrittenRule,
  document: Document,
  { file, pack, dialect }: Pick<Rule['origin'], 'file' | 'pack'> & Pick<Rule, 'dialect'>,
  faults: Faults,
): Rule | undefined {
  const { lines, value } = document;
  const fields = {
    id: written.id?.trim() ?? document.scalars.id?.trim() ?? '',
    aliases: written.aliases === undefined ? undefined : toList(written.aliases).map((each) => each.trim()),
    name: written.name?.trim() ?? '',
    severity: readSeverity(written, faults),
    description: written.description?.trim() || undefined,
    suggestion: written.suggestion?.trim() || undefined,
    url: written.url?.trim() || undefined,
    cwe: written.cwe === undefined ? undefined : toList(written.cwe).map((each) => Number(each.replace(/\D/g, ''))),
    message: written.message?.trim() || undefined,
    languages: readLanguages(written, faults),
    include: readGlobs(written, 'include', faults),
    exclude: readGlobs(written, 'exclude', faults),
    detector: readDetector(written, isMapping(value) ? Object.keys(value) : [], faults),
    reachedFrom: readReach(written, faults),
    fileHas: written.file_has && checkedRegex(written.file_has, ['file_has'], faults),
    fix: typeof written.fix === 'string' ? written.fix : undefined,
    examples: readExamples(written, document),
    dialect,
    origin: { file, pack, line: lineOf(lines, []), lines },
  };
  if (!fields.detector) return undefined;
  const rule: Rule = { ...fields, detector: fields.detector };
  if (!faults.touch(...BINDING_FIELDS)) {
    if (isContentRule(rule)) checkVariables(rule.detector, rule.fix, faults);
    checkMessage(rule, faults);
  }
  if (Object(value).fix === null)
    faults.doubt('unknown-key', '`fix` has no value and no effect. To delete the match, write fix: "".');
  return rule;
}

export function readingOf(
  rule: Rule | undefined,
  { errors, doubts }: Faults,
  document: Document,
  file: string,
): Reading {
  const { lines, scalars } = document;
  const reading = emptyReading();
  if (rule) (errors.length > 0 ? reading.drafts : reading.rules).push(rule);
  for (const { id, at, message } of errors)
    reading.broken.push({
      id,
      file,
      line: lineOf(lines, at),
      message,
      rule: scalars.id?.trim(),
      start: lineOf(lines, []),
    });
  for (const { code, message } of doubts) {
    const subject = code.startsWith('doubtful') && scalars.id ? `Rule ${scalars.id.trim()}: ` : '';
    reading.notices.push({ code, file, message: subject + message });
  }
  return reading;
}

/** The schema complains of one that is missing. */
function readSeverity({ severity = 'P3' }: WrittenRule, faults: Faults): Severity {
  const parsed = parseSeverity(severity);
  if (!parsed) faults.add(['severity'], `"${severity}" is not a severity. Use ${SEVERITY_CHOICES}.`);
  return parsed ?? 'P3';
}

function readLanguages({ language }: WrittenRule, faults: Faults): string[] | undefined {
  const names = toList(language)
    .flatMap((each) => each.split(/[,|]/))
    .map((each) => each.trim().toLowerCase());
  if (names.length === 0 || names.includes('any')) return undefined;
  const ids = LANGUAGES.map(({ id }) => id);
  for (const name of names.filter((each) => !languageNamed(each))) {
    const remedy = `Use one of ${ids.join(', ')}; a \`regex\` rule with \`include\` works on any text.`;
    faults.add(['language'], `Forge has no language "${name}".${didYouMean(name, ids)} ${remedy}`);
  }
  // The patterns of a draft are verified in the language that was meant.
  const meant = names.flatMap((name) => languageNamed(name)?.id ?? nearMiss(name, ids) ?? []);
  return meant.length === names.length ? [...new Set(meant)] : undefined;
}

function readGlobs(written: WrittenRule, field: 'include' | 'exclude', faults: Faults): string[] {
  return toList(written[field]).flatMap((glob, index) => {
    const problem = globProblem(glob);
    if (problem) faults.add([field, index], `The glob "${glob}" cannot be used: ${problem}. Write simpler ones.`);
    return glob.trim() || [];
  });
}

function readExamples({ examples = {} }: WrittenRule, { lines }: Document): Example[] {
  return (['valid', 'invalid'] as const).flatMap((list) =>
    toList(examples[list]).map((snippet, index) => ({
      ...(typeof snippet === 'string' ? { code: snippet } : snippet),
      valid: list === 'valid',
      line: lineOf(lines, ['examples', list, index]),
    })),
  );
}
