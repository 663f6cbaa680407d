import type { Span } from '../../model/span.ts';
import type { Outline } from '../../syntax/outline.ts';
import { gapsIn } from '../../syntax/outline.ts';
import type { Source } from '../../syntax/source.ts';
import type { ModuleFacts } from '../facts.ts';
import { fieldText, nodesByKind, placeOfNode, skeletonOf } from '../tree-facts.ts';

export function readGo(source: Source, isExhaustive: boolean): ModuleFacts {
  const facts: ModuleFacts = { imports: [], exports: [] };
  const [block] = source.blocks;
  if (!block) return facts;
  const skeleton = skeletonOf(source, block, isExhaustive ? undefined : afterImports);
  const find = nodesByKind(skeleton.root, ['import_spec', 'package_clause']);
  const [clause] = find('package_clause');
  const header = source.text.slice(0, clause ? skeleton.spanOf(clause).start : 0);
  // The build leaves such a file out, so it is a program of its own, if anything.
  const isExcluded = /^\/\/(?:go:build| \+build) .*(?<!!)\bignore\b/m.test(header);
  for (const spec of find('import_spec')) {
    const fact = { from: fieldText(spec, 'path').slice(1, -1), at: placeOfNode(skeleton, spec) };
    facts.imports.push(isExcluded ? { ...fact, optional: true } : fact);
  }
  if (isExcluded || /\smain$/.test(clause?.text() ?? '')) facts.runs = 'program';
  if (skeleton.errorLine) facts.syntaxErrorLine = skeleton.errorLine;
  return facts;
}

function afterImports(outline: Outline, text: string): Span[] {
  return gapsIn(outline, ({ isVital, start }) => (isVital || text.startsWith('package', start) ? 'whole' : 'nothing'));
}
