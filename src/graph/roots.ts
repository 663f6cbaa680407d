import type { Role } from '../modules/module-system.ts';
import { readText } from '../support/encoding.ts';
import { folderOf } from '../support/paths.ts';
import type { ModuleGraph } from './graph.ts';

/** Files that start programs: build scripts, containers, CI and deployment settings. */
const LAUNCHER =
  /(?:^|\/)(?:Dockerfile[^/]*|[^/]*\.(?:sh|Dockerfile|service)|Makefile|[Jj]ustfile|Procfile|tox\.ini|(?:docker-)?compose[^/]*\.ya?ml|(?:action|serverless|template|app|Taskfile|\.gitlab-ci|\.pre-commit-config)\.ya?ml|(?:wrangler|netlify|fly)\.toml|(?:angular|project|manifest|deno|jsr|nodemon|nest-cli|vercel|wrangler|cdk|function|\.mocharc|jest\.config)\.jsonc?|\.github\/workflows\/[^/]+|\.husky\/[^/]+)$/;

const STRENGTH: Record<Role, number> = { handlers: 1, support: 2, entry: 3 };

interface Roots {
  /** Every file that is used from outside the code, with its strongest role. */
  roles: Map<string, Role>;
  /** Those that make it worth looking for dead files. */
  entryPoints: Set<string>;
}

export function findRoots(graph: ModuleGraph, isImported: (path: string) => boolean): Roots {
  const { modules, workspace } = graph;
  const roots: Roots = { roles: new Map(), entryPoints: new Set() };
  const add = (path: string, role: Role): void => {
    const module = modules.get(path);
    if (!module) return;
    if (STRENGTH[role] > (STRENGTH[roots.roles.get(path) as Role] ?? 0)) roots.roles.set(path, role);
    if (role !== 'support' && !module.system.isTest(path)) roots.entryPoints.add(path);
  };
  const livenesses = new Set([...modules.values()].flatMap(({ linker }) => linker.liveness ?? []));
  for (const liveness of livenesses) {
    for (const [path, role] of liveness.roots(isImported)) add(path, role);
  }
  for (const { path, system, facts } of modules.values()) {
    if (system.isTest(path)) add(path, 'support');
    else if (facts?.runs) add(path, facts.runs === 'program' ? 'entry' : 'handlers');
  }
  for (const path of graph.configuredEntries) {
    add(path, 'entry');
    roots.entryPoints.add(path);
  }
  for (const launcher of livenesses.size > 0 ? workspace.paths.filter((path) => LAUNCHER.test(path)) : []) {
    const words = new Set(
      readText(workspace, launcher)
        ?.replace(/^\s*#.*/gm, '')
        .match(/[\w@./-]{3,200}(?::\w+)?/g),
    );
    for (const liveness of livenesses) {
      for (const folder of new Set([folderOf(launcher), ''])) {
        for (const word of words) for (const path of liveness.startedBy(word, folder)) add(path, 'entry');
      }
    }
  }
  return roots;
}
