import { descendants } from '../../syntax/node.ts';
import type { Source } from '../../syntax/source.ts';
import { errorLineOf, type ModuleFacts, placeOf } from '../facts.ts';

const EXCLUDED_FROM_BUILD = /^\/\/(?:go:build| \+build) .*(?<!!)\bignore\b/;
const HOLDS_IMPORTS = ['source_file', 'import_declaration', 'import_spec_list', 'ERROR'];

export function readGo({ blocks: [block], lines }: Source): ModuleFacts {
  const facts: ModuleFacts = { imports: [], exports: [] };
  if (!block) return facts;
  const nodes = [...descendants(block.tree().root, ({ kind }) => HOLDS_IMPORTS.includes(kind))];
  const clause = nodes.find(({ kind }) => kind === 'package_clause');
  // The build leaves such a file out, so it is a program of its own, if anything.
  const isExcluded = nodes.some(
    (node) => node.isComment && node.start < (clause?.start ?? 0) && EXCLUDED_FROM_BUILD.test(node.text),
  );
  for (const spec of nodes.filter(({ kind }) => kind === 'import_spec')) {
    const fact = { from: spec.field('path')?.text.slice(1, -1) ?? '', at: placeOf(lines(), spec) };
    facts.imports.push(isExcluded ? { ...fact, optional: true } : fact);
  }
  if (isExcluded || clause?.items[0]?.text === 'main') facts.runs = 'program';
  const syntaxErrorLine = errorLineOf(lines(), block.tree());
  return syntaxErrorLine ? { ...facts, syntaxErrorLine } : facts;
}
