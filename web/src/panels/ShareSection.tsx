import { useSignal } from '@preact/signals';
import { Copy, Link, Package, Trash2 } from 'lucide-preact';
import { useEffect } from 'preact/hooks';
import { refusal } from '../core/failure';
import { planFragment, shareFragment } from '../links/fragment';
import { api, type ShareRecord } from '../server/api';
import { attempt, notify } from '../state/app';
import { online } from '../state/connection';
import { viewState } from '../state/inspection';
import type { OpenPlan } from '../state/open_plan';
import { placeOnServer } from '../state/plans';
import { brief } from '../text/numbers';
import { mainViewport } from '../view/pictures';
import { Button, IconButton } from '../widgets/buttons';
import { Section } from '../widgets/layout';

const addressOf = (fragment: string) => location.origin + location.pathname + fragment;
const presentView = () => viewState(mainViewport.value?.scene.pose());

async function copy(address: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(address);
    notify('Link copied.');
  } catch {
    notify('This browser would not copy it. Select the link and copy it yourself.');
  }
}

function LinkRow({ address, label, onRevoke }: { address: string; label: string; onRevoke?: () => void }) {
  return (
    <div class="link-row">
      <input
        type="text"
        readOnly
        aria-label={label}
        value={address}
        onFocus={(event) => event.currentTarget.select()}
      />
      <IconButton icon={Copy} label="Copy this link" onClick={() => attempt(copy(address))} />
      {onRevoke && <IconButton icon={Trash2} label="Revoke this link" onClick={onRevoke} />}
    </div>
  );
}

export function ShareSection({ plan }: { plan: OpenPlan }) {
  const shares = useSignal<ShareRecord[]>([]);
  const packed = useSignal<string | null>(null);

  async function refresh() {
    const place = plan.place.value;
    if (online.value && place?.where === 'server') shares.value = await api.shares(place.id);
  }
  useEffect(() => attempt(refresh()), [online.value]);

  async function share() {
    const { key } = await api.share(await placeOnServer(plan), presentView());
    await copy(addressOf(shareFragment(key)));
    await refresh();
  }
  async function revoke(key: string) {
    await api.revoke(key);
    await refresh();
    notify('Link revoked. It no longer opens.');
  }
  async function pack() {
    const fragment = await planFragment(plan.text, presentView());
    if (!fragment)
      throw refusal('this plan is too large to fit in a link; share it from a server, or send its JSON file');
    packed.value = addressOf(fragment);
    await copy(packed.value);
  }

  return (
    <Section title="Share">
      <small class="muted">
        A link opens this plan read-only, with the camera, step and colouring as they are now.
      </small>
      <Button icon={Link} disabled={!online.value} onClick={share}>
        Copy a share link
      </Button>
      <small class="muted">
        {online.value
          ? 'For anyone who can reach this server, until you revoke it.'
          : 'That needs a server that you are signed in to.'}
      </small>
      {shares.value.map(({ key }) => (
        <LinkRow
          key={key}
          label="Share link"
          address={addressOf(shareFragment(key))}
          onRevoke={() => attempt(revoke(key))}
        />
      ))}
      <Button icon={Package} onClick={pack}>
        Copy a link that holds the plan
      </Button>
      <small class="muted">
        It works on any host of this page, and cannot be revoked.
        {packed.value && ` This one has ${brief(packed.value.length)} characters.`}
      </small>
      {packed.value && <LinkRow label="Link that holds the plan" address={packed.value} />}
    </Section>
  );
}
