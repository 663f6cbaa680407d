import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, rmSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import { createServer } from 'node:net';
import { join } from 'node:path';
import fc from 'fast-check';
import S3rver from 's3rver';
import { expect, onTestFinished, test } from 'vitest';
import { seal, unseal } from '../../src/cache/shared/entry.ts';
import { CLI, places, project } from '../helpers/project.js';

const SECRET = 'S3RVER';
const started = () => project({ 'a.ts': 'run(1);', 'b.ts': '' }).plugin({ pattern: 'run($A)' }).commit();

/** `forge ci` as on a new runner. It is asynchronous, as the server runs in this process. */
function ci(repo, args, env = {}) {
  rmSync(repo.env.FORGE_CACHE_DIR, { recursive: true, force: true });
  return new Promise((resolve) => {
    const options = { cwd: repo.root, env: { ...repo.env, ...env } };
    execFile(process.execPath, [CLI, 'ci', '--format', 'json', ...args], options, (error, stdout, log) => {
      resolve({ status: error?.code ?? 0, found: stdout && places(JSON.parse(stdout)), log });
    });
  });
}

const sound = (log) => ({ status: 1, found: ['rule a.ts:1'], log: expect.stringMatching(log) });

async function startS3(repo) {
  const directory = join(repo.home, 's3');
  const server = new S3rver({
    address: '127.0.0.1',
    port: 0,
    silent: true,
    directory,
    configureBuckets: [{ name: 'team' }],
  });
  const { port } = await server.run();
  onTestFinished(() => server.close());
  return { directory, endpoint: `http://127.0.0.1:${port}` };
}

test('--team misses, uploads, hits, and then takes the nearest ancestor and scans only what differs', async () => {
  const repo = started().sh('git remote add origin https://job:token@example.com/shop.git');
  const { directory, endpoint } = await startS3(repo);
  const env = { AWS_ENDPOINT_URL: endpoint, AWS_ACCESS_KEY_ID: SECRET, AWS_SECRET_ACCESS_KEY: SECRET };
  expect(await ci(repo, ['--team', 'team'], env)).toEqual(sound(/MISS.*2 files scanned.*uploaded/s));
  expect(readdirSync(join(directory, 'team'))).toContain(
    createHash('sha256').update('https://example.com/shop.git\n').digest('hex').slice(0, 16),
  );
  expect(await ci(repo, ['--team', 'team'], env)).toEqual(sound(/HIT \(commit.*0 files scanned, 2 from the cache/s));
  repo.commit().commit().write({ 'b.ts': 'fine();' }).commit();
  expect(await ci(repo, ['--team', 'team'], env)).toEqual(
    sound(/HIT \(ancestor.*1 file scanned, 1 from the cache.*uploaded/s),
  );
});

test('credentials come from the AWS files too, and wrong ones are not printed', async () => {
  const repo = started();
  const { endpoint } = await startS3(repo);
  repo.write({
    '../.aws/credentials': `[ci]\naws_access_key_id = ${SECRET}\naws_secret_access_key = ${SECRET}\n`,
    '../.aws/config': `[profile ci]\nregion = eu-west-1\nendpoint_url = ${endpoint}\n`,
  });
  const args = ['--cache-to', 's3://team/a b/c'];
  expect(await ci(repo, args, { AWS_PROFILE: 'ci' })).toEqual(sound(/uploaded to/));
  const refused = await ci(repo, args, {
    AWS_PROFILE: 'ci',
    AWS_ACCESS_KEY_ID: 'hidden-id',
    AWS_SECRET_ACCESS_KEY: 'hidden-key',
  });
  expect(refused).toEqual(sound(/nothing was uploaded: it answered with HTTP 403/));
  expect(refused.log).not.toContain('hidden');
});

test('a store that is silent, closed or not set up only costs time', async () => {
  const repo = started();
  const sockets = [];
  const silent = createServer((socket) => sockets.push(socket));
  await new Promise((resolve) => silent.listen(0, '127.0.0.1', resolve));
  const env = {
    AWS_ENDPOINT_URL: `http://127.0.0.1:${silent.address().port}`,
    AWS_ACCESS_KEY_ID: 'a',
    AWS_SECRET_ACCESS_KEY: 'b',
  };
  expect(await ci(repo, ['--team', 'team'], env)).toEqual(sound(/MISS.*did not answer in time/));
  for (const socket of sockets) socket.destroy();
  await new Promise((resolve) => silent.close(resolve));
  expect(await ci(repo, ['--team', 'team'], env)).toEqual(sound(/MISS.*cannot be reached/));
  expect(await ci(repo, ['--team', 'team', '--with-git'])).toEqual(sound(/no effect.*MISS.*AWS_ENDPOINT_URL/s));
  expect(await ci(repo, ['--use-cache', 'ftp://a'])).toMatchObject({ status: 2 });
});

test('with a key, only entries signed with that key are used', async () => {
  const repo = started();
  const args = ['--use-cache', `file://${repo.home}/store`, '--cache-to', `file://${repo.home}/store`];
  await ci(repo, args);
  expect(await ci(repo, args, { FORGE_CACHE_KEY: 'one' })).toEqual(sound(/MISS.*not signed/));
  expect(await ci(repo, args, { FORGE_CACHE_KEY: 'one' })).toEqual(sound(/HIT/));
  expect(await ci(repo, args, { FORGE_CACHE_KEY: 'two' })).toEqual(sound(/MISS.*signature/));
});

test("a shallow clone finds its parent's entry", async () => {
  const repo = started()
    .sh('forge index --cache-to "file://$HOME/store"')
    .commit()
    .sh('git clone -q --depth 1 "file://$PWD" ../shallow');
  expect(await ci(repo, ['--repo', '../shallow', '--use-cache', `file://${repo.home}/store`])).toEqual(
    sound(/HIT \(ancestor/),
  );
});

test('an entry with any byte changed, or under another name, is rejected', () => {
  const entry = { created: 1, scans: 'a\t{}\n', modules: '' };
  const sealed = seal('name', entry, 'key');
  expect([unseal('name', sealed, 'key'), unseal('other', sealed, 'key')]).toEqual([entry, 'it is damaged']);
  const property = fc.property(fc.nat(sealed.length - 1), fc.integer({ min: 1, max: 255 }), (at, flip) => {
    const bytes = Buffer.from(sealed);
    bytes[at] ^= flip;
    expect(unseal('name', bytes, 'key')).toBeTypeOf('string');
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

/** A store that gives these answers in turn, the last one for ever. */
async function scriptedStore(...answers) {
  const requests = [];
  const server = createHttpServer((request, response) => {
    const [status, code] = answers[requests.push(request) - 1] ?? answers.at(-1);
    request.resume().on('end', () => response.writeHead(status).end(`<Error><Code>${code}</Code></Error>`));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close());
  const AWS_ENDPOINT_URL = `http://127.0.0.1:${server.address().port}`;
  return {
    requests,
    env: { AWS_ENDPOINT_URL, AWS_ACCESS_KEY_ID: 'a', AWS_SECRET_ACCESS_KEY: 'b', AWS_REGION: 'eu-west-1' },
  };
}

test('a busy store is asked again, and R2 always in its own region', async () => {
  const { requests, env } = await scriptedStore([503, 'SlowDown'], [500, 'InternalError'], [200]);
  expect(await ci(started(), ['--cache-to', 'r2://team'], env)).toEqual(sound(/uploaded to/));
  expect(requests.map(({ headers }) => /\/([\w-]+)\/s3\//.exec(headers.authorization)[1])).toEqual([
    'auto',
    'auto',
    'auto',
  ]);
});

test.each([
  ['InvalidAccessKeyId', /cannot be used: it answered with HTTP 403 InvalidAccessKeyId/],
  ['AccessDenied', /HTTP 403, so there is no entry, or/],
])('a 403 with %s is no plain miss', async (code, log) => {
  expect(await ci(started(), ['--use-cache', 's3://team'], (await scriptedStore([403, code])).env)).toEqual(sound(log));
});
