import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';

export const PACKAGE_ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(PACKAGE_ROOT, 'dist/cli.cjs');

/** A real folder that lasts for one test, with `forge` on its PATH and a home and cache of its own. */
export function project(files = {}) {
  const home = realpathSync(mkdtempSync(join(tmpdir(), 'forge-test-')));
  onTestFinished(() => rmSync(home, { recursive: true, force: true }));
  return new Project(home).write(files);
}

/** Findings as `id file:line`. */
export function places({ findings }) {
  return findings.map(({ id, file, line }) => `${id} ${file}:${line}`);
}

class Project {
  constructor(home) {
    this.home = home;
    this.root = join(home, 'project');
    mkdirSync(this.root);
    mkdirSync(join(home, 'bin'));
    writeFileSync(join(home, 'bin/forge'), `#!/bin/sh\nexec '${process.execPath}' '${CLI}' "$@"\n`, { mode: 0o755 });
    this.env = { PATH: `${join(home, 'bin')}:${process.env.PATH}`, HOME: home, FORGE_CACHE_DIR: join(home, 'cache') };
    writeFileSync(
      join(home, '.gitconfig'),
      '[user]\nname = test\nemail = test@example.com\n[init]\ndefaultBranch = main\n',
    );
  }

  /** Strings and buffers are written as they are, other values as JSON. */
  write(files) {
    for (const [path, content] of Object.entries(files)) {
      const isRaw = typeof content === 'string' || Buffer.isBuffer(content);
      mkdirSync(dirname(join(this.root, path)), { recursive: true });
      writeFileSync(join(this.root, path), isRaw ? content : JSON.stringify(content, null, 2));
    }
    return this;
  }

  read(path, encoding = 'utf8') {
    return readFileSync(join(this.root, path), encoding);
  }

  /** Adds a plugin, by default a P1 with the id `rule`. */
  plugin(fields) {
    const rule = { id: 'rule', name: 'A rule', severity: 'P1', ...fields };
    return this.write({ [`.forge/plugins/${rule.id}.yaml`]: rule });
  }

  run(command, args, { cwd = '.', env = {}, input } = {}) {
    const options = { cwd: join(this.root, cwd), env: { ...this.env, ...env }, input };
    return spawnSync(command, args, { ...options, encoding: 'utf8', maxBuffer: 2 ** 28, timeout: 50_000 });
  }

  forge(...args) {
    return this.run(process.execPath, [CLI, ...args]);
  }

  /** Runs a shell line that has to succeed. */
  sh(line) {
    const { status, stdout, stderr } = this.run('bash', ['-c', line]);
    expect(status, `${line}\n${stdout}${stderr}`).toBe(0);
    return this;
  }

  commit() {
    return this.sh('git init -q && git add -A && git commit -q --no-verify --allow-empty -m change');
  }

  /** The JSON report of `forge health`. */
  health(...args) {
    const { status, stdout, stderr } = this.forge('health', '--format', 'json', ...args);
    expect([0, 1], stderr).toContain(status);
    return JSON.parse(stdout);
  }
}
