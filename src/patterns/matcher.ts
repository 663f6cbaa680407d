import type { Leniency } from '../model/formula.ts';
import { trimmed } from '../model/span.ts';
import { hasType, modelOf, type SemanticModel } from '../semantic/model.ts';
import { ensure } from '../support/collections.ts';
import { tick } from '../support/time-limit.ts';
import type { Language } from '../syntax/language.ts';
import { type Constant, isSameConstant, literalOf } from '../syntax/literals.ts';
import { descendants, type Node } from '../syntax/node.ts';
import { operandOf, parameterName, receiverOf } from '../syntax/semantics.ts';
import type { Branch, Shape, Text, Token, Variable } from '../syntax/syntax.ts';
import { hasKind } from '../syntax/syntax.ts';
import { languageOfGrammar } from '../syntax/table.ts';
import { is } from '../syntax/traits.ts';
import type { Tree } from '../syntax/tree.ts';
import type { Attempt } from './attempt.ts';
import { type Capture, captureOf, type Match, type Next, NOTHING, type Trail, textIn } from './capture.ts';
import type { CompiledPattern, CompiledReading } from './compile.ts';
import { matchImports } from './imports.ts';
import { matchChildren, matchSequence } from './lists.ts';
import { isNamesake, matchAlias } from './names.ts';
import { matchOperands } from './operators.ts';
import { isReplaced, isSameCode } from './same-code.ts';
import { matchImportsLoosely } from './semgrep/imports.ts';
import { definitionOf, isExpression, isSameValue, matchLoosely } from './semgrep/match.ts';
import { spellingsOf } from './spellings.ts';
import { matchString } from './strings.ts';

const expressions = new Map<string, RegExp>();

/** Tries one pattern on the nodes of one tree. It backtracks, so it can give every way in which they match. */
export class Matcher implements Attempt {
  readonly language: Language;
  readonly model: SemanticModel | undefined;
  readonly leniency: Leniency | undefined;
  readonly repeats: boolean;
  readonly #pattern: CompiledPattern;
  readonly #tree: Tree;

  constructor(pattern: CompiledPattern, tree: Tree) {
    this.language = languageOfGrammar(tree.grammar);
    this.model = modelOf(tree);
    this.leniency = pattern.leniency;
    this.#tree = tree;
    this.repeats = pattern.repeated.length > 0;
    this.#pattern = pattern;
  }

  /**
   * Gives `take` each match of the reading that starts at this node, until it returns true. An operand may also match
   * through its parentheses, or by its value.
   */
  matchesAt(
    { shape, partOf }: CompiledReading,
    node: Node,
    take: (match: Match) => boolean,
    isOperand = false,
  ): boolean {
    // Semgrep counts decorators as a part of what they decorate.
    const isDecorated =
      this.leniency && node.parent?.kind === 'decorated_definition' && node.kind.endsWith('_definition');
    const done: Next = (trail) => take(this.#toMatch(isDecorated ? (node.parent as Node) : node, trail));
    if (shape.type !== 'branch' || shape.kind !== 'sequence') {
      const isHole = shape.type === 'variable' || shape.type === 'deep';
      if (this.leniency && isHole && !isOperand && !isExpression(this, node)) return false;
      // To Semgrep, a literal is also found where a constant stands for it.
      const isValue =
        this.leniency &&
        (shape.type === 'quoted' || (shape.type === 'token' && shape.value)) &&
        node.kind !== 'parenthesized_expression' &&
        !is(node, 'assignment');
      if (this.leniency?.attr_expr === false && node.parent?.kind === 'decorator') return false;
      return (isOperand || isValue || this.leniency?.symbolic_propagation ? this.match : this.matchOutermost).call(
        this,
        shape,
        undefined,
        node,
        undefined,
        done,
      );
    }
    return (!partOf || node.parent?.kind === partOf) && matchSequence(this, shape, node, done);
  }

  match(shape: Shape, parent: Branch | undefined, node: Node, trail: Trail, next: Next): boolean {
    if (this.matchOutermost(shape, parent, node, trail, next)) return true;
    if (shape.type === 'variable' || shape.type === 'deep' || !node.isNamed) return false;
    if (shape.type === 'token' && shape.value && node.kind !== shape.kind && this.#matchValue(shape, node, trail, next))
      return true;
    const isString = this.language.syntax.strings?.includes(node.kind);
    if (shape.type === 'quoted' && !isString && matchString(this, shape, node, trail, next)) return true;
    const operand = operandOf(node, this.language.semantics) ?? definitionOf(this, node);
    return operand !== undefined && this.match(shape, parent, operand, trail, next);
  }

  matchOutermost(shape: Shape, parent: Branch | undefined, node: Node, trail: Trail, next: Next): boolean {
    tick();
    if (shape.type === 'token' && !shape.kind) return isMark(shape, node) && next(trail);
    for (const spelling of spellingsOf(shape, parent, this.language, this.leniency)) {
      if (this.#matchSpelling(spelling, parent, node, trail, next)) return true;
    }
    return matchAlias(this, shape, node, trail, next) || matchLoosely(this, shape, parent, node, trail, next);
  }

  bind(name: string, capture: Capture, trail: Trail, next: Next): boolean {
    for (let entry = this.#pattern.repeated.includes(name) ? trail : undefined; entry; entry = entry.rest) {
      if (entry.name !== name) continue;
      const earlier = entry.capture as Capture;
      // Of a parameter and its use, the use is what a message or a fix wants.
      const isPlainer = earlier.node && parameterName(earlier.node) && capture.text.length < earlier.text.length;
      if (!isSameCode(earlier, capture, this.model) && !isSameValue(this, earlier, capture)) return false;
      const isInSequence = !this.leniency && this.#pattern.readings.some(({ shape }) => hasKind(shape, 'sequence'));
      if (isInSequence && isReplaced(entry.latest ?? earlier.node, capture.node, this.model)) return false;
      return next({ name, capture: isPlainer ? capture : earlier, latest: capture.node, rest: trail });
    }
    return next({ name, capture, rest: trail });
  }

  valueOf(node: Node): Constant | undefined {
    if (!this.model || this.leniency?.constant_propagation === false) return literalOf(node, this.language);
    return (this.leniency ? this.model.reachingConstants() : this.model.constants).valueOf(node);
  }

  #matchSpelling(shape: Shape, parent: Branch | undefined, node: Node, trail: Trail, next: Next): boolean {
    switch (shape.type) {
      case 'variable':
        return this.#matchVariable(shape, node, trail, next);
      case 'spread':
        return node.isNamed && this.bind(shape.name, captureOf(node), trail, next);
      case 'token':
        if (shape.value) return node.kind === shape.kind && this.#matchValue(shape, node, trail, next);
        return isToken(shape, node) && !isNamesake(this, shape, parent, node) && next(trail);
      case 'text':
        return (!shape.kind || shape.kind === node.kind) && this.#matchText(shape, node, trail, next);
      case 'quoted':
        return (
          (this.language.syntax.strings?.includes(node.kind) ?? false) && matchString(this, shape, node, trail, next)
        );
      case 'deep':
        for (const inner of descendants(node)) {
          if (inner.isNamed && this.match(shape.inner, undefined, inner, trail, next)) return true;
        }
        return false;
      case 'branch':
        return this.#matchBranch(shape, node, trail, next);
    }
  }

  #matchVariable({ name, anyToken, typed, ofKind }: Variable, node: Node, trail: Trail, next: Next): boolean {
    if (ofKind !== undefined && node.kind !== ofKind) return false;
    if (typed !== undefined && !(node.isNamed && hasType(node, typed, this.#tree))) return false;
    return (node.isNamed || anyToken === true) && !node.isComment && this.bind(name, captureOf(node), trail, next);
  }

  #matchValue(shape: Token, node: Node, trail: Trail, next: Next): boolean {
    if (node.text === shape.text && node.kind === shape.kind) return next(trail);
    if (!isSameConstant(shape.value, this.valueOf(node))) return false;
    const through = literalOf(node, this.language) ? 'literal' : 'constant';
    return next({ respelling: { start: node.start, end: node.end, written: shape.text, through }, rest: trail });
  }

  #matchText({ regex, names }: Text, node: Node, trail: Trail, next: Next): boolean {
    const groups = ensure(expressions, regex, () => new RegExp(regex, 'd')).exec(node.text);
    const bindFrom = (at: number, bound: Trail): boolean => {
      const [name, [from, to] = [0, 0]] = [names[at], groups?.indices?.[at + 1]];
      if (name === undefined) return next(bound);
      const capture = textIn(node.source, { start: node.start + from, end: node.start + to });
      return this.bind(name, capture, bound, (more) => bindFrom(at + 1, more));
    };
    return groups !== null && bindFrom(0, trail);
  }

  #matchBranch(shape: Branch, node: Node, trail: Trail, next: Next): boolean {
    const { semantics } = this.language;
    const [receiver, , links] = shape.children;
    if (semantics && receiver && links?.type === 'spread' && shape.kind in semantics.members) {
      for (let inner: Node | undefined = node; inner; inner = receiverOf(inner, semantics)) {
        const between = textIn(node.source, { start: Math.min(inner.end + 1, node.end), end: node.end });
        if (this.matchOutermost(receiver, shape, inner, trail, (bound) => this.bind(links.name, between, bound, next)))
          return true;
      }
      return false;
    }
    if (
      /^(?:pair|field_initializer)$/.test(shape.kind) &&
      /^shorthand_(?:property_identifier|field_initializer)$/.test(node.kind)
    ) {
      // `{ a }` is `{ a: a }`, unless that is just what the pattern is after.
      const isKey =
        receiver?.type === 'token' &&
        receiver.text === node.text &&
        links &&
        !(links.type === 'token' && links.text === node.text);
      return isKey === true && this.match(links as Shape, shape, node.children[0] ?? node, trail, next);
    }
    if (shape.kind === node.kind && (!shape.within || node.parent?.kind === shape.within)) {
      const island = shape.parsed && node.island;
      if (shape.parsed && island?.kind === shape.parsed.kind)
        return matchChildren(this, shape.parsed, island, trail, next);
      if (matchChildren(this, shape, node, trail, next) || matchOperands(this, shape, node, trail, next)) return true;
    }
    return (
      shape.imports !== undefined &&
      (this.leniency ? matchImportsLoosely : matchImports)(this, shape.imports, node, trail, next)
    );
  }

  #toMatch(node: Node, trail: Trail): Match {
    const match: Match = { ...trimmed(node.source, node), reach: node.end, node, captures: new Map(), respellings: [] };
    // To Semgrep, all the decorators of a member are a part of it.
    const isMember = this.leniency && node.parent?.kind === 'class_body';
    for (let before = isMember ? node.previous : undefined; before?.kind === 'decorator'; before = before.previous)
      match.start = before.start;
    for (let entry = trail; entry; entry = entry.rest) {
      if (entry.name !== undefined) ensure(match.captures, entry.name, () => entry.capture as Capture);
      else if (entry.respelling) match.respellings.unshift(entry.respelling);
      match.end = Math.max(match.end, entry.end ?? 0);
      match.reach = Math.max(match.reach, match.end, entry.reach ?? 0);
    }
    // In the order of the pattern. Some readings have no place for a spread, such as one that opens a sequence.
    match.captures = new Map(this.#pattern.holes.map(({ name }) => [name, match.captures.get(name) ?? NOTHING]));
    return match;
  }
}

function isMark({ text }: Token, node: Node): boolean {
  if (node.isNamed) return /^\w/.test(text) && node.end - node.start === text.length && node.text === text;
  return (
    node.kind === text ||
    (text === '.' && node.kind === '?.') ||
    node.text.replace(/\s+/g, ' ') === text.replace(/\s+/g, ' ')
  );
}

function isToken({ kind, text }: Token, node: Node): boolean {
  if (kind && kind !== node.kind) return false;
  // YAML takes the indentation off a pattern's lines.
  const flush = (code: string): string => code.replace(/\r?\n[ \t]*/g, '\n');
  return node.text === text || (text.includes('\n') && flush(node.text) === flush(text));
}
