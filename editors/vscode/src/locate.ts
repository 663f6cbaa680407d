import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { delimiter, dirname, isAbsolute, join, relative, resolve } from 'node:path';

interface Launch {
  command: string;
  args: string[];
}

const IN_PACKAGE = 'node_modules/forge-health/dist/cli.cjs';

/** How to start Forge for a folder: as the setting says, as the project has it installed, or from the PATH. */
export function locateForge(folder: string, setting: string, isTrusted: boolean): Launch | undefined {
  const isAllowed = (path: string): boolean =>
    isTrusted || relative(realpathSync(folder), realpathSync(path)).startsWith('..');
  const onPath = (name: string): string | undefined =>
    (process.env.PATH ?? '')
      .split(delimiter)
      .filter(isAbsolute)
      .flatMap((each) =>
        (process.platform === 'win32' ? ['.exe', '.cmd'] : ['']).map((suffix) => join(each, name + suffix)),
      )
      .find((path) => existsSync(path) && isAllowed(path));
  const launchOf = (path: string | undefined): Launch | undefined => {
    if (path === undefined || !existsSync(path) || !isAllowed(path)) return undefined;
    // npm's launcher for Windows needs a shell, but the script beside it does not.
    const beside = join(dirname(path), IN_PACKAGE);
    const script = path.endsWith('.cmd') && existsSync(beside) ? beside : realpathSync(path);
    return /\.[cm]?js$/.test(script)
      ? { command: onPath('node') ?? process.execPath, args: [script] }
      : { command: path, args: [] };
  };

  if (setting) return launchOf(/[\\/]/.test(setting) ? resolve(folder, setting) : onPath(setting));
  for (const each of isTrusted ? upFrom(folder) : []) {
    if (existsSync(join(each, IN_PACKAGE))) return launchOf(join(each, IN_PACKAGE));
    const map = join(each, '.pnp.cjs');
    const yarn = existsSync(map) && readFileSync(map, 'utf8').includes('"forge-health"') ? onPath('yarn') : undefined;
    if (yarn) return { command: yarn, args: ['run', '--top-level', 'forge-health'] };
  }
  return launchOf(onPath('forge-health'));
}

function upFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...upFrom(dirname(folder))];
}
