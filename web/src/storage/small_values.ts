/** Values in Web Storage, which may be full or forbidden. Keys carry the version of their shape. */

interface SmallValue<T> {
  read(): T | null;
  /** False if it could not be stored. Null removes it. */
  write(value: T | null): boolean;
}

export function smallValue<T>(area: 'localStorage' | 'sessionStorage', key: string): SmallValue<T> {
  return {
    read() {
      try {
        return JSON.parse(globalThis[area].getItem(key) ?? 'null') as T | null;
      } catch {
        return null;
      }
    },
    write(value) {
      try {
        if (value === null) globalThis[area].removeItem(key);
        else globalThis[area].setItem(key, JSON.stringify(value));
        return true;
      } catch {
        return false;
      }
    },
  };
}
