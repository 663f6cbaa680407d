import type { Path } from '../semantic/names.ts';
import type { Node } from '../syntax/node.ts';
import { isVariableName, type Semantics } from '../syntax/semantics.ts';
import type { Branch, Shape, Token, Variable } from '../syntax/syntax.ts';
import type { Attempt } from './attempt.ts';
import type { Next, Trail } from './capture.ts';
import { captureOf } from './capture.ts';

type Segment = Token | Variable;

const paths = new WeakMap<Shape, Segment[] | undefined>();

/** The parts of a dotted name that starts with a written one, such as `os.path.$F`. */
export function segmentsOf(shape: Shape, semantics: Semantics): Segment[] | undefined {
  if (paths.has(shape)) return paths.get(shape);
  let segments: Segment[] | undefined;
  if (shape.type === 'token' && semantics.names.includes(shape.kind ?? '')) segments = [shape];
  else if (shape.type === 'branch' && shape.kind in semantics.members) {
    const [object, , property, more] = shape.children;
    const before = object && !more ? segmentsOf(object, semantics) : undefined;
    if (before && (property?.type === 'token' || property?.type === 'variable')) segments = [...before, property];
  }
  paths.set(shape, segments);
  return segments;
}

/** To Semgrep, `$MODULE.$NAME` is also a name that was imported from a module. */
function holesOf(shape: Shape, { members }: Semantics): Segment[] | undefined {
  const [object, , property] = shape.type === 'branch' && shape.kind in members ? shape.children : [];
  return object?.type === 'variable' && !object.typed && property?.type === 'variable' ? [object, property] : undefined;
}

/** Matches a dotted name with a local name for it, or with the `require` that loads it. */
export function matchAlias(attempt: Attempt, shape: Shape, node: Node, trail: Trail, next: Next): boolean {
  const { model } = attempt;
  const segments =
    model &&
    node.isNamed &&
    (segmentsOf(shape, model.scopes.semantics) ?? (attempt.leniency && holesOf(shape, model.scopes.semantics)));
  if (!model || !segments) return false;
  const { names, scopes } = model;
  const word = (segments.findLast(({ type }) => type === 'token') as Token | undefined)?.text ?? node.text;
  let possible: Path[] = [];
  if (isVariableName(node, scopes.semantics)) {
    const isSelf = segments.length === 1 && node.text === word;
    if (isSelf || !names.localNamesFor(word).has(node.text) || scopes.importAround(node) || scopes.bindingOf(node))
      return false;
    possible = [...names.spellingsOf(node), ...(node.text === word ? names.starredNames(node) : [])];
  } else if (scopes.semantics.loadedBy?.(node)) possible = names.spellingsOf(node);
  const separator = attempt.language.id === 'rust' ? '::' : '.';
  const written = segments.map((each) => (each.type === 'token' ? each.text : `$${each.name}`)).join(separator);
  return possible.some((path) => {
    const respelling = {
      start: node.start,
      end: node.end,
      written,
      value: path.join(separator),
      through: 'alias',
    } as const;
    return matchPath(attempt, segments, path, node, { respelling, rest: trail }, next);
  });
}

/** A variable takes a segment that need not stand in the code at `place`. */
export function matchPath(
  attempt: Attempt,
  segments: readonly Segment[],
  path: Path,
  place: Node,
  trail: Trail,
  next: Next,
): boolean {
  const from = (at: number, bound: Trail): boolean => {
    const [segment, text] = [segments[at], path[at] ?? ''];
    if (!segment) return next(bound);
    if (segment.type === 'token') return segment.text === text && from(at + 1, bound);
    const capture = place.text === text ? captureOf(place) : { start: place.start, end: place.end, text };
    return attempt.bind(segment.name, capture, bound, (more) => from(at + 1, more));
  };
  return segments.length === path.length && from(0, trail);
}

/** Whether a name that the pattern takes for a module's stands for something else in the code. */
export function isNamesake({ model }: Attempt, shape: Token, parent: Branch | undefined, node: Node): boolean {
  if (!model || parent?.children[0]?.type !== 'token' || parent.children[0].text !== shape.text) return false;
  const { semantics } = model.scopes;
  return parent.kind in semantics.members && isVariableName(node, semantics) && model.names.isNamesake(node);
}
