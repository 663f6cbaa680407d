import { createHash } from 'node:crypto';
import { AwsClient } from 'aws4fetch';
import { awsSettings } from './aws-settings.ts';
import type { Store } from './store.ts';

/** A cache that takes longer than this to answer saves no time. */
const SILENCE_MS = 3000;
const SLOWEST_BYTES_PER_MS = 500;

export function s3Store(scheme: string, bucket: string, prefix: string): Store {
  const { credentials, endpoint, region = scheme === 'r2' ? 'auto' : 'us-east-1' } = awsSettings();

  async function request(method: string, name: string, body?: Buffer): Promise<{ status: number; content: Buffer }> {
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
      throw new Error(
        timeout.signal.aborted ? 'it did not answer in time' : `it cannot be reached${code ? ` (${code})` : ''}`,
      );
    } finally {
      clearInterval(watch);
    }
  }

  const expectSuccess = ({ status, content }: { status: number; content: Buffer }): Buffer => {
    if (status >= 200 && status < 300) return content;
    const code = /<Code>(\w{1,60})<\/Code>/.exec(content.toString('latin1', 0, 1000))?.[1];
    throw new Error(`it answered with HTTP ${status}${code ? ` ${code}` : ''}`);
  };
  return {
    async has(name) {
      const response = await request('HEAD', name);
      // To those who may not list a bucket, S3 says 403 for a missing key.
      return response.status !== 404 && response.status !== 403 && Boolean(expectSuccess(response));
    },
    get: async (name) => expectSuccess(await request('GET', name)),
    async put(name, content) {
      expectSuccess(await request('PUT', name, content));
    },
  };
}
