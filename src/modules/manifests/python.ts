import { lineOf } from '../../support/document.ts';
import { type Document, mappingOf, stringsIn } from '../../support/foreign-files.ts';
import { parseToml } from '../../support/toml.ts';
import type { Dependency, ManifestFile } from './dependency.ts';

/** A name as PEP 508 has it, and then the end, extras, a version, a marker, a URL or one of pip's options. */
const NAMED = /^([A-Za-z\d](?:[\w.-]*[A-Za-z\d])?)(?:\s*(?:$|[[<>=~!;@(])|\s+--)/;
const ARCHIVE = /\.(?:whl|zip|tar(?:\.\w+)?|tgz)$/;

/** As PEP 503 compares names. */
export function normalisedDistribution(name: string): string {
  return name.toLowerCase().replace(/[-_.]+/g, '-');
}

/** The distribution that a requirement asks for: by name, by the `egg` of a URL, or by that of an archive or a repository. */
function distributionOf(requirement: string): string | undefined {
  const text = requirement.trim();
  const [location = '', fragment] = (text.split(/\s|;/)[0] ?? '').split('#');
  const file =
    location
      .replace(/\[.*\]$|\?.*/, '')
      .split(/[\\/]/)
      .at(-1) ?? '';
  const name = NAMED.exec(text)?.[1];
  if (name !== undefined && !ARCHIVE.test(name) && !/^[\w.-]+@[\w.-]+:[^/]/.test(text.replace(/@(?:file|https?):/, '')))
    return name;
  const egg = new URLSearchParams(fragment).get('egg');
  const repository = /^(?:git|hg|svn|bzr)\+/.test(text) ? file.replace(/(?:\.git)?(?:@.*)?$/, '') : undefined;
  const named = egg ?? (ARCHIVE.test(file) ? /^.+?(?=-\d)/.exec(file)?.[0] : repository);
  return named?.match(/^[A-Za-z\d][\w.-]*/)?.[0].replace(/-\d+\..*/, '');
}

/** One of pip's requirements files: what it asks for, and the files that it includes with `-r`. */
export function parseRequirements(text: string): { requirements: Dependency[]; included: string[] } {
  const [requirements, included]: [Dependency[], string[]] = [[], []];
  for (const { content, line } of logicalLines(text)) {
    const [, option, value = ''] = /^(-[a-z]|--[\w-]+)[\s=]*(.*)/.exec(content) ?? [];
    if (option === '-r' || option === '--requirement') included.push(value.replace(/^["']|["']$/g, ''));
    const isEditable = option === '-e' || option === '--editable';
    // An editable requirement without a URL is a folder of the project.
    const name =
      option === undefined
        ? distributionOf(content)
        : isEditable && /[#@]/.test(value)
          ? distributionOf(value)
          : undefined;
    if (name !== undefined) requirements.push({ name, line });
  }
  return { requirements, included };
}

/** pip joins the lines that end in a backslash, and then drops comments, which start a line or follow white space. */
function logicalLines(text: string): { content: string; line: number }[] {
  const lines: { content: string; line: number }[] = [];
  let goesOn = false;
  for (const [at, physical] of text.split(/\r\n?|\n/).entries()) {
    const isComment = /^\s*#/.test(physical);
    const piece = isComment ? '' : physical.replace(/\\$/, '');
    const last = lines.at(-1);
    if (goesOn && last) last.content += piece;
    else lines.push({ content: piece, line: at + 1 });
    goesOn = !isComment && physical.endsWith('\\');
  }
  return lines.map(({ content, line }) => ({ content: content.replace(/\s#.*/, '').trim(), line }));
}

export function pyprojectDependencies({ text }: ManifestFile): Dependency[] {
  const { value, lines } = parseToml(text);
  const standard = stringsIn(mappingOf(value, 'project').dependencies).flatMap((requirement, at) => {
    const name = distributionOf(requirement);
    return name === undefined ? [] : { name, line: lineOf(lines, ['project', 'dependencies', at]) };
  });
  const poetry = [['dependencies'], ['group', 'main', 'dependencies']].flatMap((keys) => {
    const table = ['tool', 'poetry', ...keys];
    return Object.keys(mappingOf(value, ...table)).map((name) => ({ name, line: lineOf(lines, [...table, name]) }));
  });
  return [...standard, ...poetry.filter(({ name }) => name !== 'python')];
}

/** The distributions that a pyproject.toml has installed for any purpose. A constraint or an override installs nothing. */
export function installedByPyproject(document: Document): string[] {
  const [project, tool] = [mappingOf(document.project), mappingOf(document.tool)];
  const hatchEnvironments = Object.values(mappingOf(tool, 'hatch', 'envs')).map((each) => mappingOf(each));
  const lists = [
    project.dependencies,
    project['optional-dependencies'],
    // A table in a group includes another group.
    Object.values(mappingOf(document['dependency-groups']))
      .flat()
      .filter((each) => typeof each === 'string'),
    mappingOf(document['build-system']).requires,
    ['uv', 'pdm', 'rye'].map((name) => mappingOf(tool, name)['dev-dependencies']),
    hatchEnvironments.map((each) => [each.dependencies, each['extra-dependencies']]),
    Object.values(mappingOf(tool, 'hatch', 'build', 'hooks')).map((hook) => mappingOf(hook).dependencies),
  ];
  const poetry = mappingOf(tool.poetry);
  const groups = Object.values(mappingOf(poetry.group)).map((group) => mappingOf(group).dependencies);
  const tables = [poetry.dependencies, poetry['dev-dependencies'], ...groups];
  return [
    ...stringsIn(lists).flatMap((each) => distributionOf(each) ?? []),
    ...tables.flatMap((table) => Object.keys(mappingOf(table))),
  ];
}

/** The requirements files from which a build backend reads the dependencies that a pyproject.toml calls dynamic. */
export function dynamicRequirements(document: Document): { production: string[]; optional: string[] } {
  const setuptools = mappingOf(document, 'tool', 'setuptools', 'dynamic');
  const hatch = mappingOf(document, 'tool', 'hatch', 'metadata', 'hooks', 'requirements_txt');
  return {
    production: stringsIn([setuptools.dependencies, hatch.files, hatch.filename]),
    optional: stringsIn([setuptools['optional-dependencies'], hatch['optional-dependencies']]),
  };
}

/** The files that a setup.cfg names with `file:`. */
export function filesNamedBySetupConfig(text: string): string[] {
  return [...text.matchAll(/=\s*file:(.*)/g)].flatMap(([, list = '']) => list.split(',').map((name) => name.trim()));
}
