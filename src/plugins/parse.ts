import { basename, extname } from 'node:path';
import { type KeyPath, PluginError } from '../model/errors.ts';
import type { Notice } from '../model/report.ts';
import { type Example, isContentRule, type Origin, type Rule } from '../model/rule.ts';
import { parseSeverity, SEVERITY_CHOICES } from '../model/severity.ts';
import { isMapping, toList } from '../support/collections.ts';
import { type Document, DocumentError, lineOf } from '../support/document.ts';
import { globProblem } from '../support/globs.ts';
import { type UnknownKey, validate } from '../support/schema.ts';
import { didYouMean, nearMiss } from '../support/text.ts';
import { parseYaml } from '../support/yaml.ts';
import { grammarsOf, LANGUAGES, languageNamed } from '../syntax/table.ts';
import { fromAstGrepFile, isAstGrepFile, withoutUnsupported } from './ast-grep-file.ts';
import type { Breakage } from './breakage.ts';
import { checkedRegex, readDetector, readReach } from './detector.ts';
import { isSemgrepFile, readSemgrepFile } from './semgrep/read.ts';
import { checkVariables } from './variables.ts';
import type { WrittenRule } from './written.ts';

export interface ParsedPlugin {
  rules: Rule[];
  broken: Breakage[];
  notices: Notice[];
  isSemgrep?: boolean;
}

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

/** The rules of one plugin file. It depends on its arguments alone, so its result is cached. */
export function parsePlugin(text: string, file: string, pack?: string): ParsedPlugin {
  const parsed: ParsedPlugin = { rules: [], broken: [], notices: [] };
  const notify = (code: string, message: string): number => parsed.notices.push({ code, file, message });
  let documents: (Document | DocumentError)[];
  try {
    if (text.trim() === '') throw new DocumentError(1, 'The file is empty. Give it a rule, or remove it.');
    documents = parseYaml(text);
  } catch (error) {
    if (!(error instanceof DocumentError)) throw error;
    documents = [error];
  }
  if (documents.length === 0) notify('no-rule', 'The file holds no rule.');
  for (const document of documents) {
    if (document instanceof DocumentError) {
      parsed.broken.push({ id: 'PluginParseError', file, line: document.line, message: document.message });
      continue;
    }
    if (isSemgrepFile(document.value)) {
      const { rules, broken } = readSemgrepFile(document, document.value.rules, file);
      Object.assign(parsed, {
        rules: parsed.rules.concat(rules),
        broken: parsed.broken.concat(broken),
        isSemgrep: true,
      });
      continue;
    }
    const origin = { file, pack, line: lineOf(document.lines, []), lines: document.lines };
    try {
      const rule = toRule(document, origin, notify);
      if (rule) parsed.rules.push(rule);
    } catch (error) {
      if (!(error instanceof PluginError)) throw error;
      const rule = document.scalars.id?.trim();
      parsed.broken.push({ id: error.id, file, line: lineOf(document.lines, error.at), message: error.message, rule });
    }
  }
  return parsed;
}

function toRule(document: Document, origin: Origin, notify: (code: string, message: string) => void): Rule | undefined {
  if (Array.isArray(document.value))
    fail([], 'The file holds a list. Write each rule as a mapping, with --- between rules.');
  const isAstGrep = isAstGrepFile(document.value);
  const { value, complaints, unknownKeys } = validate(isAstGrep ? 'astGrepRule' : 'rule', document);
  for (const unknown of unknownKeys) {
    const meant = isAstGrep ? undefined : keyMeantBy(unknown);
    if (meant) fail(unknown.at, `The key "${unknown.key}" is unknown. Did you mean "${meant}"?`);
    notify('unknown-key', `The key "${unknown.at.join('.')}" is unknown and has no effect.`);
    const parent = unknown.at.slice(0, -1).reduce((outer: unknown, key) => Object(outer)[key], value);
    Reflect.deleteProperty(Object(parent), unknown.key);
  }
  // Other tools keep examples of their own form in ast-grep rule files.
  const isForeign = ({ at }: { at: KeyPath }): boolean => isAstGrep && at[0] === 'examples';
  if (complaints.some(isForeign)) Reflect.deleteProperty(Object(value), 'examples');
  const complaint = complaints.find((each) => !isForeign(each));
  if (complaint) fail(complaint.at, complaint.message);

  const own = isAstGrep ? fromAstGrepFile(value as WrittenRule, basename(origin.file, extname(origin.file))) : value;
  if (!own) return undefined;
  const written = withoutUnsupported(own, (message) => notify('unsupported', message));
  const rule: Rule = {
    id: written.id?.trim() ?? '',
    name: written.name?.trim() ?? '',
    severity:
      parseSeverity(written.severity ?? '') ??
      fail(['severity'], `"${written.severity}" is not a severity. Use ${SEVERITY_CHOICES}.`),
    description: written.description?.trim() || undefined,
    suggestion: written.suggestion?.trim() || undefined,
    url: written.url?.trim() || undefined,
    cwe: written.cwe === undefined ? undefined : toList(written.cwe).map((each) => Number(each.replace(/\D/g, ''))),
    message: written.message?.trim() || undefined,
    ...readLanguages(toList(written.language), isAstGrep),
    include: readGlobs(written, 'include'),
    exclude: readGlobs(written, 'exclude'),
    detector: readDetector(written, isMapping(document.value) ? Object.keys(document.value) : []),
    reachedFrom: readReach(written),
    fileHas: written.file_has && checkedRegex(written.file_has.replace(/\n$/, ''), ['file_has']),
    fix: typeof written.fix === 'string' ? written.fix : undefined,
    examples: readExamples(written, document),
    dialect: isAstGrep ? 'ast-grep' : 'forge',
    origin,
  };
  if (isContentRule(rule)) checkVariables(rule.detector, rule.fix);
  if (Object(document.value).fix === null)
    notify('unknown-key', '`fix` has no value and no effect. To delete the match, write fix: "".');
  return rule;
}

function keyMeantBy({ key, known, at }: UnknownKey): string | undefined {
  // Only a slip is refused: a team's own keys, such as `note` or `owner`, are not.
  if (/^notes?$/.test(key)) return undefined;
  return (at.length === 1 ? FOREIGN_KEYS.get(key) : undefined) ?? nearMiss(key, known);
}

function readLanguages(written: readonly string[], isAstGrep: boolean): Pick<Rule, 'languages' | 'grammar'> {
  const names = written.flatMap((each) => each.split(/[,|]/)).map((each) => each.trim().toLowerCase());
  if (names.length === 0 || names.includes('any')) return {};
  const ids = LANGUAGES.map(({ id }) => id);
  const languages = names.map(
    (name) =>
      languageNamed(name) ??
      fail(
        ['language'],
        `Forge has no language "${name}".${didYouMean(name, ids)} Use one of ${ids.join(', ')}; a \`regex\` rule with \`include\` works on any text.`,
      ),
  );
  const grammar = isAstGrep && languages[0] ? (names[0] === 'tsx' ? 'Tsx' : grammarsOf(languages[0])[0]) : undefined;
  return { languages: [...new Set(languages.map(({ id }) => id))], grammar };
}

function readGlobs(written: WrittenRule, field: 'include' | 'exclude'): string[] {
  return toList(written[field]).flatMap((glob, index) => {
    const problem = globProblem(glob);
    if (problem) fail([field, index], `The glob "${glob}" cannot be used: ${problem}. Write simpler ones.`);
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

function fail(at: KeyPath, message: string): never {
  throw new PluginError('PluginParseError', at, message);
}
