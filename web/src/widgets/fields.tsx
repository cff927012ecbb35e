import { useSignal } from '@preact/signals';
import { useId, useLayoutEffect } from 'preact/hooks';
import { asFailure } from '../core/failure';
import { findProcess } from '../core/registry';
import type { OptionSpec, OptionValue, OptionValues } from '../core/types';
import { optionTitle, sentence } from '../text/names';
import { parseNumber } from '../text/numbers';

interface FieldProps {
  label: string;
  value: OptionValue;
  unit?: string;
  help?: string;
  placeholder?: string;
  numeric?: boolean;
  choices?: string[];
  choiceTitle?: (choice: string) => string;
  /** The name of the option that it sets, by which a problem's button finds it. */
  option?: string;
  /** Throws to refuse the value, whose cause then shows under the field. */
  onCommit: (value: string | boolean) => void;
}

/** A checkbox, a list or a line of text, by the value. Text is committed on Enter or on leaving it. */
export function Field({
  label,
  value,
  unit,
  help,
  placeholder,
  numeric,
  choices = [],
  choiceTitle = (choice) => choice,
  option,
  onCommit,
}: FieldProps) {
  const id = useId();
  const typed = useSignal<string | null>(null);
  const error = useSignal('');
  // A plain effect waits for the next paint, and would wipe whatever is typed until then.
  useLayoutEffect(() => {
    typed.value = null;
    error.value = '';
  }, [value]);

  function commit(next: string | boolean) {
    try {
      onCommit(next);
      typed.value = null;
      error.value = '';
    } catch (cause) {
      error.value = sentence(asFailure(cause).message);
    }
  }

  const common = {
    id,
    'data-option': option,
    'aria-invalid': error.value !== '',
    'aria-describedby': `${id}-note`,
  };
  return (
    <div class={numeric || typeof value === 'boolean' ? 'field' : 'field wide'}>
      <label for={id}>{label}</label>
      {typeof value === 'boolean' ? (
        <input
          {...common}
          type="checkbox"
          checked={value}
          onChange={(event) => commit(event.currentTarget.checked)}
        />
      ) : choices.length > 0 ? (
        <select {...common} value={String(value)} onChange={(event) => commit(event.currentTarget.value)}>
          {choices.map((choice) => (
            <option key={choice} value={choice}>
              {choiceTitle(choice)}
            </option>
          ))}
        </select>
      ) : (
        <span class="with-unit">
          <input
            {...common}
            type="text"
            autocomplete="off"
            spellcheck={false}
            placeholder={placeholder}
            value={typed.value ?? String(value ?? '')}
            onInput={(event) => (typed.value = event.currentTarget.value)}
            onChange={(event) => commit(event.currentTarget.value)}
          />
          {unit && <span class="muted">{unit}</span>}
        </span>
      )}
      <small
        id={`${id}-note`}
        class={error.value ? 'problem' : 'muted'}
        role={error.value ? 'alert' : undefined}
      >
        {error.value || help}
      </small>
    </div>
  );
}

/** Throws in the core's own words, so that a value is refused where it is typed, and not when it is used. */
function checkedNumber(
  { name, type, optional, min, max }: OptionSpec,
  text: string | boolean,
): number | null {
  if (optional && String(text).trim() === '') return null;
  const number = parseNumber(text);
  const rule =
    (type === 'integer' && !Number.isInteger(number) && 'a whole number') ||
    (min !== null && number < min && `at least ${min}`) ||
    (max !== null && number > max && `at most ${max}`);
  if (rule) throw new Error(`--${name} is '${text}', but must be ${rule}`);
  return number;
}

interface FormProps {
  specs: OptionSpec[];
  values: OptionValues;
  onChange: (values: OptionValues) => void;
}

/** A form built from the core's own list of options. */
export function OptionForm({ specs, values, onChange }: FormProps) {
  return specs.map((spec) => {
    const { name, type, value, unit, help, optional, choices } = spec;
    const numeric = type === 'integer' || type === 'number';
    return (
      <Field
        key={name}
        option={name}
        label={optionTitle(name)}
        value={values[name] === undefined ? value : values[name]}
        placeholder={optional ? 'auto' : undefined}
        choiceTitle={(choice) => findProcess(choice)?.title ?? choice}
        {...{ numeric, unit, help, choices }}
        onCommit={(next) => onChange({ [name]: numeric ? checkedNumber(spec, next) : next })}
      />
    );
  });
}
