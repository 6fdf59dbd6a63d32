import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from './support/fixtures.js';
import { allowMotion } from './support/hands.js';

const STATES = new URL('../fixtures/states/', import.meta.url);
const fixture = (name) => JSON.parse(readFileSync(new URL(name, STATES)));

/** Hosts and scripts call these. The list may be added to, and is never cut. */
const METHODS = `
  getParameterInfo getParameterValues setParameterValues getState setState getCompensationDelay
  scheduleEvents clearEvents connectEvents disconnectEvents addEventListener removeEventListener destroy
  loadSample clearSample loadImpulseResponse clearImpulseResponse loadTuning loadKeyboardMap clearTuning
  listPresets loadPreset getParamMgr getPortableState loadEquations clearEquations modulate nameMacro
  listUserPresets saveUserPreset loadUserPreset renameUserPreset deleteUserPreset`
  .trim()
  .split(/\s+/);

test('the node keeps its published methods', async ({ page }) => {
  const missing = await page.evaluate(async (names) => {
    const { node } = await (await import('/support/rig.js')).mount();
    return names.filter((name) => typeof node[name] !== 'function');
  }, METHODS);
  expect(missing).toEqual([]);
});

test('saved states open whole, and play', async ({ page }) => {
  for (const state of readdirSync(STATES).map(fixture)) {
    const { defaults, created, set, level } = await page.evaluate(async (state) => {
      const { mount, noteOn, peak, render } = await import('/support/rig.js');
      const { node, left } = await render({ state, events: [noteOn(0, 60)] });
      const { node: other } = await mount();
      const defaults = await other.getState();
      await other.setState(state);
      return { defaults, created: await node.getState(), set: await other.getState(), level: peak(left) };
    }, state);
    expect(created).toEqual({ ...defaults, ...state });
    expect(set).toEqual(created);
    expect(level).toBeGreaterThan(0.005);
  }
});

test('the attachments of a saved state take effect', async ({ page }) => {
  const heard = await page.evaluate(async (state) => {
    const { controlChange, getValue, noteOn, render } = await import('/support/rig.js');
    const { pitchOf } = await import('/support/listening.js');
    const { node, span, sampleRate } = await render({ state, events: [noteOn(0, 63), controlChange(0.45, 21, 0)] });
    const [response] = node.impulseResponse.audio.channels;
    return {
      pitch: pitchOf(span(0.003, 0.028), sampleRate),
      taps: [response[0], response[80]],
      tone: await getValue(node, 'sampler.tone'),
      name: node.patchName,
    };
  }, fixture('1-attachments.json'));
  // The sample is a sine of 400 Hz, and key 63 is the scale's 3/2.
  const pitch = expect.closeTo(69 + 12 * Math.log2(600 / 440), 1);
  expect(heard).toEqual({ pitch, taps: [0.5, -0.25], tone: 0, name: 'Café <étude> № 1' });
});

test('opening and closing the editor during play changes no sample', async ({ page }) => {
  await allowMotion(page);
  const { level, difference } = await page.evaluate(async () => {
    const { automation, largestDifference, noteOn, peak, render } = await import('/support/rig.js');
    const events = [noteOn(0, 48), noteOn(0.1, 64), automation(0.25, 'engine', 6), noteOn(0.3, 67)];
    let editor;
    const open = async ({ plugin }) => {
      editor = document.body.appendChild(await plugin.createGui());
      await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    };
    const close = ({ plugin }) => plugin.destroyGui(editor);
    const flash = async ({ plugin }) => plugin.destroyGui(document.body.appendChild(await plugin.createGui()));
    const opened = await render({ events, during: { 0.05: open, 0.15: close, 0.17: flash, 0.2: open, 0.4: close } });
    const closed = await render({ events });
    return { level: peak(closed.left), difference: largestDifference(opened.left, closed.left) };
  });
  expect(level).toBeGreaterThan(0.05);
  expect(difference).toBe(0);
});
