import { posix } from 'node:path';
import type { FileTree } from '../../../support/file-tree.ts';
import { isWithin } from '../../../support/files.ts';
import { below, folderOf, joinPath, nameOf } from '../../../support/paths.ts';
import type { Codebase, Missing } from '../../module-system.ts';
import { respell } from '../../near-path.ts';

const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mjs', '.cjs', '.mts', '.cts', '.json', '.vue', '.svelte', '.d.ts'];
/** Bundlers can be told to try these too. */
const RARE_EXTENSIONS =
  /^\.(?:node|wasm|coffee|astro|mdx|marko|gjs|gts|es6?|civet|res|elm|json[5c]|d\.[cm]ts|js\.flow)$/;
const PLATFORM = /^\.(?:ios|android|native|web|windows|macos|browser|node|electron|desktop|mobile)\.[cm]?[jt]sx?$/;
const SOURCES_OF: Record<string, string[]> = {
  '.js': ['.ts', '.tsx', '.jsx'],
  '.jsx': ['.tsx', '.ts'],
  '.mjs': ['.mts'],
  '.cjs': ['.cts'],
};
const COMPILED = /\.(?:[cm]?js|jsx)$/;

export const CODE_EXTENSION: RegExp = /(?:\.d)?\.(?:[cm]?[jt]s|[jt]sx)$/;

/** The files that a path may mean, by the rules of Node, TypeScript and the bundlers together. */
export function findFiles(codebase: Codebase, path: string, folderOnly = false): string[] {
  const { workspace, tree } = codebase;
  if (!tree.hasFolder(folderOf(path))) return [];
  const index = tree.hasFolder(path) ? joinPath(path, 'index') : undefined;
  let found = folderOnly ? undefined : workspace.has(path) ? path : spellingsOf(path).find(workspace.has);
  found ??= index && withExtensions(index).find(workspace.has);
  if (found === undefined)
    return [...(folderOnly ? [] : variantsOf(tree, path)), ...(index ? variantsOf(tree, index) : [])];
  // A script may have its types beside it, or the source that it was compiled from.
  return COMPILED.test(found) ? [found, ...twinsOf(found).filter(workspace.has)] : [found];
}

/** A name that more files have than this says nothing about any of them. */
const MOST_NAMESAKES = 4;

/** The files below a folder that a path may mean whose start is worked out at run time. */
export function findByEnding({ tree }: Pick<Codebase, 'tree'>, written: string, folder: string): string[] {
  const ending = `/${written.replace(/^(?:\.{0,2}\/)+/, '')}`;
  const found = [ending, ...spellingsOf(ending)].flatMap((each) =>
    tree.named(nameOf(each)).filter((file) => `/${file}`.endsWith(each) && isWithin(folder, file)),
  );
  return found.length > MOST_NAMESAKES || /^\/index\b/.test(ending) ? [] : found;
}

function withExtensions(path: string): string[] {
  return EXTENSIONS.map((extension) => path + extension);
}

function twinsOf(path: string): string[] {
  const dot = path.lastIndexOf('.');
  const sources = SOURCES_OF[path.slice(dot)] ?? [];
  return [...sources, `.d${sources[0]}`].map((extension) => path.slice(0, dot) + extension);
}

function spellingsOf(path: string): string[] {
  // Declaration files keep the specifiers of the source that they were made from.
  if (/\.[cm]?tsx?$/.test(path)) return [path.replace(/\.([cm]?ts)x?$/, '.d.$1'), `${path}.js`, `${path}.ts`];
  return COMPILED.test(path) ? [...twinsOf(path), `${path}.ts`, `${path}.js`] : withExtensions(path);
}

/** `a.ios.ts` and `a.android.ts` for `a`, or `a.d.css.ts` for `a.css`. */
function variantsOf(tree: FileTree, path: string): string[] {
  const base = path.replace(COMPILED, '');
  const declaration = path.replace(/\.(\w+)$/, '.d.$1.ts');
  return tree.startingWith(`${path.replace(/\.\w+$/, '')}.`).filter((file) => {
    const rest = file.startsWith(base) ? file.slice(base.length) : '';
    return file === declaration || PLATFORM.test(rest) || (base === path && RARE_EXTENSIONS.test(rest));
  });
}

/** Describes a specifier that led to `paths`, at none of which there is a file. */
export function missingAt(codebase: Codebase, paths: readonly string[], specifier: string, folder: string): Missing {
  const candidates = paths.flatMap((path) => [path, ...spellingsOf(path), ...withExtensions(joinPath(path, 'index'))]);
  const [path = ''] = paths;
  // Where TypeScript is compiled in place, git ignores every `.js` file. That does not excuse every import.
  const compiledFiles = (candidate: string): string | undefined => {
    const extension = paths.includes(candidate) ? undefined : /\.(?:js|d\.ts)$/.exec(candidate)?.[0];
    return extension && joinPath(folder, `_${extension}`);
  };
  const spell = (name: string): string | undefined => {
    const written = /\.\w+$/.exec(nameOf(path))?.[0];
    if (!CODE_EXTENSION.test(name)) return written ? name : /^(.*)\.(?:json|vue|svelte)$/.exec(name)?.[1];
    return name.replace(CODE_EXTENSION, written && CODE_EXTENSION.test(written) ? written : '');
  };
  return {
    candidates,
    controlOf: compiledFiles,
    suggest: () => respell(specifier, '/', path, codebase.tree, spell) ?? movedTo(codebase, path, specifier, folder),
    correction() {
      const near = respell(specifier, '/', path, codebase.tree, spell);
      if (near === undefined) return movedTo(codebase, path, specifier, folder);
      return near.toLowerCase() === specifier.toLowerCase() ? near : undefined;
    },
  };
}

/** The way to the only file of that name, which is probably where the target went. */
function movedTo({ tree }: Codebase, path: string, specifier: string, folder: string): string | undefined {
  const name = nameOf(path);
  const [file, other] = [name, ...spellingsOf(name)].flatMap((spelling) => tree.named(spelling));
  if (file === undefined || other !== undefined || !specifier.endsWith(name) || /^index\b/.test(name)) return undefined;
  if (!specifier.startsWith('.')) {
    // The alias stays, if the file is still below the folder for which it stands.
    const [words, parts] = [specifier.split('/'), path.split('/')];
    while (words.length > 1 && words.at(-1) === parts.at(-1)) for (const list of [words, parts]) list.pop();
    const base = parts.join('/');
    return isWithin(base, file) ? `${words.join('/')}/${below(base, joinPath(folderOf(file), name))}` : undefined;
  }
  const way = posix.relative(`/${folder}`, `/${joinPath(folderOf(file), name)}`);
  return way.startsWith('../') ? way : `./${way}`;
}
