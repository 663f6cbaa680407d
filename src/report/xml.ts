import type { Finding, Report } from '../model/report.ts';
import type { Severity } from '../model/severity.ts';
import { groupBy } from '../support/collections.ts';
import type { FormatContext } from './format.ts';
import { inertLines } from './inert.ts';

const HEAD = '<?xml version="1.0" encoding="UTF-8"?>\n<!-- Forge -->\n';
const LEVELS: Record<Severity, string> = { P0: 'error', P1: 'error', P2: 'warning', P3: 'info' };

/** A suite for each file, and a failed test for each finding. A notice is a skipped test. */
export function formatJunit({ findings, notices }: Report, { pathPrefix }: FormatContext): string {
  const suites = [...groupBy(findings, ({ file }) => pathPrefix + file)].map(([file, list]) => {
    const counts = { tests: list.length, failures: list.length, errors: 0 };
    return element(
      'testsuite',
      { name: file, ...counts },
      list.map((finding) => failedTest(finding, file)),
      1,
    );
  });
  const skipped = notices.map(({ code, file, message }, at) =>
    element(
      'testcase',
      { name: `${code} ${at + 1}`, classname: file ? pathPrefix + file : 'forge' },
      [element('skipped', { message }, [], 3)],
      2,
    ),
  );
  // CI services take a report without any test for a failed step.
  const own =
    findings.length === 0
      ? [element('testcase', { name: 'no findings', classname: 'forge' }, [], 2), ...skipped]
      : skipped;
  if (own.length > 0)
    suites.push(
      element(
        'testsuite',
        { name: 'forge', tests: own.length, failures: 0, errors: 0, skipped: skipped.length },
        own,
        1,
      ),
    );
  const totals = { tests: findings.length + own.length, failures: findings.length, errors: 0 };
  return HEAD + element('testsuites', { name: 'forge', ...totals }, suites, 0);
}

function failedTest({ id, severity, message, suggestion, match, line, column }: Finding, file: string): string {
  const text = [`${file}:${line}:${column}: ${message}`, match, suggestion].filter(Boolean).join('\n');
  const failure = `      <failure${attributes({ type: severity, message })}>${escaped(text).replaceAll('&#10;', '\n')}</failure>\n`;
  // GitLab shows only the first of the tests that have one name.
  return element('testcase', { name: `${id} at ${line}:${column}`, classname: file, file, line }, [failure], 2);
}

/** A notice about a file is an `info` at its first line. The format has no place for any other. */
export function formatCheckstyle({ findings, notices }: Report, { pathPrefix }: FormatContext): string {
  const errors = [
    ...findings.map(({ file, line, column, severity, message, suggestion, id }) => ({
      file,
      line,
      column,
      severity: LEVELS[severity],
      message: [message, suggestion].filter(Boolean).join(' '),
      source: id,
    })),
    ...notices.flatMap(({ file, message, code }) =>
      file ? { file, line: 1, column: 1, severity: 'info', message, source: code } : [],
    ),
  ];
  const files = [...groupBy(errors, ({ file }) => pathPrefix + file)].map(([name, list]) =>
    element(
      'file',
      { name },
      list.map(({ file: _file, ...error }) => element('error', error, [], 2)),
      1,
    ),
  );
  return HEAD + element('checkstyle', { version: '4.3' }, files, 0);
}

function element(
  name: string,
  values: Record<string, string | number>,
  children: readonly string[],
  depth: number,
): string {
  const indent = '  '.repeat(depth);
  const opening = `${indent}<${name}${attributes(values)}`;
  return children.length === 0 ? `${opening}/>\n` : `${opening}>\n${children.join('')}${indent}</${name}>\n`;
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escaped(String(value))}"`)
    .join('');
}

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\n': '&#10;',
  '\t': '&#9;',
};

/** XML 1.0 cannot hold a control character, half a surrogate pair or U+FFFF in any spelling. */
function escaped(text: string): string {
  return inertLines(text)
    .replace(/[\p{Surrogate}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"\n\t]/g, (character) => ENTITIES[character] ?? character);
}
