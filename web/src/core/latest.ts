/** Runs `work` for one input at a time. Of the inputs that arrive meanwhile, only the last is kept. */
export function latestOnly<Input>(work: (input: Input) => Promise<void>): (input: Input) => void {
  let running = false;
  let next: { input: Input } | null = null;
  const submit = (input: Input) => {
    if (running) {
      next = { input };
      return;
    }
    running = true;
    next = null;
    void work(input).finally(() => {
      running = false;
      if (next) submit(next.input);
    });
  };
  return submit;
}
