import { LIMITS } from '@regdata/domain';
import {
  CONSTANTS_END,
  type Code,
  I32,
  type Kernel,
  type Local,
  type Operand,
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
/** The 32-bit fields of a slot, after its key. Elements are numbered from 1. */
export const [LENGTH, CHARACTER, CHARACTER_BYTES, EFFECTS, NUMBER, ELEMENT] = [32, 36, 40, 44, 48, 52];
export const [OPENS, CLOSES, IS_BLOCK, IS_SPACE, MAY_COMBINE, IS_UNREADABLE] = [1, 2, 4, 8, 16, 32];
/**
 * The 32-bit fields of an entry in the list of blocks' tags. The text before a tag ends with its line feed, and the depth
 * is that after the tag.
 */
export const [TAG_NUMBER, TAG_END, TAG_DEPTH, TEXT_END, TEXT_EFFECTS, TAG_FIELDS] = [0, 1, 2, 3, 4, 5];

export const MAX_SOURCE_BYTES = 3 << 20;
const SLOT_BITS = 14;
export const SLOT_BYTES = 64;
const SLACK = 2 * KEY_BYTES;

/** Where things lie in the kernels' memory. Read from `n` bytes before its middle, `MASK` keeps `n` bytes. */
export const MASK = CONSTANTS_END;
export const HAS_GIVEN_UP = MASK + 2 * KEY_BYTES;
/** The elements that are open. Before them lies a zero. */
export const STACK = HAS_GIVEN_UP + 8;
export const SLOTS = SLOT_BYTES * Math.ceil((STACK + 4 * LIMITS.xmlDepth) / SLOT_BYTES);
export const SOURCE = SLOTS + (SLOT_BYTES << SLOT_BITS);
export const TEXT = SOURCE + MAX_SOURCE_BYTES + SLACK;
export const TAGS = TEXT + MAX_SOURCE_BYTES + SLACK;
export const MEMORY_BYTES = TAGS + 4 * TAG_FIELDS * (MAX_SOURCE_BYTES / '<a>'.length + 1);

const DESCRIBE = 0;
const { add, sub, and, or, xor, shl, eq, below, select } = i32;
const { every } = v128;
const code = (character: string): number => character.charCodeAt(0);
const is = (bytes: Code, character: string): Code => v128.eq8(bytes, every(character));
const anyOf = (...masks: Code[]): Code => v128.bitmask8(masks.reduce((all, mask) => v128.or(all, mask)));

const VARIABLES = {
  ...{ length: I32, depth: I32, settled: I32, tag: I32, at: I32, out: I32, byte: I32, bits: I32, slot: I32 },
  ...{ effects: I32, textEffects: I32, low: V128, high: V128 },
};
type Locals = Record<keyof typeof VARIABLES, Local>;

const lastByte = ({ out }: Locals): Code => i32.load8(TEXT - 1, out);
const field = ({ slot }: Locals, offset: number): Code => i32.load(SLOTS + offset, slot);

function addSpace(locals: Locals): Code {
  return [i32.store8(TEXT, locals.out, code(' ')), increase(locals.out, below(code(' '), lastByte(locals)))];
}

function skipSpace({ at, low }: Locals): Code {
  return [
    set(low, v128.load(SOURCE, at)),
    increase(at, i32.ctz(xor(anyOf(...[' ', '\n', '\r', '\t'].map((space) => is(low, space))), -1))),
  ];
}

/** Up to the first `<`, `>`, `&`, control code, byte beyond ASCII or pair of spaces. */
function addPlain({ at, out, bits, low }: Locals): Code {
  const stops = anyOf(
    v128.signedBelow8(low, every(' ')),
    is(v128.or(low, every(2)), '>'),
    is(low, '&'),
    v128.and(is(low, ' '), is(v128.load(SOURCE + 1, at), ' ')),
  );
  const advance = (step: Operand): Code => [increase(at, step), increase(out, step)];
  return [
    set(bits, 0),
    loopWhile(
      i32.eqz(bits),
      set(low, v128.load(SOURCE, at)),
      v128.store(TEXT, out, low),
      set(bits, stops),
      advance(16),
    ),
    advance(sub(i32.ctz(bits), 16)),
  ];
}

function findSlot({ at, byte, bits, slot, low, high }: Locals): Code {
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
  const hash = i64.add(folded(0, 0x9e3779b97f4a7c15n), folded(1, 0xc2b2ae3d27d4eb4fn));
  const differs = (offset: number, half: Code): Code => v128.xor(half, v128.load(SLOTS + offset, slot));
  return [
    set(low, v128.load(SOURCE, at)),
    set(high, v128.load(SOURCE + 16, at)),
    measure,
    set(low, v128.or(low, v128.load(MASK, sub(KEY_BYTES, bits)))),
    set(high, v128.or(high, v128.load(MASK + 16, sub(KEY_BYTES, bits)))),
    set(slot, i32.mul(i64.topBits(hash, SLOT_BITS), SLOT_BYTES)),
    when(v128.any(v128.or(differs(0, low), differs(16, high))), [
      set(slot, call(DESCRIBE, at, slot)),
      set(bits, i32.load(SLOTS + LENGTH, slot)),
    ]),
  ];
}

/** Only an inline element that was opened within a block may close there, so that the block can be read again. */
function isOutOfPlace(locals: Locals): Code {
  const { depth, settled, effects, byte } = locals;
  const isUnopened = or(
    xor(field(locals, ELEMENT), i32.load(STACK - 4, shl(depth, 2))),
    and(i32.eqz(and(effects, IS_BLOCK)), eq(depth, settled)),
  );
  const isTooDeep = and(and(effects, OPENS), below(LIMITS.xmlDepth - 2, depth));
  // XML forbids "]]>".
  const endsData = and(eq(byte, code('>')), eq(lastByte(locals), code(']')));
  return or(select(isUnopened, isTooDeep, eq(and(effects, OPENS | CLOSES), CLOSES)), endsData);
}

function addPiece(locals: Locals): Code {
  const { length, depth, settled, tag, at, out, bits, effects, textEffects } = locals;
  const endBlock = [
    set(out, sub(out, eq(lastByte(locals), code(' ')))),
    i32.store8(TEXT, out, code('\n')),
    increase(out, below(code(' '), lastByte(locals))),
    i32.store(TAGS + 4 * TAG_NUMBER, tag, field(locals, NUMBER)),
    i32.store(TAGS + 4 * TAG_END, tag, at),
    i32.store(TAGS + 4 * TAG_DEPTH, tag, depth),
    i32.store(TAGS + 4 * TEXT_END, tag, out),
    i32.store(TAGS + 4 * TEXT_EFFECTS, tag, textEffects),
    increase(tag, 4 * TAG_FIELDS),
    set(textEffects, 0),
    set(settled, depth),
  ];
  const addCharacter = [
    set(textEffects, or(textEffects, effects)),
    i32.store(TEXT, out, field(locals, CHARACTER)),
    increase(out, field(locals, CHARACTER_BYTES)),
    when(and(effects, IS_SPACE), addSpace(locals)),
  ];
  return [
    findSlot(locals),
    increase(at, bits),
    set(effects, field(locals, EFFECTS)),
    when(
      or(and(effects, IS_UNREADABLE), isOutOfPlace(locals)),
      [i32.store(HAS_GIVEN_UP, 0, 1), set(at, length)],
      [
        i32.store(STACK, shl(depth, 2), field(locals, ELEMENT)),
        increase(depth, sub(and(effects, OPENS), i32.shr(and(effects, CLOSES), 1))),
        when(and(effects, IS_BLOCK), endBlock, addCharacter),
      ],
    ),
  ];
}

/**
 * Writes the blocks' text, a line each and with its white space collapsed, and lists their tags. It gives up at a piece
 * that is unreadable or out of place. Returns the length of the list in bytes.
 */
function scan(): Kernel {
  return kernel(VARIABLES, (locals) => {
    const { length, depth, settled, tag, at, byte } = locals;
    const isMarkup = or(eq(or(byte, 2), code('>')), eq(byte, code('&')));
    const isPlain = and(below(sub(byte, code('!')), 0x80 - code('!')), i32.eqz(isMarkup));
    const isSpace = or(or(eq(byte, code(' ')), eq(byte, code('\r'))), below(sub(byte, code('\t')), 2));
    return [
      i32.store(HAS_GIVEN_UP, 0, 0),
      set(settled, depth),
      loopWhile(
        below(at, length),
        set(byte, i32.load8(SOURCE, at)),
        when(
          isSpace,
          [addSpace(locals), skipSpace(locals)],
          when(isPlain, addPlain(locals), addPiece(locals)),
        ),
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
