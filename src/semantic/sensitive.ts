import type { Category } from '../model/flow.ts';
import { CATEGORIES } from '../model/flow.ts';
import { ensure, lazy } from '../support/collections.ts';
import { escapeRegex, words } from '../support/text.ts';
import { branchesOf, isTest } from '../syntax/forms.ts';
import { argumentsOf, calleeOf, callOf, isFunction, lastName } from '../syntax/functions.ts';
import { literalOf } from '../syntax/literals.ts';
import type { Node } from '../syntax/node.ts';
import { isVariableName, parameterName, underlying } from '../syntax/semantics.ts';
import { languageOfGrammar } from '../syntax/table.ts';
import { is } from '../syntax/traits.ts';
import type { Scopes } from './scopes.ts';
import {
  GETTERS,
  LEXER_SIGNS,
  NEUTRAL_ENDINGS,
  OTHER_BEGINNINGS,
  SENSITIVE_WORDS,
  TOKEN_KINDS,
} from './sensitive-words.ts';

const CATEGORY_OF = new Map(
  CATEGORIES.flatMap((category) =>
    SENSITIVE_WORDS[category].map((each) => [each.replaceAll('-', ''), category] as const),
  ),
);
const LONGEST_PHRASE = 3;
const JOINTS = ['', '_', '-'];
/** Searching lower-case text is several times faster than ignoring case, and so is a sorted list of plain spellings. */
const anyPhrase = lazy(
  () => new RegExp(Object.values(SENSITIVE_WORDS).flat().flatMap(spellingsOf).sort().join('|'), 'g'),
);
const LEXER = new RegExp(LEXER_SIGNS.map(escapeRegex).join('|'), 'i');

/** Calls and fields that tell something about a value without giving it away. */
const MEASURES = new Set(
  words(`length size len count bool Boolean isinstance hasattr type callable includes has contains startsWith endsWith
    startswith endswith starts_with ends_with indexOf lastIndexOf test equals some every HasPrefix HasSuffix Contains
    Equal EqualFold Len`),
);
/** Calls that take the name of a field or a setting. */
const LOOKUPS =
  /^(?:get|pop|getattr|getenv|getItem|header|param|query|env|var|Get|Getenv|LookupEnv|GetHeader|(?:Post)?FormValue)$/;

function spellingsOf(phrase: string): string[] {
  const [first = '', ...rest] = phrase.split('-');
  return rest.reduce((starts, word) => starts.flatMap((start) => JOINTS.map((joint) => start + joint + word)), [first]);
}

export function isMeasure(name: string): boolean {
  return MEASURES.has(name) || /^(?:[iI]s|[hH]as)[A-Z_]/.test(name);
}

function wordsOf(name: string): string[] {
  const all = (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? []).map((word) => word.toLowerCase());
  // What a name is about comes before its preposition: `userByEmail` is a user.
  const end = all.findIndex((word, at) => at > 0 && /^(?:by|for|from|to|in|with|without|per|and|or|of)$/.test(word));
  return end < 0 || (all[end] === 'of' && all[end + 1] === 'birth') ? all : all.slice(0, end);
}

/** `text` is that of the file. A function's name counts only if it asks for the data. */
function categoryOfName(name: string, text: string, isCalled = false): Category | undefined {
  const all = wordsOf(name);
  // A `resetToken` is a thing, and a `resetPassword` an action.
  const isKindOfToken = !isCalled && all[1] === 'token' && TOKEN_KINDS.includes(all[0] ?? '');
  if ((OTHER_BEGINNINGS.includes(all[0] ?? '') && !isKindOfToken) || all.at(-2) === 'forgot') return undefined;
  let end = all.length;
  while (end > 1 && !phraseEndingAt(all, end) && NEUTRAL_ENDINGS.includes(all[end - 1] ?? '')) end--;
  const phrase = phraseEndingAt(all, end);
  if (!phrase || (isCalled && phrase.start > 0 && !GETTERS.includes(all[0] ?? ''))) return undefined;
  if (all.slice(phrase.start, end).join('') !== 'token') return phrase.category;
  const kind = all[phrase.start - 1];
  const isSecret = kind && !GETTERS.includes(kind) ? TOKEN_KINDS.includes(kind) : !namesIn(text).isLexer();
  return isSecret ? phrase.category : undefined;
}

/** The longest sensitive phrase, in the singular or the plural, that ends before this word. */
function phraseEndingAt(all: readonly string[], end: number): { start: number; category: Category } | undefined {
  for (let start = Math.max(0, end - LONGEST_PHRASE); start < end; start++) {
    const phrase = all.slice(start, end).join('');
    const singular = phrase === 'tokens' ? phrase : phrase.replace(/(?:(?<=ss)e)?s$/, '');
    const category = CATEGORY_OF.get(phrase) ?? CATEGORY_OF.get(singular);
    if (category) return { start, category };
  }
  return undefined;
}

interface Names {
  text: string;
  isLexer(): boolean;
  places(): { offset: number; category: Category }[];
}

/** Several rules ask about one text in turn. */
let latest: Names | undefined;

function namesIn(text: string): Names {
  if (latest?.text !== text)
    latest = { text, isLexer: lazy(() => LEXER.test(text)), places: lazy(() => placesIn(text)) };
  return latest;
}

function placesIn(text: string): ReturnType<Names['places']> {
  const known = new Map<string, Category | undefined>();
  // The lower case of a dotted capital I is longer than it.
  const lower = text.replaceAll('\u0130', 'I').toLowerCase();
  return [...lower.matchAll(anyPhrase())].flatMap(({ index: offset, 0: found }) => {
    const phrase = text.slice(offset, offset + found.length);
    const before = /\w*$/.exec(text.slice(Math.max(0, offset - 60), offset))?.[0];
    const after = /^\w*/.exec(text.slice(offset + phrase.length, offset + phrase.length + 60))?.[0];
    const name = `${before}${phrase}${after}`;
    const category = ensure(known, name, () => categoryOfName(name, text));
    return category ? { offset, category } : [];
  });
}

/** Where a text may name such data. It needs no parse, and errs towards too many places. */
export function sensitiveOffsets(text: string, categories: readonly Category[]): number[] {
  return namesIn(text)
    .places()
    .flatMap(({ offset, category }) => (categories.includes(category) ? offset : []));
}

/** The kind of data that a key of an object stands for. */
export function categoryOfKey(key: string, { source }: Node): Category | undefined {
  return /^[\w$#-]+$/.test(key) ? categoryOfName(key, source) : undefined;
}

/** The kind of data that this very expression names: a variable, a field, an entry or a getter. */
export function categoryOf(node: Node, scopes: Scopes): Category | undefined {
  const { semantics } = scopes;
  if (semantics.forms.get(node.kind) === 'index')
    return isAboutFields(node) ? undefined : categoryOfString(node.items[1], scopes);
  return node.kind in semantics.calls ? categoryOfCall(node, scopes) : categoryOfPath(node, scopes);
}

function categoryOfString(key: Node | undefined, { tree }: Scopes): Category | undefined {
  const literal = key && literalOf(key, languageOfGrammar(tree.grammar));
  return literal?.type === 'string' ? categoryOfKey(literal.text ?? '', tree.root) : undefined;
}

function categoryOfCall(node: Node, scopes: Scopes): Category | undefined {
  const { semantics, tree } = scopes;
  const callee = is(node, 'construction') ? undefined : calleeOf(node, semantics);
  const name = callee ? lastName(underlying(callee, semantics), semantics) : '';
  const given = argumentsOf(node);
  if (LOOKUPS.test(name)) return categoryOfString(given[name === 'getattr' ? 1 : 0], scopes);
  // `schema.email()` builds a validator in a script, where data is read without a call.
  const isGetter = GETTERS.includes(wordsOf(name)[0] ?? '');
  const isAccessor =
    given.length === 0 && (callee?.kind ?? '') in semantics.members && !languageOfGrammar(tree.grammar).isScript;
  return /^[\w$#]+$/.test(name) && (isGetter || isAccessor) ? categoryOfName(name, node.source, true) : undefined;
}

function categoryOfPath(node: Node, scopes: Scopes): Category | undefined {
  const { semantics } = scopes;
  const isName = isVariableName(node, semantics) && !is(node, 'typeName');
  if (!isName && !(node.kind in semantics.members)) return undefined;
  const name = lastName(node, semantics);
  const category = categoryOfName(name, node.source);
  if (!category || callOf(node, semantics)) return undefined;
  if (!isName && isAboutFields(node)) return undefined;
  // `Password` and `Field.PASSWORD` name a type and one of its cases.
  if (!isName) return /^[A-Z][a-z]\w*$/.test(node.items[0]?.text ?? '') && /^[A-Z]/.test(name) ? undefined : category;
  return /^[A-Z][a-z]/.test(name) || isCode(node, scopes) ? undefined : category;
}

/** `errors.email` says what is wrong with a field, and `routes.token` where to get one. */
function isAboutFields({ items: [owner] }: Node): boolean {
  return /(?:errors|messages|(?:^|[._])(?:touched|dirty|labels|endpoints|routes|urls|paths))$/i.test(owner?.text ?? '');
}

/** Whether a name stands for a module or a function. */
function isCode(name: Node, scopes: Scopes): boolean {
  const { semantics } = scopes;
  const [binding] = scopes.variableOf(name)?.bindings ?? [];
  if (!binding) return semantics.modules.has(name.text);
  if (binding.imported)
    return (
      !binding.imported.member ||
      (name.parent !== undefined && name.parent.kind in semantics.members && !/^[A-Z_\d]+$/.test(name.text))
    );
  if (binding.value)
    return (
      binding.keys.length === 0 &&
      (isFunction(binding.value, semantics) || semantics.loadedBy?.(binding.value) !== undefined)
    );
  return isFunction(binding.binder, semantics) && binding.name.plays('name');
}

/** Whether an expression is such data, or is put together from it without a call. */
export function holdsSensitive(expression: Node, categories: readonly Category[], scopes: Scopes): boolean {
  const { semantics } = scopes;
  const node = underlying(parameterName(expression) ?? expression, semantics);
  const category = categoryOf(node, scopes) ?? (is(node, 'propertyName') ? categoryOfKey(node.text, node) : undefined);
  if (category) return categories.includes(category);
  const holds = (part: Node | undefined): boolean => part !== undefined && holdsSensitive(part, categories, scopes);
  if (node.kind in semantics.calls) {
    const callee = calleeOf(node, semantics);
    return (
      callee !== undefined &&
      callee.kind in semantics.members &&
      !isMeasure(lastName(callee, semantics)) &&
      holds(callee.items[0])
    );
  }
  switch (semantics.forms.get(node.kind)) {
    case 'choice':
      return branchesOf(node).some(holds);
    case 'operation':
      return !isTest(node) && node.items.some(holds);
    case 'keyword':
      return holds(node.items.at(-1));
    case 'record':
      return node.items.some((entry) => holds(entry.items.at(-1) ?? entry));
    case 'list':
    case 'spread':
      return node.items.some(holds);
    default:
      return is(node, 'interpolated') && node.items.some(holds);
  }
}
