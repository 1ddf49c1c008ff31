// The memory layout and the records that the kernels in `assembly/xml-scan.ts` share with their callers.
// AssemblyScript compiles this file too, so it may hold only integer constants.

/** A slot of the piece cache begins with its key: the piece's bytes, padded with a byte that UTF-8 never contains. */
export const KEY_BYTES = 32;
export const KEY_FILLER = 0xff;
/** The offset in a slot of the piece's length in bytes. This field and those after it have 32 bits each. */
export const LENGTH = 32;
/** The character that the piece adds to the text, as UTF-8, and that character's length in bytes. */
export const CHARACTER = 36;
export const CHARACTER_BYTES = 40;
/** The piece's flags, which are listed below. */
export const EFFECTS = 44;
/** The index of a block's tag in `Scan.markups`. */
export const NUMBER = 48;
/** The number of the tag's element name, from 1. */
export const ELEMENT = 52;
export const SLOT_BYTES = 64;
export const SLOT_BITS = 14;

export const OPENS = 1;
export const CLOSES = 2;
export const IS_BLOCK = 4;
export const IS_SPACE = 8;
/** Unicode normalization may change the character, or combine it with a neighbour. */
export const MAY_COMBINE = 16;
export const IS_UNREADABLE = 32;

/** The scan lists a record of 32-bit fields for each tag of a block. The first is the tag's index in `Scan.markups`. */
export const TAG_NUMBER = 0;
/** The offset in the source just after the tag. */
export const TAG_END = 1;
/** How many elements are open after the tag. */
export const TAG_DEPTH = 2;
/** The length of the text up to the tag, with its last line feed. */
export const TEXT_END = 3;
/** The flags of all pieces since the previous record, combined by OR. */
export const TEXT_EFFECTS = 4;
export const TAG_FIELDS = 5;

export const MAX_SOURCE_BYTES = 3 << 20;
/** The shortest tag, such as `<a>`, has three bytes. */
const MAX_TAGS = MAX_SOURCE_BYTES / 3 + 1;
/** Vector loads and stores may run this far past the end of the source or the text. */
const OVERRUN_BYTES = 2 * KEY_BYTES;

/** The address of `KEY_BYTES` zeros followed by as many fillers, from which the padding of a key is loaded. */
export const KEY_PADDING = 0;
/** The address of a 32-bit flag that says whether the last scan stopped early. */
export const HAS_GIVEN_UP = KEY_PADDING + 2 * KEY_BYTES;
export const SLOTS = HAS_GIVEN_UP + SLOT_BYTES;
export const SOURCE = SLOTS + (SLOT_BYTES << SLOT_BITS);
export const TEXT = SOURCE + MAX_SOURCE_BYTES + OVERRUN_BYTES;
export const TAGS = TEXT + MAX_SOURCE_BYTES + OVERRUN_BYTES;
/** The address of the open elements' numbers. A zero precedes them, so an end tag never matches an empty stack. */
export const STACK = TAGS + 4 * TAG_FIELDS * MAX_TAGS + 4;
