import { lstatSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { ForgeError, systemCause } from '../model/errors.ts';
import { leavesRoot, relativePath, writeAtomically } from '../support/files.ts';
import { packagePath } from '../support/package.ts';
import { askGit, pathPrefixOf, runGit } from './git.ts';

export interface HookChange {
  file: string;
  outcome: 'created' | 'added' | 'chained' | 'present' | 'removed' | 'absent';
}

const SHEBANG = '#!/bin/sh\n';
/** Marks a file that holds nothing but Forge's lines. */
const OWN = `${SHEBANG}# Made by \`forge hook install\`.\n`;
const MOVED_SUFFIX = '.before-forge';
const CHAIN = `[ ! -x "$0${MOVED_SUFFIX}" ] || exec "$0${MOVED_SUFFIX}" "$@"\n`;
const SHELL_SCRIPT = /^#!.*\b(?:ba|da|z|k)?sh\b[^\r\n]*\n/;

/**
 * Adds a marked block to the pre-commit hook. A shell script gets it after its first line, so that the script keeps
 * its name and nothing in it can skip the block. Any other hook is moved aside, and called after the block.
 */
export function installHook(root: string): HookChange {
  return changeHook(root, (file, block) => {
    const stats = lstatSync(file, { throwIfNoEntry: false });
    const text = stats?.isFile() ? readFileSync(file, 'latin1') : '';
    const found = locate(text, root);
    if (found) {
      save(file, text.slice(0, found.start) + block + text.slice(found.end));
      return 'present';
    }
    const isHusky = basename(dirname(file)) === '.husky';
    const head = text.startsWith(OWN)
      ? OWN
      : (SHELL_SCRIPT.exec(text)?.[0] ?? (isHusky || !text.startsWith('#!') ? '' : undefined));
    const isScript =
      stats?.isFile() && head !== undefined && !text.includes('\0') && (isHusky || (stats.mode & 0o100) !== 0);
    if (isScript) {
      save(file, head + block + text.slice(head.length));
      return 'added';
    }
    if (stats && lstatSync(file + MOVED_SUFFIX, { throwIfNoEntry: false })) {
      throw new ForgeError(`${file}${MOVED_SUFFIX} is in the way.`, 'Merge it into the hook, or remove it.');
    }
    if (stats) renameSync(file, file + MOVED_SUFFIX);
    save(file, OWN + block + (stats ? CHAIN : ''));
    return stats ? 'chained' : 'created';
  });
}

/** Leaves the hook as it was before `installHook`. */
export function uninstallHook(root: string): HookChange {
  return changeHook(root, (file) => {
    const text = lstatSync(file, { throwIfNoEntry: false })?.isFile() ? readFileSync(file, 'latin1') : '';
    const found = locate(text, root);
    if (!found) return 'absent';
    const rest = text.slice(0, found.start) + text.slice(found.end);
    if (rest === OWN + CHAIN && lstatSync(file + MOVED_SUFFIX, { throwIfNoEntry: false }))
      renameSync(file + MOVED_SUFFIX, file);
    else if (rest === OWN || rest === OWN + CHAIN) rmSync(file);
    else save(file, rest);
    return 'removed';
  });
}

function changeHook(root: string, change: (file: string, block: string) => HookChange['outcome']): HookChange {
  const { status, stdout, error } = runGit(root, ['rev-parse', '--git-path', 'hooks']);
  if (status !== 0) throw new ForgeError(`A hook needs a git repository: ${error}.`, 'Run `git init` first.');
  // husky writes `.husky/_` anew at each install, and runs the scripts in the folder above.
  const folder = resolve(root, stdout.toString().trim()).replace(/(?<=\.husky)[\\/]_$/, '');
  const file = join(folder, 'pre-commit');
  const isPrivate = !leavesRoot(
    relativePath(resolve(root, askGit(root, 'rev-parse', '--git-common-dir') ?? '.git'), folder),
  );
  try {
    return { file, outcome: change(file, asBytes(blockFor(root, isPrivate))) };
  } catch (cause) {
    throw cause instanceof ForgeError
      ? cause
      : new ForgeError(`${file} cannot be changed: ${systemCause(cause)}.`, 'Make it writable.');
  }
}

/** Each project in a repository has a block of its own. */
function markers(root: string): [begin: string, end: string] {
  const project = JSON.stringify(`./${pathPrefixOf(root)}`);
  return [`# >>> forge health ${project}\n`, `# <<< forge health ${project}\n`];
}

function locate(text: string, root: string): { start: number; end: number } | undefined {
  const [begin = '', end = ''] = markers(root).map(asBytes);
  const start = text.indexOf(begin);
  const last = text.indexOf(end, start);
  return start >= 0 && last >= 0 ? { start, end: last + end.length } : undefined;
}

/** A hook that may be committed gets no path of this machine. */
function blockFor(root: string, isPrivate: boolean): string {
  const quote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
  const project = quote(`./${pathPrefixOf(root)}`);
  const [node, cli] = [process.execPath, packagePath('dist/cli.cjs')].map(quote);
  const [begin, end] = markers(root);
  const findUnderPnp = quote(
    'require.resolve("forge-health/package.json", { paths: [path.resolve(process.argv[1]), process.cwd()] })',
  );
  const lines = [
    `if [ -d ${project} ]; then (`,
    `  for forge in ${project}node_modules/.bin/forge-health node_modules/.bin/forge-health; do`,
    `    [ ! -x "$forge" ] || exec "$forge" health --staged --repo ${project}`,
    '  done',
    // Yarn's Plug'n'Play has no node_modules, and a graphical git client may not find `yarn`.
    `  for pnp in ${project}.pnp.cjs ./.pnp.cjs; do`,
    `    [ -f "$pnp" ] && forge=$(node -r "$pnp" -p ${findUnderPnp} ${project} 2>/dev/null) || continue`,
    `    exec node -r "$pnp" "\${forge%package.json}dist/cli.cjs" health --staged --repo ${project}`,
    '  done',
    ...(isPrivate
      ? [`  [ ! -x ${node} ] || [ ! -f ${cli} ] || exec ${node} ${cli} health --staged --repo ${project}`]
      : []),
    `  exec "$(command -v forge-health || echo forge)" health --staged --repo ${project}`,
    ') || exit $?; fi',
  ];
  return `${begin}${lines.join('\n')}\n${end}`;
}

/** Hooks are handled as Latin-1, which keeps every byte of one in any encoding. */
function asBytes(text: string): string {
  return Buffer.from(text).toString('latin1');
}

function save(file: string, text: string): void {
  writeAtomically(file, Buffer.from(text, 'latin1'), lstatSync(file, { throwIfNoEntry: false })?.mode ?? 0o755);
}
