import { chromium } from 'playwright-core';
import { findChromium } from './paths.js';

export function launchChromium(extraFlags = []) {
  const quiet = [
    '--disable-quic',
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ];
  return chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-gpu', '--enable-unsafe-swiftshader', ...quiet, ...extraFlags],
  });
}
