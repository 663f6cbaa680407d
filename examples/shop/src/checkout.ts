import { logger } from './logger';
import { totalOf } from './Prices';

export function checkout(prices: number[]): number {
  const total = totalOf(prices);
  console.log('charging', total);
  logger.info('done');
  return total;
}
