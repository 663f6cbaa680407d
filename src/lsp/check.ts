import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Diagnostic, DiagnosticSeverity } from 'vscode-languageserver';
import { messageOf } from '../model/errors.ts';
import type { Finding } from '../model/report.ts';
import { checkHealth } from '../operations/health.ts';
import type { Project } from '../pipeline/project.ts';
import type { Resident } from '../pipeline/resident.ts';
import { selectFiles } from '../pipeline/selection.ts';
import { ensure } from '../support/collections.ts';
import { remark, toDiagnostic } from './diagnostics.ts';

/** What one check of a project's open files gave. */
export interface Checked {
  /** Absent if the check could not be done. Its workspace holds the buffers as they were checked. */
  project?: Project;
  findings: readonly Finding[];
  /** By path. A broken plugin or configuration is here even if its file is not open. */
  diagnostics: Map<string, Diagnostic[]>;
  /** Notices that are not worth a mark in the text. */
  log: string[];
}

const CONFIG_PLACE = /^((?:\S*\/)?\.forge\/[\w.]+)(?::(\d+):)? /;

export async function checkBuffers(resident: Resident, buffers: ReadonlyMap<string, string>): Promise<Checked> {
  try {
    return await check(resident.current(buffers), buffers);
  } catch (error) {
    return failure(messageOf(error), [...buffers.keys()]);
  }
}

async function check(project: Project, buffers: ReadonlyMap<string, string>): Promise<Checked> {
  const listed = [...buffers.keys()].filter((path) => project.workspace.has(path));
  const { findings, notices } = (await checkHealth(project, selectFiles(project, listed))).report;
  const diagnostics = new Map<string, Diagnostic[]>();
  const add = (file: string, diagnostic: Diagnostic): number => ensure(diagnostics, file, () => []).push(diagnostic);
  const log: string[] = [];
  const uriOf = (file: string): string => pathToFileURL(join(project.workspace.root, file)).href;
  for (const finding of findings) add(finding.file, toDiagnostic(finding, buffers.get(finding.file) ?? '', uriOf));
  for (const { code, file, message } of notices) {
    // Half-typed code has a syntax error most of the time, and the language's own server shows it.
    if (file === undefined || !buffers.has(file) || code === 'syntax-error') {
      log.push(file === undefined ? message : `${file}: ${message}`);
    } else {
      add(file, remark(DiagnosticSeverity.Information, code, message));
    }
  }
  return { project, findings, diagnostics, log };
}

/** Files without a mark would look clean, so each says that it was not checked. */
function failure(cause: string, paths: readonly string[]): Checked {
  const unchecked = remark(DiagnosticSeverity.Warning, 'not-checked', `Not checked: ${cause}`);
  const diagnostics = new Map(paths.map((path) => [path, [unchecked]]));
  const [, file, line = '1'] = CONFIG_PLACE.exec(cause) ?? [];
  if (file) diagnostics.set(file, [remark(DiagnosticSeverity.Error, 'configuration', cause, Number(line))]);
  return { findings: [], diagnostics, log: [cause] };
}
