/**
 * Links in the URL's fragment, which a browser never sends to a host:
 *   #share=KEY                   a plan on this server
 *   #v=1&view=JSON&plan=DATA     the plan itself: its JSON, gzipped, in base64url
 */
import { refusal } from '../core/failure';
import { readViewState, type ViewState } from './view_state';

export const LONGEST_FRAGMENT = 64_000;
const MOST_UNPACKED_BYTES = 16_000_000;

export type Link = { key: string } | { plan: string; view: ViewState };

const fieldsOf = (fragment: string) => new URLSearchParams(fragment.replace(/^#/, ''));

export const isLink = (fragment: string) =>
  ['share', 'plan', 'v'].some((field) => fieldsOf(fragment).has(field));

export const shareFragment = (key: string) => `#${new URLSearchParams({ share: key }).toString()}`;

/** Null if the plan does not fit. */
export async function planFragment(plan: string, view: ViewState): Promise<string | null> {
  const source = new Blob([plan]);
  if (source.size > MOST_UNPACKED_BYTES) return null;
  const packed = new Uint8Array(
    await new Response(source.stream().pipeThrough(new CompressionStream('gzip'))).arrayBuffer(),
  );
  if (packed.length > LONGEST_FRAGMENT) return null;
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(''));
  const data = base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  const fragment = `#${new URLSearchParams({ v: '1', view: JSON.stringify(view), plan: data }).toString()}`;
  return fragment.length <= LONGEST_FRAGMENT ? fragment : null;
}

async function unpack(data: string): Promise<string> {
  const packed = Uint8Array.from(atob(data.replaceAll('-', '+').replaceAll('_', '/')), (c) =>
    c.charCodeAt(0),
  );
  const reader = new Blob([packed]).stream().pipeThrough(new DecompressionStream('gzip')).getReader();
  const chunks = [];
  let size = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    size += part.value.length;
    if (size > MOST_UNPACKED_BYTES) throw new RangeError();
    chunks.push(part.value);
  }
  return new Blob(chunks).text();
}

function parseOrNull(text: string | null): unknown {
  try {
    return JSON.parse(text ?? 'null');
  } catch {
    return null;
  }
}

export async function readLink(fragment: string): Promise<Link> {
  const fields = fieldsOf(fragment);
  const key = fields.get('share');
  if (key !== null) return { key };
  if (Number(fields.get('v')) > 1) throw refusal('it was made by a newer Pathloom than this one');
  try {
    return {
      plan: await unpack(fields.get('plan') ?? ''),
      view: readViewState(parseOrNull(fields.get('view'))),
    };
  } catch (error) {
    throw refusal(
      error instanceof RangeError
        ? `it unpacks to more than ${MOST_UNPACKED_BYTES / 1e6} MB`
        : 'it is cut off or damaged; some mail and chat programs shorten long links',
    );
  }
}
