import type { AST } from 'toml-eslint-parser';
import { type KeyPath, messageOf } from '../model/errors.ts';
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

/** smol-toml is quick and gives no positions, so a second parser tells where keys and the entries of lists stand. */
function keyLines(text: string): Record<string, number> {
  const { parseTOML, getStaticTOMLValue }: typeof import('toml-eslint-parser') = requireOwn('toml-eslint-parser');
  const lines: Record<string, number> = Object.create(null);
  const visit = (node: AST.TOMLTable | AST.TOMLKeyValue | AST.TOMLContentNode, outer: KeyPath): void => {
    const path =
      node.type === 'TOMLTable'
        ? node.resolvedKey
        : node.type === 'TOMLKeyValue'
          ? [...outer, ...getStaticTOMLValue(node.key)]
          : outer;
    for (const length of path.keys()) lines[path.slice(0, length + 1).join('.')] ??= node.loc.start.line;
    if (node.type === 'TOMLKeyValue') visit(node.value, path);
    else if (node.type === 'TOMLArray')
      for (const [at, element] of node.elements.entries()) visit(element, [...path, at]);
    else if (node.type !== 'TOMLValue') for (const inner of node.body) visit(inner, path);
  };
  for (const node of parseTOML(text, { tomlVersion: 'latest' }).body[0].body) visit(node, []);
  return { ...lines };
}
