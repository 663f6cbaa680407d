import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { expect, onTestFinished } from 'vitest';
import { CLI } from '../helpers/project.js';

/** The SDK's own client, connected to `forge serve` in a project for the rest of the test. */
export async function connectAgent({ root, env }, { args = [], cwd = root, options } = {}) {
  const client = new Client({ name: 'test', version: '1.0.0' }, options);
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: [CLI, 'serve', ...args], cwd, env }),
  );
  onTestFinished(() => client.close());
  // Once it has the list, the client checks each answer against the tool's output schema.
  const { tools } = await client.listTools();
  return {
    tools,
    async ask(name, given = {}) {
      const { isError, content, structuredContent } = await client.callTool({ name, arguments: given });
      expect(isError, content[0].text).toBeFalsy();
      expect(JSON.parse(content[0].text)).toEqual(structuredContent);
      return structuredContent;
    },
    async refusal(name, given = {}) {
      const { isError, content } = await client.callTool({ name, arguments: given });
      expect(isError, content[0].text).toBe(true);
      return content[0].text;
    },
  };
}
