import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

interface AwsSettings {
  credentials?: { accessKeyId: string; secretAccessKey: string; sessionToken?: string };
  region?: string;
  endpoint?: string;
}

/** From the environment, else from the AWS files. No program is run and no metadata service is asked. */
export function awsSettings(): AwsSettings {
  const { env } = process;
  const profile = env.AWS_PROFILE || 'default';
  const stored = {
    ...readSection(
      env.AWS_CONFIG_FILE || join(homedir(), '.aws/config'),
      profile === 'default' ? profile : `profile ${profile}`,
    ),
    ...readSection(env.AWS_SHARED_CREDENTIALS_FILE || join(homedir(), '.aws/credentials'), profile),
  };
  const [accessKeyId, secretAccessKey, sessionToken] = env.AWS_ACCESS_KEY_ID
    ? [env.AWS_ACCESS_KEY_ID, env.AWS_SECRET_ACCESS_KEY, env.AWS_SESSION_TOKEN]
    : [stored.aws_access_key_id, stored.aws_secret_access_key, stored.aws_session_token];
  return {
    credentials:
      accessKeyId && secretAccessKey
        ? {
            accessKeyId: accessKeyId.trim(),
            secretAccessKey: secretAccessKey.trim(),
            sessionToken: sessionToken?.trim() || undefined,
          }
        : undefined,
    region: env.AWS_REGION || env.AWS_DEFAULT_REGION || stored.region,
    endpoint: env.AWS_ENDPOINT_URL_S3 || env.AWS_ENDPOINT_URL || stored.endpoint_url,
  };
}

function readSection(file: string, name: string): Record<string, string | undefined> {
  let text: string;
  try {
    text = readFileSync(file, 'utf8');
  } catch {
    return {};
  }
  const values: Record<string, string> = {};
  let section = '';
  for (const line of text.split(/\r?\n/)) {
    section = /^\s*\[(.*?)\]/.exec(line)?.[1]?.trim() ?? section;
    const [, key, value] = /^(\w+)\s*=\s*(\S+)/.exec(line) ?? [];
    if (section === name && key && value) values[key] = value;
  }
  return values;
}
