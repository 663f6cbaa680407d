import { contains } from '../../../model/span.ts';
import { modelOf } from '../../../semantic/model.ts';
import { literalOf, stringOf } from '../../../syntax/literals.ts';
import { descendants, type Node } from '../../../syntax/node.ts';
import { unwrapped } from '../../../syntax/semantics.ts';
import { languageOfGrammar } from '../../../syntax/table.ts';
import { occurrencesOf } from '../../../syntax/tokens.ts';
import type { Tree } from '../../../syntax/tree.ts';

/** How many variables a table or a path may be passed through. */
const MOST_STEPS = 5;

type Alias = [name: string, path: string];

/** What a script puts into a setting called `alias`, as bundlers have one. The code is not run, so this is a guess. */
export function readAliases(tree: Tree): Alias[] {
  const reader = new AliasReader(tree);
  return occurrencesOf(tree.root, 'alias').flatMap((word) => (word.isComment ? [] : reader.around(word)));
}

/** `@lib` for `/^@lib\/(.*)$/`. */
function prefixOf(expression: Node): string | undefined {
  return /^\/\^((?:[\w@~#-]|\\[/.$])+)(?:\(\.[*+]\))?\$?\/$/.exec(expression.text)?.[1]?.replaceAll('\\', '');
}

class AliasReader {
  readonly #tree: Tree;

  constructor(tree: Tree) {
    this.#tree = tree;
  }

  around(word: Node): Alias[] {
    if (word.kind === 'shorthand_property_identifier') return this.#table(word);
    const { parent } = word;
    if (parent?.kind === 'pair' && word.plays('key')) return this.#table(parent.field('value'));
    const user = parent?.kind === 'member_expression' && word.plays('property') ? parent.parent : undefined;
    if (user?.kind === 'assignment_expression') return this.#table(user.field('right'));
    // `Object.assign(config.resolve.alias, { … })`
    if (user?.kind === 'arguments') return user.items.flatMap((argument) => this.#table(argument));
    if (user?.parent?.kind === 'assignment_expression')
      return this.#entry(user.items.at(-1), user.parent.field('right'));
    return user ? this.#setCalls(user) : [];
  }

  /** webpack-chain's `alias.set('@', a).set('~', b)`. */
  #setCalls(member: Node): Alias[] {
    const call = member.parent;
    if (member.field('property')?.text !== 'set' || call?.kind !== 'call_expression') return [];
    const [name, path] = call.field('arguments')?.items ?? [];
    return [...this.#entry(name, path), ...(call.parent ? this.#setCalls(call.parent) : [])];
  }

  /** An object of names and paths, or a list of `{ find, replacement }`. */
  #table(written: Node | undefined, steps = 0): Alias[] {
    const table = written && steps < MOST_STEPS ? this.#valueOf(written) : undefined;
    if (table?.kind === 'call_expression')
      return table.field('arguments')?.items.flatMap((each) => this.#table(each, steps + 1)) ?? [];
    if (table?.kind !== 'object' && table?.kind !== 'array') return [];
    const field = (name: string): Node | undefined =>
      table.items.find((item) => this.#textOf(item.field('key')) === name)?.field('value');
    if (field('find')) return this.#entry(field('find'), field('replacement'));
    return table.items.flatMap((item) => {
      if (item.kind === 'pair') return this.#entry(item.field('key'), item.field('value'));
      if (item.kind === 'shorthand_property_identifier') return this.#entry(item, item);
      return this.#table(item.kind === 'spread_element' ? item.items[0] : item, steps + 1);
    });
  }

  #entry(key: Node | undefined, value: Node | undefined): Alias[] {
    const name = (key?.kind === 'regex' ? prefixOf(key) : this.#textOf(key))?.replace(/[/$]$/, '');
    const path = value
      ? this.#piecesOf(value, 0)
          .join('/')
          .replace(/\/?\$1$/, '')
      : '';
    return name && /^[\w./@-]+$/.test(path) ? [[name, path]] : [];
  }

  /** The strings in `resolve(__dirname, 'src', 'ui')`, `${root}/src` or `new URL('./src', import.meta.url)`. */
  #piecesOf(value: Node, steps: number): string[] {
    const language = languageOfGrammar(this.#tree.grammar);
    return [...descendants(value, (node) => !stringOf(node, language))].flatMap((node) => {
      const string = stringOf(node, language);
      if (string)
        return node.source.slice(string.substitutions.at(-1)?.end ?? string.content.start, string.content.end) || [];
      const held = steps < MOST_STEPS && !node.plays('function') && !node.plays('object') ? this.#valueOf(node) : node;
      return held === node || contains(node, held) ? [] : this.#piecesOf(held, steps + 1);
    });
  }

  #textOf(key: Node | undefined): string | undefined {
    if (!key) return undefined;
    return key.kind.endsWith('property_identifier')
      ? key.text
      : literalOf(key, languageOfGrammar(this.#tree.grammar))?.text;
  }

  /** What a variable is declared with, or else the expression itself. */
  #valueOf(written: Node): Node {
    const scopes = modelOf(this.#tree)?.scopes;
    const node = unwrapped(written, scopes?.semantics);
    const [binding] = (scopes?.semantics.names.includes(node.kind) && scopes.variableOf(node)?.bindings) || [];
    return binding?.value && binding.keys.length === 0 ? unwrapped(binding.value, scopes?.semantics) : node;
  }
}
