import { expect, test } from './support/fixtures.js';

test.beforeEach(async ({ page }) => {
  await page.evaluate(async () => {
    globalThis.rig = await import('/support/rig.js');
  });
});

test('the descriptor beside index.js matches the instance and names a thumbnail', async ({ page }) => {
  const { file, instance, ids, thumbnail } = await page.evaluate(async () => {
    const { plugin, node } = await rig.mount();
    const file = await (await fetch(new URL('descriptor.json', pluginUrl))).json();
    const image = await createImageBitmap(await (await fetch(new URL(file.thumbnail, pluginUrl))).blob());
    return { file, instance: plugin.descriptor, ids: [plugin.moduleId, node.moduleId], thumbnail: image.width };
  });
  expect(instance).toEqual(file);
  expect(file).toMatchObject({ isInstrument: true, keywords: expect.any(Array) });
  expect(ids).toEqual([file.identifier, file.identifier]);
  expect(thumbnail).toBeGreaterThan(0);
});

test('the editor loads on demand and leaves the page as it was', async ({ page }) => {
  const pages = await page.evaluate(async () => {
    const html = () => document.documentElement.outerHTML;
    const before = html();
    const { plugin } = await rig.mount();
    const editor = document.body.appendChild(await plugin.createGui());
    const during = html();
    plugin.audioNode.destroy();
    plugin.destroyGui(editor);
    return { before, during, after: html() };
  });
  expect(pages.during).not.toBe(pages.before);
  expect(pages.after).toBe(pages.before);
});

test('a note starts on its sample, wherever that falls in a block', async ({ page }) => {
  const delays = await page.evaluate(async () => {
    const delayAt = async (frame) => {
      const { left } = await rig.render({ seconds: 0.05, events: [rig.noteOn(frame / 48000, 69)] });
      return rig.onset(left) - frame;
    };
    return Promise.all([256, 257, 300, 383].map(delayAt));
  });
  expect(new Set(delays).size).toBe(1);
  expect(delays[0]).toBeGreaterThanOrEqual(0);
  expect(delays[0]).toBeLessThanOrEqual(1);
});

test('a mono input comes through on both sides', async ({ page }) => {
  const last = await page.evaluate(async () => {
    const { node, context } = await rig.mount({ seconds: 0.05 });
    const source = new ConstantSourceNode(context, { offset: 0.25 });
    source.connect(node);
    source.start();
    const { left, right } = await rig.capture(context);
    return [left.at(-1), right.at(-1)];
  });
  expect(last).toEqual([0.25, 0.25]);
});

test('a host on the audio thread can schedule and clear, and a live key sounds on', async ({ page }) => {
  const difference = await page.evaluate(async () => {
    const { noteOn, noteOff, controlChange } = rig;
    const opening = [noteOn(0.01, 60), controlChange(0.01, 64, 127), noteOn(0.02, 67)];
    const cleared = await rig.mount({ patch: rig.GATE, seconds: 0.6 });
    const call = await rig.reachProcessor(cleared);
    const rest = [noteOff(0.3, 67), controlChange(0.35, 64, 0), noteOn(0.4, 60), noteOff(0.45, 60), noteOn(0.5, 72)];
    await call('scheduleEvents', null, { type: 'wam-midi' }, ...opening, ...rest);
    const stop = 0.256;
    const actual = await rig.capture(cleared.context, { [stop]: () => call('clearEvents') });
    const events = [...opening, noteOff(stop, 67), controlChange(stop, 64, 0)];
    return rig.largestDifference(actual.left, (await rig.render({ patch: rig.GATE, seconds: 0.6, events })).left);
  });
  expect(difference).toBe(0);
});

test('events pass along connectEvents despite an unknown id, until disconnected', async ({ page }) => {
  const values = await page.evaluate(async () => {
    const { node, add, context } = await rig.mount();
    const { audioNode: target, instanceId } = await add();
    // Before the first block, an event at the current time is still to come.
    const paused = context.suspend(0.1);
    context.startRendering();
    await paused;
    const afterEdit = async (value) => {
      node.edit('lorenz.r', value);
      await node.getState();
      return rig.getValue(target, 'lorenz.r');
    };
    node.connectEvents('nobody');
    node.connectEvents(instanceId);
    const connected = await afterEdit(40);
    node.disconnectEvents(instanceId);
    return [connected, await afterEdit(50)];
  });
  expect(values).toEqual([40, 40]);
});

test('listeners hear events as they play, and without listeners the audio thread is mute', async ({ page }) => {
  const { sent, heard, messages } = await page.evaluate(async () => {
    const sent = [rig.noteOn(0.1, 60), { type: 'wam-sysex', time: 0.15, data: { bytes: [0xf0, 0xf7] } }];
    const { node, context } = await rig.mount();
    const [heard, messages] = [[], []];
    const listener = ({ detail }) => heard.push(detail);
    node.scheduleEvents(...sent, rig.noteOn(0.3, 62), rig.automation(0.45, 'lorenz.r', 40));
    for (const { type } of sent) node.addEventListener(type, listener);
    const stopListening = async () => {
      await node.getState();
      for (const { type } of sent) node.removeEventListener(type, listener);
      await node.getState();
      node.port.addEventListener('message', ({ data }) => messages.push(data.kind));
    };
    await rig.capture(context, { 0.2: stopListening });
    await node.getState();
    await new Promise(requestAnimationFrame);
    return { sent, heard, messages };
  });
  expect(heard).toEqual(sent);
  expect(messages).toEqual(['answer']);
});

test("the host's own suspension at time 0 works, before or after it schedules", async ({ page }) => {
  const onsets = await page.evaluate(async () => {
    const note = rig.noteOn(0.01, 69);
    const [inside, before] = [await rig.mount({ seconds: 0.05 }), await rig.mount({ seconds: 0.05 })];
    const first = await rig.capture(inside.context, { 0: () => inside.node.scheduleEvents(note) });
    const paused = before.context.suspend(0);
    before.node.scheduleEvents(note);
    paused.then(() => before.node.getState()).then(() => before.context.resume());
    return [first, await rig.capture(before.context)].map(({ left }) => rig.onset(left) / 48000);
  });
  for (const onset of onsets) expect(onset).toBeCloseTo(0.01, 4);
});

test('a destroyed processor stops and ignores its host', async ({ page }) => {
  const { alive, level } = await page.evaluate(async () => {
    const mounted = await rig.mount();
    const call = await rig.reachProcessor(mounted);
    mounted.node.scheduleEvents(rig.noteOn(0, 60));
    mounted.node.destroy();
    mounted.node.destroy();
    await mounted.node.getState();
    await call('scheduleEvents', rig.noteOn(0, 60));
    mounted.node.connect(mounted.context.destination);
    return { alive: await call('process', [[]], [[]]), level: rig.peak((await rig.capture(mounted.context)).left) };
  });
  expect({ alive, level }).toEqual({ alive: false, level: 0 });
});

test('the kernel loads whatever its MIME type, and a failed load can be retried', async ({ page, pageErrors }) => {
  const create = () => page.evaluate(() => rig.outcome(rig.mount()));
  const headers = { 'access-control-allow-origin': '*' };
  await page.route('**/*.wasm', (route) => route.fulfill({ status: 404, headers }));
  expect(await create()).toMatch(/could not load .*\.wasm: HTTP 404/);
  expect(pageErrors.splice(0)).toEqual([expect.stringContaining('404')]);
  await page.route('**/*.wasm', async (route) => {
    await route.fulfill({ body: await (await route.fetch()).body(), contentType: 'text/plain', headers });
  });
  expect(await create()).toBe('resolved');
});

test('a browser without SIMD and a context without the group are told so', async ({ page }) => {
  const errors = await page.evaluate(async () => {
    const { add, Plugin, context } = await rig.createHost();
    const { validate } = WebAssembly;
    WebAssembly.validate = () => false;
    const withoutSimd = await rig.outcome(add());
    WebAssembly.validate = validate;
    return [withoutSimd, await rig.outcome(Plugin.createInstance('no such group', context))];
  });
  expect(errors).toEqual([expect.stringContaining('needs WebAssembly SIMD'), expect.stringContaining('WAM group')]);
});

test('an instance plays although there is no memory for the warm-up', async ({ page }) => {
  const { pitch, requests } = await page.evaluate(async () => {
    const { mount, noteOn } = await import('/support/rig.js');
    const { listenTo, reach } = await import('/support/listening.js');
    const context = new AudioContext();
    await context.audioWorklet.addModule('/support/one-memory-processor.js');
    const { node } = await mount({ context });
    const listen = listenTo(node);
    // The warm-up runs only in silence.
    await reach(context, context.currentTime + 0.1);
    node.scheduleEvents(noteOn(0, 69));
    await reach(context, context.currentTime + 0.8);
    const { port } = new AudioWorkletNode(context, 'memory-count');
    const { data: requests } = await new Promise((resolve) => {
      port.onmessage = resolve;
    });
    return { pitch: await listen(), requests };
  });
  expect(requests).toBe(2);
  expect(pitch).toBeCloseTo(69, 1);
});

test('a gesture reaches a connected plugin with its time', async ({ page }) => {
  const times = await page.evaluate(async () => {
    const { capture, createHost } = await import('/support/rig.js');
    const { add, context } = await createHost({ sampleRate: 32000 });
    const [from, to] = [await add(), await add()];
    const times = [];
    from.audioNode.connectEvents(to.instanceId);
    to.audioNode.addEventListener('wam-automation', ({ detail }) => times.push(detail.time));
    const gesture = async () => {
      from.audioNode.edit('lorenz.r', 30);
      for (const { audioNode } of [from, to]) await audioNode.getCompensationDelay();
    };
    await capture(context, { 0.256: gesture });
    return times;
  });
  expect(times).toEqual([0.256]);
});
