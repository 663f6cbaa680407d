import { anchorsIn, meets } from '../patterns/prefilter.ts';
import type { Wanted } from '../syntax/excerpt.ts';
import { excerptTree } from '../syntax/excerpt.ts';
import { LeftOut } from '../syntax/left-out.ts';
import { isInAny, isInRemark } from '../syntax/outline.ts';
import type { Block } from '../syntax/source.ts';
import { languageOfGrammar } from '../syntax/table.ts';
import type { Tree } from '../syntax/tree.ts';
import { mayBeRenamed, mayBind, offsetsOf } from '../syntax/words.ts';
import type { MatcherBase } from './detectors/detector.ts';
import { detectionOf } from './detectors/table.ts';

/** Below this length an excerpt saves little, and a parse of it all tells of every syntax error. */
const EXCERPT_FROM = 1000;
/** How often an excerpt may turn out too small before the whole block is parsed. */
const MOST_ROUNDS = 3;

/** A tree with as little of a block as its matchers need. Parsing is most of the cost of a scan. */
export class Excerpt {
  readonly #block: Block;
  /** Absent once the whole block is needed. */
  #wanted: Wanted | undefined;
  #tree: Tree | undefined;
  #rounds = 0;

  constructor(block: Block, wanted?: Wanted) {
    this.#block = block;
    this.#wanted = wanted;
  }

  tree(): Tree {
    if (this.#tree) return this.#tree;
    const [block, wanted] = [this.#block, this.#wanted];
    const outline = wanted && block.outline();
    this.#tree = (outline && excerptTree(block.grammar, block.text, outline, wanted)) || block.tree();
    return this.#tree;
  }

  /** Does work on the tree, and does it again on a larger one if it asks about what was left out. */
  settle<V>(work: () => V): V {
    for (;;) {
      try {
        return work();
      } catch (error) {
        if (!(error instanceof LeftOut) || !this.#wanted) throw error;
        // The uses of another name for an anchor need as much around them as the anchor does.
        const { statements, declarations } = this.#wanted;
        (declarations.length > 0 ? declarations : statements).push(...error.offsets.slice(0, 1000));
        if (++this.#rounds > MOST_ROUNDS) this.#wanted = undefined;
        this.#tree = undefined;
      }
    }
  }
}

/** The excerpt for a block, and those of its matchers that can have a match. `fixing` are those whose rule has a fix. */
export function excerptFor(
  block: Block,
  all: ReadonlySet<MatcherBase>,
  fixing: ReadonlySet<MatcherBase>,
): { excerpt: Excerpt; matchers: ReadonlySet<MatcherBase> } {
  const whole = { excerpt: new Excerpt(block), matchers: all };
  const anchors = new Map(
    [...all].map((matcher) => [matcher, block.text.length < EXCERPT_FROM ? undefined : anchorsOf(matcher, block.text)]),
  );
  const canCut = (matcher: MatcherBase): boolean =>
    (matcher.isLocal || !!matcher.canScout) && anchors.get(matcher) !== undefined;
  const outline = [...all].every(canCut) ? block.outline() : undefined;
  if (!outline) return whole;

  const inCode = (offsets: readonly number[] = []): number[] =>
    offsets.filter((offset) => !isInAny(outline.prose, offset));
  const near = [...all].filter(({ canScout }) => canScout);
  const wanted: Wanted = {
    statements: [
      ...near.flatMap((matcher) => inCode(anchors.get(matcher))),
      ...importsFor(all, block.text).filter((offset) => !isInRemark(outline, block.text, offset)),
    ],
    declarations: [...all].flatMap((matcher) => (matcher.canScout ? [] : (anchors.get(matcher) ?? []))),
    entersGroups: [...all].every(({ ignoresGroups }) => ignoresGroups),
  };
  const excerpt = new Excerpt(block, wanted);
  const matchers = new Set(all);
  const further: number[] = [];
  for (const matcher of near.filter((each) => !each.isFlat || fixing.has(each))) {
    const starts = excerpt.settle(() => detectionOf(matcher.type).scout?.(matcher, excerpt.tree()) ?? []);
    if (starts.length === 0) matchers.delete(matcher);
    else if (!matcher.isLocal) return whole;
    for (const start of starts) further.push(start);
  }
  if (further.length === 0) return { excerpt, matchers };
  return { excerpt: new Excerpt(block, { ...wanted, declarations: wanted.declarations.concat(further) }), matchers };
}

function anchorsOf({ prefilter, grammar = '' }: MatcherBase, text: string): number[] | undefined {
  return (
    languageOfGrammar(grammar).outline &&
    anchorsIn(
      prefilter.filter((needs) => meets(needs, text)),
      text,
    )
  );
}

/** The places at which the first name of an anchor's path may be declared, as that will be asked. */
function importsFor(matchers: ReadonlySet<MatcherBase>, text: string): number[] {
  const roots = new Set(
    [...matchers].flatMap(({ prefilter }) => prefilter.flatMap(({ anchor }) => anchor?.root?.text ?? [])),
  );
  return [...roots].flatMap((root) =>
    offsetsOf(root, text).filter(
      (start) => mayBind(text, start, start + root.length) || mayBeRenamed(text, start, start + root.length),
    ),
  );
}
