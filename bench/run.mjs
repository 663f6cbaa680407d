// Usage: npm run bench [-- --rounds N] [REGEX]. With REGEX, only the rows whose name matches.
import { appendFileSync, cpSync, existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import {
  git,
  HOME,
  languageCorpus,
  scriptCorpus,
  sourcesOf,
  tenfoldCorpus,
  textsOf,
  writeRules,
  writeSemgrepRules,
} from './corpus.mjs';
import { editInEditor, editUnderWatch } from './edit.mjs';
import { CACHE, measure, median, peakMemory } from './measure.mjs';
import { LANGUAGE_PATTERNS, manyPatterns, SCRIPT_PATTERNS } from './patterns.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '5' } },
});
const own = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

// The binary itself, so that ast-grep does not pay for a launcher in Node.
const AST_GREP = readdirSync(own('node_modules/@ast-grep'))
  .filter((name) => name.startsWith('cli-'))
  .map((name) => own(`node_modules/@ast-grep/${name}/ast-grep`))
  .find(existsSync);

const scripts = scriptCorpus();
const twenty = writeRules('twenty', SCRIPT_PATTERNS, ['typescript', 'javascript']);
rmSync(join(scripts, '.forge'), { recursive: true, force: true });
cpSync(twenty.plugins, join(scripts, '.forge/plugins'), { recursive: true });
const files = sourcesOf(scripts);
const edited = [0.1, 0.5, 0.9].map((share) => files[Math.floor(files.length * share)]);
const ONE_FILE = 'three/math/MathUtils.js';

const forge = (...flags) => [process.execPath, own('dist/cli.cjs'), 'health', '--format', 'json', ...flags];
const calls = [process.execPath, own('dist/cli.cjs'), 'calls', '--format', 'json'];
const pluginsOnly = ({ plugins }, ...flags) => forge('--plugin', plugins, ...flags);
const astGrep = ({ config }, cwd) => ({
  name: 'ast-grep',
  cwd,
  command: [AST_GREP, 'scan', '--config', config, '--json=stream', '.'],
});
const cold = () => rmSync(CACHE, { recursive: true, force: true });
const edit = (paths) => () => {
  for (const path of paths) appendFileSync(join(scripts, path), `\n// ${Math.random()}\n`);
};
const stage = () => {
  edit([ONE_FILE])();
  git(scripts, 'add', ONE_FILE);
};

const scan = astGrep(twenty, scripts);
const node = { name: 'node -e 0', cwd: scripts, command: [process.execPath, '-e', '0'] };

/** Each row is a function, so that only the corpora that are asked for get built. */
const ROWS = {
  'Cold, 20 plugins': () => ({ command: pluginsOnly(twenty), before: cold, against: scan, compares: true }),
  'Cold, with built-in checks': () => ({ command: forge(), before: cold, against: scan }),
  'Cold, with and without the injection and privacy packs': () => {
    const team = join(scripts, '.forge/team.yml');
    const having = (packs) => () => {
      cold();
      if (packs) writeFileSync(team, packs);
      else rmSync(team, { force: true });
    };
    process.on('exit', () => rmSync(team, { force: true }));
    const without = { name: 'Without', cwd: scripts, command: forge(), before: having() };
    return { command: forge(), before: having('plugins: [{ pack: injection }, { pack: privacy }]'), against: without };
  },
  'Warm, 20 plugins, 3 files changed': () => ({ command: pluginsOnly(twenty), before: edit(edited), against: scan }),
  'Warm, with built-in checks, 3 files changed': () => ({ command: forge(), before: edit(edited), against: scan }),
  'Warm, with built-in checks, 1 file staged': () => ({ command: forge('--staged'), before: stage, against: scan }),
  'One named file, changed, 20 plugins': () => ({
    command: pluginsOnly(twenty, ONE_FILE),
    before: edit([ONE_FILE]),
    against: node,
  }),
  'One named file, cold, 20 plugins': () => ({ command: pluginsOnly(twenty, ONE_FILE), before: cold, against: node }),
  'Cold, 200 plugins': () => {
    const rules = writeRules('many', manyPatterns(textsOf(scripts)), ['typescript', 'javascript']);
    return { command: pluginsOnly(rules), before: cold, against: astGrep(rules, scripts), compares: true };
  },
  ...Object.fromEntries(Object.keys(LANGUAGE_PATTERNS).flatMap(rowsOfLanguage)),
  'An edit in the editor': () => answerTo(editInEditor),
  'An edit under --watch': () => answerTo(editUnderWatch),
  'Warm, 500 Semgrep rules against 20': () => {
    const [few, many] = [20, 500].map((count) => pluginsOnly(writeSemgrepRules(count), ONE_FILE));
    measure(few, scripts);
    return { command: many, before: () => {}, against: { name: '20 rules', cwd: scripts, command: few } };
  },
  '2,000 fixes in one file': () => {
    const cwd = join(HOME, 'fixes');
    const before = () => {
      cold();
      mkdirSync(join(cwd, '.forge/plugins'), { recursive: true });
      writeFileSync(
        join(cwd, '.forge/plugins/r.yaml'),
        'id: r\nname: r\nseverity: P2\npattern: run($A)\nfix: walk($A)\n',
      );
      writeFileSync(join(cwd, 'a.ts'), Array.from({ length: 2000 }, (_, at) => `run(${at});\n`).join(''));
    };
    before();
    return { cwd, command: forge('--fix'), before, against: { name: 'finding them', cwd, command: forge(), before } };
  },
  'Cold, forge calls': () => ({ command: calls, before: cold, against: scan }),
  'Ten times the files, forge calls': () => tenfold(calls),
  'Ten times the files, 20 plugins': () => tenfold(pluginsOnly(twenty)),
  'Ten times the files, with built-in checks': () => tenfold(forge()),
};

function rowsOfLanguage(language) {
  const prepare = (isInit) => {
    const cwd = languageCorpus(language);
    const rules = writeRules(
      language,
      LANGUAGE_PATTERNS[language],
      language === 'typescript' ? [language, 'tsx'] : [language],
    );
    rmSync(join(cwd, '.forge'), { recursive: true, force: true });
    if (isInit) measure([process.execPath, own('dist/cli.cjs'), 'init'], cwd);
    else cpSync(rules.plugins, join(cwd, '.forge/plugins'), { recursive: true });
    return { cwd, rules, command: forge(), before: cold, against: astGrep(rules, cwd) };
  };
  return Object.entries({
    'cold, 15 rules': () => {
      const row = prepare();
      return { ...row, command: pluginsOnly(row.rules), compares: true };
    },
    'cold, with built-in checks': () => prepare(),
    'cold, after forge init': () => prepare(true),
    'warm, with built-in checks': () => ({ ...prepare(), before: () => {}, against: node }),
  }).map(([name, make]) => [`${language}: ${name}`, make]);
}

function answerTo(editing) {
  const warm = { name: 'a warm run', cwd: scripts, command: forge(), before: edit([ONE_FILE]) };
  return {
    command: forge(),
    before: () => {},
    against: warm,
    time: () => editing(own('dist/cli.cjs'), scripts, ONE_FILE),
  };
}

function tenfold(command) {
  const cwd = tenfoldCorpus();
  cpSync(twenty.plugins, join(cwd, '.forge/plugins'), { recursive: true });
  return { cwd, command, before: cold, against: { name: 'Forge, 1×', cwd: scripts, command, before: cold } };
}

/** A name that is imported from another module is no match to Forge, so each difference is printed to be read. */
function compare(theirOutput, ourOutput) {
  const ours = new Set(
    JSON.parse(ourOutput).findings.map(({ id, file, line, endLine }) => `${id} ${file}:${line}-${endLine}`),
  );
  const theirs = theirOutput.trim().split('\n').map(JSON.parse);
  const missed = theirs
    .map(
      ({ ruleId, file, range }) =>
        `${ruleId.split('-')[0]} ${file.replace(/^\.\//, '')}:${range.start.line + 1}-${range.end.line + 1}`,
    )
    .filter((place) => !ours.has(place));
  for (const place of missed) console.error(`Only ast-grep has ${place}`);
  const same = theirs.length - missed.length;
  return `${same} of ${theirs.length}, and ${JSON.parse(ourOutput).findings.length - same} more`;
}

console.log(
  `${cpus().length} × ${cpus()[0].model}, Node ${process.version}, ${files.length} files, median of ${values.rounds} rounds\n`,
);
console.log(
  "| Run | Forge | Against | Ratio | Peak memory | ast-grep's matches found |\n| --- | --- | --- | --- | --- | --- |",
);
for (const [name, make] of Object.entries(ROWS).filter(([each]) => new RegExp(positionals[0] ?? '').test(each))) {
  const { cwd = scripts, command, before, against, compares, time } = make();
  // Files that have only just been written are read again in every run.
  await setTimeout(2000);
  measure(command, cwd);
  const answered = time && { seconds: await time() };
  const rounds = Array.from({ length: Number(values.rounds) }, () => {
    against.before?.();
    const theirs = measure(against.command, against.cwd);
    before();
    return { theirs, ours: answered ?? measure(command, cwd) };
  });
  before();
  const memory = peakMemory(command, cwd).megabytes;
  const seconds = (side) => `${median(rounds.map((round) => round[side].seconds)).toPrecision(3)} s`;
  const ratio = median(rounds.map(({ ours, theirs }) => ours.seconds / theirs.seconds));
  const found = compares ? compare(rounds[0].theirs.stdout, rounds[0].ours.stdout) : '';
  console.log(
    `| ${name} | ${seconds('ours')} | ${against.name}, ${seconds('theirs')} | ${ratio.toPrecision(2)} | ${memory} MB | ${found} |`,
  );
}
