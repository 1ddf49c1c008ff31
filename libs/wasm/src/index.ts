export {
  CONSTANTS_END,
  type Code,
  type Local,
  type Operand,
  call,
  i32,
  i64,
  increase,
  loopWhile,
  set,
  v128,
  when,
} from './instructions.js';
export { I32, I64, type Kernel, Machine, V128, kernel } from './machine.js';
