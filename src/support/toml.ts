import { messageOf } from '../model/errors.ts';
import { type Document, DocumentError, rejectConflictMarkers } from './document.ts';
import { requireOwn } from './package.ts';

/** Throws a `DocumentError`. */
export function parseToml(source: string): Document {
  rejectConflictMarkers(source);
  const { parse }: typeof import('smol-toml') = requireOwn('smol-toml');
  const text = source.replace(/\r\n?/g, '\n');
  try {
    return { value: parse(text), lines: keyLines(text), scalars: {} };
  } catch (error) {
    const reason = messageOf(error).split('\n')[0]?.replace('Invalid TOML document: ', '');
    const line = (error as { line?: number }).line ?? 1;
    throw new DocumentError(line, `This is not valid TOML: ${reason}. Write key = "value", with text in quotes.`);
  }
}

/** The parser gives no positions, so headers and keys at the start of a line are found by their look. */
function keyLines(text: string): Record<string, number> {
  const lines: Record<string, number> = Object.create(null);
  const counts = new Map<string, number>();
  const split = (key: string): string[] =>
    (key.match(/"[^"]*"|'[^']*'|[\w-]+/g) ?? []).map((part) => part.replace(/^["']|["']$/g, ''));
  let table: string[] = [];
  for (const [index, line] of text.split('\n').entries()) {
    const header = /^\s*(\[\[?)([^\]]+)\]\]?\s*(?:#.*)?$/.exec(line);
    const key = header ? '' : /^([^=#[{]+)=/.exec(line)?.[1];
    if (key === undefined) continue;
    if (header) table = split(header[2] ?? '');
    if (header?.[1] === '[[') {
      const count = counts.get(table.join('.')) ?? 0;
      counts.set(table.join('.'), count + 1);
      table.push(`${count}`);
    }
    const path = [...table, ...split(key)];
    for (let length = 1; length <= path.length; length++) lines[path.slice(0, length).join('.')] ??= index + 1;
  }
  return { ...lines };
}
