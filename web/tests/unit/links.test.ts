import { randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { isLink, planFragment, readLink, shareFragment } from '../../src/links/fragment';
import { readViewState, type ViewState } from '../../src/links/view_state';

const view: ViewState = {
  version: 1,
  camera: { target: [1, 2, 3], azimuth: 30, elevation: 20, span: 80 },
  step: 7,
  colouring: 'sag',
};

test('a plan and its view come back from a fragment', async () => {
  const plan = JSON.stringify({ name: 'Träger & «#1» 梁' });
  const fragment = (await planFragment(plan, view)) ?? '';
  expect(new URL(fragment, 'http://127.0.0.1/').hash).toBe(fragment);
  expect(await readLink(fragment)).toEqual({ plan, view });
});

test('a share key comes back, and other fragments are no links', async () => {
  expect(await readLink(shareFragment('a-b_c'))).toEqual({ key: 'a-b_c' });
  expect(['', '#', '#top'].some(isLink)).toBe(false);
});

test('a plan that is too large makes no fragment', async () => {
  expect(await planFragment(randomBytes(50_000).toString('hex'), view)).toBeNull();
});

test('a damaged, newer or bloated link is refused with its cause', async () => {
  const fragment = (await planFragment('{"strokes": []}', view)) ?? '';
  await expect(readLink(fragment.slice(0, -4))).rejects.toThrow(/cut off/);
  await expect(readLink(fragment.replace('v=1', 'v=2'))).rejects.toThrow(/newer/);
  await expect(readLink(`#v=1&plan=${gzipSync(Buffer.alloc(2e7)).toString('base64url')}`)).rejects.toThrow(
    /more than 16 MB/,
  );
});

test('what is wrong in a view is left out', () => {
  const camera = { target: [0, 0, 0], azimuth: 0, elevation: 0, span: 0 };
  expect(readViewState({ camera, step: -1, colouring: 3, travel: true, layer: 1.5 })).toEqual({
    version: 1,
    travel: true,
    layer: 1,
  });
  expect(readViewState('text')).toEqual({ version: 1 });
});
