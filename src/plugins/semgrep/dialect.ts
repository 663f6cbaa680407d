import { uniqueBy } from '../../support/collections.ts';
import { globs } from '../../support/globs.ts';
import { languageNamed } from '../../syntax/table.ts';
import type { Batch, Dialect, Plugin, ProjectFiles } from '../dialect.ts';
import { fileTest, languageTest } from '../project-files.ts';
import { isSemgrepFile, readSemgrepFile } from './read.ts';
import { testFileFinder } from './test-files.ts';

export const SEMGREP: Dialect = {
  recognises: isSemgrepFile,
  read: readSemgrepFile,
  select: (batch, project) => (batch.plugins.some(isSemgrep) ? applying(withTests(batch), project) : batch),
  // Semgrep tells the rules of different files apart by their paths.
  distinctId({ id, origin }) {
    const path = origin.file.replace(/\.\w+$/, '').replace(/\W*\/|^\W+/g, '.');
    return `${path.replace(/^\./, '')}.${id}`;
  },
  globs,
  isPublished: true,
  fixesOnce: true,
};

function isSemgrep({ dialects }: Plugin): boolean {
  return dialects.includes('semgrep');
}

/** Gives each rule the files beside it that test it. Those are no plugins, even if they are YAML. */
function withTests({ plugins, testFiles }: Batch): Batch {
  const testsOf = testFileFinder();
  const found = new Set(testFiles);
  const tested = plugins.map((plugin) => {
    const tests =
      isSemgrep(plugin) && !/\.(?:test|fixed)\.ya?ml$/.test(plugin.source.file) ? testsOf(plugin.source) : [];
    for (const file of tests) found.add(file);
    return tests.length > 0
      ? { ...plugin, rules: plugin.rules.map((rule) => ({ ...rule, testFiles: tests })) }
      : plugin;
  });
  // A repository of Semgrep rules has settings of its own in hidden files, which Semgrep passes over.
  const isSettings = (plugin: Plugin): boolean =>
    !!plugin.source.isHidden &&
    !isSemgrep(plugin) &&
    plugin.rules.length === 0 &&
    plugin.broken.every(({ rule }) => !rule);
  return { plugins: tested.filter((each) => !found.has(each.source.file) && !isSettings(each)), testFiles: [...found] };
}

/** A published set has rules for many languages. A rule counts, and so does its fault, only where it has files. */
function applying(batch: Batch, { paths, loadsAll }: ProjectFiles): Batch {
  const [has, hasLanguage] = [fileTest(paths, batch), languageTest(paths, batch)];
  const isUsed = (languages: readonly string[]): boolean =>
    languages.flatMap((id) => languageNamed(id) ?? []).some(hasLanguage);
  const plugins = batch.plugins.map((plugin): Plugin => {
    if (!isSemgrep(plugin)) return plugin;
    const faults = plugin.broken.filter(({ onlyWith }) => !onlyWith || has(onlyWith));
    const broken = uniqueBy(faults, (each) => (each.onlyWith && each.rule) || each);
    const refused = new Set(broken.flatMap(({ rule, onlyWith }) => (onlyWith ? rule : [])));
    const rules = plugin.rules.filter(
      ({ id, dialect, languages }) =>
        !refused.has(id) && (dialect !== 'semgrep' || !languages || loadsAll || isUsed(languages)),
    );
    const ids = [...plugin.rules.map(({ id }) => id), ...plugin.broken.flatMap(({ rule }) => rule ?? [])];
    return { ...plugin, rules, broken, skipped: [...plugin.skipped, ...ids] };
  });
  return { ...batch, plugins };
}
