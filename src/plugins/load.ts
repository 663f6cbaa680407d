import { readFileSync } from 'node:fs';
import { systemCause } from '../model/errors.ts';
import { LIMITS } from '../model/limits.ts';
import type { Rule } from '../model/rule.ts';
import type { Compiler } from '../scan/detectors/detector.ts';
import { groupBy, lazy, uniqueBy } from '../support/collections.ts';
import { lineOf } from '../support/document.ts';
import { decode } from '../support/encoding.ts';
import { statOf } from '../support/files.ts';
import { globs } from '../support/globs.ts';
import { nameOf } from '../support/paths.ts';
import { plural } from '../support/text.ts';
import type { Language } from '../syntax/language.ts';
import { extensionOf } from '../syntax/table.ts';
import type { Breakage } from './breakage.ts';
import type { Discovery, PluginFile } from './discover.ts';
import { type ParsedPlugin, parsePlugin } from './parse.ts';
import { languagesOf } from './scope.ts';
import { testFileFinder } from './semgrep/test-files.ts';
import { verifyRule } from './verify.ts';

interface LoadContext {
  compiler: Compiler;
  /** Ids that no plugin may take. */
  reserved: readonly string[];
  /** The project's files. */
  paths: readonly string[];
  /** Also load the Semgrep rules for languages of which it has none. */
  loadsAll?: boolean;
  /** Rules that will not run are not compiled. */
  isActive(id: string): boolean;
  /** Unsaved content, by path. */
  buffers?: ReadonlyMap<string, string>;
}

interface LoadedPlugins extends ParsedPlugin {
  /** The tests of Semgrep rule files, which have findings on purpose. */
  testFiles: string[];
  /** The ids of Semgrep rules for which the project has no file. */
  skipped: string[];
}

/** Turns plugin files into rules, or into breakages for those that cannot work. */
export function loadPlugins(discovery: Discovery, context: LoadContext): LoadedPlugins {
  const { parsed, testFiles } = parseAll(discovery.files, context);
  const isTest = new Set(testFiles);
  const has = fileFinder(context.paths, isTest, discovery.files);
  const hasFiles = ({ grammars }: Language): boolean =>
    has({ names: Object.keys(grammars).map((extension) => `*${extension}`), include: [] });
  const allBroken = [discovery, ...parsed].flatMap((each) => each.broken);
  const applying = allBroken.filter(({ onlyWith }) => !onlyWith || has(onlyWith));
  const broken = uniqueBy(applying, (each) => (each.onlyWith && each.rule ? `${each.file} ${each.rule}` : each));
  const refused = new Set(broken.flatMap(({ file, rule, onlyWith }) => (onlyWith ? `${file} ${rule}` : [])));
  const skipped = allBroken.flatMap(({ rule }) => rule ?? []);
  const notices = [discovery, ...parsed].flatMap((each) => each.notices).filter(({ file = '' }) => !isTest.has(file));
  const byId = new Map<string, Rule>();
  const rules: Rule[] = [];
  for (const written of parsed.flatMap((each) => each.rules)) {
    if (refused.has(`${written.origin.file} ${written.id}`)) continue;
    const isSemgrep = written.dialect === 'semgrep';
    if (isSemgrep && written.languages && !context.loadsAll && !languagesOf(written).some(hasFiles)) {
      skipped.push(written.id);
      continue;
    }
    // Semgrep tells the rules of different files apart by their paths.
    const isTaken = isSemgrep && (byId.get(written.id) ?? written).origin.file !== written.origin.file;
    const rule = isTaken
      ? {
          ...written,
          id: `${written.origin.file
            .replace(/\.\w+$/, '')
            .replace(/\W*\/|^\W+/g, '.')
            .replace(/^\./, '')}.${written.id}`,
        }
      : written;
    const { id, origin } = rule;
    const earlier = byId.get(id)?.origin;
    // A project's own rule replaces the pack's rule of the same id.
    if (earlier && origin.pack) continue;
    if (earlier || context.reserved.includes(id)) {
      const owner = earlier ? `${earlier.file}:${earlier.line}` : 'a built-in check';
      const message = `The id "${id}" is a duplicate: ${owner} already has it. Give this rule another id.`;
      broken.push({ id: 'PluginParseError', file: origin.file, line: lineOf(origin.lines, ['id']), message, rule: id });
      continue;
    }
    byId.set(id, rule);
    const breakage = context.isActive(id) ? verifyRule(rule, context.compiler, hasFiles, notices) : undefined;
    if (breakage) broken.push(breakage);
    else rules.push(rule);
  }
  // A published pack may have the same extra key in hundreds of files.
  const folded = [...groupBy(notices, ({ message }) => message).values()].flatMap(([first, ...more]) => {
    if (!first || more.length === 0) return first ?? [];
    return { ...first, message: `${first.message} The same goes for ${plural(more.length, 'more rule')}.` };
  });
  return { rules, broken, notices: folded, testFiles, skipped };
}

function parseAll(files: readonly PluginFile[], context: LoadContext): { parsed: ParsedPlugin[]; testFiles: string[] } {
  const testsOf = testFileFinder();
  const loaded = files.map((file) => {
    const parsed = loadFile(file, context);
    const tests = parsed.isSemgrep && !/\.(?:test|fixed)\.ya?ml$/.test(file.file) ? testsOf(file) : [];
    return {
      file,
      tests,
      parsed:
        tests.length > 0 ? { ...parsed, rules: parsed.rules.map((rule) => ({ ...rule, testFiles: tests })) } : parsed,
    };
  });
  const testFiles = new Set(loaded.flatMap(({ tests }) => tests));
  // A repository of Semgrep rules has settings of its own in hidden files, which Semgrep passes over.
  const hasSemgrep = loaded.some(({ parsed }) => parsed.isSemgrep);
  const isPlugin = ({ file, parsed }: (typeof loaded)[number]): boolean =>
    !testFiles.has(file.file) &&
    !(
      hasSemgrep &&
      file.isHidden &&
      !parsed.isSemgrep &&
      parsed.broken.every(({ rule }) => !rule) &&
      parsed.rules.length === 0
    );
  return { parsed: loaded.filter(isPlugin).map(({ parsed }) => parsed), testFiles: [...testFiles] };
}

/** Tells whether the project has such a file, apart from plugins and their tests. */
function fileFinder(
  all: readonly string[],
  tests: ReadonlySet<string>,
  plugins: readonly PluginFile[],
): (wanted: NonNullable<Breakage['onlyWith']>) => boolean {
  const byName = lazy(() => {
    const own = new Set(plugins.map(({ file }) => file));
    const paths = all.filter(
      (path) =>
        !tests.has(path) && !own.has(path) && !/(?:^|\/)\.forge\/(?:team\.ya?ml|baseline\.json|schemas\/)/.test(path),
    );
    return groupBy(paths, (path) => (extensionOf(path) ? `*${extensionOf(path)}` : nameOf(path)));
  });
  return ({ names, include }) => {
    const isIncluded = include.length > 0 ? globs(include) : () => true;
    return (names ?? [...byName().keys()]).some((name) => byName().get(name)?.some(isIncluded));
  };
}

function loadFile({ absolute, file, pack }: PluginFile, { compiler, buffers }: LoadContext): ParsedPlugin {
  const unusable = (message: string): ParsedPlugin => ({
    rules: [],
    notices: [],
    broken: [{ id: 'PluginParseError', file, line: 1, message }],
  });
  const stats = statOf(absolute);
  if (stats && !stats.isFile()) return unusable('This is not a regular file. Remove it.');
  if (stats && stats.size > LIMITS.pluginBytes)
    return unusable('The file is larger than the limit of 1 MiB. Split it into several.');
  let text: string | undefined;
  try {
    text = buffers?.get(file) ?? decode(readFileSync(absolute))?.text;
  } catch (error) {
    return unusable(`The file cannot be read: ${systemCause(error)}. Make it readable, or remove it.`);
  }
  if (text === undefined) return unusable('The file is not text. Save it as UTF-8.');
  if (pack) compiler.expectPacks();
  return compiler.remember([file, pack, text], () => parsePlugin(text, file, pack));
}
