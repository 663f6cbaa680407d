export const logger = {
  info: (...parts: unknown[]) => process.stdout.write(`${parts.join(' ')}\n`),
};

export const LEVELS = ['info'];
