import { expect, test } from 'vitest';
import { places, project } from './project.js';

/** Makes one test of each `name: [files, ...expected]`. It asserts every finding of the given checks, and no notice. */
export function cases(ids, table) {
  for (const [name, [files, ...expected]] of Object.entries(table)) {
    test(name, () => {
      const report = project(files).health();
      const findings = report.findings.filter(({ id }) => ids.includes(id));
      const found = places({ findings }).map((place) => (ids.length === 1 ? place.slice(ids[0].length + 1) : place));
      expect(found.sort()).toEqual(expected.sort());
      expect(report.notices).toEqual([]);
    });
  }
}

export function lines(...texts) {
  return `${texts.join('\n')}\n`;
}
