declare module '@wasm/pathloom.js' {
  const create: (settings: {
    instantiateWasm(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): object;
  }) => Promise<unknown>;
  export default create;
}
