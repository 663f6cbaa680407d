import type { parser } from 'sax';
import { ensure } from '../support/collections.ts';
import { requireOwn } from '../support/package.ts';

/** What a report says of one file. */
export interface Covered {
  /** As the report spells it, and after that the other ways in which it can be read. */
  paths: string[];
  /** The lines that ran. */
  lines: number[];
  /** The first lines of the functions that ran, where the format tells. */
  functions: number[];
}

/** Undefined for a text in none of the formats. */
export function readReport(text: string): Covered[] | undefined {
  if (/^mode: (?:set|count|atomic)\s*$/m.test(text.slice(0, 100))) return readGoProfile(text);
  if (/^\s*</.test(text)) return readCobertura(text);
  return /^SF:/m.test(text) ? readLcov(text) : undefined;
}

function readLcov(text: string): Covered[] {
  return text
    .split(/^\s*SF:/m)
    .slice(1)
    .map((section) => {
      const [path = '', ...records] = section.split(/\r\n?|\n/);
      const file: Covered = { paths: [path.trim()], lines: [], functions: [] };
      const starts = new Map<string, number[]>();
      for (const record of records) readLcovRecord(record, file, starts);
      return file;
    });
}

/** `starts` has the lines of the functions that have no count yet: by name, which several may share, or since LCOV 2.2 by number. */
function readLcovRecord(record: string, { lines, functions }: Covered, starts: Map<string, number[]>): void {
  const [, kind, value = ''] = /^\s*([A-Z]+):(.*)/.exec(record) ?? [];
  const [first = '', second = ''] = value.split(',');
  if (kind === 'DA' && Number(second) > 0) lines.push(Number(first));
  // A name may have commas, and may follow the function's last line.
  else if (kind === 'FN') ensure(starts, value.replace(/^\d+,(?:\d+,)?/, ''), () => []).push(Number(first));
  else if (kind === 'FNL') starts.set(first, [Number(second)]);
  else if (kind === 'FNA' && Number(second) > 0) functions.push(...(starts.get(first) ?? []));
  else if (kind === 'FNDA') {
    const line = starts.get(value.slice(first.length + 1))?.shift();
    if (line !== undefined && Number(first) > 0) functions.push(line);
  }
}

/** Its blocks all lie within functions, and the first of each starts where the function's body does. */
function readGoProfile(text: string): Covered[] {
  const files = new Map<string, Covered>();
  for (const [, path = '', line, count] of text.matchAll(/^(.+):(\d+)\.\d+,\d+\.\d+ \d+ (\d+)\r?$/gm)) {
    const file = ensure(files, path, () => ({ paths: [path], lines: [], functions: [] }));
    for (const list of count === '0' ? [] : [file.lines, file.functions]) list.push(Number(line));
  }
  return [...files.values()];
}

function readCobertura(text: string): Covered[] | undefined {
  const reader = (requireOwn('sax') as { parser: typeof parser }).parser(true);
  const [files, sources, open]: [Covered[], string[], string[]] = [[], [], []];
  let isSound = true;
  reader.onerror = () => {
    isSound = false;
    reader.resume();
  };
  reader.onopentag = ({ name, attributes }) => {
    const [path, line] = [String(attributes.filename), Number(attributes.number)];
    isSound &&= open.length > 0 || name === 'coverage';
    if (name === 'class' && attributes.filename)
      files.push({ paths: [...sources.map((source) => `${source}/${path}`), path], lines: [], functions: [] });
    else if (name === 'line' && Number(attributes.hits) > 0)
      files.at(-1)?.[open.includes('method') ? 'functions' : 'lines'].push(line);
    open.push(name);
  };
  reader.onclosetag = () => open.pop();
  reader.ontext = (content) => open.at(-1) === 'source' && sources.push(content.trim());
  reader.write(text).close();
  // Clover's reports have the same root, and no such classes.
  return isSound && files.length > 0 ? files : undefined;
}
