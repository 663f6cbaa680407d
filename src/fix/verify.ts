import { applyEdits, type Edit, type Span } from '../model/span.ts';
import { checkpoint } from '../support/time-limit.ts';
import { openSource, type Source } from '../syntax/source.ts';
import { Inspector, type Standing } from './inspect.ts';
import type { Rendered } from './render.ts';

/** A replacement, before it is known where it needs parentheses. */
export interface Draft extends Span, Rendered {
  /** A separator that stays after it. */
  tail: string;
  /** Whether it replaces a statement or a block, which parentheses cannot help. */
  replacesStatement: boolean;
  /** Whether the match opens a statement. Without semicolons, a `(` or `[` there continues the line before. */
  opensStatement?: boolean;
  standing?: Standing;
  /** Whether the match is a part of a node that starts with a keyword or punctuation, such as `as any`. */
  isFragment?: boolean;
  /** A deletion or a change of plain text only has to keep the syntax valid. */
  isText?: boolean;
}

/** Which parts of a draft are put in parentheses. */
interface Wrapping {
  whole: boolean;
  operands: ReadonlySet<number>;
}

/** Which parts of a draft did not come out as the pieces of code that they are. */
interface Verdict extends Wrapping {
  edit: Edit;
}

interface Base {
  source: Source;
  errorsBefore: number;
  accepted: Edit[];
}

const BREAKS_SYNTAX = 'the result would have a syntax error';
const BONDS = 'the result would merge with the code around it';
const EXPRESSION = /(?:expression|operator|binary|unary|lambda|assignment|await|arrow_function|^object|^class)$/;
const BARE: Wrapping = { whole: false, operands: new Set() };
/** Bounds the search for the drafts that break the syntax, in characters parsed. */
const PARSE_BUDGET = 10_000_000;

/**
 * Applies drafts that do not overlap and parses the result. The grammar decides where parentheses are needed, so no
 * table of precedence has to be kept for any language.
 */
export function verify<D extends Draft>(
  drafts: readonly D[],
  source: Source,
  errorsBefore: number,
): Map<D, Edit | string> {
  const results = new Map<D, Edit | string>();
  let parses = Math.max(12, Math.min(200, PARSE_BUDGET / source.text.length));
  const groups = [drafts];
  // Groups are tried from left to right, each on top of what was accepted: two deletions can empty a block.
  const base: Base = { source, errorsBefore, accepted: [] };
  for (let group = groups.pop(); group; group = groups.pop()) {
    const settled = parses-- > 0 ? settle(group, base) : undefined;
    if (!settled && group.length > 1 && parses > 0) {
      groups.push(group.slice(group.length >> 1), group.slice(0, group.length >> 1));
    } else {
      for (const [index, draft] of group.entries()) results.set(draft, settled?.[index] ?? BREAKS_SYNTAX);
      for (const result of settled ?? []) if (typeof result !== 'string') base.accepted.push(result);
    }
  }
  return results;
}

/** Undefined when some draft adds a syntax error. */
function settle(drafts: readonly Draft[], base: Base): (Edit | string)[] | undefined {
  let wrappings = drafts.map(() => BARE);
  let round = attempt(drafts, wrappings, base);
  if (!round.isClean && drafts.length > 1) return undefined;
  const first = round;
  const isSound = ({ whole, operands }: Verdict): boolean => !whole && operands.size === 0;
  const accepted = round.verdicts.map((verdict) => (round.isClean && isSound(verdict) ? verdict.edit : undefined));
  // The fewest parentheses first: around the operands, around the whole, then both.
  for (const whole of [false, true, true]) {
    if (accepted.every(Boolean)) break;
    const { verdicts } = round;
    wrappings = wrappings.map((wrapping, index) => {
      if (accepted[index] || (whole && (drafts[index]?.replacesStatement || drafts[index]?.isText))) return wrapping;
      return { whole, operands: whole === wrapping.whole ? (verdicts[index] as Verdict).operands : BARE.operands };
    });
    round = attempt(drafts, wrappings, base);
    if (!round.isClean && drafts.length > 1) return undefined;
    for (const [index, verdict] of round.verdicts.entries()) {
      if (round.isClean && isSound(verdict)) accepted[index] ??= verdict.edit;
    }
  }
  return first.verdicts.map((verdict, index) => {
    // A capture that takes no parentheses, such as a member or a parameter, was never an operand.
    const bonded = [...verdict.operands].map((at) => drafts[index]?.operands[at]?.capture.node);
    const isBonded = verdict.whole || bonded.some((node) => !node || EXPRESSION.test(node.kind));
    return accepted[index] ?? (!first.isClean ? BREAKS_SYNTAX : isBonded ? BONDS : verdict.edit);
  });
}

function attempt(
  drafts: readonly Draft[],
  wrappings: readonly Wrapping[],
  { source, errorsBefore, accepted }: Base,
): { isClean: boolean; verdicts: Verdict[] } {
  const built = drafts.map((draft, index) => wrap(draft, wrappings[index] ?? BARE));
  const edits = built.map(({ text }, index): Edit => {
    const { start, end, tail } = drafts[index] as Draft;
    return { start, end, text: text + tail };
  });
  const inspector = new Inspector(openSource(source.suffix, applyEdits(source.text, [...accepted, ...edits])));
  let shift = accepted.reduce((sum, { start, end, text }) => sum + text.length - (end - start), 0);
  let breaksMacro = false;
  const verdicts = edits.map((edit, index): Verdict => {
    checkpoint();
    const { text, operands } = built[index] as Rendered;
    const origin = edit.start + shift;
    shift += edit.text.length - (edit.end - edit.start);
    const whole = { start: origin + text.length - text.trimStart().length, end: origin + text.trimEnd().length };
    const { replacesStatement, opensStatement, isText, standing, isFragment = false } = drafts[index] as Draft;
    const bonded = operands.flatMap(({ start, end, capture }, at) => {
      const wasBody = !capture.node || /block|body/.test(capture.node.kind);
      return inspector.isOperand({ start: origin + start, end: origin + end }, wasBody, capture.node) ? [] : [at];
    });
    const isOneNode = !isText && inspector.isOperand(whole, replacesStatement);
    const isIntact = isText || text.trim() === '' || isOneNode || inspector.isRow(whole, isFragment);
    const now = standing && text.trim() ? inspector.standingOf(whole) : standing;
    breaksMacro ||= now === 'unparsed' && standing !== now;
    // A part of a statement has become one of its own, or a statement a part of its neighbour.
    const hasMoved =
      now === 'alone'
        ? standing === 'part' && !replacesStatement
        : standing === 'alone' && isOneNode && edit.text === text && !/^[/#]/.test(text);
    const runsOn = opensStatement && /^(?:[([`+*<-]|\/(?![/*]))/.test(text) && !inspector.startsStatement(origin);
    return { edit, whole: !isIntact || hasMoved || Boolean(runsOn), operands: new Set(bonded) };
  });
  return { isClean: !breaksMacro && inspector.errorCount() <= errorsBefore, verdicts };
}

function wrap({ text, operands }: Rendered, wrapping: Wrapping): Rendered {
  const edits: Edit[] = [];
  let shift = wrapping.whole ? 1 : 0;
  const moved = operands.map((operand, index) => {
    const start = operand.start + shift;
    if (wrapping.operands.has(index)) {
      edits.push({ ...operand, text: `(${text.slice(operand.start, operand.end)})` });
      shift += 2;
    }
    return { ...operand, start, end: operand.end + shift };
  });
  const inner = applyEdits(text, edits);
  return { text: wrapping.whole ? `(${inner})` : inner, operands: moved };
}
