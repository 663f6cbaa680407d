import { lstatSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { findRoot } from '../config/root.ts';
import { ForgeError, systemCause } from '../model/errors.ts';
import { groupBy } from '../support/collections.ts';
import { statOf } from '../support/files.ts';
import { packagePath } from '../support/package.ts';
import { grammarOfPath, languageOfGrammar } from '../syntax/table.ts';
import { openWorkTree } from '../workspace/work-tree.ts';

interface Starter {
  language: string;
  call: string;
  /** The same call where it is fine, and where it is not. */
  valid: string;
  invalid: string;
}

const INSTALLED_SCHEMAS = 'node_modules/forge-health/schemas';

/** By pack. */
const STARTERS: Record<string, Starter> = {
  typescript: {
    language: '[typescript, javascript]',
    call: 'console.log',
    valid: 'logger.info(user)',
    invalid: 'console.log(user)',
  },
  python: { language: 'python', call: 'print', valid: 'logger.info(user)', invalid: 'print(user)' },
  rust: {
    language: 'rust',
    call: 'println!',
    valid: 'fn f() { log::info!("hi"); }',
    invalid: 'fn f() { println!("hi"); }',
  },
  go: {
    language: 'go',
    call: 'fmt.Println',
    valid: 'func f() { slog.Info("hi") }',
    invalid: 'func f() { fmt.Println("hi") }',
  },
};

/** Writes a team.yml and an example plugin for the project's languages. A file that exists is left alone. */
export function createStarterFiles(cwd: string, repo: string | undefined): { file: string; isNew: boolean }[] {
  const root = findRoot(cwd, repo);
  const packOf = (path: string): string => {
    const grammar = grammarOfPath(path);
    return grammar ? languageOfGrammar(grammar).id.replace('javascript', 'typescript') : '';
  };
  const packs = [...groupBy(openWorkTree(root).paths, packOf)]
    .sort((a, b) => b[1].length - a[1].length)
    .flatMap(([pack]) => (pack in STARTERS ? pack : []));
  const team = statOf(join(root, '.forge/team.yaml')) ? '.forge/team.yaml' : '.forge/team.yml';
  const plugin = '.forge/plugins/use-the-logger.yaml';
  // Editors get the project's own installation of Forge if it has one, and else a copy that works offline.
  const isInstalled = statOf(join(root, INSTALLED_SCHEMAS)) !== undefined;
  const schemaOf = (name: string): string =>
    `${isInstalled ? INSTALLED_SCHEMAS : '.forge/schemas'}/${name}.schema.json`;
  const pointingTo = (name: string, file: string): string =>
    `# yaml-language-server: $schema=${posix.relative(posix.dirname(file), schemaOf(name))}\n`;
  return [
    createFile(root, team, pointingTo('team', team) + teamFile(packs)),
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

function teamFile(packs: readonly string[]): string {
  return `version: "1"

# Rules in .forge/plugins/ load by themselves. These packs come with Forge; \`forge rules\` lists what they check.
plugins:
${[...packs, 'security'].map((pack) => `  - pack: ${pack}\n`).join('')}
health_checks:
  severity_overrides: {} # for example { dead_export: P2 }
  disabled_checks: [] # for example [dead_file]
  enabled_checks: [unused_dependency, unlisted_dependency] # dead_function takes longer, and is off

index:
  ignored_paths: [] # for example [vendor/]
`;
}

function pluginFile({ language, call, valid, invalid }: Starter): string {
  return `# An example: change it or delete it. \`forge test\` runs its examples.
id: use-the-logger
name: Use the logger, not ${call}
severity: info # error and critical fail the run
language: ${language}
pattern: ${call}($$$ARGS)
suggestion: Call the project's logger, so that the output has a level and can be turned off.
examples:
  valid:
    - '${valid}'
  invalid:
    - '${invalid}'
`;
}
