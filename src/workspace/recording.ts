import type { Workspace } from '../model/workspace.ts';
import { blobId, digest } from '../support/hash.ts';

/** All that a workspace can tell besides its list of paths. */
const QUESTIONS = {
  read: (workspace: Workspace, path: string) => blobId(workspace.read(path)),
  unlisted: (workspace: Workspace, paths: string[]) => digest([...workspace.unlisted(paths)]),
  locateInstalledConfig: (workspace: Workspace, folder: string, name: string) =>
    digest([workspace.locateInstalledConfig(folder, name)]),
  readInstalled: (workspace: Workspace, path: string) => digest([workspace.readInstalled(path)]),
};

type Question = keyof typeof QUESTIONS;

/** A question, its arguments, and a digest of the answer. */
export type Answer = [question: Question, args: unknown[], answer: string];

/** A workspace that notes what it is asked, so that a result can later be shown to rest on the same answers. */
export function recording(base: Workspace): { workspace: Workspace; answers(): Answer[] } {
  const asked = new Map<string, Answer>();
  const noting =
    <A extends unknown[], V>(question: Question, method: (...args: A) => V) =>
    (...args: A): V => {
      const key = JSON.stringify([question, args]);
      asked.set(key, [question, args, FAILED]);
      const value = method(...args);
      // The digest is taken from this very answer; asking again could give another.
      asked.set(key, [question, args, ask({ ...base, [question]: () => value }, question, args)]);
      return value;
    };
  const workspace: Workspace = {
    ...base,
    read: noting('read', base.read),
    unlisted: noting('unlisted', base.unlisted),
    locateInstalledConfig: noting('locateInstalledConfig', base.locateInstalledConfig),
    readInstalled: noting('readInstalled', base.readInstalled),
  };
  return { workspace, answers: () => [...asked.values()] };
}

/** `contentIdOf` spares reading the files whose content is known. */
export function answersStillHold(
  workspace: Workspace,
  answers: readonly Answer[],
  contentIdOf: (path: string) => string | undefined,
): boolean {
  return answers.every(
    ([question, args, answer]) =>
      answer === ((question === 'read' && contentIdOf(String(args[0]))) || ask(workspace, question, args)),
  );
}

const FAILED = 'failed';

function ask(workspace: Workspace, question: Question, args: readonly unknown[]): string {
  try {
    return Reflect.apply(QUESTIONS[question], undefined, [workspace, ...args]);
  } catch {
    return FAILED;
  }
}
