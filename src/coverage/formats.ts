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
  const files: Covered[] = [];
  let starts = new Map<string, number>();
  for (const line of text.split(/\r?\n/)) {
    const colon = line.indexOf(':');
    const [kind, value, file] = [line.slice(0, colon), line.slice(colon + 1), files.at(-1)];
    const [first = '', ...rest] = value.split(',');
    if (kind === 'SF') {
      files.push({ paths: [value], lines: [], functions: [] });
      starts = new Map();
    } else if (kind === 'DA' && Number(rest[0]) > 0) file?.lines.push(Number(first));
    else if (kind === 'FN') starts.set(rest.at(-1) ?? '', Number(first));
    else if (kind === 'FNDA' && Number(first) > 0) file?.functions.push(starts.get(rest.at(-1) ?? '') ?? 0);
  }
  return files;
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
