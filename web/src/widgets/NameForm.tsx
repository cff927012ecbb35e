import { useSignal } from '@preact/signals';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { asFailure } from '../core/failure';
import { sentence } from '../text/names';
import { Button } from './buttons';

interface Props {
  label: string;
  name: string;
  /** A failure shows under the field, which keeps its text. */
  onSave: (name: string) => Promise<void>;
  onCancel: () => void;
}

export function NameForm({ label, name, onSave, onCancel }: Props) {
  const input = useRef<HTMLInputElement>(null);
  const error = useSignal('');
  // Before the paint, so that no key is lost or typed over.
  useLayoutEffect(() => {
    input.current?.focus();
    input.current?.select();
  }, []);
  function submit(event: Event) {
    event.preventDefault();
    onSave(input.current?.value.trim() ?? '').catch(
      (cause) => (error.value = sentence(asFailure(cause).message)),
    );
  }
  return (
    <form class="name-form" onSubmit={submit}>
      <input ref={input} type="text" required aria-label={label} placeholder="Name" defaultValue={name} />
      <button class="button primary">Save</button>
      <Button onClick={onCancel}>Cancel</Button>
      {error.value && (
        <small class="problem" role="alert">
          {error.value}
        </small>
      )}
    </form>
  );
}
