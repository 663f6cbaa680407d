import { ensure, lazy } from '../../../support/collections.ts';
import { readText } from '../../../support/encoding.ts';
import type { PathTest } from '../../../support/globs.ts';
import { below, nameOf, stemOf } from '../../../support/paths.ts';
import { words } from '../../../support/text.ts';
import type { Codebase, Root } from '../../module-system.ts';
import { globTest } from '../resolve/glob-test.ts';
import type { NpmProject } from '../resolve/npm-project.ts';
import type { Packages } from '../resolve/packages.ts';
import { TOOLS, type Tool } from '../tools.ts';

type Field = 'entries' | 'support' | 'autoImports' | 'pages';

/** What the tools of one package load. */
export type Conventions = Record<Field, PathTest> & { tools: readonly Tool[] };

export function conventionsOf({ tree }: Pick<Codebase, 'tree'>, packages: Packages): (folder: string) => Conventions {
  const known = new Map<string, Conventions>();
  const read = (folder: string): Conventions => {
    const chain = packages.chain(folder);
    const settings = tree.filesIn(folder).filter((file) => /\.config\.|\.(?:json|toml)c?$/.test(file));
    const tools = TOOLS.filter(
      ({ packages: names, config }) =>
        words(names).some((name) => chain.some(({ dependencies }) => name in dependencies)) ||
        (config &&
          settings.some(
            (file) => stemOf(file).length > 3 && config.includes(stemOf(file)) && globTest(folder, [config])(file),
          )),
    );
    const test = (field: Field): PathTest => {
      const patterns = tools.flatMap((tool) => (tool[field] ? words(tool[field]) : []));
      const matches = lazy(() =>
        globTest(
          folder,
          patterns.map((each) => each.replace(/\/$/, '/**')),
        ),
      );
      return (path) => patterns.length > 0 && matches()(path);
    };
    return {
      tools,
      entries: test('entries'),
      support: test('support'),
      autoImports: test('autoImports'),
      pages: test('pages'),
    };
  };
  return (folder) => ensure(known, folder, () => read(folder));
}

const WORD = /[A-Za-z_$][\w$-]*/g;

/** Those of a package's files that its tools import by a name which another file has. */
export function autoImported(project: NpmProject, folder: string, candidates: readonly string[]): Root[] {
  const plain = (name: string): string => name.replace(/^[lL]azy-?(?=.)|\W/g, '').toLowerCase();
  const filesByWord = new Map<string, string[]>();
  const paths = project.tree.filesUnder(folder).filter((path) => project.modules.has(path) || /\.mdx?$/.test(path));
  project.workspace.prefetch(paths);
  for (const path of paths) {
    for (const word of new Set(readText(project.workspace, path)?.match(WORD))) {
      const files = ensure(filesByWord, plain(word), () => []);
      if (files.length < 2 && files[0] !== path) files.push(path);
    }
  }
  return candidates.flatMap((path): Root[] => {
    const isNamed = (name: string): boolean => !!filesByWord.get(plain(name))?.some((file) => file !== path);
    const names = (project.modules.get(path)?.exports ?? []).map(({ name }) => name);
    const hasOwnName = path.endsWith('.vue') || names.includes('default');
    const isUsed = hasOwnName && componentNames(below(folder, path)).some(isNamed);
    const used = [...names.filter((name) => name !== 'default' && isNamed(name)), ...(isUsed ? ['default'] : [])];
    const passesAllOn = project.modules.get(path)?.imports.some(({ star }) => star);
    return passesAllOn ? [[path, 'support']] : used.length > 0 ? [[path, 'support', used]] : [];
  });
}

/** `base/form/Input.vue` may be `Input`, `FormInput` or `BaseFormInput`, and `base/BaseInput.vue` is `BaseInput`. */
function componentNames(path: string): string[] {
  const parts = [...path.split('/').slice(0, -1), stemOf(nameOf(path))].filter((part) => part !== 'index');
  const all = parts.map((_, from) => parts.slice(from));
  const isRepeated = (part: string, at: number, list: string[]): boolean =>
    !!list.at(-1)?.toLowerCase().startsWith(list.slice(at, -1).join('').toLowerCase()) &&
    at < list.length - 1 &&
    part !== '';
  return all.flatMap((list) => [list.join(''), list.filter((part, at) => !isRepeated(part, at, list)).join('')]);
}
