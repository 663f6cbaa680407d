import sax from 'sax';
import { expect, test } from 'vitest';
import { project } from '../helpers/project.js';

const ODD = '<x>&"]]>\u0001\uffff';
const withFindings = () =>
  project({ 'a&b.py': `f('${ODD}')\nf(1)\n`, 'broken.py': 'f(1)\ndef (' }).plugin({
    language: 'python',
    pattern: 'f($A)',
    message: 'No $A',
  });

/** The elements with their attributes, as a strict parser reads them. */
function elementsOf(xml) {
  const [parser, elements] = [sax.parser(true), []];
  parser.onopentag = ({ name, attributes }) => elements.push({ tag: name, ...attributes });
  parser.onerror = (error) => expect.unreachable(error.message);
  parser.write(xml).close();
  return elements;
}

const SHOWN = `No '<x>&"]]>\\u0001\ufffd'`;

test('junit has a failed test for each finding, and a skipped one for each notice', () => {
  const elements = elementsOf(withFindings().forge('health', '--format', 'junit').stdout);
  expect(elements.slice(0, 4)).toMatchObject([
    { tag: 'testsuites', tests: '4', failures: '3' },
    { tag: 'testsuite', name: 'a&b.py', tests: '2' },
    { tag: 'testcase', name: 'rule at 1:1', classname: 'a&b.py' },
    { tag: 'failure', type: 'P1', message: SHOWN },
  ]);
  expect(elements.at(-1)).toMatchObject({ tag: 'skipped', message: expect.stringContaining('syntax error') });
  expect(elementsOf(project().forge('health', '--format', 'junit').stdout).at(-1)).toMatchObject({ tag: 'testcase' });
});

test('checkstyle has an error for each finding', () => {
  expect(elementsOf(withFindings().forge('health', '--format', 'checkstyle').stdout).slice(1, 3)).toEqual([
    { tag: 'file', name: 'a&b.py' },
    { tag: 'error', line: '1', column: '1', severity: 'error', message: SHOWN, source: 'rule' },
  ]);
});

test('--report writes further reports, which the next run does not check', () => {
  const repo = project({ 'a.txt': 'secret' }).plugin({ regex: 'secret' }).commit();
  const reports = ['junit:out/a.xml', 'checkstyle:b.xml', 'markdown:c.md', 'json:d:e.json'].flatMap((each) => [
    '--report',
    each,
  ]);
  expect(repo.forge('health', ...reports)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('P1 [rule] a.txt:1'),
  });
  expect(JSON.parse(repo.read('d:e.json'))).toEqual(repo.health());
  expect(repo.read('out/a.xml')).toContain('<failure');
});

test.each([
  [['--report', 'sarif'], 'FORMAT:FILE'],
  [['--report', 'pdf:a.pdf'], 'The formats are'],
  [['--report', 'json:a', '--output', './a'], 'Two reports'],
])('%j is refused', (flags, words) => {
  expect(project().forge('health', ...flags)).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
});
