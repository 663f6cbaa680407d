import type { Leniency } from '../model/formula.ts';
import type { Language } from '../syntax/language.ts';
import type { Branch, Quoted, Shape, Token } from '../syntax/syntax.ts';
import { segmentsOf } from './names.ts';
import type { Needs } from './prefilter.ts';

const WORD = /^[A-Za-z_$][\w$]*$/;
const OPERATOR = /^[-+*/%&|^<>!=?@~]{1,4}$/;
/** Keywords and marks for which Semgrep takes nothing else. */
const STEADY =
  /^(?:for|while|try|with|class|def|func|fn|new|throw|raise|await|switch|select|go|defer|lambda|[=!]==?|%)$/;

/** The rarer a text is, the better an anchor it makes. */
const RARITY = { name: 100, prose: 50, keyword: 20, mark: 0 };

/** A text that stays the same however the code spells the pattern. */
interface Fixed {
  text: string;
  /** Absent for one that cannot be the anchor. */
  rarity?: number;
  isBeforeWord?: boolean;
}

interface Place {
  language: Language;
  leniency: Leniency | undefined;
  isImport: boolean;
}

export function needsOf(top: Shape, language: Language, leniency: Leniency | undefined): Needs {
  const fixed = fixedIn(top, { language, leniency, isImport: false });
  const weightOf = ({ text, rarity }: Fixed): number => (rarity ?? 0) + text.length;
  const anchors = fixed.filter(({ rarity }) => rarity !== undefined).sort((a, b) => weightOf(b) - weightOf(a));
  // With symbolic propagation, a match may be spread over several statements.
  const anchor = leniency?.symbolic_propagation ? undefined : anchors[0];
  return {
    words: [...new Set(fixed.map(({ text }) => text).filter((text) => WORD.test(text)))],
    anchor: anchor?.text,
    ...(anchor?.isBeforeWord && { isBeforeWord: true }),
  };
}

function fixedIn(shape: Shape, place: Place): Fixed[] {
  const { semantics } = place.language;
  const names = (semantics && segmentsOf(shape, semantics))?.filter((each): each is Token => each.type === 'token');
  // The start of a path may be left to an import.
  if (names) return names.map(({ text }, at) => ({ text, rarity: at === names.length - 1 ? RARITY.name : undefined }));
  switch (shape.type) {
    case 'branch':
      return fixedInBranch(shape, place);
    case 'deep':
      return fixedIn(shape.inner, { ...place, isImport: false });
    case 'quoted':
      return fixedInString(shape, place);
    case 'text':
      return shape.words.filter((word) => WORD.test(word)).map((text) => ({ text, rarity: RARITY.prose }));
    case 'token':
      return fixedInToken(shape, place);
    default:
      return [];
  }
}

function fixedInBranch({ kind, children }: Branch, outer: Place): Fixed[] {
  const place = { ...outer, isImport: outer.isImport || /^(?:import|use)_/.test(kind) };
  const first = place.leniency ? children[0] : children.find(({ type }) => type !== 'spread');
  const [left, operator, right] = children;
  if (
    !place.leniency &&
    children.length === 3 &&
    left &&
    operator &&
    right?.type === 'token' &&
    right.value?.type === 'word'
  ) {
    // Whichever constant stands for `None` or `true`, that is spelt out somewhere.
    const marks = fixedIn(operator, place).map((each) => ({ ...each, isBeforeWord: OPERATOR.test(each.text) }));
    return [...fixedIn(left, place), ...marks, { text: right.text }];
  }
  return children.flatMap((child) => {
    // To Semgrep, a decorator need not have the parentheses that its pattern has.
    const parts = place.leniency && kind === 'decorator' && child.type === 'branch' ? child.children : [child];
    const fixed = parts.flatMap((part) => fixedIn(part, place));
    // A sequence is tried at its first statement, so only that can hold the anchor.
    return kind === 'sequence' && child !== first ? fixed.map(({ text }) => ({ text })) : fixed;
  });
}

function fixedInString({ parts, value }: Quoted, place: Place): Fixed[] {
  const module = place.isImport ? value?.text?.replace(/^node:/, '') : undefined;
  return [
    ...parts.flatMap((part) => (typeof part === 'string' ? [] : fixedIn(part, { ...place, isImport: false }))),
    ...(module?.match(/\b[A-Za-z_]\w*/g) ?? []).map((text) => ({ text })),
  ];
}

function fixedInToken({ kind, text, value }: Token, { language, leniency, isImport }: Place): Fixed[] {
  if (value || /content|fragment|escape/.test(kind ?? '') || !(WORD.test(text) || OPERATOR.test(text))) return [];
  if (kind) return [{ text, rarity: RARITY.name }];
  // Semgrep takes one keyword for another, and an import has many forms.
  const isSteady = leniency ? STEADY.test(text) : !isImport || (language.id !== 'go' && /^(?:import|use)$/.test(text));
  return isSteady ? [{ text, rarity: WORD.test(text) ? RARITY.keyword : RARITY.mark }] : [];
}
