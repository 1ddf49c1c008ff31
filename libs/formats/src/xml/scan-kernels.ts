import {
  CONSTANTS_END,
  type Code,
  I32,
  type Kernel,
  V128,
  call,
  i32,
  i64,
  increase,
  kernel,
  loopWhile,
  set,
  v128,
  when,
} from '@regdata/wasm';

// The kernels know plain ASCII and white space. Anything else is a piece: a tag, a reference or one character. The
// host describes each piece when it first turns up, in a slot of a cache whose key is the piece's bytes.

export const KEY_BYTES = 32;
/** Fills a key. UTF-8 never has it. */
export const KEY_FILLER = 0xff;
/** The 32-bit fields of a slot, after its key. */
export const [LENGTH, CHARACTER, CHARACTER_BYTES, EFFECTS, NUMBER] = [32, 36, 40, 44, 48];
export const [IS_TAG, IS_BLOCK, IS_SPACE, MAY_COMBINE, IS_UNREADABLE] = [1, 2, 4, 8, 16];
/** The 32-bit fields of an entry in the list of tags. The end of a block's text includes its line feed. */
export const [TAG_NUMBER, TAG_END, TEXT_END, TEXT_EFFECTS, TAG_FIELDS] = [0, 1, 2, 3, 4];

export const MOST_SOURCE_BYTES = 3 << 20;
const SLOT_BITS = 12;
const SLOT_BYTES = 64;
const SLACK = 2 * KEY_BYTES;

/** Where things lie in the kernels' memory. Read from `n` bytes before its middle, `MASK` keeps `n` bytes. */
export const MASK = CONSTANTS_END;
export const SLOTS = MASK + 2 * KEY_BYTES;
export const SOURCE = SLOTS + (SLOT_BYTES << SLOT_BITS);
export const TEXT = SOURCE + MOST_SOURCE_BYTES + SLACK;
export const TAGS = TEXT + MOST_SOURCE_BYTES + SLACK;
export const MEMORY_BYTES = TAGS + 4 * TAG_FIELDS * (MOST_SOURCE_BYTES / '<a>'.length + 1);

const DESCRIBE = 0;
const { add, sub, and, or, xor, shl, eq, below, select } = i32;
const { every } = v128;
const code = (character: string): number => character.charCodeAt(0);
const is = (bytes: Code, character: string): Code => v128.eq8(bytes, every(character));
const anyOf = (...masks: Code[]): Code => v128.bitmask8(masks.reduce((all, mask) => v128.or(all, mask)));

const VARIABLES = {
  ...{ length: I32, tag: I32, at: I32, out: I32, byte: I32, bits: I32, slot: I32, effects: I32 },
  ...{ textEffects: I32, low: V128, high: V128 },
};

/**
 * Writes the blocks' text, a line each and with its white space collapsed, and lists the tags from `tag` on. Returns the
 * end of that list, in which a piece that is unreadable comes last.
 */
function scan(): Kernel {
  return kernel(VARIABLES, ({ length, tag, at, out, byte, bits, slot, effects, textEffects, low, high }) => {
    const lastByte = i32.load8(TEXT - 1, out);
    const addSpace = [i32.store8(TEXT, out, code(' ')), increase(out, below(code(' '), lastByte))];
    const addPlain = loopWhile(
      eq(bits, 16),
      set(low, v128.load(SOURCE, at)),
      v128.store(TEXT, out, low),
      set(
        bits,
        anyOf(
          v128.signedBelow8(low, every(' ')),
          is(v128.or(low, every('\x02')), '>'),
          is(low, '&'),
          v128.and(is(low, ' '), is(v128.load(SOURCE + 1, at), ' ')),
        ),
      ),
      when(
        bits,
        [set(bits, i32.ctz(bits)), increase(at, bits), increase(out, bits)],
        [set(bits, 16), increase(at, 16), increase(out, 16)],
      ),
    );
    const skipSpace = [
      set(low, v128.load(SOURCE, at)),
      increase(at, i32.ctz(xor(anyOf(...[' ', '\n', '\r', '\t'].map((space) => is(low, space))), -1))),
    ];

    const endsAt = (bytes: Code): Code => v128.bitmask8(v128.eq8(bytes, v128.splat8(bits)));
    const measure = when(
      or(eq(byte, code('<')), eq(byte, code('&'))),
      [
        set(bits, select(code('>'), code(';'), eq(byte, code('<')))),
        set(bits, add(i32.ctz(or(or(endsAt(low), shl(endsAt(high), 16)), 1 << 31)), 1)),
      ],
      [set(bits, i32.clz(xor(shl(byte, 24), -1))), set(bits, select(bits, 1, bits))],
    );
    const folded = (lane: 0 | 1, factor: bigint): Code =>
      i64.mul(v128.lane64(lane, v128.xor(low, high)), i64.of(factor));
    const differs = (offset: number, half: Code): Code => v128.xor(half, v128.load(SLOTS + offset, slot));
    const findSlot = [
      set(low, v128.load(SOURCE, at)),
      set(high, v128.load(SOURCE + 16, at)),
      measure,
      set(low, v128.or(low, v128.load(MASK, sub(KEY_BYTES, bits)))),
      set(high, v128.or(high, v128.load(MASK + 16, sub(KEY_BYTES, bits)))),
      set(
        slot,
        i32.mul(
          i64.topBits(i64.add(folded(0, 0x9e3779b97f4a7c15n), folded(1, 0xc2b2ae3d27d4eb4fn)), SLOT_BITS),
          SLOT_BYTES,
        ),
      ),
      when(v128.any(v128.or(differs(0, low), differs(16, high))), set(slot, call(DESCRIBE, at, slot))),
    ];
    const field = (offset: number): Code => i32.load(SLOTS + offset, slot);
    const endBlock = [
      set(out, sub(out, eq(lastByte, code(' ')))),
      i32.store8(TEXT, out, code('\n')),
      increase(out, below(code(' '), lastByte)),
    ];
    const listTag = [
      i32.store(4 * TAG_NUMBER, tag, field(NUMBER)),
      i32.store(4 * TAG_END, tag, at),
      i32.store(4 * TEXT_END, tag, out),
      i32.store(4 * TEXT_EFFECTS, tag, textEffects),
      increase(tag, 4 * TAG_FIELDS),
    ];
    const addPiece = [
      findSlot,
      increase(at, field(LENGTH)),
      set(effects, field(EFFECTS)),
      when(
        and(effects, IS_BLOCK),
        [endBlock, listTag, set(textEffects, 0)],
        [
          // XML forbids "]]>".
          when(and(eq(byte, code('>')), eq(lastByte, code(']'))), set(effects, IS_UNREADABLE)),
          set(textEffects, or(textEffects, effects)),
          i32.store(TEXT, out, field(CHARACTER)),
          increase(out, field(CHARACTER_BYTES)),
          when(and(effects, IS_SPACE), addSpace),
          when(and(effects, IS_TAG | IS_UNREADABLE), listTag),
          when(and(effects, IS_UNREADABLE), set(at, length)),
        ],
      ),
    ];

    const isPlain = and(
      below(sub(byte, code('!')), 0x80 - code('!')),
      i32.eqz(or(eq(or(byte, 2), code('>')), eq(byte, code('&')))),
    );
    const isSpace = or(or(eq(byte, code(' ')), eq(byte, code('\r'))), below(sub(byte, code('\t')), 2));
    return [
      loopWhile(
        below(at, length),
        set(byte, i32.load8(SOURCE, at)),
        when(isSpace, [addSpace, skipSpace], when(isPlain, [set(bits, 16), addPlain], addPiece)),
      ),
      tag,
    ];
  });
}

/** In the first `length` bytes. A return and a line feed together are one. */
function countLineBreaks(): Kernel {
  return kernel(
    { length: I32, count: I32, at: I32, bits: I32, bytes: V128 },
    ({ length, count, at, bits, bytes }) => [
      loopWhile(
        below(at, length),
        set(bytes, v128.load(SOURCE, at)),
        set(bits, anyOf(is(bytes, '\n'), v128.andNot(is(bytes, '\r'), is(v128.load(SOURCE + 1, at), '\n')))),
        increase(count, i32.popcnt(bits)),
        increase(at, 16),
      ),
      sub(count, i32.popcnt(i32.shr(bits, sub(add(length, 16), at)))),
    ],
  );
}

export function scanKernels(): Record<'scan' | 'countLineBreaks', Kernel> {
  return { scan: scan(), countLineBreaks: countLineBreaks() };
}
