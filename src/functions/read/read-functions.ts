import { modelOf } from '../../semantic/model.ts';
import { Lines } from '../../support/lines.ts';
import { isFunction } from '../../syntax/functions.ts';
import type { Node } from '../../syntax/node.ts';
import type { Source } from '../../syntax/source.ts';
import { languageOfGrammar } from '../../syntax/table.ts';
import type { Tree } from '../../syntax/tree.ts';
import type { FunctionFact, FunctionFacts } from '../facts.ts';
import { Op, Terms } from '../terms.ts';
import { readExports } from './exports.ts';
import { termOf } from './expressions.ts';
import type { Reading } from './reading.ts';
import { nameTerm } from './variables.ts';
import { describeTypes, walkBlock } from './walk.ts';

/** What the blocks of one file share. */
type FileReading = Pick<Reading, 'facts' | 'terms' | 'lines' | 'looseNames' | 'known'>;

/** A pure function of the suffix and the text. */
export function readFunctions(source: Source): FunctionFacts {
  const file = startReading(source.text, source.lines());
  const exported = source.blocks.flatMap(({ tree, grammar }) => {
    const reading = languageOfGrammar(grammar).semantics && readingOf(tree(), file);
    if (!reading) return [];
    const entries = readExports(reading, reading.scopes.topLevel());
    walkBlock(reading);
    describeTypes(reading);
    return entries;
  });
  return { ...file.facts, exports: file.terms.listOf(exported), looseNames: [...file.looseNames] };
}

/** The functions that a file itself makes the handlers of routes. */
export function routeHandlersIn(tree: Tree): Set<Node> {
  const { source } = tree.root;
  const reading = readingOf(tree, startReading(source, new Lines(source)));
  if (!reading) return new Set();
  walkBlock(reading);
  const { terms, facts, numbers, semantics } = reading;
  // In `wrap(handler)`, the handler is meant.
  const functionsAt = (term: number): number[] => {
    const op = terms.op(term);
    if (op === Op.call) return terms.entries(terms.right(term)).flatMap(([, given]) => functionsAt(given));
    if (op === Op.decorated || op === Op.declared) return functionsAt(terms.right(term));
    return op === Op.function ? [terms.left(term)] : [];
  };
  const handlers = new Set(
    facts.entries.flatMap(({ kind, handler }) => (kind === 'route' ? functionsAt(handler) : [])),
  );
  return new Set(
    [...numbers].flatMap(([node, number]) => (isFunction(node, semantics) && handlers.has(number) ? node : [])),
  );
}

function startReading(text: string, lines: Lines): FileReading {
  const terms = new Terms();
  const top: FunctionFact = {
    name: '<module>',
    ...lines.locate({ start: 0, end: text.trimEnd().length }),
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
  return { facts, terms, lines, looseNames: new Set(), known: new Map() };
}

function readingOf(tree: Tree, file: FileReading): Reading | undefined {
  const scopes = modelOf(tree)?.scopes;
  if (!scopes) return undefined;
  const language = languageOfGrammar(tree.grammar);
  const statements = language.isScript
    ? tree.root.items.map((each) => (each.kind === 'export_statement' ? (each.items.at(-1) ?? each) : each))
    : [];
  const types = statements.filter(({ kind }) => kind === 'interface_declaration' || kind === 'type_alias_declaration');
  const reading: Reading = {
    ...file,
    scopes,
    semantics: scopes.semantics,
    language,
    numbers: new Map(),
    types: new Map(types.map((type) => [type.field('name')?.text ?? '', type])),
    depth: 0,
    termOf: (node) => termOf(reading, node),
    nameTerm: (place, name) => nameTerm(reading, place, name),
  };
  return reading;
}
