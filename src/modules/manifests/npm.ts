import { type DocumentReader, mappingOf } from '../../support/foreign-files.ts';
import { keyLinesInJson, parseJson } from '../../support/json.ts';
import { folderOf, foldersAbove, joinPath } from '../../support/paths.ts';
import type { Dependency, ManifestFile } from './dependency.ts';

export function npmDependencies({ path, text, readDocument }: ManifestFile): Dependency[] {
  const manifest = parseJson(text);
  const linesIn = keyLinesInJson(text);
  return ['dependencies', 'optionalDependencies', 'peerDependencies'].flatMap((section) => {
    const lines = linesIn([section]);
    return Object.entries(mappingOf(manifest, section)).map(([key, range]) => {
      const real = aliasedName(catalogued(key, String(range), folderOf(path), readDocument));
      return { name: real ?? key, alias: real && key, line: lines.get(key) ?? 1 };
    });
  });
}

/** The package that a range such as `npm:luxon@3` or `workspace:@shop/kit@*` installs under another name. */
export function aliasedName(range: string): string | undefined {
  return /^npm:(@?[^@]+)|^workspace:(@?[^@]+)@/.exec(range)?.slice(1).find(Boolean);
}

/** The range that `catalog:` or `catalog:NAME` stands for, as pnpm, Yarn and bun keep them. Any other range stays. */
export function catalogued(name: string, range: string, folder: string, readDocument: DocumentReader): string {
  if (!range.startsWith('catalog:')) return range;
  const catalog = range.slice('catalog:'.length).trim() || 'default';
  const holders = [folder, ...foldersAbove(folder)].flatMap((each) => {
    const files = ['pnpm-workspace.yaml', '.yarnrc.yml', 'package.json'].map((file) =>
      readDocument(joinPath(each, file)),
    );
    return [...files, mappingOf(files.at(-1), 'workspaces')];
  });
  const tables = holders.flatMap((holder) => [
    catalog === 'default' ? mappingOf(holder, 'catalog') : {},
    mappingOf(holder, 'catalogs', catalog),
  ]);
  return String(tables.find((table) => Object.hasOwn(table, name))?.[name] ?? range);
}
