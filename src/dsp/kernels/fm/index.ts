import './engine';

export { MOST_STEEPNESS } from './index-limiter';
