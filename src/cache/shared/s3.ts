import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { AwsClient } from 'aws4fetch';
import { awsSettings } from './aws-settings.ts';
import type { Store } from './transfer.ts';

/** A cache that takes longer than this to answer saves no time. */
const SILENCE_MS = 3000;
const SLOWEST_BYTES_PER_MS = 500;

/** S3 asks its clients to try these again, after a pause that grows. */
const PASSING_FAILURES = [429, 500, 502, 503, 504];
const ATTEMPTS = 3;
const FIRST_PAUSE_MS = 100;

interface Answer {
  status: number;
  content: Buffer;
}

class Dropped extends Error {}

function codeOf({ content }: Answer): string | undefined {
  return /<Code>(\w{1,60})<\/Code>/.exec(content.toString('latin1', 0, 1000))?.[1];
}

export function s3Store(scheme: string, bucket: string, prefix: string): Store {
  const { credentials, endpoint, region: configured = 'us-east-1' } = awsSettings();
  // AWS_REGION is often set for AWS itself, and R2 rejects such a name.
  const region = scheme === 'r2' ? 'auto' : configured;

  async function request(method: string, name: string, body?: Buffer): Promise<Answer> {
    for (let attempt = 1; attempt < ATTEMPTS; attempt++) {
      try {
        const answer = await requestOnce(method, name, body);
        if (!PASSING_FAILURES.includes(answer.status) && codeOf(answer) !== 'RequestTimeout') return answer;
      } catch (error) {
        if (!(error instanceof Dropped)) throw error;
      }
      await sleep(FIRST_PAUSE_MS * 2 ** attempt * (0.5 + Math.random() / 2));
    }
    return requestOnce(method, name, body);
  }

  async function requestOnce(method: string, name: string, body?: Buffer): Promise<Answer> {
    if (!bucket) throw new Error('its address names no bucket');
    if (!endpoint && scheme === 'r2') throw new Error('r2:// needs AWS_ENDPOINT_URL');
    if (!credentials) throw new Error('there are no credentials; set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY');
    // A dot in a bucket's name would not match the certificate of its own host.
    const amazon = bucket.includes('.')
      ? `https://s3.${region}.amazonaws.com/${bucket}`
      : `https://${bucket}.s3.${region}.amazonaws.com`;
    const key = `${prefix}/${name}`.split('/').filter(Boolean).map(encodeURIComponent).join('/');
    const url = `${endpoint ? `${endpoint.replace(/\/+$/, '')}/${bucket}` : amazon}/${key}`;
    const headers = {
      'X-Amz-Content-Sha256': createHash('sha256')
        .update(body ?? '')
        .digest('hex'),
    };

    const timeout = new AbortController();
    const started = Date.now();
    let bytes = body?.length ?? 0;
    const watch = setInterval(() => {
      if (Date.now() - started > SILENCE_MS + bytes / SLOWEST_BYTES_PER_MS) timeout.abort();
    }, 100);
    try {
      const client = new AwsClient({ ...credentials, service: 's3', region });
      const signed = await client.sign(url, { method, headers, body });
      // A redirect would carry the session token to another host.
      const response = await fetch(signed, { signal: timeout.signal, redirect: 'manual' });
      const chunks: Uint8Array[] = [];
      for await (const chunk of response.body ?? []) {
        bytes += chunk.length;
        if (bytes > 2 ** 29) timeout.abort();
        chunks.push(chunk);
      }
      return { status: response.status, content: Buffer.concat(chunks) };
    } catch (error) {
      // The error's own text may quote the request.
      const code = (error as { cause?: { code?: string } }).cause?.code;
      throw new (code === 'ECONNRESET' || code === 'UND_ERR_SOCKET' ? Dropped : Error)(
        timeout.signal.aborted ? 'it did not answer in time' : `it cannot be reached${code ? ` (${code})` : ''}`,
      );
    } finally {
      clearInterval(watch);
    }
  }

  const expectSuccess = (answer: Answer): Buffer => {
    const [{ status, content }, code] = [answer, codeOf(answer)];
    if (status >= 200 && status < 300) return content;
    const advice = status === 403 ? '; check the credentials and their permissions' : '';
    throw new Error(`it answered with HTTP ${status}${code ? ` ${code}` : ''}${advice}`);
  };

  let refusal: Promise<Answer> | undefined;
  const store: Store = {
    async has(name) {
      const answer = await request('HEAD', name);
      if (answer.status !== 403) return answer.status !== 404 && Boolean(expectSuccess(answer));
      // To those who may not list a bucket, S3 says 403 for a missing key too. Only a body tells a bad key from that.
      refusal ??= request('GET', name);
      if (codeOf(await refusal) !== 'AccessDenied') expectSuccess(await refusal);
      store.doubt = 'the store answered with HTTP 403, so there is no entry, or these credentials may not read it';
      return false;
    },
    get: async (name) => expectSuccess(await request('GET', name)),
    async put(name, content) {
      expectSuccess(await request('PUT', name, content));
    },
  };
  return store;
}
