import { stringsIn } from '../../../support/foreign-files.ts';
import { below, folderOf, joinPath } from '../../../support/paths.ts';
import { escapeRegex, words } from '../../../support/text.ts';
import { CODE_EXTENSION, findFiles } from '../resolve/files.ts';
import { globTest } from '../resolve/glob-test.ts';
import { findSources, type NpmProject, sourcePathsOf } from '../resolve/npm-project.ts';
import type { Package } from '../resolve/packages.ts';

export const PUBLIC_FIELDS: readonly string[] = words(
  'main module browser bin exports types typings source svelte unpkg jsdelivr react-native',
);

/** A file, and its source if it is a build output: a committed bundle does not import what it was made from. */
export function builtFrom(project: NpmProject, path: string): string[] {
  return [...findFiles(project, path), ...findSources(project, path)];
}

/** The files that a manifest makes public, or their sources. */
export function publicFilesOf(project: NpmProject, { folder, manifest }: Package): string[] {
  const written = stringsIn(
    [manifest, manifest.publishConfig].map((each) => PUBLIC_FIELDS.map((field) => Object(each)[field])),
  );
  const paths = [...new Set(written)].map((target) => joinPath(folder, target.replace(/\/$/, '/*')));
  const plain = paths.filter((path) => !path.includes('*'));
  const listed = stringsIn(manifest.files);
  const isPublished = listed.length > 0 ? globTest(folder, listed) : () => true;
  const topOf = (path: string): string => joinPath(folder, below(folder, path).split('/')[0] ?? '');
  const matching = (pattern: string): string[] => {
    // In `exports`, a star also stands for slashes.
    const [prefix = '', ...rest] = pattern.split('*');
    const ending = new RegExp(`${escapeRegex(rest.at(-1) ?? '')}(?:\\.d)?(?:\\.\\w+)?$`);
    return project.tree.filesUnder(folderOf(prefix)).filter((file) => file.startsWith(prefix) && ending.test(file));
  };
  const throughWildcard = (path: string): string[] => {
    const own = matching(path.replace(CODE_EXTENSION, ''));
    // A bundler makes a few files of all sources, and a compiler one of each.
    const outputs = plain.filter((each) => topOf(each) === topOf(path));
    const isBundled = outputs.length > 0 && outputs.every((each) => findSources(project, each).length === 0);
    const isWrittenByHand = own.length > 0 && own.every((file) => /\.d\.[cm]?ts$/.test(file));
    const sources = isBundled || isWrittenByHand ? [] : sourcePathsOf(project, path);
    // A manifest that is rewritten for publishing lists the outputs of these very sources.
    const kept = own.some(isPublished) ? own.filter(isPublished) : own;
    return [...kept, ...sources.filter((pattern) => !pattern.startsWith(joinPath(folder, '*'))).flatMap(matching)];
  };
  return paths.flatMap((path) => (path.includes('*') ? throughWildcard(path) : builtFrom(project, path)));
}
