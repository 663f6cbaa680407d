import { FIXABLE, UNUSED_SUPPRESSION } from '../checks/table.ts';
import type { Change } from '../fix/change.ts';
import type { Notice } from '../model/report.ts';
import { isContentRule, type Rule } from '../model/rule.ts';
import { applyEdits, contains, type Edit, outermostFirst } from '../model/span.ts';
import type { Violation } from '../model/violation.ts';
import type { Workspace } from '../model/workspace.ts';
import { isModulePath } from '../modules/families.ts';
import { analyse } from '../pipeline/analyse.ts';
import type { Project } from '../pipeline/project.ts';
import { scanFiles } from '../pipeline/scan-files.ts';
import { selectFiles } from '../pipeline/selection.ts';
import { triage } from '../pipeline/triage.ts';
import { isBreakage } from '../plugins/breakage.ts';
import { DIALECTS } from '../plugins/dialects.ts';
import { groupBy } from '../support/collections.ts';
import { decode, encode } from '../support/encoding.ts';
import { Lines } from '../support/lines.ts';
import { plural } from '../support/text.ts';
import { withContents } from '../workspace/overlay.ts';
import { withCheckFixes } from './check-fixes.ts';

interface Progress extends Change {
  /** In how many passes each rule has fixed something since the file last came nearer to an end. */
  fired: Map<string, number>;
  fewest: number;
  idlePasses: number;
  /** Rules whose fixes are off for this file, and why. */
  banned: Map<string, string>;
  /** Rules that have had their one pass. */
  done: Set<string>;
  /** The violations that the latest pass did not fix. */
  passedOver: Violation[];
  hadSyntaxError?: boolean;
  /** Rules of the latest pass. */
  applied: string[];
  /** Set when the fixes of several rules broke the syntax together. */
  isCareful: boolean;
}

/** Passes that may leave as much to do as before, besides one for each rule that can feed the next. */
const SPARE_PASSES = 4;
const MOST_GROWTH = 20;
const NESTED = 'it lies in another match, and cannot be told from the results';
const NEVER_SETTLES = 'its result matches again and again, so it never settles';

/** Applies fixes in memory, pass after pass, until no file changes. Nothing is written. */
export async function settleFixes(
  base: Project,
  workspace: Workspace,
  paths: readonly string[],
): Promise<{ changes: Change[]; notices: Notice[] }> {
  const mended = FIXABLE.filter((id) => base.options.only?.includes(id));
  // Which suppressions are unused shows only when all rules run.
  const project: Project = mended.includes(UNUSED_SUPPRESSION)
    ? { ...base, broken: [] }
    : {
        ...base,
        checks: base.checks.filter(({ id }) => mended.includes(id)),
        broken: [],
        rules: base.rules.filter((rule: Rule) => isContentRule(rule) && rule.fix !== undefined),
      };
  const onlyOnce = new Set(project.rules.filter(({ dialect }) => DIALECTS[dialect].fixesOnce).map(({ id }) => id));
  const states = new Map<string, Progress>();
  const notices: Notice[] = [];
  let active = paths;
  let untouched = new Map<string, Violation[]>();
  for (let pass = 0; active.length > 0; pass++) {
    // The edits refer to the very bytes that are scanned, whatever happens on disk meanwhile.
    const view = withContents(workspace, new Map([...states.values()].map(({ path, after }) => [path, after])));
    const analysis = await analyse(project, view, selectFiles(project, active));
    const { kept, baselined, suppressed } = await triage(project, view, analysis);
    const found = kept.filter(({ id }) => !isBreakage(id));
    const byFile = groupBy(
      mended.length > 0 && pass > 0 ? await withCheckFixes(found, view, analysis) : found,
      ({ file }) => file,
    );
    if (pass === 0) {
      untouched = byFile;
      active = [...byFile.keys()];
      for (const path of active) states.set(path, start(path, workspace.read(path)));
      continue;
    }
    const [accepted, silenced] = [baselined, suppressed.keys()].map((list) => groupBy(list, ({ file }) => file));
    // Each rule's fixes were verified, but not those of several rules together.
    const { files } = await scanFiles(
      project,
      view,
      active.filter(isModulePath).map((path) => ({ path, wantsModule: true })),
    );
    const damaged = new Set(files.filter(({ module }) => module?.syntaxErrorLine).map(({ path }) => path));
    active = active.filter((path) => {
      const state = states.get(path) as Progress;
      // Semgrep applies a fix once, whether or not its result matches again.
      for (const id of state.applied) if (onlyOnce.has(id)) state.done.add(id);
      const violations = (byFile.get(path) ?? []).filter(({ id }) => !state.done.has(id));
      state.hadSyntaxError ??= damaged.has(path);
      if (damaged.has(path) && !state.hadSyntaxError)
        return retreat(states, state, 'the result would have a syntax error');
      // A one-off rewrite goes on to the matches within matches only as long as it makes no new ones.
      if (
        state.count > 0 &&
        project.rules.some(({ isOneOff }) => isOneOff) &&
        violations.length > state.passedOver.length
      ) {
        notices.push(
          ...refusals(
            state,
            state.passedOver.map((each) => ({ ...each, fixRefusal: each.fixRefusal ?? NESTED })),
            [],
          ),
        );
        return false;
      }
      const isSwelling = state.idlePasses > 1 && state.after.length > MOST_GROWTH * (state.before.length + 100);
      if (isSwelling || state.idlePasses > SPARE_PASSES + state.fired.size)
        return retreat(states, state, NEVER_SETTLES);
      if (advance(state, violations, accepted?.get(path) ?? [], silenced?.get(path) ?? [])) return true;
      notices.push(...refusals(state, violations, project.options.dryRun ? (untouched.get(path) ?? []) : []));
      return false;
    });
  }
  return { changes: [...states.values()].filter(({ before, after }) => !before.equals(after)), notices };
}

function start(path: string, before: Buffer): Progress {
  return {
    path,
    before,
    after: before,
    count: 0,
    fired: new Map(),
    fewest: Infinity,
    idlePasses: 0,
    banned: new Map(),
    done: new Set(),
    passedOver: [],
    applied: [],
    isCareful: false,
  };
}

/** Starts the file again, without the rules that are to blame. */
function retreat(states: Map<string, Progress>, state: Progress, reason: string): true {
  const { path, before, banned, fired, applied, hadSyntaxError } = state;
  const isUnclear = reason !== NEVER_SETTLES && applied.length > 1;
  const repeating = reason === NEVER_SETTLES ? [...fired].flatMap(([id, passes]) => (passes > 1 ? id : [])) : [];
  if (!isUnclear) for (const id of repeating.length > 0 ? repeating : applied) banned.set(id, reason);
  states.set(path, { ...start(path, before), banned, hadSyntaxError, isCareful: state.isCareful || isUnclear });
  return true;
}

/** Applies the edits that do not overlap. Returns whether there were any. */
function advance(
  state: Progress,
  violations: readonly Violation[],
  baselined: readonly Violation[],
  suppressed: readonly Violation[],
): boolean {
  const decoded = decode(state.after);
  if (!decoded) return false;
  const lines = new Lines(decoded.text);
  // An edit within an accepted finding makes a new finding of it, and new lines part a suppressed one from its comment.
  const [reserved = [], pinned = []] = [baselined, suppressed].map((list) => list.map((each) => lines.spanOf(each)));
  const addsLines = ({ start, end, text }: Edit): boolean =>
    text.split('\n').length > decoded.text.slice(start, end).split('\n').length;
  const possible = violations
    .flatMap(({ id, fix }, index) =>
      fix && !state.banned.has(id) ? [{ id, index, ...lines.spanOf(fix), text: fix.text }] : [],
    )
    .filter((edit) => !reserved.some((span) => contains(span, edit)))
    .filter((edit) => !pinned.some((span) => contains(edit, span) && addsLines(edit)))
    .sort(outermostFirst);
  const edits: (Edit & { id: string; index: number })[] = [];
  for (const edit of possible) {
    const isOtherRule = state.isCareful && edit.id !== possible[0]?.id;
    if (!isOtherRule && edit.start >= (edits.at(-1)?.end ?? 0)) edits.push(edit);
  }
  if (edits.length === 0) return false;

  state.applied = [...new Set(edits.map(({ id }) => id))];
  const after = encode(applyEdits(decoded.text, edits), decoded.encoding);
  if (!after || !encode(decoded.text, decoded.encoding)?.equals(state.after)) {
    for (const id of state.applied) state.banned.set(id, "the file's encoding cannot hold the result");
    return true;
  }
  const left = violations.filter(({ id, fixRefusal }) => !fixRefusal && !state.banned.has(id)).length;
  if (left < state.fewest) Object.assign(state, { fewest: left, idlePasses: 0, fired: new Map() });
  else state.idlePasses++;
  for (const id of state.applied) state.fired.set(id, (state.fired.get(id) ?? 0) + 1);
  const fixed = new Set(edits.map(({ index }) => index));
  state.passedOver = violations.filter((_, index) => !fixed.has(index));
  state.count += edits.length;
  state.after = after;
  return true;
}

/** A dry run leaves the lines where they were, so it gives those of the `onDisk` violations. */
function refusals(
  { path, banned }: Progress,
  violations: readonly Violation[],
  onDisk: readonly Violation[],
): Notice[] {
  const reasonFor = ({ id, fixRefusal }: Violation): string =>
    banned.get(id) ?? fixRefusal ?? 'it would disturb a baselined or suppressed finding';
  return [...groupBy(violations, (each) => `${each.id} ${reasonFor(each)}`).values()].map((group) => {
    const first = group[0] as Violation;
    const { line } = onDisk.find(({ id, identity }) => id === first.id && identity === first.identity) ?? first;
    const where = `line ${line}${group.length > 1 ? ` and ${plural(group.length - 1, 'more place')}` : ''}`;
    return {
      code: 'fix-refused',
      file: path,
      message: `The fix of ${first.id} was refused at ${where}: ${reasonFor(first)}. Change it by hand.`,
    };
  });
}
