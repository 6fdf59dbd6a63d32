// TypeScript reaches the engine through its view.
import './engine';

export { ObservedOrbit } from '../calm/state';
export {
  Detector,
  describeSystem,
  HELD_VALUES,
  LOOK_AHEAD_STEPS,
  MAX_STEPS,
  MOST_STATES,
  MOST_SYSTEMS,
  orbits,
} from './integrator';
export { BUNDLE } from './orbit';
export { fadeSignals, flow } from './render';
export { Column, MOST_STEPS_PER_TURN, MOST_WORK, VIEW_POINTS } from './system';
