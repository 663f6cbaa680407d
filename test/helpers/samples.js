import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from './project.js';

/** Forge's own source, as real TypeScript to test on. */
export function ownSources(folder = '') {
  const top = join(PACKAGE_ROOT, 'src', folder);
  const names = readdirSync(top, { recursive: true }).filter((name) => name.endsWith('.ts'));
  return Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(top, name), 'utf8')]));
}

const TYPESCRIPT = `
import { open, type Handle } from './files';
export interface Order<T> { id: string; items: T[]; note?: string }
@Service({ scope: 'request' })
export class Till<T> extends Base implements Payable {
  private total: number = 0;
  static async open(path: string, retries = 3): Promise<Handle> {
    try {
      return await open<Handle>(path, { flags: "r", retries });
    } catch (error: unknown) {
      if (retries > 0 && !(error instanceof Fatal)) return Till.open(path, retries - 1);
      throw new Error(\`cannot open \${path}\`, { cause: error });
    }
  }
  add(...prices: number[]): void {
    for (const price of prices) this.total += price ?? 0; // running sum
    switch (prices.length) { case 0: warn('empty'); break; default: log(prices.map((each) => each * 2)); }
  }
}
`;

const PYTHON = `
import os
from decimal import Decimal

@register("till", lazy=True)
class Till(Base):
    total: int = 0

    async def add(self, *prices, rounding="up") -> None:
        for price in prices:
            if price is None or price < 0:
                raise ValueError(f"bad price {price}")
            self.total += Decimal(price)  # exact
        try:
            with open(os.path.join(self.folder, 'log'), "a") as log:
                await log.write({"total": self.total, 'items': [p * 2 for p in prices if p]})
        except OSError as error:
            return report(error, lambda e: e.errno)
`;

const RUST = `
use std::collections::HashMap;
#[derive(Debug, Clone)]
pub struct Till<T> { pub total: u64, items: Vec<T> }
impl<T: Clone> Till<T> {
    pub async fn add(&mut self, prices: &[u64]) -> Result<u64, Error> {
        let doubled: Vec<u64> = prices.iter().map(|price| price * 2).collect::<Vec<_>>();
        for price in doubled { self.total += price; } // running sum
        if self.total > LIMIT && !self.open { return Err(Error::new("too much", self.total)); }
        match self.items.len() { 0 => warn(), count => log(count, &self.items[0]) }
        println!("total {}", self.total);
        Ok(save(self.total).await?)
    }
}
`;

const GO = `
package till
import "fmt"
type Till struct {
	Total int
	Items []string
}
func (t *Till) Add(prices ...int) (int, error) {
	for _, price := range prices {
		if price < 0 || t.closed() {
			return 0, fmt.Errorf("bad price %d", price)
		}
		t.Total += price // running sum
	}
	defer t.mu.Unlock()
	go func() { log(Entry{Total: t.Total, Tags: []string{"a"}}) }()
	return t.Total * 2, nil
}
`;

/** By grammar. */
export const SAMPLES = {
  TypeScript: TYPESCRIPT,
  python: PYTHON,
  rust: RUST,
  go: GO,
  JavaScript: readFileSync(new URL('project.js', import.meta.url), 'utf8'),
};
