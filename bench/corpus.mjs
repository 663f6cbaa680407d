import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export const HOME = process.env.FORGE_BENCH_DIR ?? join(tmpdir(), 'forge-bench');

const SCRIPTS = [
  ['effect@3.14.0', 'src'],
  ['rxjs@7.8.2', 'src'],
  ['three@0.170.0', 'src'],
  ['monaco-editor@0.52.2', 'esm/vs'],
];

export function git(cwd, ...args) {
  return execFileSync(
    'git',
    ['-c', 'user.name=bench', '-c', 'user.email=bench@example.com', '-c', 'gc.auto=0', ...args],
    {
      cwd,
      encoding: 'utf8',
    },
  );
}

export function sourcesOf(root) {
  const isSource = (path) => /\.(?:[jt]sx?|py|go|rs)$/.test(path) && !path.startsWith('.git/');
  const entries = readdirSync(root, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return entries
    .map(({ parentPath, name }) => join(parentPath, name).slice(root.length + 1))
    .filter(isSource)
    .sort();
}

export function scriptCorpus() {
  return once('scripts', (root) => {
    for (const [spec, folder] of SCRIPTS) {
      const filter = (path) => !path.endsWith('ts.worker.js');
      cpSync(join(unpack(spec), folder), join(root, spec.split('@')[0]), { recursive: true, filter });
    }
  });
}

/** Applications and libraries with their tests, from npm and from Debian 12. */
const BY_LANGUAGE = {
  typescript: ['matrix-react-sdk@3.100.0', 'ra-core@5.4.0', 'ra-ui-materialui@5.4.0'],
  javascript: ['three@0.170.0', 'pm2@5.4.3'],
  python: [
    'python3-django=3:3.2.25-0+deb12u3',
    'mailman3=3.3.8-2~deb12u2',
    'python3-sphinx=5.3.0-4',
    'python3-tornado=6.2.0-3+deb12u4',
  ],
  go: ['golang-github-docker-docker-dev=20.10.24+dfsg1-1+deb12u1', 'golang-etcd-server-dev=3.4.23-4'],
  rust: [
    'librust-cargo-dev=0.66.0-1',
    'librust-tokio-dev=1.24.2-1',
    'librust-clap-dev=4.0.32-1',
    'librust-rustls-dev=0.20.8-4',
  ],
};

export const CORPUS_LANGUAGES = Object.keys(BY_LANGUAGE);

export function languageCorpus(language) {
  return once(language, (root) => {
    for (const spec of BY_LANGUAGE[language]) {
      const folder = join(root, spec.split(/[@=]/)[0]);
      if (spec.includes('=')) {
        cpSync(fromDebian(spec), folder, { recursive: true, filter: (path) => !lstatSync(path).isSymbolicLink() });
        continue;
      }
      const code = existsSync(join(unpack(spec), 'src')) ? 'src' : 'lib';
      for (const name of [code, 'package.json'])
        cpSync(join(unpack(spec), name), join(folder, name), { recursive: true });
    }
  });
}

/** The folder with the sources of a Debian package. */
function fromDebian(spec) {
  const download = join(HOME, 'packages', spec);
  rmSync(download, { recursive: true, force: true });
  mkdirSync(download, { recursive: true });
  const get = (wanted) => spawnSync('apt-get', ['download', '-qq', wanted], { cwd: download }).status === 0;
  if (!get(spec)) {
    // Debian withdraws a version once it has a security update.
    console.warn(`Debian no longer offers ${spec}, so its current version is taken. Pin that in bench/corpus.mjs.`);
    if (!get(spec.split('=')[0]))
      throw new Error(`apt-get cannot download ${spec}. Run \`apt-get update\` on Debian 12.`);
  }
  execFileSync('sh', ['-c', 'dpkg-deb -x ./*.deb .'], { cwd: download });
  const places = ['lib/python3/dist-packages', 'share/gocode/src', 'share/cargo/registry'];
  return places.map((each) => join(download, 'usr', each)).find(existsSync);
}

/** Ten copies, each file with a last line of its own, so that no two have the same content. */
export function tenfoldCorpus() {
  const original = scriptCorpus();
  return once('tenfold', (root) => {
    for (let copy = 0; copy < 10; copy++) {
      const folder = join(root, `copy${copy}`);
      cpSync(original, folder, { recursive: true, filter: (path) => !path.endsWith('/.git') });
      for (const path of sourcesOf(folder)) writeFileSync(join(folder, path), `\n// copy ${copy}\n`, { flag: 'a' });
    }
  });
}

/** Writes the same rules for both tools. ast-grep needs one rule for each language. */
export function writeRules(name, patterns, languages) {
  const folder = join(HOME, 'rules', name);
  rmSync(folder, { recursive: true, force: true });
  const write = (path, value) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), JSON.stringify(value));
  };
  for (const [index, pattern] of patterns.entries()) {
    write(`forge/r${index}.yaml`, {
      id: `r${index}`,
      name: pattern,
      severity: 'warning',
      language: languages.filter((each) => each !== 'tsx'),
      pattern,
    });
    for (const language of languages) {
      write(`ast-grep/r${index}-${language}.yml`, {
        id: `r${index}-${language}`,
        severity: 'warning',
        language,
        rule: { pattern: language === 'go' && pattern.endsWith(')') ? asGoCall(pattern) : pattern },
      });
    }
  }
  write('sgconfig.yml', { ruleDirs: ['ast-grep'] });
  return { plugins: join(folder, 'forge'), config: join(folder, 'sgconfig.yml') };
}

/** By itself, ast-grep reads a call with one argument as a conversion. */
function asGoCall(pattern) {
  return {
    context: `func f() { ${pattern} }`,
    selector: pattern.startsWith('defer') ? 'defer_statement' : 'call_expression',
  };
}

export function textsOf(root) {
  return sourcesOf(root).map((path) => readFileSync(join(root, path), 'utf8'));
}

function once(name, fill) {
  const root = join(HOME, name);
  if (existsSync(join(root, '.git'))) {
    git(root, 'reset', '-q', '--hard');
    return root;
  }
  rmSync(root, { recursive: true, force: true });
  mkdirSync(root, { recursive: true });
  fill(root);
  git(root, 'init', '-q');
  git(root, 'add', '-A');
  git(root, 'commit', '-qm', 'corpus');
  return root;
}

function unpack(spec) {
  const folder = join(HOME, 'packages', spec);
  if (!existsSync(join(folder, 'package.json'))) {
    mkdirSync(folder, { recursive: true });
    const tarball = execFileSync('npm', ['pack', spec, '--silent'], { cwd: folder, encoding: 'utf8' }).trim();
    execFileSync('tar', ['xzf', tarball, '--strip-components=1'], { cwd: folder });
  }
  return folder;
}

/** Rules of a usual size, five to a file. */
export function writeSemgrepRules(count) {
  const plugins = join(HOME, 'rules', `semgrep-${count}`);
  mkdirSync(plugins, { recursive: true });
  const ruleOf = (index) => ({
    id: `s${index}`,
    languages: ['javascript'],
    severity: 'WARNING',
    message: `$VALUE reaches sink${index}. Check it first, as anybody can send it.`,
    metadata: { cwe: ['CWE-20: Improper Input Validation'], references: ['https://example.com/rules'] },
    patterns: [
      { 'pattern-inside': 'function $F(..., $REQUEST, ...) { ... }' },
      {
        'pattern-either': [
          { pattern: `lib.sink${index}($VALUE, ...)` },
          { pattern: `new Sink${index}({ ..., value: $VALUE })` },
        ],
      },
      { 'pattern-not': `lib.sink${index}("...", ...)` },
      { 'metavariable-regex': { metavariable: '$VALUE', regex: '^req' } },
    ],
  });
  for (let first = 0; first < count; first += 5) {
    const rules = Array.from({ length: 5 }, (_, offset) => ruleOf(first + offset));
    writeFileSync(join(plugins, `s${first}.yaml`), JSON.stringify({ rules }, null, 2));
  }
  return { plugins };
}
