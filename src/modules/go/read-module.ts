import { spanOf } from '../../syntax/ast-grep.ts';
import type { Source } from '../../syntax/source.ts';
import type { ModuleFacts } from '../facts.ts';
import { errorLines, fieldText, nodesByKind, placeOfNode } from '../tree-facts.ts';

export function readGo(source: Source): ModuleFacts {
  const facts: ModuleFacts = { imports: [], exports: [] };
  const root = source.blocks[0]?.raw();
  if (!root) return facts;
  const find = nodesByKind(root, ['import_spec', 'package_clause']);
  const [clause] = find('package_clause');
  const header = source.text.slice(0, clause ? spanOf(clause).start : 0);
  // The build leaves such a file out, so it is a program of its own, if anything.
  const isExcluded = /^\/\/(?:go:build| \+build) .*(?<!!)\bignore\b/m.test(header);
  for (const spec of find('import_spec')) {
    const fact = { from: fieldText(spec, 'path').slice(1, -1), at: placeOfNode(source, spec) };
    facts.imports.push(isExcluded ? { ...fact, optional: true } : fact);
  }
  if (isExcluded || /\smain$/.test(clause?.text() ?? '')) facts.runs = 'program';
  const [errorLine] = errorLines(source, root);
  if (errorLine) facts.syntaxErrorLine = errorLine;
  return facts;
}
