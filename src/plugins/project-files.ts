import { groupBy, lazy } from '../support/collections.ts';
import { globs } from '../support/globs.ts';
import { nameOf } from '../support/paths.ts';
import type { Language } from '../syntax/language.ts';
import { extensionOf } from '../syntax/table.ts';
import type { Breakage } from './breakage.ts';
import type { Batch } from './dialect.ts';

const SETTINGS = /(?:^|\/)\.forge\/(?:team\.ya?ml|baseline\.json|schemas\/)/;

/** Tells whether the project has such a file, apart from Forge's settings, the plugins and their tests. */
export function fileTest(
  all: readonly string[],
  { plugins, testFiles }: Batch,
): (wanted: NonNullable<Breakage['onlyWith']>) => boolean {
  const byName = lazy(() => {
    const own = new Set([...plugins.map(({ source }) => source.file), ...testFiles]);
    const paths = all.filter((path) => !own.has(path) && !SETTINGS.test(path));
    return groupBy(paths, (path) => (extensionOf(path) ? `*${extensionOf(path)}` : nameOf(path)));
  });
  return ({ names, include }) => {
    const isIncluded = include.length > 0 ? globs(include) : () => true;
    return (names ?? [...byName().keys()]).some((name) => byName().get(name)?.some(isIncluded));
  };
}

/** Tells whether the project has code in a language. */
export function languageTest(all: readonly string[], batch: Batch): (language: Language) => boolean {
  const has = fileTest(all, batch);
  return ({ grammars }) => has({ names: Object.keys(grammars).map((extension) => `*${extension}`), include: [] });
}
