import { ensure } from '../support/collections.ts';
import { escapeRegex } from '../support/text.ts';
import { knowsKind } from '../syntax/ast-grep.ts';
import { type AstRule, type Branch, kinds, type Shape, type Spread, type Syntax } from '../syntax/syntax.ts';
import { languageOfGrammar } from '../syntax/table.ts';
import { privateName } from './holes.ts';
import { type Step, toSteps } from './steps.ts';
import { exactText } from './text-shapes.ts';

/**
 * ast-grep binds no spread in a rule built from relations, so the nodes on both sides are bound instead, and the
 * spread's capture is what lies between them.
 */
export interface Gap {
  spreads: Spread[];
  /** Each is the name of a marker. `parent` is there when the gap has no neighbours. */
  before?: string;
  after?: string;
  parent?: string;
  flat?: boolean;
}

/** A comment or text whose variables are captured by a regular expression. */
export interface TextCapture {
  marker: string;
  regex: string;
  names: string[];
}

type Relation = NonNullable<AstRule['precedes']>;

const COMMA = { type: 'token', text: ',' } as const;

export function variableUtil(name: string): string {
  return `forge-variable-${name}`;
}

/**
 * Builds ast-grep rules from shapes. A branch becomes its kind, plus a chain of `precedes` through its children that
 * steps over punctuation, comments and optional parts. Alternatives share their parts as utils, so the size of
 * the result is linear in the size of the pattern.
 */
export class Emitter {
  readonly utils: Record<string, AstRule> = {};
  readonly gaps: Gap[] = [];
  readonly texts: TextCapture[] = [];
  readonly #grammar: string;
  readonly #syntax: Syntax;
  readonly #repeated: ReadonlySet<string>;
  readonly #shared = new Map<Shape | string, AstRule>();
  #markers = 0;

  constructor(grammar: string, repeated: ReadonlySet<string>) {
    this.#grammar = grammar;
    this.#syntax = languageOfGrammar(grammar).syntax;
    this.#repeated = repeated;
  }

  /** A rule for the shape, and for the other ways in which code may spell it. */
  node(shape: Shape, parent?: Branch): AstRule {
    const repeated = shape.type === 'variable' && this.#repeated.has(shape.name);
    const others = (this.#syntax.respell?.(shape, { parent, repeated }) ?? []).filter(
      (other) => !('kind' in other) || knowsKind(this.#grammar, other.kind ?? ''),
    );
    // A variable takes any node, so it comes after the narrower spellings.
    const all = shape.type === 'variable' ? [...others, shape] : [shape, ...others];
    return all.length === 1 ? this.#plain(shape) : { any: all.map((each) => this.#plain(each)) };
  }

  /** A rule for the first node of a sequence. `last` names the marker of its last node. */
  sequence(sequence: Branch, last: string): AstRule | undefined {
    const { steps, trailing } = toSteps(sequence, false);
    const [first] = steps;
    if (!first) return undefined;
    return this.#chain(sequence, [{ ...first, spreads: [] }, ...steps.slice(1)], trailing, last);
  }

  newMarker(): string {
    return privateName(`M${this.#markers++}`);
  }

  #plain(shape: Shape): AstRule {
    switch (shape.type) {
      case 'branch':
        return this.#share(shape, () => this.#branch(shape));
      case 'token':
        return this.#share(`${shape.kind} ${shape.text}`, () => this.#token(shape.text, shape.kind));
      case 'text': {
        const own = { ...(shape.kind ? { kind: shape.kind } : {}), regex: shape.regex };
        if (shape.names.length === 0) return own;
        const marker = this.newMarker();
        this.texts.push({ marker, regex: shape.regex, names: shape.names });
        return { all: [own, bind(marker)] };
      }
      default: {
        const isAny = shape.type === 'variable' && shape.anyToken;
        const id = variableUtil(shape.name);
        this.utils[id] ??= { all: [{ not: this.#comment() }, { pattern: `${isAny ? '$$' : '$'}${shape.name}` }] };
        return { matches: id };
      }
    }
  }

  #token(text: string, kind: string | undefined): AstRule {
    if (kind) return { kind, regex: `^${exactText(text)}$` };
    const regex = `^${escapeRegex(text).replace(/\s+/g, '\\s+')}$`;
    // Ruling out named nodes first spares ast-grep from copying out the text of large ones.
    return /\w/.test(text) ? { regex } : { all: [{ not: this.#named() }, { regex }] };
  }

  #branch(shape: Branch): AstRule {
    const flat = this.#syntax.flat?.includes(shape.kind) ?? false;
    const { steps, trailing } = toSteps(shape, flat);
    const [first] = steps;
    if (!first) {
      const parent = this.newMarker();
      this.gaps.push({ spreads: trailing, parent });
      return { all: [{ kind: shape.kind }, bind(parent)] };
    }
    // Walking siblings costs far more than looking for a child, so a telling child is looked for first.
    const telling = steps
      .slice(1)
      .find((step) => step.shape.type === 'token' && !/^[()[\]{},.]$/.test(step.shape.text));
    const probe = telling ? [{ has: this.node(telling.shape, shape) }] : [];
    const place = shape.within ? [{ inside: { kind: shape.within } }] : [];
    return { all: [{ kind: shape.kind }, ...probe, ...place, { has: this.#chain(shape, steps, trailing) }] };
  }

  #chain(parent: Branch, steps: readonly Step[], trailing: Spread[], last?: string): AstRule {
    const flat = this.#syntax.flat?.includes(parent.kind) ?? false;
    const markers = new Map<number, string>(last ? [[steps.length - 1, last]] : []);
    const markerAt = (index: number): string | undefined =>
      steps[index] && ensure(markers, index, () => this.newMarker());
    for (const [index, spreads] of [...steps.map((step) => step.spreads), trailing].entries()) {
      if (spreads.length > 0) this.gaps.push({ spreads, before: markerAt(index - 1), after: markerAt(index), flat });
    }
    let rest: Relation | undefined;
    let rule: AstRule = {};
    for (const [index, step] of [...steps.entries()].reverse()) {
      const marker = markers.get(index);
      const isOpener = step.shape.type === 'token' && /^[([{]$/.test(step.shape.text);
      const mustBeFirst = index === 0 && step.spreads.length === 0 && !isOpener && parent.kind !== 'sequence';
      const own = this.node(step.shape, parent);
      const isFlatCloser = flat && index === steps.length - 1;
      const parts = [
        isFlatCloser ? { any: [own, { all: [this.#plain(COMMA), { precedes: own }] }] } : own,
        ...(step.startsItem ? [{ follows: { regex: '^[,(\\[{]$', stopBy: this.#wall(parent.kind) } }] : []),
        ...(step.endsItem ? [{ precedes: { regex: '^[,)\\]}]$', stopBy: this.#wall(parent.kind) } }] : []),
        ...(marker ? [bind(marker)] : []),
        ...(rest ? [{ precedes: rest }] : []),
        ...(step.isLast ? [{ not: { precedes: { ...this.#wall(parent.kind), stopBy: 'end' as const } } }] : []),
        ...(mustBeFirst ? [{ not: { follows: { ...this.#wall(parent.kind), stopBy: 'end' as const } } }] : []),
      ];
      // Each link is a util of its own, which keeps the rule shallow however long the list is.
      rule = parts.length === 1 ? (parts[0] as AstRule) : this.#util({ all: parts });
      rest = this.#reach(rule, step.spreads, parent.kind);
    }
    return rule;
  }

  /** How to get to `rule` from the previous sibling, across these spreads. */
  #reach(rule: AstRule, spreads: readonly Spread[], parentKind: string): Relation {
    if (spreads.length === 0) return { ...rule, stopBy: this.#wall(parentKind) };
    if (!spreads.some(({ oneItem }) => oneItem)) return { ...rule, stopBy: 'end' };
    const comma = this.#share('separator', () => ({ all: [{ not: this.#named() }, { regex: '^[,;]$' }] }));
    return { all: [{ not: comma }, { precedes: { ...rule, stopBy: spreads.length === 1 ? comma : 'end' } }] };
  }

  /** A sibling that a pattern cannot pass over in silence. */
  #wall(parentKind: string): AstRule {
    const { optional = {}, optionalTokens, flat = [] } = this.#syntax;
    if (flat.includes(parentKind)) return this.#share('flat wall', () => ({ not: this.#comment() }));
    const own = optional[parentKind] ?? [];
    return this.#share(`wall ${own.length > 0 ? parentKind : '*'}`, () => {
      const token = {
        all: [{ not: this.#named() }, ...(optionalTokens ? [{ regex: `^(?:[,;\\s]?|${optionalTokens})$` }] : [])],
      };
      return { not: { any: [token, this.#comment(), ...this.#known([...(optional['*'] ?? []), ...own])] } };
    });
  }

  #named(): AstRule {
    return this.#share('named', () => ({ pattern: '$_' }));
  }

  #comment(): AstRule {
    return this.#share('comment', () => ({ any: this.#known(kinds(...this.#syntax.comments)) }));
  }

  #known(rules: readonly AstRule[]): AstRule[] {
    return rules.filter(({ kind }) => !kind || knowsKind(this.#grammar, String(kind)));
  }

  #share(key: Shape | string, make: () => AstRule): AstRule {
    return ensure(this.#shared, key, () => this.#util(make()));
  }

  #util(rule: AstRule): AstRule {
    const id = `forge-${this.#markers++}`;
    this.utils[id] = rule;
    return { matches: id };
  }
}

/** Matches any node, and records it under the marker's name. */
function bind(marker: string): AstRule {
  return { pattern: `$$${marker}` };
}
