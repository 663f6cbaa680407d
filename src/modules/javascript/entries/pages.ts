import { readText } from '../../../support/encoding.ts';
import { folderOf, foldersAbove, joinPath } from '../../../support/paths.ts';
import { findFiles } from '../resolve/files.ts';
import { findSources, type NpmProject } from '../resolve/npm-project.ts';

const PAGE = /\.(?:html?|astro|mdx|ejs|hbs|njk|jinja2?|erb|twig|marko)$/;
const SCRIPT_SOURCE = /<script\b[^<>]{0,2000}?\ssrc\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/gi;

/** The modules that pages and templates load, with a script tag or an import. */
export function pageScripts(project: NpmProject, importsOf: (page: string, text: string) => string[]): string[] {
  const pages = project.workspace.paths.filter((path) => PAGE.test(path));
  project.workspace.prefetch(pages);
  return pages.flatMap((page) => {
    const text = readText(project.workspace, page) ?? '';
    const urls = Array.from(text.matchAll(SCRIPT_SOURCE), ([, double, single, bare]) => double ?? single ?? bare ?? '');
    return [...urls.flatMap((url) => filesAtUrl(project, page, url)), ...importsOf(page, text)];
  });
}

function filesAtUrl(project: NpmProject, page: string, written: string): string[] {
  if (/^(?:\w+:)?\/\//.test(written)) return [];
  // A template computes the URL around the path: {% static 'js/app.js' %}.
  const url = /[\w@./-]+\.[cm]?[jt]sx?\b/.exec(written.slice(0, 500))?.[0];
  if (url === undefined) return [];
  // Which folder is served as `/` is up to the server.
  const served = foldersAbove(page).flatMap((folder) => ['', 'public', 'static'].map((name) => joinPath(folder, name)));
  for (const base of url.startsWith('/') ? served : [folderOf(page), ...served]) {
    const path = joinPath(base, `./${url}`);
    const files = [...findFiles(project, path), ...findSources(project, path)];
    if (files.length > 0) return files;
  }
  return [];
}
