// Conditions on a match that no filter can state. They go by name, as a compiled rule is sent to other threads.
import { latestValue } from '../../../flow/callees.ts';
import { routeHandlersIn } from '../../../functions/read/read-functions.ts';
import type { Captures } from '../../../patterns/capture.ts';
import { type Binding, plainValueOf } from '../../../semantic/bindings.ts';
import type { Scopes } from '../../../semantic/scopes.ts';
import { ensure } from '../../../support/collections.ts';
import { lastName, signatureOf } from '../../../syntax/functions.ts';
import { descendants, type Node } from '../../../syntax/node.ts';
import { isVariableName, parameterName, receiverOf, underlying } from '../../../syntax/semantics.ts';
import { languageOfGrammar } from '../../../syntax/table.ts';
import { plainText } from '../../../syntax/tokens.ts';
import { is } from '../../../syntax/traits.ts';
import type { Tree } from '../../../syntax/tree.ts';

type Condition = (captures: Captures, scopes: Scopes, node?: Node) => boolean;

export type ConditionName =
  | 'request'
  | 'requestOfRoute'
  | 'textOfRoute'
  | 'strict'
  | 'strictWithEnd'
  | 'strictWithBothEnds'
  | 'harmlessInSchema'
  | 'harmlessInStruct';

export const RUST_NUMBER: RegExp = /^(?:Option<)?(?:[iuf]\d+|[iu]size|bool|Uuid)>?$/;
const ZOD_HARMLESS = /^z\s*\.(?:coerce\s*\.)?(?:number|boolean|enum|nativeEnum|literal)\(|\.uuid\(/;
const WILDCARD = /(?<!\\)\.[*+{]|\\[SWD]|\[\^/;

export const CONDITIONS: Readonly<Record<ConditionName, Condition>> = {
  request: (_, scopes, node) => !node || !isSomethingElse(node, scopes),
  requestOfRoute: isRequestOfRoute,
  textOfRoute: isTextOfRoute,
  strict: isStrict(/^/),
  strictWithEnd: isStrict(/(?:\$|\\Z)$/),
  strictWithBothEnds: isStrict(/^(?:\^|\\A).*(?:\$|\\[zZ])$/s),
  harmlessInSchema: (captures, scopes) => {
    const node = captures.get('X')?.node;
    const forms = node && isParsed(node, scopes) ? declarationsOf(node, 'pair', scopes) : [];
    return areAll(
      forms.filter((form) => /^z\s*\./.test(form)),
      ZOD_HARMLESS,
    );
  },
  harmlessInStruct: (captures, scopes) => {
    const node = captures.get('X')?.node;
    return node?.kind === 'field_expression' && areAll(declarationsOf(node, 'field_declaration', scopes), RUST_NUMBER);
  },
};

/** Whether the name at the start of a match is a variable that holds only literals. */
function isSomethingElse(match: Node, scopes: Scopes): boolean {
  const { semantics } = scopes;
  let name = match;
  for (let inner = receiverOf(name, semantics); inner; inner = receiverOf(name, semantics)) name = inner;
  const isLiteral = (binding: Binding): boolean => {
    const value = plainValueOf(binding);
    const form = value && semantics.forms.get(underlying(value, semantics).kind);
    return form === 'record' || form === 'list' || is(value, 'interpolated');
  };
  return scopes.variableOf(name)?.bindings.every(isLiteral) ?? false;
}

const handlers = new WeakMap<Tree, ReadonlySet<Node>>();

/** `$REQUEST` is the first parameter of a route's handler. One with four takes an error first. */
function isRequestOfRoute(captures: Captures, scopes: Scopes): boolean {
  const { tree, semantics } = scopes;
  const name = captures.get('REQUEST')?.node;
  const declared = name && isVariableName(name, semantics) ? scopes.variableOf(name)?.bindings[0]?.name : undefined;
  const owner = declared && scopes.functionAround(declared);
  const parameters = owner ? signatureOf(owner, semantics).parameters : [];
  if (
    !owner ||
    parameters[Number(parameters.length === 4 && languageOfGrammar(tree.grammar).isScript)]?.target !== declared
  )
    return false;
  return ensure(handlers, tree, () => routeHandlersIn(tree)).has(owner);
}

/** Types of parameters that hold no free text: numbers, choices, and what the framework or a dependency supplies. */
const NO_MODEL =
  /^(?:Decimal|UUID\d?|Literal|Request|Response|WebSocket|BackgroundTasks|Current\w*|D[bB]|\w*(?:Dep|Session|Connection|Service|Repository|Client|Settings|Enum|Type|Kind|Order|Direction|Status|Mode|Int))$/;

/** Flask takes text from the path alone. FastAPI also takes each text, file and model that is no dependency. */
function isTextOfRoute(captures: Captures): boolean {
  const focus = captures.get('X')?.node;
  const whole = focus?.parent && parameterName(focus.parent) === focus ? focus.parent : focus;
  const parameter = whole ? plainText(whole) : '';
  const path = captures.get('PATH')?.text ?? '';
  const [, name, type] = /^(\w+)(?:\s*:\s*(?:\w+\[)*(?:\w+\.)*(\w+))?/.exec(parameter) ?? [];
  if (!name || /Depends|Security/.test(parameter)) return false;
  if (type) return /^(?:str$|dict$|[A-Z])/.test(type) && !NO_MODEL.test(type);
  return [`<${name}>`, `<path:${name}>`, `<string:${name}>`, `{${name}}`, `{${name}:path}`].some((part) =>
    path.includes(part),
  );
}

/** `$REGEX` has no wildcard. `ends` is the form that ties it to both ends of a text, in so far as its call does not. */
function isStrict(ends: RegExp): Condition {
  return (captures, scopes) => {
    const name = captures.get('REGEX')?.node;
    const made = name && (latestValue(name, scopes) ?? name);
    const literal =
      made && [...descendants(made)].find(({ kind }) => /^(?:regex|string|\w*string_literal)$/.test(kind));
    // One that is defined in another file is taken on trust.
    if (!literal) return true;
    const [, body = '', flags = ''] = /^r?#*[/"'`](.*)[/"'`]#*(\w*)$/s.exec(literal.text) ?? [];
    return ends.test(body) && !WILDCARD.test(body) && !flags.includes('m');
  };
}

/** Whether a variable or a field comes out of a schema's `parse`. */
function isParsed(node: Node, scopes: Scopes, depth = 5): boolean {
  if (node.kind in scopes.semantics.calls) return /(?:[pP]arse(?:Async)?|\.valid)$/.test(node.items[0]?.text ?? '');
  const origin = node.kind in scopes.semantics.members ? node.items[0] : latestValue(node, scopes);
  return !!origin && depth > 0 && isParsed(origin, scopes, depth - 1);
}

/** What the file's schemas or structs say of a field with this name. */
function declarationsOf(node: Node, kind: string, scopes: Scopes): string[] {
  const name = lastName(node, scopes.semantics);
  return (/^\w+$/.test(name) ? scopes.occurrencesOf(name) : []).flatMap(({ parent }) =>
    parent?.kind === kind ? plainText(parent.items.at(-1) ?? parent) : [],
  );
}

function areAll(forms: readonly string[], harmless: RegExp): boolean {
  return forms.length > 0 && forms.every((form) => harmless.test(form));
}
