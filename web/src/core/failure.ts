export interface FailureFields {
  code: string;
  message: string;
  /** The edges at fault. */
  edges?: number[];
}

/** An error from the core or the server, with a message for the user. */
export class Failure extends Error {
  readonly code: string;
  readonly edges: number[];

  constructor({ code, message, edges = [] }: FailureFields) {
    super(message);
    this.code = code;
    this.edges = edges;
  }
}

export function asFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  return new Failure({ code: 'internal', message: error instanceof Error ? error.message : String(error) });
}

export const refusal = (message: string) => new Failure({ code: 'bad_input', message });

export interface Outcome<T = undefined> {
  value: T;
  error?: FailureFields;
}

export function unwrap<T>(outcome: Outcome<T>): T {
  if (outcome.error) throw new Failure(outcome.error);
  return outcome.value;
}
