import { argumentsOf, calleeOf, containerOf, decoratorsOf, lastName } from '../../syntax/functions.ts';
import type { Node } from '../../syntax/node.ts';
import { enclosing } from '../../syntax/node.ts';
import type { Semantics } from '../../syntax/semantics.ts';
import { receiverOf } from '../../syntax/semantics.ts';
import type { Registration } from '../entry-points.ts';
import { HTTP_METHOD, REGISTRATIONS } from '../entry-points.ts';
import type { EntryFact } from '../facts.ts';
import type { Reading } from './reading.ts';
import { isPlain, stringIn } from './reading.ts';

/** A call or a decorator, taken apart. */
interface Head {
  callee: string;
  given: readonly Node[];
  /** What it is called on. */
  owner?: Node;
}

const LAST_NAMES =
  /^(?:get|post|put|patch|delete|head|options|all|any|route|use|onError|setErrorHandler|action|test|it|only|skip|each|for|concurrent|serial|add_\w+|register\w*|(?:re_)?path|url|run|Handle(?:Func)?|on|addHook|Depends|Security|from_fn\w*|fallback)$/i;

/** `a.b(1).c` is `a.b.c`. */
function spelling(node: Node, semantics: Semantics): string {
  const names: string[] = [];
  for (let link: Node | undefined = node; link && names.length < 4; link = receiverOf(link, semantics)) {
    if (link.kind in semantics.members || link.items.length === 0) names.unshift(lastName(link, semantics));
  }
  return names.join('.');
}

function headOfCall({ semantics }: Reading, call: Node): Head {
  const callee = call.kind in semantics.calls ? (calleeOf(call, semantics) ?? call) : call;
  return {
    callee: spelling(callee, semantics),
    given: argumentsOf(call),
    owner: callee.kind in semantics.members ? callee.items[0] : undefined,
  };
}

function headOfDecorator(reading: Reading, decorator: Node): Head {
  const [inner = decorator] = decorator.items;
  if (decorator.kind !== 'attribute_item') return headOfCall(reading, inner);
  return { callee: inner.items[0]?.text ?? '', given: inner.items[1]?.items ?? [] };
}

function rowsFor({ language }: Reading, by: Registration['by'], { callee }: Head): Registration[] {
  return REGISTRATIONS.filter((row) => row.by === by && row.languages.includes(language.id) && row.callee.test(callee));
}

/** The value of a keyword argument, or of a key in an object that is an argument. */
function option(given: readonly Node[], name: RegExp): Node | undefined {
  const entries = given.flatMap((each) =>
    each.kind === 'object' ? each.items : each.kind === 'keyword_argument' ? each : [],
  );
  const entry = entries.find((each) => name.test((each.field('name') ?? each.items[0] ?? each).text));
  return entry?.kind === 'method_definition' ? entry : (entry?.items.at(-1) ?? entry);
}

/** The start that the routes of a router share, if the file says so where it makes the router. */
function prefixOf(reading: Reading, router: Node | undefined, depth = 0): string {
  const { scopes, semantics } = reading;
  const isName = router && semantics.names.includes(router.kind);
  const [binding, other] = (isName && scopes.variableOf(router)?.bindings) || [];
  const made = isName ? (other ? undefined : binding?.value) : router;
  if (!made || !(made.kind in semantics.calls) || depth > 50) return '';
  const { callee, given, owner } = headOfCall(reading, made);
  const own =
    /(?:^|\.)(?:Group|basePath|PathPrefix)$/.test(callee) || (callee.endsWith('.route') && given.length === 1)
      ? given[0]
      : option(given, /^(?:url_)?prefix$/);
  return joinRoutes(prefixOf(reading, owner, depth + 1), stringIn(reading, own) ?? '');
}

function joinRoutes(start: string, rest: string): string {
  return start && rest ? `${start.replace(/\/$/, '')}/${rest.replace(/^\//, '')}` : start || rest;
}

function routeLabel(reading: Reading, row: Registration, head: Head, prefix: string, path: string): string {
  const listed = option(head.given, /^methods?$/);
  const methods =
    listed &&
    (listed.items.length > 0 && !/string/.test(listed.kind) ? listed.items : [listed]).flatMap(
      (each) => stringIn(reading, each) ?? [],
    );
  const name = head.callee.split(/\.|::/).at(-1) ?? '';
  const [, own, rest = path] = /^([A-Z]+) +(.*)/.exec(path) ?? [];
  const method = own ?? (methods?.join(',') || (HTTP_METHOD.test(name) ? name : (row.method ?? 'ANY')));
  return `${method.toUpperCase()} ${joinRoutes(prefix, rest)
    .replace(/^\^|\$$/g, '')
    .replace(/^(?![/*])/, '/')}`;
}

export function noteCallEntries(reading: Reading, call: Node, callee: Node): void {
  const { facts, semantics } = reading;
  const last = callee.kind in semantics.calls ? (callee.items[0] ?? callee) : callee;
  if (!LAST_NAMES.test(lastName(last, semantics))) return;
  const head = headOfCall(reading, call);
  const { given, owner } = head;
  for (const row of rowsFor(reading, 'call', head)) {
    const first =
      pathIn(reading, given[0]) ?? stringIn(reading, option(given, /^(?:url|path)$/)) ?? earlierPath(reading, head);
    // A dependency in a signature is called by that function, and needs no entry of its own.
    if (row.method === 'USE' && enclosing(call, ({ kind }) => kind === 'parameters')) continue;
    const prefix = row.kind === 'route' ? prefixOf(reading, owner) : '';
    // `router.route('/a').get(f)` has its path in an earlier link.
    if (row.path && !(first === undefined ? prefix && head.callee.includes('.route.') : row.path.test(first))) continue;
    const named = option(given, /^(?:handler|view_func|view|endpoint)$/);
    const handlers =
      named && stringIn(reading, named) === undefined
        ? [named]
        : [...(option(given, /^(?:preHandler|onRequest|preValidation)$/)?.parent?.items.slice(-1) ?? []), ...given]
            .flatMap((each) => (/^(?:array|spread_element)$/.test(each.kind) ? each.items : each))
            .filter((each) => !isPlain(each) && !/^(?:keyword_argument|object|dictionary)$/.test(each.kind));
    if (row.kind === 'handler') {
      const [type, handler = type] = handlers;
      if (row.parameters)
        facts.handlers.push([row.framework ?? '', 0, reading.termOf(handlers.at(-1)), row.parameters]);
      else if (handler) facts.handlers.push([row.framework ?? '', handlers.length > 1 ? reading.termOf(type) : 0]);
      continue;
    }
    const title = row.kind === 'command' ? commandName(reading, owner) : first;
    const path = head.callee.endsWith('.on')
      ? `${first} ${pathIn(reading, given[1]) ?? ''}`
      : row.path && row.method === 'USE'
        ? ''
        : (first ?? '');
    const label = row.kind === 'route' ? routeLabel(reading, row, head, prefix, path) : (title ?? '');
    for (const handler of handlers) {
      const isMiddleware = (row.kind === 'route' && (handler !== handlers.at(-1) || row.method === 'USE')) || undefined;
      const all =
        reading.language.id === 'rust' && row.method !== 'USE'
          ? methodRouter(reading, handler, label)
          : [{ label, node: handler }];
      for (const each of all)
        addEntry(reading, { kind: row.kind, label: each.label, handler: reading.termOf(each.node), isMiddleware });
    }
  }
}

/** A path that is written out, named by a constant, the first of a list, or a regular expression. */
function pathIn(reading: Reading, node: Node | undefined): string | undefined {
  if (node?.kind === 'regex') return node.text;
  const [binding, other] = (node?.kind === 'identifier' && reading.scopes.variableOf(node)?.bindings) || [];
  const path = stringIn(
    reading,
    node?.kind === 'array' ? node.items[0] : binding && !other && binding.keys.length === 0 ? binding.value : node,
  );
  return (
    path ??
    (node?.kind === 'template_string' && node.text.includes('/')
      ? `/${node.text.slice(1, -1).replace(/^\//, '')}`
      : undefined)
  );
}

/** In Hono's `app.get('/a', f).post(g)`, the path holds for both. */
function earlierPath(reading: Reading, { owner, callee }: Head): string | undefined {
  const [before = '', name = ''] = callee.split('.').slice(-2);
  if (!owner || !(owner.kind in reading.semantics.calls) || !HTTP_METHOD.test(before) || !HTTP_METHOD.test(name))
    return undefined;
  const head = headOfCall(reading, owner);
  return stringIn(reading, head.given[0]) ?? earlierPath(reading, head);
}

function addEntry({ facts }: Reading, entry: EntryFact): void {
  if (entry.handler) facts.entries.push(entry);
}

function commandName(reading: Reading, chain: Node | undefined): string | undefined {
  if (!chain || !(chain.kind in reading.semantics.calls)) return undefined;
  const { callee, given, owner } = headOfCall(reading, chain);
  return /(?:^|\.)command$/.test(callee) ? stringIn(reading, given[0]) : commandName(reading, owner);
}

/** axum's `get(a).post(b)`. */
function methodRouter(reading: Reading, chain: Node | undefined, label: string): { label: string; node: Node }[] {
  if (!chain || !(chain.kind in reading.semantics.calls)) return [];
  const { callee, given, owner } = headOfCall(reading, chain);
  const method = callee.split('.').findLast((name) => HTTP_METHOD.test(name) || name === 'any');
  const own =
    method && given[0] && /(?:^|\.)(?:to|any|get|post|put|patch|delete)$/.test(callee)
      ? [{ label: label.replace('ANY', method.toUpperCase()), node: given[0] }]
      : [];
  return [...methodRouter(reading, owner, label), ...own];
}

/** For a function or a class. */
export function noteDecoratorEntries(reading: Reading, node: Node, handler: number): void {
  const { semantics, facts } = reading;
  for (const head of decoratorsOf(node).map((each) => headOfDecorator(reading, each))) {
    const first = stringIn(reading, head.given[0]) ?? stringIn(reading, option(head.given, /^(?:path|name)$/));
    const row = rowsFor(reading, 'decorator', head).find(
      ({ path }) => !path || (first !== undefined && path.test(first)),
    );
    if (row?.kind === 'handler') {
      const types =
        head.given.length > 0 ? head.given.map((type) => (type.text === '500' ? 0 : reading.termOf(type) || -1)) : [0];
      for (const type of types) if (type >= 0) facts.handlers.push(['', type]);
    } else if (row) {
      const container = containerOf(node, semantics);
      const around = container
        ? [container, container.parent ?? container].flatMap(decoratorsOf).map((each) => headOfDecorator(reading, each))
        : [];
      const controller = around.find(({ callee }) => callee === 'Controller')?.given;
      const prefix = controller
        ? (stringIn(reading, controller[0]) ?? stringIn(reading, option(controller, /^path$/)) ?? '')
        : prefixOf(reading, head.owner);
      const label =
        row.kind === 'route'
          ? routeLabel(reading, row, head, prefix, first ?? '')
          : (first ?? node.field('name')?.text ?? '');
      addEntry(reading, { kind: row.kind, label, handler });
    }
  }
}
