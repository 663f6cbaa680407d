import type { ModuleGraph } from '../graph/graph.ts';
import { familyOf } from '../modules/families.ts';
import { ensure } from '../support/collections.ts';
import { isWithin } from '../support/files.ts';
import { folderOf, foldersAbove, nameOf, stemOf } from '../support/paths.ts';
import { extensionOf } from '../syntax/table.ts';
import { type Candidate, globOf, idFor, productOf, TEST_GLOBS } from './candidate.ts';

/** `telling` is what a name has that could not be in another style by chance. */
const STYLES = [
  { style: 'kebab-case', name: String.raw`^[_+$]?[a-z\d]+(?:-[a-z\d]+)*\.|^\[`, telling: /^\w+-/, wrong: 'someName' },
  { style: 'PascalCase', name: String.raw`^(?:[A-Z][A-Za-z\d]*|index)\.`, telling: /^[A-Z]/, wrong: 'some-name' },
  { style: 'camelCase', name: String.raw`^[a-z][A-Za-z\d]*\.`, telling: /^[a-z\d]+[A-Z]/, wrong: 'some-name' },
];
const COMPANIONS = [
  '{dir}/{stem}.test{ext}',
  '{dir}/{stem}.spec{ext}',
  '{dir}/__tests__/{stem}.test{ext}',
  '{dir}/__tests__/{stem}.spec{ext}',
  '{dir}/{stem}_test{ext}',
  '{dir}/tests/test_{stem}{ext}',
];
const [FEWEST_NAMES, FEWEST_TESTED] = [12, 6];
/** They only gather or describe other files. */
const NEEDS_NO_TEST = /^(?:index|types?|constants|__init__|doc|mod)$/;

/** By extension and folder, the files in it and below it. */
function subtrees(paths: readonly string[]): { folder: string; extension: string; files: string[] }[] {
  const groups = new Map<string, { folder: string; extension: string; files: string[] }>();
  for (const path of paths) {
    const extension = extensionOf(path);
    for (const folder of foldersAbove(path).filter(Boolean))
      ensure(groups, `${extension} ${folder}`, () => ({ folder, extension, files: [] })).files.push(path);
  }
  return [...groups.values()];
}

/** Of the folders in which something holds, those that lie in no other. */
function widest<G extends { folder: string; extension: string }>(groups: readonly G[]): G[] {
  return groups.filter(
    (group) =>
      !groups.some(
        (other) => other !== group && other.extension === group.extension && isWithin(other.folder, group.folder),
      ),
  );
}

/** The other languages have one style, which their own tools keep. */
export function fileNames(graph: ModuleGraph): Candidate[] {
  const scripts = productOf(graph).flatMap(({ path }) => (familyOf(path) === 'javascript' ? path : []));
  const styled = subtrees(scripts).flatMap((group) => {
    const names = group.files.map(nameOf);
    const found = STYLES.find(
      ({ name, telling }) =>
        names.filter((each) => telling.test(each)).length >= FEWEST_NAMES &&
        names.every((each) => new RegExp(name).test(each)),
    );
    // A habit of one corner is no rule of the team.
    const isWide = 4 * group.files.length >= scripts.filter((path) => extensionOf(path) === group.extension).length;
    return found && isWide ? { ...group, ...found } : [];
  });
  return widest(styled).map(({ folder, extension, files, style, name, wrong }) => ({
    kind: 'names',
    id: idFor(nameOf(folder), extension, 'names'),
    name: `${extension} files in ${folder}/ are named in ${style}`,
    evidence: `All ${files.length} of them are.`,
    strength: 4 * Math.log2(files.length),
    fields: {
      include: `${globOf(folder)}**/*${extension}`,
      exclude: TEST_GLOBS,
      file: { name },
      examples: {
        valid: [{ file: files[0], code: '// Any content.' }],
        invalid: [{ file: `${folder}/${wrong}${extension}`, code: '// Any content.' }],
      },
    },
  }));
}

export function testCompanions(graph: ModuleGraph): Candidate[] {
  const code = productOf(graph).flatMap(({ path }) => (NEEDS_NO_TEST.test(stemOf(path)) ? [] : path));
  const fill = (template: string, path: string): string =>
    template
      .replace('{dir}', () => folderOf(path))
      .replace('{stem}', () => nameOf(path).replace(/\.\w+$/, ''))
      .replace('{ext}', extensionOf(path));
  const tested = subtrees(code).flatMap((group) => {
    const companion =
      group.files.length >= FEWEST_TESTED &&
      COMPANIONS.find((template) => group.files.every((path) => graph.workspace.has(fill(template, path))));
    return companion ? { ...group, companion } : [];
  });
  return widest(tested).map(({ folder, extension, files, companion }) => ({
    kind: 'tests',
    id: idFor(nameOf(folder), extension, 'have-tests'),
    name: `Each ${extension} file in ${folder}/ has a test`,
    evidence: `All ${files.length} of them have one, such as ${fill(companion, files[0] ?? '')}.`,
    strength: 7 * Math.log2(files.length),
    fields: {
      include: `${globOf(folder)}**/*${extension}`,
      exclude: [...TEST_GLOBS, '{index,type,types,constants,__init__,doc,mod}.*', '*.d.ts'],
      file: { companion },
      examples: {
        valid: [{ file: files[0], code: '' }],
        invalid: [{ file: `${folder}/untested${extension}`, code: '' }],
      },
    },
  }));
}
