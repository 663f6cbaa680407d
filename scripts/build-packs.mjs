// Compiling the packs' patterns takes seconds, so the build does it: it runs Forge once, and ships those tables of its cache.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, parse, resolve } from 'node:path';

export function buildPacks() {
  const home = mkdtempSync(join(tmpdir(), 'forge-packs-'));
  const [project, cache] = [join(home, 'project'), join(home, 'cache')];
  try {
    const plugins = readdirSync('rules').map((file) => ({ pack: parse(file).name }));
    mkdirSync(join(project, '.forge'), { recursive: true });
    writeFileSync(join(project, '.forge/team.yml'), JSON.stringify({ plugins }));
    for (const name of ['a', 'a.test']) {
      for (const extension of ['js', 'ts', 'tsx', 'py', 'go', 'rs'])
        writeFileSync(join(project, `${name}.${extension}`), '');
    }
    const env = { ...process.env, FORGE_CACHE_DIR: cache, XDG_CACHE_HOME: cache };
    execFileSync(process.execPath, [resolve('dist/cli.cjs'), 'health', '--repo', project], {
      env,
      stdio: ['ignore', 'ignore', 2],
    });
    const tables = join(
      cache,
      readdirSync(cache).find((name) => name.startsWith('project-')),
    );
    for (const name of readdirSync(tables).filter((each) => /^(?:compiled|patterns-)/.test(each))) {
      cpSync(join(tables, name), join('dist/packs', name));
    }
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}
