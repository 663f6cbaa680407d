import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { LIMITS } from '../src/model/limits.ts';
import { SENSITIVE_WORDS } from '../src/semantic/sensitive-words.ts';
import { PACKAGE_ROOT, project } from './helpers/project.js';
import { messagesOf } from './helpers/rules.js';
import { ownSources } from './helpers/samples.js';

const read = (path) => readFileSync(join(PACKAGE_ROOT, path), 'utf8');
const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(PACKAGE_ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, text]) => text);

test.each(PAGES.filter((page) => blocks(page, 'yaml').some((text) => /^id: /m.test(text))))(
  'the plugins in %s load and pass their examples',
  (page) => {
    const plugins = blocks(page, 'yaml').filter((text) => /^id: /m.test(text));
    const repo = project(Object.fromEntries(plugins.map((text, index) => [`.forge/plugins/${index}.yaml`, text])));
    expect(repo.forge('test')).toMatchObject({ status: 0, stderr: '' });
  },
);

const patternRows = [...read('docs/patterns.md').matchAll(/^\| (\w+) \| `(.+)` \| `(.+)` \| `(.+)` \|$/gm)];

test.each(patternRows.map(([, ...cells]) => cells.map((cell) => cell.replaceAll('⏎', '\n'))))(
  'patterns.md: %s %j',
  async (language, pattern, matching, other) => {
    expect(await messagesOf({ language, pattern }, `${matching}\n`)).toEqual(['A rule']);
    expect(await messagesOf({ language, pattern }, `${other}\n`)).toEqual([]);
  },
);

test('the sample configuration is valid', () => {
  const repo = project({
    '.forge/team.yml': blocks('docs/configuration.md', 'yaml')[0],
    'src/worker.ts': '',
    'tools/rules/a.yaml': blocks('README.md', 'yaml')[0],
  });
  expect(repo.health()).toMatchObject({ findings: [], notices: [] });
});

test('the README shows what the demo prints', () => {
  expect(project().run(process.execPath, [join(PACKAGE_ROOT, 'scripts/picture.mjs'), '--check'])).toMatchObject({
    status: 0,
    stderr: '',
  });
});

test('the tutorial works, and prints what it says', () => {
  const repo = project();
  let printed = '';
  for (const [, language, text] of read('docs/tutorial.md').matchAll(/```(sh|text)\n(.*?)\n```/gs)) {
    if (language === 'text') expect(printed).toContain(text);
    else {
      const { status, stdout, stderr } = repo.run('bash', ['-ec', text]);
      printed = stdout + stderr;
      expect(status, text + printed).toBe(text.endsWith('# fails') ? 1 : 0);
    }
  }
  expect(repo.read('index.js')).toMatch(/formatPrice\(1999\).*formatMoney\(250, 'USD'\)/s);
});

test.each(PAGES)('no table cell in %s is a paragraph', (page) => {
  const cells = read(page).match(/(?<=^\|.*)[^|\n]+/gm) ?? [];
  expect(cells.map((cell) => cell.trim().replace(/\]\([^)]*\)/g, '')).filter(({ length }) => length > 130)).toEqual([]);
});

test('every field of the schemas is in the reference', () => {
  const fields = (schema) =>
    Object.entries(schema.properties ?? {}).flatMap(([name, inner]) => [name, ...fields(inner)]);
  const { rule, filter, examples, snippet } = JSON.parse(read('schemas/plugin.schema.json')).definitions;
  for (const name of [rule, filter, examples, snippet].flatMap(fields))
    expect(read('docs/plugins.md')).toContain(`\`${name}\``);
  const team = JSON.parse(read('schemas/team.schema.json'));
  for (const name of [team, team.definitions.checks].flatMap(fields))
    expect(read('docs/configuration.md')).toContain(name);
});

test('every command, and every flag of health, is in the reference', () => {
  const repo = project();
  const commands = repo
    .forge('--help')
    .stdout.split('Examples:')[0]
    .match(/(?<=^ {2})(?!help)\w+/gm);
  const flags = repo.forge('health', '--help').stdout.match(/(?<=^ {2})--[\w-]+/gm);
  for (const name of [...commands.map((each) => `forge ${each}`), ...flags])
    expect(read('docs/commands.md')).toContain(`\`${name}`);
});

test('every word of sensitive data is listed', () => {
  for (const phrase of Object.values(SENSITIVE_WORDS).flat())
    expect(read('docs/flow.md').replaceAll('\n  ', ' ')).toContain(phrase.replaceAll('-', ' '));
});

test('every notice and limit is listed', () => {
  const code = Object.entries(ownSources())
    .filter(([name]) => !/^(?:lsp|mcp)/.test(name))
    .map(([, text]) => text)
    .join('');
  const codes = [...code.matchAll(/(?:code: |notify\(\s*)'([a-z-]+)'/g)].map(([, name]) => `\`${name}\``);
  const shown = Object.entries(LIMITS).map(([name, value]) =>
    /Bytes/.test(name) ? `${value / 2 ** 20} MiB` : /Milli/.test(name) ? `${value / 1000} s` : `${value}`,
  );
  for (const text of [...codes, ...shown]) expect(read('docs/limits.md')).toContain(text);
});

test('the architecture page names every folder, and only files that exist', () => {
  const page = read('docs/architecture.md');
  const folders = readdirSync(join(PACKAGE_ROOT, 'src'), { withFileTypes: true }).filter((entry) =>
    entry.isDirectory(),
  );
  for (const { name } of folders) expect(page).toContain(`\`${name}/\``);
  for (const [, path] of page.matchAll(/`(?!src)(\w+\/[\w/-]+\.ts)`/g))
    expect(existsSync(join(PACKAGE_ROOT, 'src', path)), path).toBe(true);
});

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  for (const [, target, anchor] of read(page).matchAll(/\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)/g)) {
    expect(existsSync(join(PACKAGE_ROOT, dirname(page), target)), target).toBe(true);
    const text = anchor ? read(target ? join(dirname(page), target) : page) : '';
    const headings = (text.match(/^#+ .*/gm) ?? []).map((line) =>
      line
        .toLowerCase()
        .replace(/^#+ |[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
    expect(anchor ? headings : [undefined], `${target}#${anchor}`).toContain(anchor);
  }
});
