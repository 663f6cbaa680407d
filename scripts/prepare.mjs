// npm runs this for a clone and for an install from git. It prints nothing on stdout, as some versions of
// pre-commit take all that `npm pack` prints for the name of the tarball.
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  unlinkSync,
} from 'node:fs';
import { join } from 'node:path';

const stdio = ['ignore', 2, 2];

/**
 * For `npm install -g git+…`, npm runs a second `npm install` in a temporary clone, and lets it inherit `-g`. That one
 * sets aside the folder which the first is filling, and puts a link to the clone in its place. This puts it back.
 */
function undoGlobalLink() {
  const home = join(process.env.npm_config_prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules');
  const target = join(home, 'forge-health');
  const isOwnLink =
    lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink() && realpathSync(target) === realpathSync('.');
  if (!isOwnLink) return;
  const setAside = readdirSync(home).find((name) => name.startsWith('.forge-health-'));
  unlinkSync(target);
  if (setAside) renameSync(join(home, setAside), target);
  else mkdirSync(target);
  // Dependencies that arrived while the link was there.
  if (existsSync('node_modules')) cpSync('node_modules', join(target, 'node_modules'), { recursive: true });
  rmSync('node_modules', { recursive: true, force: true });
}

/** A global install, and pre-commit, leave out the tools that the build needs. */
function installBuildTools() {
  const inherited = /^npm_config_(?:global|prefix|location|omit|dry_run)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  const flags = ['--global=false', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--no-save'];
  execFileSync(process.execPath, [process.env.npm_execpath, 'install', ...flags], { stdio, env });
}

if (process.env.npm_config_global === 'true' && process.env._PACOTE_NO_PREPARE_) undoGlobalLink();
if (!existsSync('node_modules/esbuild') || !existsSync('node_modules/typescript')) installBuildTools();
execFileSync(process.execPath, ['scripts/build.mjs'], { stdio });
