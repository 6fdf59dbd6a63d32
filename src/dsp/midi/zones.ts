import type { Keyboard } from '../voices/keyboard.ts';
import { CHANNEL_COUNT, type Channel } from './channel.ts';

const LOWER = 0;
const UPPER = CHANNEL_COUNT - 1;
const NO_ZONE = -1;
const MOST_MEMBERS = CHANNEL_COUNT - 1;
/** What the configuration message sets, in semitones. */
const MANAGER_BEND_RANGE = 2;
const MEMBER_BEND_RANGE = 48;

/** Divides the channels into MPE's lower and upper zones. Channels in neither play as usual. */
export class Zones {
  /** By channel: the number of its zone's manager. */
  readonly #zoneOf = new Int8Array(CHANNEL_COUNT).fill(NO_ZONE);
  #lowerMembers = 0;
  #upperMembers = 0;
  readonly #channels: readonly Channel[];
  readonly #keyboard: Keyboard;

  constructor(channels: readonly Channel[], keyboard: Keyboard) {
    this.#channels = channels;
    this.#keyboard = keyboard;
  }

  /** The MPE configuration message. Where the zones would overlap, the other one shrinks. */
  configure(manager: Channel, members: number): void {
    const number = this.#channels.indexOf(manager);
    if ((number !== LOWER && number !== UPPER) || members > MOST_MEMBERS) return;
    const room = members === 0 ? MOST_MEMBERS : Math.max(0, CHANNEL_COUNT - 2 - members);
    this.#lowerMembers = number === LOWER ? members : Math.min(room, this.#lowerMembers);
    this.#upperMembers = number === UPPER ? members : Math.min(room, this.#upperMembers);
    this.#assign(false);
    if (members === 0) return;
    manager.bendRange = MANAGER_BEND_RANGE;
    manager.revision++;
    this.setMemberRange(manager, MEMBER_BEND_RANGE);
  }

  /** One lower zone over all channels, or none. A keyboard on channel 1 plays on through the switch. */
  switchTo(isOn: boolean, memberRange: number): void {
    this.#lowerMembers = isOn ? MOST_MEMBERS : 0;
    this.#upperMembers = 0;
    this.#assign(true);
    this.setAllMemberRanges(memberRange);
  }

  includes(number: number): boolean {
    return this.#zoneOf[number] !== NO_ZONE;
  }

  /** Whether a channel is its zone's lowest member, which takes the mode messages. */
  isBasic(number: number): boolean {
    const zone = this.#zoneOf[number];
    return zone === LOWER ? number === LOWER + 1 : zone === UPPER && number === UPPER - this.#upperMembers;
  }

  setAllMemberRanges(semitones: number): void {
    this.setMemberRange(this.#channels[LOWER], semitones);
    this.setMemberRange(this.#channels[UPPER], semitones);
  }

  /** A zone's members share one bend range. */
  setMemberRange(manager: Channel, semitones: number): void {
    for (let number = 0; number < CHANNEL_COUNT; number++) {
      const channel = this.#channels[number];
      if (!channel.isMember || channel.manager !== manager) continue;
      channel.bendRange = semitones;
      channel.revision++;
    }
  }

  /** Stops and resets each channel that enters or leaves a zone, since its note-offs may never come. */
  #assign(keepsManagers: boolean): void {
    for (let number = 0; number < CHANNEL_COUNT; number++) {
      const zone = this.#find(number);
      if (zone === this.#zoneOf[number]) continue;
      this.#zoneOf[number] = zone;
      const channel = this.#channels[number];
      const manager = zone === NO_ZONE ? channel : this.#channels[zone];
      if (keepsManagers && manager === channel && !channel.isMember) continue;
      this.#keyboard.silence(channel);
      channel.reset();
      channel.manager = manager;
    }
    this.#keyboard.releaseUnheld();
  }

  #find(number: number): number {
    if (this.#lowerMembers > 0 && number <= LOWER + this.#lowerMembers) return LOWER;
    return this.#upperMembers > 0 && number >= UPPER - this.#upperMembers ? UPPER : NO_ZONE;
  }
}
