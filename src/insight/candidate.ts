import type { Module, ModuleGraph } from '../graph/graph.ts';
import { isGenerated } from '../modules/generated.ts';
import { FIXTURE_FOLDER } from '../modules/module-system.ts';

/** A rule that the code seems to obey. */
export interface Candidate {
  /** Of one kind, only so many are worth a team's attention. */
  kind: 'layer' | 'workspace' | 'package' | 'names' | 'tests';
  id: string;
  name: string;
  evidence: string;
  /** The higher, the less likely that it holds by chance, and the more it protects. */
  strength: number;
  /** The other fields of its plugin. */
  fields: Record<string, unknown>;
}

const BESIDE =
  /(?:^|\/)(?:\.[^/]+|examples?|docs?|scripts?|bench(?:marks?)?|migrations|e2e|cypress|stories|__mocks__|mocks?|testing|static|public|tools|sandbox|[^/]+-tests)\/|\.(?:stories|config|d)\.\w+$/;

export const TEST_GLOBS: readonly string[] = [
  '{test,tests,__tests__,e2e}/',
  '*{.test,.spec,_test,.stories}.*',
  'test_*.py',
];

/** The code that the product is made of. */
export function productOf({ modules }: ModuleGraph): Module[] {
  return [...modules.values()].filter(
    (module) =>
      module.facts &&
      !module.system.isTest(module.path) &&
      !isGenerated(module) &&
      !FIXTURE_FOLDER.test(module.path) &&
      !BESIDE.test(module.path),
  );
}

export function idFor(...parts: string[]): string {
  return parts
    .join('-')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '-')
    .replace(/^-|-$/g, '');
}

/** The glob for all that a folder holds, whatever its name is made of. */
export function globOf(folder: string): string {
  return `${folder.includes('/') ? '' : '/'}${folder.replace(/[[\]{}*?!]/g, '\\$&')}/`;
}

export function listOf(items: readonly string[], conjunction: string): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}` : (items[0] ?? '');
}
