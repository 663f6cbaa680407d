import { expect } from 'vitest';
import { health } from '../../dist/index.js';
import { places, project } from './project.js';

const EXTENSIONS = {
  typescript: 'ts',
  javascript: 'js',
  python: 'py',
  rust: 'rs',
  ruby: 'rb',
  csharp: 'cs',
  kotlin: 'kt',
};

/** Runs the project's plugins, and no built-in check, through the library. */
export function check(repo, options = {}) {
  return health({ repo: repo.root, plugins: ['.forge/plugins'], cache: false, ...options });
}

function fileFor({ language }) {
  return `a.${EXTENSIONS[language] ?? language}`;
}

/** Asserts that a rule matches exactly the parts of `marked` that stand between « and ». They may nest. */
export async function expectMatches(rule, marked, file = fileFor(rule)) {
  const expected = [];
  const open = [];
  let source = '';
  for (const character of marked) {
    if (character === '«') open.push(source.length);
    else if (character === '»') expected.push({ start: open.at(-1), text: source.slice(open.pop()) });
    else source += character;
  }
  const report = await check(project({ [file]: source }).plugin(rule));
  expected.sort((a, b) => a.start - b.start || b.text.length - a.text.length);
  const lineAt = (start) => source.slice(0, start).split('\n').length;
  expect(
    report.findings.map(({ id, line, match, message }) => (id === 'rule' ? `${line}: ${match}` : message)),
  ).toEqual(expected.map(({ start, text }) => `${lineAt(start)}: ${text}`));
  return report;
}

/** The messages of a rule's findings, which show what it captured. */
export async function messagesOf(rule, source, file = fileFor(rule)) {
  return (await check(project({ [file]: source }).plugin(rule))).findings.map(({ message }) => message);
}

/** What `--fix` makes of a file, and the report that remains. */
export async function fixed(rule, source, file = fileFor(rule)) {
  const repo = project({ [file]: source }).plugin(rule);
  const report = await check(repo, { fix: true });
  expect(places(report).filter((place) => place.startsWith('Plugin'))).toEqual([]);
  return { text: repo.read(file), report };
}
