import { execFileSync } from 'node:child_process';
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
  execFileSync('git', ['-c', 'user.name=bench', '-c', 'user.email=bench@example.com', '-c', 'gc.auto=0', ...args], {
    cwd,
  });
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

/** Applications and libraries with their tests, from npm and from Debian. */
const BY_LANGUAGE = {
  typescript: ['matrix-react-sdk@3.100.0', 'ra-core@5.4.0', 'ra-ui-materialui@5.4.0'],
  python: ['python3-django', 'mailman3', 'python3-sphinx', 'python3-tornado'],
  go: ['golang-github-docker-docker-dev', 'golang-etcd-server-dev'],
  rust: ['librust-cargo-dev', 'librust-tokio-dev', 'librust-clap-dev', 'librust-rustls-dev'],
};

export function languageCorpus(language) {
  return once(language, (root) => {
    for (const spec of BY_LANGUAGE[language]) {
      const folder = join(root, spec.split('@')[0]);
      if (language === 'typescript') {
        for (const name of ['src', 'package.json'])
          cpSync(join(unpack(spec), name), join(folder, name), { recursive: true });
        continue;
      }
      const download = join(HOME, 'packages', spec);
      mkdirSync(download, { recursive: true });
      execFileSync('sh', ['-c', 'apt-get download -qq "$0" 2>/dev/null && dpkg-deb -x ./*.deb .', spec], {
        cwd: download,
      });
      const sources = ['lib/python3/dist-packages', 'share/gocode/src', 'share/cargo/registry'].map((each) =>
        join(download, 'usr', each),
      );
      cpSync(sources.find(existsSync), folder, {
        recursive: true,
        filter: (path) => !lstatSync(path).isSymbolicLink(),
      });
    }
  });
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
