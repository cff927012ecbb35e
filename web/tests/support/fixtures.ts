import type { Browser } from 'playwright-core';
import { afterAll, beforeAll } from 'vitest';
import { launchChromium } from './chromium.js';
import { Studio } from './studio';

/** One browser and one host for a test file. */
export function withHost<Host extends { url: string; stop(): Promise<void> }>(start: () => Promise<Host>) {
  const fixture = {
    browser: undefined as unknown as Browser,
    host: undefined as unknown as Host,
    open: (url?: string, options?: Parameters<typeof Studio.open>[2]) =>
      Studio.open(fixture.browser, url ?? fixture.host.url, options),
  };
  beforeAll(async () => {
    fixture.host = await start();
    fixture.browser = await launchChromium();
  });
  afterAll(async () => {
    await fixture.browser?.close();
    await fixture.host?.stop();
  });
  return fixture;
}
