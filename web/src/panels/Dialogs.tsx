import { useSignal } from '@preact/signals';
import { asFailure } from '../core/failure';
import { dialog } from '../state/app';
import { signIn } from '../state/connection';
import { shownPlan } from '../state/plans';
import { sentence } from '../text/names';
import { SHORTCUTS } from '../view/shortcuts';
import { Callout, Dialog, Facts } from '../widgets/layout';
import { Report } from './Report';

function SignIn() {
  const token = useSignal('');
  const error = useSignal('');
  function submit(event: Event) {
    event.preventDefault();
    signIn(token.value).then(
      () => (dialog.value = null),
      (cause) => (error.value = asFailure(cause).message),
    );
  }
  return (
    <Dialog title="Sign in">
      <form class="stack" onSubmit={submit}>
        <label for="token">Token</label>
        <input
          id="token"
          type="password"
          required
          autofocus
          autocomplete="off"
          onInput={(event) => (token.value = event.currentTarget.value)}
        />
        <small class="muted">The server printed it when it started, after “?token=”.</small>
        {error.value && <Callout tone="error">{sentence(error.value)}</Callout>}
        <button class="button primary">Sign in</button>
      </form>
    </Dialog>
  );
}

export function Dialogs() {
  if (dialog.value === 'sign-in') return <SignIn />;
  if (dialog.value === 'report') return shownPlan.value && <Report plan={shownPlan.value} />;
  if (dialog.value !== 'keys') return null;
  return (
    <Dialog title="Keyboard">
      <Facts rows={SHORTCUTS.map(([keys = '', action = '']) => [action, keys])} />
    </Dialog>
  );
}
