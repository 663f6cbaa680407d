import { type Formula, type Leniency, patternsOf } from '../../model/formula.ts';
import type { FormulaDetector } from '../../model/rule.ts';
import { applyEdits, contains } from '../../model/span.ts';
import type { CompiledPattern } from '../../patterns/compile.ts';
import { needsAll, PASS_ALL, type Prefilter } from '../../patterns/prefilter.ts';
import { definitionOf } from '../../patterns/semgrep/match.ts';
import { modelOf } from '../../semantic/model.ts';
import { withDeadline, withinTimeLimit } from '../../support/time-limit.ts';
import { userRegex } from '../../support/user-regex.ts';
import type { Node } from '../../syntax/node.ts';
import { unwrapped } from '../../syntax/semantics.ts';
import { Evaluator } from '../formula/evaluate.ts';
import type { Compiler, Detection, Found, MatcherBase, Part } from './detector.ts';
import { onePerPlace } from './detector.ts';

interface FormulaMatcher extends MatcherBase, Pick<FormulaDetector, 'formula' | 'leniency' | 'fixRegex'> {
  patterns: Record<string, CompiledPattern>;
}

export const formulaDetection: Detection<FormulaDetector, FormulaMatcher> = {
  parts: ({ formula, leniency }, compiler) => formulaParts([formula], leniency, compiler),

  compile({ formula, leniency, fixRegex }, grammar, compiler) {
    const patterns = grammar ? compileFormulas([formula], grammar, leniency, compiler) : {};
    const prefilter = prefilterOf(formula, patterns);
    return prefilter.length === 0
      ? undefined
      : { type: 'formula', grammar, prefilter, formula, leniency, fixRegex, patterns };
  },

  find({ formula, patterns, leniency, fixRegex }, text, target) {
    const evaluator = new Evaluator(text, target?.tree(), patterns, leniency);
    const all = withDeadline(text.length, () => evaluator.ranges(formula)).filter(
      (range) => !target || contains(target.block, range),
    );
    // A variable is not reported where the expression that it stands for is.
    const reported = new Set(all.map(({ node }) => node));
    const model = target && modelOf(target.tree());
    const isEcho = (use: Node): boolean => {
      const value = definitionOf({ leniency, model }, use);
      return value !== undefined && reported.has(unwrapped(value, model?.scopes.semantics));
    };
    const ranges = all.filter(({ node }) => !node || !isEcho(node));
    return onePerPlace(ranges, text).map((range) => ({
      ...asFinding(range, text, fixRegex),
      tree: target?.tree(),
    }));
  },

  errorIn: (_, { tree }) => tree().errors()[0]?.start,
};

export function asFinding(range: Found, text: string, fixRegex: FormulaDetector['fixRegex']): Found {
  return {
    ...range,
    // A Semgrep rule's message says what its author wants said.
    respellings: range.respellings?.map((each) => ({ ...each, isQuiet: true })),
    rewrite: fixRegex && ((template) => replaced(text.slice(range.start, range.end), fixRegex, template)),
  };
}

export function formulaParts(formulas: readonly Formula[], leniency: Leniency, compiler: Compiler): Part[] {
  return formulas.flatMap(patternsOf).map(({ text, at }) => ({
    at,
    label: 'pattern',
    written: text,
    check: (grammar) => compiler.pattern(text, grammar, leniency),
  }));
}

export function compileFormulas(
  formulas: readonly Formula[],
  grammar: string,
  leniency: Leniency,
  compiler: Compiler,
): Record<string, CompiledPattern> {
  const compiled = formulas
    .flatMap(patternsOf)
    .map(({ text }) => [text, compiler.pattern(text, grammar, leniency)] as const);
  return Object.fromEntries(compiled.filter((entry): entry is [string, CompiledPattern] => 'readings' in entry[1]));
}

export function prefilterOf(formula: Formula, patterns: Readonly<Record<string, CompiledPattern>>): Prefilter {
  if (formula.op === 'regex') return PASS_ALL;
  if (formula.op === 'pattern')
    return Object.hasOwn(patterns, formula.text)
      ? (patterns[formula.text]?.readings.map(({ needs }) => needs) ?? [])
      : [];
  const parts = [formula.of].flat().map((each) => prefilterOf(each, patterns));
  return formula.op === 'all' ? needsAll(parts) : parts.flat();
}

/** As Python's `re.sub`, in which a group is `\1` or `\g<name>`. */
function replaced(
  text: string,
  { regex, isMultiline, count = Infinity }: NonNullable<FormulaDetector['fixRegex']>,
  template: string,
): string {
  return withinTimeLimit(text.length, () => {
    const edits = [...text.matchAll(userRegex(regex, isMultiline ? 'gm' : 'g'))].slice(0, count).map((found) => ({
      start: found.index,
      end: found.index + found[0].length,
      text: template.replace(/\\(?:(\d)|g<(\w+)>|\\)/g, (_, digit?: string, name = digit) =>
        name === undefined ? '\\' : (found[Number(name)] ?? found.groups?.[name] ?? ''),
      ),
    }));
    return applyEdits(text, edits);
  });
}
