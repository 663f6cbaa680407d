import { DISTINCTIVE, type Keys, SAMPLE_UNIT } from '../model/entry.ts';
import type { Location } from '../model/report.ts';
import { contains, type Span, trimmed } from '../model/span.ts';
import { ensure } from '../support/collections.ts';
import { keyOf } from '../support/hash.ts';
import type { Lines } from '../support/lines.ts';
import { withoutLayout } from '../support/text.ts';
import { checkpoint } from '../support/time-limit.ts';
import { CanonicalForm } from '../syntax/canonical.ts';
import { type Definition, definedNames, definitionsAround, isStatement, qualifiedName } from '../syntax/definitions.ts';
import { isInstalled } from '../syntax/grammars.ts';
import type { Language } from '../syntax/language.ts';
import { type Node, smallestAround } from '../syntax/node.ts';
import type { Block, Source } from '../syntax/source.ts';
import { languageOfGrammar } from '../syntax/table.ts';

/** What is asked of a file in order to recognise its findings later. */
export interface KeyRequest {
  places: Location[];
  /** Also the `name` key of every definition. */
  wantsNames?: boolean;
}

export interface FileKeys {
  /** For each place that was asked about. */
  keys: Keys[];
  names?: string[];
}

const DISTINCTIVE_LENGTH = 120;
const SAMPLED_LINES = 6;
const LONGEST_TEXT = 2000;

export function readKeys(source: Source, { places, wantsNames }: KeyRequest): FileKeys {
  const blocks = source.blocks.filter(({ grammar }) => isInstalled(languageOfGrammar(grammar)));
  const readers = new Map<Block, KeyReader>();
  const sample = sampleOf(source.lines());
  const keys = places.map((place): Keys => {
    checkpoint();
    const span = trimmed(source.text, source.lines().spanOf(place));
    // A finding about a whole file has no code.
    if (span.start === span.end) return { sample };
    const block = blocks.find((each) => contains(each, span));
    const reader = block && ensure(readers, block, () => new KeyReader(block));
    return { ...(reader?.keysAt(span) ?? keysInText(source, span, place)), sample };
  });
  const names = (wantsNames ? blocks : []).flatMap(({ tree, grammar }) =>
    definedNames(tree().root, languageOfGrammar(grammar)),
  );
  return wantsNames ? { keys, names: [...new Set(names.map(keyOf))] } : { keys };
}

/** Many findings share a statement or a definition, so each of those is hashed once. */
class KeyReader {
  readonly #root: Node;
  readonly #language: Language;
  readonly #form: CanonicalForm;
  readonly #heads = new Map<Node, string>();
  readonly #definitions = new Map<Node, string>();

  constructor({ tree, grammar }: Block) {
    this.#root = tree().root;
    this.#language = languageOfGrammar(grammar);
    this.#form = new CanonicalForm(this.#language);
  }

  keysAt(span: Span): Keys {
    const node = smallestAround(this.#root, span);
    const code = this.#form.of(node, { within: span });
    // A match in a comment is known by its words.
    const written = (): string => withoutLayout(node.source.slice(span.start, span.end).slice(0, LONGEST_TEXT));
    const around = definitionsAround(node, this.#language);
    return {
      code: keyOf(code || written()),
      head: keyOf((code && this.#headOfMatch(node, span)) || written()),
      ...this.#surroundings(node, span),
      ...(around[0] && {
        name: keyOf(qualifiedName(around)),
        ownName: keyOf(around[0].nameNode?.text ?? around[0].name),
        ...this.#ofDefinition(around[0], span),
      }),
    };
  }

  /** What stands between the first and the last of several statements is as free as a body. */
  #headOfMatch(node: Node, span: Span): string {
    const covered = node.items.filter((item) => contains(span, item));
    const [first, last] = [covered[0], covered.at(-1)];
    if (first && last && covered.length > 2 && isStatement(first, this.#language))
      return [first, last].map((each) => this.#form.of(each, { isHead: true })).join();
    return this.#form.of(node, { within: span, isHead: true });
  }

  #surroundings(match: Node, span: Span): Keys {
    const first = match.items.find((item) => contains(span, item));
    let statement = first && isStatement(first, this.#language) ? first : match;
    while (statement.parent && !isStatement(statement, this.#language)) statement = statement.parent;
    // The first statement of a block comes after the head of what holds the block.
    const holder = statement.parent?.parent;
    const before = beside(statement, 'previous') ?? (holder?.parent && holder);
    return {
      near: this.#nearKey(match, statement),
      statement: this.#headKey(statement),
      before: this.#headKey(before),
      after: this.#headKey(beside(statement, 'next')),
    };
  }

  #nearKey(match: Node, statement: Node): string {
    let unit = match;
    while (unit !== statement && unit.parent?.items.length === 1) unit = unit.parent;
    if (unit === statement || !contains(statement, unit)) return this.#headKey(statement);
    const spelt = (node: Node | undefined): string =>
      node && node.end - node.start <= LONGEST_TEXT && !this.#language.syntax.bodies?.includes(node.kind)
        ? this.#form.of(node)
        : '';
    return keyOf(`${spelt(beside(unit, 'previous'))}\0${spelt(beside(unit, 'next'))}`);
  }

  #headKey(node: Node | undefined): string {
    return node ? ensure(this.#heads, node, () => keyOf(this.#form.of(node, { isHead: true }))) : keyOf('');
  }

  #ofDefinition({ node, nameNode: without }: Definition, span: Span): Keys {
    const definition = ensure(this.#definitions, node, () => {
      const code = this.#form.of(node, { without });
      return (code.length >= DISTINCTIVE_LENGTH ? DISTINCTIVE : '') + keyOf(code);
    });
    if (!without || !contains(span, without)) return { definition };
    const body = [...node.items, ...(node.items.at(-1)?.items ?? [])].find((each) => this.#form.isBody(each));
    const first = body && this.#firstIn(body);
    return { definition, opening: keyOf(this.#form.of(node, { without, isHead: true }) + this.#headKey(first)) };
  }

  #firstIn(body: Node): Node {
    const [first] = body.items;
    if (!first || !isStatement(first, this.#language)) return body;
    return this.#language.semantics?.forms.get(first.kind) === 'sequence' ? this.#firstIn(first) : first;
  }
}

function beside(node: Node, side: 'previous' | 'next'): Node | undefined {
  let other = node[side];
  while (other && (!other.isNamed || other.isComment || (other.children.length === 0 && other.text.trim() === '')))
    other = other[side];
  return other;
}

/** Without a grammar, a line is a statement. */
function keysInText({ text, lines }: Source, span: Span, { line, endLine }: Location): Keys {
  const plain = (written: string): string => keyOf(withoutLayout(written.slice(0, LONGEST_TEXT)).replaceAll("'", '"'));
  const code = plain(text.slice(span.start, span.end));
  const lineKey = (at: number): string => plain(at < 1 ? '' : lines().textOf(at));
  return { code, head: code, statement: lineKey(line), before: lineKey(line - 1), after: lineKey(endLine + 1) };
}

/** The lines with the smallest hashes, as in MinHash: an edit seldom touches one of them. Only letters and digits count. */
function sampleOf(lines: Lines): string {
  const hashes = new Set<number>();
  for (let line = 1; line <= lines.count; line++) {
    const letters = lines.textOf(line).replace(/\W+/g, '');
    let hash = 0x811c9dc5;
    for (let at = 0; at < letters.length; at++) hash = Math.imul(hash ^ letters.charCodeAt(at), 0x01000193);
    if (letters !== '') hashes.add(hash);
  }
  const smallest = [...Int32Array.from(hashes).sort().subarray(0, SAMPLED_LINES)];
  return smallest.map((hash) => keyOf(String(hash)).slice(0, SAMPLE_UNIT)).join('') || '0'.repeat(SAMPLE_UNIT);
}
