import { confinedPackages, layers, workspaceMembers } from '../insight/boundaries.ts';
import type { Candidate } from '../insight/candidate.ts';
import { fileNames, testCompanions } from '../insight/habits.ts';
import type { SuggestAnswer, Suggestion } from '../model/insight.ts';
import { openProject, type Project } from '../pipeline/project.ts';
import { uniqueBy } from '../support/collections.ts';
import { requireOwn } from '../support/package.ts';
import { compareText } from '../support/text.ts';
import { runExample } from './examples.ts';
import { checkHealth } from './health.ts';
import { createFile } from './init.ts';
import { loadGraph } from './load-graph.ts';

const MOST = 10;
const MOST_OF_A_KIND: Record<Candidate['kind'], number> = { layer: 6, package: 3, workspace: 3, names: 2, tests: 2 };
/** Some turn out not to hold, so more are tried than are shown. */
const MOST_TRIED = 60;

export async function suggestRules(project: Project): Promise<SuggestAnswer> {
  const { graph, notices } = await loadGraph(project);
  const found = [layers, confinedPackages, workspaceMembers, fileNames, testCompanions].flatMap((find) => find(graph));
  const candidates = uniqueBy(
    found.sort((a, b) => b.strength - a.strength || compareText(a.id, b.id)),
    ({ id }) => id,
  )
    .filter(({ id }) => !project.knownIds?.has(id) && !project.workspace.has(pathOf(id)))
    .slice(0, MOST_TRIED);
  const sound = await thoseThatHold(project, candidates);
  return { version: 1, rules: sound.map(toSuggestion), notices };
}

/** Saves each as a plugin. A file that exists is left alone. */
export function saveSuggestions(root: string, rules: readonly Suggestion[]): { file: string; isNew: boolean }[] {
  return rules.map(({ id, yaml }) => createFile(root, pathOf(id), yaml));
}

function pathOf(id: string): string {
  return `.forge/plugins/${id}.yaml`;
}

function toSuggestion({ id, name, evidence, fields }: Candidate): Suggestion {
  const { dump }: typeof import('js-yaml') = requireOwn('js-yaml');
  const { examples, ...rest } = JSON.parse(
    JSON.stringify({ id, name, severity: 'warning', description: `When this rule was made: ${evidence}`, ...fields }),
  );
  const lists = Object.entries(rest).map(([key, value]) =>
    dump({ [key]: value }, { lineWidth: 120, flowLevel: key === 'exclude' ? 1 : -1 }),
  );
  return { id, name, evidence, yaml: lists.join('') + (examples ? dump({ examples }, { lineWidth: 120 }) : '') };
}

/** Runs the plugins as they would be saved, on the project and on their examples. */
async function thoseThatHold(project: Project, candidates: readonly Candidate[]): Promise<Candidate[]> {
  if (candidates.length === 0) return [];
  const buffers = new Map(candidates.map((each) => [pathOf(each.id), toSuggestion(each).yaml]));
  const trial = {
    ...openProject({ ...project.options, buffers, baseline: false, only: candidates.map(({ id }) => id) }),
    cache: project.cache,
  };
  const broken = new Set((await checkHealth(trial)).report.findings.map(({ id }) => id));
  const sound: Candidate[] = [];
  for (const candidate of candidates.filter(({ id }) => !broken.has(id))) {
    if (sound.length === MOST) break;
    const rule = trial.rules.find(({ id }) => id === candidate.id);
    if (!rule || sound.filter(({ kind }) => kind === candidate.kind).length >= MOST_OF_A_KIND[candidate.kind]) continue;
    let passes = true;
    for (const example of rule.examples) passes &&= !(await runExample(trial, rule, example));
    if (passes) sound.push(candidate);
  }
  return sound;
}
