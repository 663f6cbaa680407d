import { Scopes } from '../../semantic/scopes.ts';
import type { Source } from '../../syntax/source.ts';
import { languageOfGrammar } from '../../syntax/table.ts';
import type { FunctionFact, FunctionFacts } from '../facts.ts';
import { Terms } from '../terms.ts';
import { readExports } from './exports.ts';
import { termOf } from './expressions.ts';
import type { Reading } from './reading.ts';
import { nameTerm } from './variables.ts';
import { describeTypes, walkBlock } from './walk.ts';

/** A pure function of the suffix and the text. */
export function readFunctions(source: Source): FunctionFacts {
  const terms = new Terms();
  const lines = source.lines();
  const top: FunctionFact = {
    name: '<module>',
    ...lines.locate({ start: 0, end: source.text.trimEnd().length }),
    at: [1, 1, 0],
    parameters: [],
    result: 0,
    complexity: 1,
    traits: 0,
  };
  const facts: FunctionFacts = {
    cells: terms.cells,
    strings: terms.strings,
    functions: [top],
    classes: [],
    sites: [],
    guards: [{ outer: 0, clauses: [] }],
    stores: [],
    attached: [],
    exports: 0,
    entries: [],
    handlers: [],
    looseNames: [],
    unknownCalls: 0,
  };
  const looseNames = new Set<string>();
  const exported: [string, number][] = [];
  const known: Reading['known'] = new Map();
  for (const block of source.blocks) {
    const language = languageOfGrammar(block.grammar);
    const { semantics } = language;
    if (!semantics) continue;
    const tree = block.tree();
    const scopes = new Scopes(tree, semantics);
    const statements = language.isScript
      ? tree.root.items.map((each) => (each.kind === 'export_statement' ? (each.items.at(-1) ?? each) : each))
      : [];
    const types = statements.filter(
      ({ kind }) => kind === 'interface_declaration' || kind === 'type_alias_declaration',
    );
    const reading: Reading = {
      ...{ facts, terms, lines, scopes, semantics, language, looseNames, known },
      numbers: new Map(),
      types: new Map(types.map((type) => [type.field('name')?.text ?? '', type])),
      depth: 0,
      termOf: (node) => termOf(reading, node),
      nameTerm: (place, name) => nameTerm(reading, place, name),
    };
    const variables = scopes.topLevel();
    for (const [key, term] of readExports(reading, variables)) exported.push([key, term]);
    walkBlock(reading);
    describeTypes(reading);
  }
  return { ...facts, exports: terms.listOf(exported), looseNames: [...looseNames] };
}
