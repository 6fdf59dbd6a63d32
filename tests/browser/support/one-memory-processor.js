// Leaves the audio thread room for one WebAssembly memory. A compiled system imports the kernel's.
let count = 0;
WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct(Instance, [module, imports]) {
    if (!imports?.kernel && ++count > 1) throw new RangeError('Out of memory');
    return new Instance(module, imports);
  },
});

// Tells the page how many memories have been asked for.
registerProcessor(
  'memory-count',
  class extends AudioWorkletProcessor {
    constructor() {
      super();
      this.port.postMessage(count);
    }

    process() {
      return false;
    }
  },
);
