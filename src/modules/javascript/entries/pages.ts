import { unescape as decodeUrl } from 'node:querystring';
import { readText } from '../../../support/encoding.ts';
import { markupIn } from '../../../support/html.ts';
import { folderOf, foldersAbove, joinPath } from '../../../support/paths.ts';
import { blankOut } from '../../blank-out.ts';
import { findByEnding, findFiles } from '../resolve/files.ts';
import { findSources, type NpmProject } from '../resolve/npm-project.ts';

const PAGE =
  /\.(?:html?|astro|mdx|ejs|hbs|handlebars|njk|jinja2?|j2|erb|twig|marko|pug|php|liquid|tmpl|gohtml|cshtml|jsp|heex)$/;
/** A template computes the URL around the path, as in `{% static 'js/app.js' %}`, so any word counts. */
const SCRIPT_PATH = /(?<=^|[\s"'`=>}])[^\s"'`<>={}]{1,300}?\.[cm]?[jt]sx?(?=["'`?#\s>]|$)/g;
const CODE_SAMPLE = /^\s*(```|~~~)[\s\S]*?^\s*\1|`[^`\n]*`/gm;

/** The modules that pages and templates load, with a script tag or an import. */
export function pageScripts(project: NpmProject, importsOf: (page: string, text: string) => string[]): string[] {
  const isPage = (path: string): boolean =>
    PAGE.test(path) ||
    (path.endsWith('.md') && project.conventionsIn(project.packages.around(folderOf(path)).folder).pages(path));
  const pages = project.workspace.paths.filter(isPage);
  project.workspace.prefetch(pages);
  return pages.flatMap((page) => {
    const whole = readText(project.workspace, page) ?? '';
    const isProse = /\.mdx?$/.test(page);
    const written = isProse ? whole.replace(CODE_SAMPLE, '') : whole;
    const markup = /<script|<!--/i.test(written) ? markupIn(written) : [];
    const text = blankOut(
      written,
      markup.filter(({ type }) => type === 'comment'),
    );
    const scripts = markup.flatMap(({ name, attributes }) => (name === 'script' && attributes.get('src')) || []);
    const sources = scripts
      .filter((url) => !url.includes('{'))
      .map((url) => decodeUrl(url.trim().replace(/[?#].*/, '')));
    const urls = new Set([...sources, ...(isProse ? [] : (text.match(SCRIPT_PATH) ?? []))]);
    return [...[...urls].flatMap((url) => filesAtUrl(project, page, url)), ...importsOf(page, text)];
  });
}

function filesAtUrl(project: NpmProject, page: string, url: string): string[] {
  if (/^(?:\w+:)?\/\//.test(url)) return [];
  // Which folder is served as `/` is up to the server.
  const served = foldersAbove(page).flatMap((folder) => ['', 'public', 'static'].map((name) => joinPath(folder, name)));
  for (const base of url.startsWith('/') ? served : [folderOf(page), ...served]) {
    const path = joinPath(base, `./${url}`);
    const files = [...findFiles(project, path), ...findSources(project, path)];
    if (files.length > 0) return files;
  }
  return findByEnding(project, url, '');
}
