// The two promises to users: programs written against a release keep working, and what it stored opens whole.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PACKAGE_ROOT, project } from '../helpers/project.js';
import { copyProject, FIXTURES, observe } from './observe.js';

/** Sentences for people may be reworded. */
const PROSE = new Set(['message', 'description', 'suggestion']);

/** The paths at which today's value lacks something that the released one has. It may have more. */
function missing(then, now, path) {
  if (Array.isArray(then) && Array.isArray(now))
    return then.flatMap((item, at) =>
      now.some((other) => missing(item, other, '').length === 0) ? [] : `${path}[${at}] ${JSON.stringify(item)}`,
    );
  if (typeof then !== 'object' || then === null) return then === now ? [] : [`${path} was ${then} and is ${now}`];
  return Object.entries(then).flatMap(([key, value]) =>
    PROSE.has(key) && typeof now?.[key] === typeof value ? [] : missing(value, now?.[key], `${path}.${key}`),
  );
}

function copy() {
  const repo = project();
  copyProject(repo.root);
  return repo;
}

describe.each(readdirSync(FIXTURES).filter((name) => name !== 'project'))('the release %s', (release) => {
  const read = (name) => readFileSync(join(FIXTURES, release, name), 'utf8');
  const released = JSON.parse(read('observed.json'));

  test('has no export, flag, tool or field of JSON that is gone, and its settings and plugins mean the same', async () => {
    const today = await observe(PACKAGE_ROOT, copy().root);
    expect(missing(released, today, '')).toEqual([]);
    for (const [name, { needs }] of Object.entries(released.tools))
      expect(needs).toEqual(expect.arrayContaining(today.tools[name].needs));
    expect(today.answers['health --no-baseline'].notices).toEqual([]);
  });

  test('wrote a baseline that accepts the same findings, before and after its migration', () => {
    const repo = copy().write({ '.forge/baseline.json': read('baseline.json') });
    const { length: baselined } = released.answers['health --no-baseline'].findings;
    expect(repo.health()).toMatchObject({ findings: [], summary: { baselined } });
    expect(repo.sh('forge baseline --prune').read('.forge/baseline.json')).toContain('"version": 2');
    expect(repo.health()).toMatchObject({ findings: [], summary: { baselined } });
  });
});
