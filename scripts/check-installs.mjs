// Installs the packed tarball as users do, with each package manager and each version of Node, and takes a project
// from its first run to a blocked commit. Usage: npm run test:installs [-- TEXT], after a build. It needs the registry.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** conda-forge offers no build of the oldest supported version, so only that one always comes from npm. */
const NODES = {
  '20.19.0': { npm: '20.19.0' },
  22: { conda: '>=22.12,<23', npm: '^22.12.0' },
  24: { conda: '>=24,<25', npm: '^24.0.0' },
};
const MANAGERS = { pnpm: '^10.0.0', '@yarnpkg/cli-dist': '^4.0.0', bun: '^1.2.0' };

const RUNS = [
  ...Object.keys(NODES).map((node) => ({ node, manager: 'npm', add: 'npm install -D §', forge: 'npx --no forge' })),
  { node: '22', manager: 'pnpm', add: 'pnpm add -D --config.strict-dep-builds=true §', forge: 'pnpm exec forge' },
  ...['20.19.0', '24'].map((node) => ({
    node,
    manager: 'yarn',
    add: 'yarn add -D forge-health@file:§',
    forge: 'yarn forge',
  })),
  { node: '22', manager: 'bun', add: 'bun add -d §', forge: 'bun run --silent forge' },
];

const SOURCES = {
  'a.ts': "import './gone';\nforbidden<string>(1);\n",
  'a.js': 'forbidden(1);\n',
  'a.py': 'forbidden(1)\n',
  'a.go': 'package a\n\nfunc f() { forbidden(1) }\n',
  'a.rs': 'fn f() { forbidden(1); }\n',
  // A chain this long is scanned in a process of its own.
  'long.js': `x = ${'1 + '.repeat(6000)}forbidden(1);\n`,
};
const RULE = 'id: forbidden\nname: Forbidden\nseverity: P1\npattern: forbidden($A)\nfix: allowed($A)\n';
const HELLO = {
  protocolVersion: '2025-06-18',
  capabilities: {},
  clientInfo: { name: 'test', version: '1' },
  processId: null,
};

const home = realpathSync(mkdtempSync(join(tmpdir(), 'forge-installs-')));
const inherited = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(?!config_(?:registry|userconfig|cafile))|^INIT_CWD$/i.test(name),
  ),
);

function shell(cwd, env, line, status = 0, input = undefined) {
  const result = spawnSync('sh', ['-c', line], { cwd, env, input, encoding: 'utf8', timeout: 600_000 });
  assert.equal(
    result.status,
    status,
    `\`${line}\` exited with ${result.status ?? result.signal}\n${result.stdout}${result.stderr}`,
  );
  return result;
}

function write(folder, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

/** Each goes into a folder of its own, as the Node packages all bring a program of one name. */
function installTool(name, specs) {
  write(join(home, name), { 'package.json': '{}' });
  shell(join(home, name), inherited, `npm install --no-audit --no-fund ${specs.map((spec) => `'${spec}'`).join(' ')}`);
  return join(home, name, 'node_modules');
}

/** Gives the folder of the program. npm's copies are not from Node's makers, so they are the second choice. */
function installNode(version) {
  const { conda, npm } = NODES[version];
  if (conda && spawnSync('micromamba', ['--version']).status === 0) {
    const prefix = join(home, `node-${version}`);
    const create = `micromamba create -q -y -p '${prefix}' --override-channels -c conda-forge 'nodejs${conda}'`;
    shell(home, inherited, create);
    return { source: 'conda-forge', bin: join(prefix, 'bin') };
  }
  const infix = process.platform === 'darwin' && process.arch === 'arm64' ? 'bin-' : '';
  const name = `node-${infix}${process.platform}-${process.arch}`;
  return { source: 'npm', bin: join(installTool(`node-${version}`, [`${name}@${npm}`]), name, 'bin') };
}

function packShared() {
  const pack = (name, manifest, files) => {
    write(join(home, name), {
      'package.json': JSON.stringify({ name: `@acme/${name}`, version: '1.0.0', ...manifest }),
      ...files,
    });
    return join(home, name, shell(join(home, name), inherited, 'npm pack --silent').stdout.trim());
  };
  const rules = pack(
    'rules',
    { exports: {} },
    { 'rules/shared.yaml': 'id: shared\nname: Shared\nseverity: P3\npattern: shared($A)\n' },
  );
  const team = 'plugins: [{ package: "@acme/rules" }]\nhealth_checks: { severity_overrides: { shared: P0 } }\n';
  return pack('config', { dependencies: { '@acme/rules': `file:${rules}` } }, { 'team.yml': team });
}

function check({ node, manager, add, forge }, tarball, shared, env) {
  const folder = join(home, `${manager} on ${node}`);
  const run = (line, status, input) => shell(folder, env, line, status, input);
  write(folder, {
    'package.json': '{ "name": "app", "private": true }',
    '.gitignore': 'node_modules\n.yarn\n.pnp.*\n',
  });
  assert.ok(run('node --version').stdout.startsWith(`v${node}`));
  run(`git init -q && ${add.replace('§', tarball)} && ${forge} init && ${forge} hook install`);
  run('git add -A && git commit -qm clean');

  write(folder, { ...SOURCES, '.forge/plugins/forbidden.yaml': RULE });
  const expected = ['broken_import a.ts', ...Object.keys(SOURCES).map((file) => `forbidden ${file}`)].sort();
  for (const flags of ['--no-cache --jobs 2', '', '']) {
    const { findings, notices } = JSON.parse(run(`${forge} health --format json ${flags}`, 1).stdout);
    const failing = findings.filter(({ severity }) => severity <= 'P1').map(({ id, file }) => `${id} ${file}`);
    assert.deepEqual([failing.sort(), notices], [expected, []]);
  }
  // Each of these loads libraries that the others do not.
  assert.match(run(`NO_COLOR= FORCE_COLOR=1 ${forge} health`, 1).stdout, /\[31m/);
  assert.match(run(`${forge} health --format html`, 1).stdout, /<html/);
  assert.match(run(`${forge} health --fix --dry-run`, 1).stdout, /^\+allowed\(1\)/m);
  assert.match(run(`${forge} index --use-cache s3://`).stderr, /names no bucket/);
  const hello = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'initialize', params: HELLO });
  assert.match(run(`${forge} serve`, 0, `${hello}\n`).stdout, /"serverInfo"/);
  const framed = `Content-Length: ${hello.length}\r\n\r\n${hello}`;
  assert.match(run(`(cat; sleep 3) | ${forge} lsp || true`, 0, framed).stdout, /"capabilities"/);
  const library =
    "import('forge-health').then(({ health }) => health()).then(({ summary }) => console.log(summary.P0))";
  assert.equal(run(`${manager === 'yarn' ? 'yarn ' : ''}node -e "${library}"`).stdout.trim(), '1');

  // Settings from a package, with rules from another that only it depends on.
  write(folder, { '.forge/team.yml': 'extends: "@acme/config"\n', 'shared.js': 'shared(1);\n' });
  run(add.replace(/\S*§/, `@acme/config@file:${shared}`));
  const { findings } = JSON.parse(run(`${forge} health --format json --only shared`, 1).stdout);
  assert.deepEqual(
    findings.map(({ severity, file }) => `${severity} ${file}`),
    ['P0 shared.js'],
  );

  const { stdout, stderr } = run('git add -A && git commit -qm bad', 1);
  for (const file of Object.keys(SOURCES))
    assert.ok(`${stdout}${stderr}`.includes(`[forbidden] ${file}`), stdout + stderr);
}

try {
  const root = fileURLToPath(new URL('..', import.meta.url));
  shell(root, inherited, `npm pack --ignore-scripts --pack-destination '${home}'`);
  const tarball = join(home, readdirSync(home)[0]);
  const shared = packShared();
  const managers = installTool(
    'managers',
    Object.entries(MANAGERS).map(([name, range]) => `${name}@${range}`),
  );
  // bun's own install script only moves this program into place.
  const bun = join(managers, '@oven', readdirSync(join(managers, '@oven')).sort()[0], 'bin');
  const registry = shell(home, inherited, 'npm config get registry').stdout.trim();
  const runs = RUNS.filter(({ manager, node }) => `${manager} on ${node}`.includes(process.argv[2] ?? ''));
  const nodes = new Map([...new Set(runs.map(({ node }) => node))].map((version) => [version, installNode(version)]));
  for (const each of runs) {
    const node = nodes.get(each.node);
    check(each, tarball, shared, {
      ...inherited,
      PATH: [node.bin, bun, join(managers, '.bin'), process.env.PATH].join(':'),
      XDG_CACHE_HOME: join(home, 'caches'),
      npm_config_registry: registry,
      YARN_NPM_REGISTRY_SERVER: registry,
      YARN_ENABLE_TELEMETRY: '0',
      YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
      YARN_GLOBAL_FOLDER: join(home, 'yarn'),
      ...Object.fromEntries(
        ['AUTHOR', 'COMMITTER'].flatMap((role) => [
          [`GIT_${role}_NAME`, 'test'],
          [`GIT_${role}_EMAIL`, 'test@example.com'],
        ]),
      ),
    });
    console.log(`ok: ${each.manager} on Node ${each.node} from ${node.source}`);
  }
} finally {
  rmSync(home, { recursive: true, force: true });
}
