// npm runs this for a clone and for an install from git. It prints nothing on stdout, as some versions of
// pre-commit take all that `npm pack` prints for the name of the tarball.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const stdio = ['ignore', 2, 2];

// `npm install -g git+…` leaves out the tools that the build needs.
if (!existsSync('node_modules/esbuild') || !existsSync('node_modules/typescript')) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(?:global|prefix|location|omit)$/i.test(name)),
  );
  const install = [
    'install',
    '--global=false',
    '--include=dev',
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
    '--no-save',
  ];
  execFileSync(process.execPath, [process.env.npm_execpath, ...install], { stdio, env });
}
execFileSync(process.execPath, ['scripts/build.mjs'], { stdio });
