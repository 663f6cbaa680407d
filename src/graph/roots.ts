import { wordsThatRun } from '../modules/commands.ts';
import type { Role } from '../modules/module-system.ts';
import { readText } from '../support/encoding.ts';
import { folderOf, nameOf } from '../support/paths.ts';
import type { ModuleGraph } from './graph.ts';

/** Files that start programs: build scripts, containers, CI and deployment settings. */
const LAUNCHER =
  /(?:^|\/)(?:Dockerfile[^/]*|[^/]*\.(?:sh|Dockerfile|service)|Makefile|[Jj]ustfile|Procfile|tox\.ini|(?:docker-)?compose[^/]*\.ya?ml|(?:action|serverless|template|app|Taskfile|\.gitlab-ci|\.pre-commit-config)\.ya?ml|(?:wrangler|netlify|fly)\.toml|(?:angular|project|manifest|deno|jsr|nodemon|nest-cli|vercel|wrangler|cdk|function|\.mocharc|jest\.config)\.jsonc?|\.github\/workflows\/[^/]+|\.husky\/[^/]+)$/;

/** Settings of tools, which may name what the tool loads. Those of linters and compilers only say what to read. */
const SETTINGS = /^\.\w+rc$|\.(?:jsonc?|json5|toml|ya?ml|ini|cfg|conf)$/;
const LISTS_FILES =
  /lock|lint(?!rc)|prettier|biome|knip|ruff|mypy|cover|codecov|spell|baseline|sonar|^\.forge|[jt]sconfig|^(?:package\.json|pyproject\.toml|setup\.cfg|components\.json)$/;
const MOST_NAMED_IN_SETTINGS = 20;

const STRENGTH: Record<Role, number> = { handlers: 1, support: 2, entry: 3 };

interface Roots {
  /** Every file that is used from outside the code, with its strongest role. */
  roles: Map<string, Role>;
  /** For those of which only some exports are used from outside: these. */
  uses: Map<string, readonly string[]>;
  /** Those that make it worth looking for dead files. */
  entryPoints: Set<string>;
}

export function findRoots(graph: ModuleGraph, isImported: (path: string) => boolean): Roots {
  const { modules, workspace } = graph;
  const roots: Roots = { roles: new Map(), uses: new Map(), entryPoints: new Set() };
  const add = (path: string, role: Role, uses?: readonly string[]): void => {
    const module = modules.get(path);
    if (!module) return;
    if (uses && !roots.roles.has(path)) roots.uses.set(path, uses);
    else if (!uses && role !== 'handlers') roots.uses.delete(path);
    if (STRENGTH[role] > (STRENGTH[roots.roles.get(path) as Role] ?? 0)) roots.roles.set(path, role);
    if (role !== 'support' && !module.system.isTest(path)) roots.entryPoints.add(path);
  };
  const livenesses = new Set([...modules.values()].flatMap(({ linker }) => linker.liveness ?? []));
  for (const liveness of livenesses) {
    for (const [path, role, uses] of liveness.roots(isImported)) add(path, role, uses);
  }
  for (const { path, system, facts } of modules.values()) {
    if (system.isTest(path)) add(path, 'support');
    else if (facts?.runs) add(path, facts.runs === 'program' ? 'entry' : 'handlers');
  }
  for (const path of graph.configuredEntries) {
    add(path, 'entry');
    roots.entryPoints.add(path);
  }
  const namedIn = (file: string): string[] => {
    const text = readText(workspace, file)?.replace(/^\s*#.*/gm, '') ?? '';
    const words = new Set(
      text.length > 200_000 ? [] : wordsThatRun(text).flatMap((word) => word.match(/[\w@./*-]{3,200}(?::\w+)?/g) ?? []),
    );
    const folders = [...new Set([folderOf(file), folderOf(folderOf(file)), ''])];
    return [...livenesses].flatMap((liveness) =>
      folders.flatMap((folder) => [...words].flatMap((word) => liveness.startedBy(word, folder))),
    );
  };
  const homes = new Set([
    '',
    ...['package.json', 'pyproject.toml'].flatMap((name) => graph.tree.named(name).map(folderOf)),
  ]);
  const isSettings = (path: string): boolean =>
    (homes.has(folderOf(path).replace(/(?:^|\/)\.?config$/, '')) ||
      /^(?:settings|config|logging)\./.test(nameOf(path))) &&
    SETTINGS.test(nameOf(path)) &&
    !LISTS_FILES.test(nameOf(path));
  for (const file of livenesses.size > 0 ? workspace.paths : []) {
    if (LAUNCHER.test(file)) for (const path of namedIn(file)) add(path, 'entry');
    else if (isSettings(file)) {
      const named = new Set(namedIn(file));
      if (named.size <= MOST_NAMED_IN_SETTINGS) for (const path of named) add(path, 'support');
    }
  }
  return roots;
}
