import type { NapiConfig, SgNode } from '@ast-grep/napi';
import { messageOf } from '../../model/errors.ts';
import type { Mapping } from '../../model/rule.ts';
import type { Span } from '../../model/span.ts';
import { contains, shifted } from '../../model/span.ts';
import type { Captures, Match } from '../../patterns/capture.ts';
import { captureOf, captureOfRun, NOTHING, textIn } from '../../patterns/capture.ts';
import type { PatternFailure } from '../../patterns/diagnose.ts';
import type { Hole } from '../../patterns/holes.ts';
import { findHoles, isPrivate } from '../../patterns/holes.ts';
import { ensure, lastAtOrBefore, valuesOfKey } from '../../support/collections.ts';
import { oneLine } from '../../support/text.ts';
import { kindOf, parse, spanOf } from '../../syntax/ast-grep.ts';
import { Node } from '../../syntax/node.ts';
import type { Block } from '../../syntax/source.ts';
import type { AstRule } from '../../syntax/syntax.ts';
import { endlessUtil } from './loops.ts';

export type Extras = Pick<NapiConfig, 'constraints' | 'utils' | 'transform'>;

/** A plugin's `constraints`, `utils` and `transform`. Only ast-grep can judge them: see `rejectionOf`. */
export function extrasOf({ constraints, utils, transform }: Partial<Record<keyof Extras, Mapping>>): Extras {
  return { ...(constraints && { constraints }), ...(utils && { utils }), ...(transform && { transform }) } as Extras;
}

/** Why ast-grep does not accept a configuration, if it does not. */
export function rejectionOf(config: NapiConfig, grammar: string): PatternFailure | undefined {
  const endless = endlessUtil(config.utils);
  if (endless !== undefined) {
    const failure = `The util \`${endless}\` leads back to itself both ways along the tree, as by \`inside\` and \`has\`, which never ends. Let it go one way.`;
    return { failure, lineOffset: 0 };
  }
  const empty = parse(grammar, '');
  try {
    empty.find(config);
    return undefined;
  } catch (error) {
    const causes = messageOf(error).split('|->').map(oneLine);
    const cause = causes.slice(-2).join(' ').replace(/\.?$/, '.');
    return {
      failure: `${cause} \`forge parse FILE --ast\` shows the node kinds and fields of real code.`,
      lineOffset: 0,
    };
  }
}

export function addTransformed(captures: Captures, node: SgNode, { transform }: Extras): void {
  for (const name of Object.keys(transform ?? {}))
    captures.set(name, { ...NOTHING, text: node.getTransformed(name) ?? '' });
}

/** The captures that ast-grep has bound. `nodeAt` is asked only if a capture's node is. */
export function capturesIn(
  match: SgNode,
  holes: readonly Pick<Hole, 'name' | 'marks'>[],
  source: string,
  shift: number,
  nodeAt: (span: Span) => Node | undefined,
): Captures {
  const captures: Captures = new Map();
  for (const { name, marks } of holes) {
    const bound =
      marks === '$$$' ? match.getMultipleMatches(name) : [match.getMatch(name)].flatMap((each) => each ?? []);
    const nodes = bound.map((each) => {
      const { start, end } = shifted(spanOf(each), shift);
      return new Node(source, kindOf(each), start, end, true);
    });
    const [first] = nodes;
    if (!first) ensure(captures, name, () => NOTHING);
    else if (marks === '$$$') captures.set(name, captureOfRun(nodes, 0, nodes.length));
    else {
      const span = /content|fragment|escape/.test(first.kind) ? first : captureOf(first);
      captures.set(name, {
        ...textIn(source, span),
        get node() {
          return nodeAt(span);
        },
      });
    }
  }
  return captures;
}

/** Has ast-grep apply a plugin's extras to a match of Forge's own. Undefined if it breaks a constraint. */
export function withExtras(match: Match, extras: Extras, block: Block): Match | undefined {
  if (!extras.constraints && !extras.transform) return match;
  const top = rawAround(block.raw(), shifted(match, -block.start)).node;
  const bindings = [...match.captures].flatMap(([name, capture]): AstRule[] => {
    if (isPrivate(name) || capture.nodes || capture.end === capture.start || !contains(match, capture)) return [];
    const { positions } = rawAround(top, shifted(capture, -block.start));
    return [
      positions.reduceRight((rule: AstRule, nthChild) => ({ has: { all: [{ nthChild }, rule] } }), {
        pattern: `$$${name}`,
      }),
    ];
  });
  const unbound = [...match.captures.keys()].map((name) => ({ pattern: `$$${name}` }));
  const found = top.find({
    ...extras,
    rule: { any: [{ all: [{ pattern: '$$_' }, ...bindings] }, { all: [{ regex: '[^\\s\\S]' }, ...unbound] }] },
  });
  if (found?.id() !== top.id()) return undefined;
  const further = capturesIn(
    found,
    patternsIn(extras).flatMap(findHoles),
    match.node.source,
    block.start,
    () => undefined,
  );
  const captures = new Map([...further, ...match.captures]);
  addTransformed(captures, found, extras);
  return { ...match, captures };
}

/** The smallest named node around a span, and the way to it by positions among named siblings. */
function rawAround(top: SgNode, span: Span): { node: SgNode; positions: number[] } {
  const positions: number[] = [];
  for (let node = top; ; ) {
    const children = node.namedChildren();
    const at = lastAtOrBefore(children, span.start, (child) => spanOf(child).start);
    const child = children[at];
    if (!child || !contains(spanOf(child), span)) return { node, positions };
    positions.push(at + 1);
    node = child;
  }
}

/** Every pattern's text in an ast-grep rule or configuration. */
export function patternsIn(value: unknown): string[] {
  return [...valuesOfKey(value, 'pattern'), ...valuesOfKey(value, 'context')].filter(
    (each) => typeof each === 'string',
  );
}
