import type { Leniency } from '../model/formula.ts';
import { escapeRegex } from '../support/text.ts';
import type { Language } from '../syntax/language.ts';
import { type Branch, hasKind, type Shape, type Token } from '../syntax/syntax.ts';
import { importExpression } from '../syntax/words.ts';
import { segmentsOf } from './names.ts';
import type { Anchor, Needs } from './prefilter.ts';

const WORD = /^[A-Za-z_$][\w$]*$/;
const OPERATOR = /^[-+*/%&|^<>!=?@~]{1,4}$/;
/** Keywords and marks for which Semgrep takes nothing else. */
const STEADY =
  /^(?:for|while|try|with|class|def|func|fn|new|throw|raise|await|switch|select|go|defer|lambda|[=!]==?|%)$/;
/** A comment may start or end anywhere, and then the text says no more. */
const COMMENT_STARTS = String.raw`\/[/*]|[#\\]|<!--`;
const COMMENT_ENDS = String.raw`\*\/|\n`;
/** Between a function and its arguments: type arguments, a mark, or the end of parentheses or a cast. */
const BEFORE_CALL = String.raw`[<[)!?]|::|as\b|satisfies\b|${COMMENT_STARTS}`;

interface Place {
  /** False for what may lie outside the node at which a match starts. */
  isWithin: boolean;
  isImport: boolean;
  /** A regular expression for what follows it. */
  after?: string;
  before?: string;
}

/** Derives from a shape the text that stays the same however the code spells it. */
export function needsOf(top: Shape, { id, semantics }: Language, leniency: Leniency | undefined): Needs {
  const words = new Set<string>();
  let best: { anchor?: Anchor; weight: number } = { weight: 0 };
  const offer = (anchor: Anchor, base: number, { isWithin, before, after }: Place): void => {
    if (WORD.test(anchor.text)) words.add(anchor.text);
    const weight = base + anchor.text.length + (after ? 10 : 0);
    if (isWithin && weight > best.weight) best = { anchor: { before, after, ...anchor }, weight };
  };
  const memberOf = (object: string): string => String.raw`(?:${object}\s*(?:\??\.|::)|${COMMENT_ENDS})\s*`;

  const visitPath = (segments: readonly Shape[], place: Place): void => {
    const names = segments.filter((each): each is Token => each.type === 'token');
    for (const { text } of names) if (WORD.test(text)) words.add(text);
    const [root, last] = [names[0], names.at(-1)] as [Token, Token];
    const at = segments.indexOf(last);
    const previous = segments[at - 1];
    const object = previous?.type === 'token' && `(?:${escapeRegex(previous.text)}|[)!>]|${COMMENT_ENDS})`;
    const before = object ? memberOf(object) : at === 0 ? place.before : undefined;
    offer(
      {
        text: last.text,
        root: { text: root.text, imported: importExpression(root.text, semantics?.importPlaces ?? (() => '')) },
      },
      100,
      {
        ...place,
        before,
        after: at === segments.length - 1 ? place.after : undefined,
      },
    );
  };

  const placeOf = (parent: Branch, index: number, outer: Place): Place => {
    const { kind, children } = parent;
    const first = leniency ? children[0] : children.find(({ type }) => type !== 'spread');
    const place: Place = {
      isWithin: outer.isWithin && (kind !== 'sequence' || children[index] === first),
      isImport: outer.isImport || /^(?:import|use)_/.test(kind),
    };
    if (!semantics) return place;
    const isCall = kind in semantics.calls && hasKind(children.at(-1), 'arguments', 'argument_list');
    if (isCall && index === (kind === 'new_expression' ? 1 : 0)) {
      const isEmpty = (children.at(-1) as Branch).children.length === 2;
      const after = String.raw`\s*(?:\(${isEmpty ? String.raw`\s*(?:\)|${COMMENT_STARTS})` : ''}|${BEFORE_CALL})`;
      return { ...place, after, before: index === 1 ? String.raw`(?:new|[(>]|${COMMENT_ENDS})\s*` : undefined };
    }
    if (kind in semantics.members && index === 2) return { ...place, after: outer.after, before: memberOf('') };
    const right = children[index + 1];
    // Only a literal of its own sort, or what may be a constant, can be `None` or `true`.
    if (children.length === 3 && index === 1 && right?.type === 'token' && right.value?.type === 'word' && !leniency) {
      return { ...place, after: String.raw`\s*(?:[(<]|[^\s\d"'[{.(-][\w$]*(?![\w$.(["'])|${COMMENT_STARTS})` };
    }
    return place;
  };

  const visit = (shape: Shape, place: Place): void => {
    const segments = semantics && segmentsOf(shape, semantics);
    if (segments) visitPath(segments, place);
    else if (shape.type === 'branch') {
      // To Semgrep, a decorator need not have the parentheses that its pattern has.
      const isLooseDecorator = leniency && shape.kind === 'decorator';
      for (const [index, child] of shape.children.entries()) {
        const inner = placeOf(shape, index, place);
        if (isLooseDecorator && child.type === 'branch' && child.children[0])
          for (const part of child.children) visit(part, inner);
        else visit(child, inner);
      }
    } else if (shape.type === 'deep') visit(shape.inner, { isWithin: place.isWithin, isImport: false });
    else if (shape.type === 'quoted') {
      for (const part of shape.parts)
        if (typeof part !== 'string') visit(part, { isWithin: place.isWithin, isImport: false });
      const module = place.isImport ? shape.value?.text?.replace(/^node:/, '') : undefined;
      for (const word of module?.match(/\b[A-Za-z_]\w*/g) ?? []) words.add(word);
    } else if (shape.type === 'text') {
      for (const text of shape.words.filter((word) => WORD.test(word)))
        offer({ text }, 50, { isWithin: place.isWithin, isImport: false });
    } else if (shape.type === 'token' && !shape.value && !/content|fragment|escape/.test(shape.kind ?? '')) {
      const { kind, text } = shape;
      // Semgrep takes one keyword for another, and an import has many forms.
      const isUnsteady = leniency
        ? !STEADY.test(text)
        : place.isImport && (id === 'go' || !/^(?:import|use)$/.test(text));
      if ((kind || !isUnsteady) && (WORD.test(text) || OPERATOR.test(text)))
        offer({ text }, kind ? 100 : WORD.test(text) ? 20 : 0, place);
    }
  };
  // With symbolic propagation, a match may be spread over several statements.
  visit(top, { isWithin: leniency?.symbolic_propagation !== true, isImport: false });
  return { words: [...words], anchor: best.anchor };
}
