import { lstatSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { findRoot } from '../config/root.ts';
import { ForgeError, systemCause } from '../model/errors.ts';
import { groupBy } from '../support/collections.ts';
import { statOf } from '../support/files.ts';
import { globs } from '../support/globs.ts';
import { packagePath } from '../support/package.ts';
import { grammarOfPath, languageOfGrammar } from '../syntax/table.ts';
import { openWorkTree } from '../workspace/work-tree.ts';
import { vendoredPaths } from './vendored.ts';

/** An example that few projects break, so that it does not flood the first run. */
interface Starter {
  language: string;
  pattern: string;
  valid: string;
  invalid: string;
}

const INSTALLED_SCHEMAS = 'node_modules/forge-health/schemas';

/** By pack. */
const STARTERS: Record<string, Starter> = {
  typescript: {
    language: '[typescript, javascript]',
    pattern: 'console.trace($$$)',
    valid: 'logger.debug(user)',
    invalid: 'console.trace(user)',
  },
  python: {
    language: 'python',
    pattern: 'traceback.print_stack($$$)',
    valid: 'logger.debug(user)',
    invalid: 'traceback.print_stack()',
  },
  rust: {
    language: 'rust',
    pattern: 'std::backtrace::Backtrace::force_capture()',
    valid: 'fn f() { log::debug!("hi"); }',
    invalid: 'fn f() { let b = std::backtrace::Backtrace::force_capture(); }',
  },
  go: {
    language: 'go',
    pattern: 'debug.PrintStack()',
    valid: 'func f() { slog.Debug("hi") }',
    invalid: 'func f() { debug.PrintStack() }',
  },
};

/** Writes a team.yml and an example plugin for the project's languages. A file that exists is left alone. */
export function createStarterFiles(cwd: string, repo: string | undefined): { file: string; isNew: boolean }[] {
  const root = findRoot(cwd, repo);
  const packOf = (path: string): string => {
    const grammar = grammarOfPath(path);
    return grammar ? languageOfGrammar(grammar).id.replace('javascript', 'typescript') : '';
  };
  const workspace = openWorkTree(root);
  const vendored = vendoredPaths(workspace);
  const isVendored = globs(vendored);
  const packs = [
    ...groupBy(
      workspace.paths.filter((path) => !isVendored(path)),
      packOf,
    ),
  ]
    .sort((a, b) => b[1].length - a[1].length)
    .flatMap(([pack]) => (pack in STARTERS ? pack : []));
  const team = statOf(join(root, '.forge/team.yaml')) ? '.forge/team.yaml' : '.forge/team.yml';
  const plugin = '.forge/plugins/no-stack-dumps.yaml';
  // Editors get the project's own installation of Forge if it has one, and else a copy that works offline.
  const isInstalled = statOf(join(root, INSTALLED_SCHEMAS)) !== undefined;
  const schemaOf = (name: string): string =>
    `${isInstalled ? INSTALLED_SCHEMAS : '.forge/schemas'}/${name}.schema.json`;
  const pointingTo = (name: string, file: string): string =>
    `# yaml-language-server: $schema=${posix.relative(posix.dirname(file), schemaOf(name))}\n`;
  return [
    createFile(root, team, pointingTo('team', team) + teamFile(packs, vendored)),
    createFile(root, plugin, pointingTo('plugin', plugin) + pluginFile(STARTERS[packs[0] ?? 'typescript'] as Starter)),
    ...(isInstalled ? [] : ['team', 'plugin']).map((name) =>
      createFile(root, schemaOf(name), readFileSync(packagePath(`schemas/${name}.schema.json`), 'utf8')),
    ),
  ];
}

export function createFile(root: string, file: string, content: string): { file: string; isNew: boolean } {
  const path = join(root, file);
  try {
    mkdirSync(dirname(path), { recursive: true });
    if (lstatSync(path, { throwIfNoEntry: false })) return { file, isNew: false };
    writeFileSync(path, content, { flag: 'wx' });
    return { file, isNew: true };
  } catch (error) {
    throw new ForgeError(`${file} cannot be written: ${systemCause(error)}.`, 'Make the folder writable.');
  }
}

function teamFile(packs: readonly string[], vendored: readonly string[]): string {
  const ignored = vendored
    .map((glob) => `\n    - ${/^[\w/][\w/.-]*$/.test(glob) ? glob : JSON.stringify(glob)}`)
    .join('');
  return `version: "1"

# Rules in .forge/plugins/ load by themselves. These packs come with Forge; \`forge rules\` lists what they check.
plugins:
${[...packs, 'security'].map((pack) => `  - pack: ${pack}\n`).join('')}
health_checks:
  severity_overrides: {} # for example { dead_export: P2 }
  disabled_checks: [] # for example [dead_file]
  enabled_checks: [unused_dependency, unlisted_dependency] # dead_function takes longer, and is off

index:
  ignored_paths: ${ignored ? `# copies of other projects' code${ignored}` : '[] # for example [vendor/]'}
`;
}

function pluginFile({ language, pattern, valid, invalid }: Starter): string {
  return `# An example: change it or delete it. \`forge test\` runs its examples.
id: no-stack-dumps
name: Do not leave a stack dump in the code
severity: info # error and critical fail the run
language: ${language}
pattern: ${pattern}
suggestion: Call the project's logger, so that the output has a level and can be turned off.
examples:
  valid:
    - '${valid}'
  invalid:
    - '${invalid}'
`;
}
