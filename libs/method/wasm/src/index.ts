export {
  CONSTANTS_END,
  type Code,
  type Local,
  type Operand,
  call,
  f64,
  i32,
  i64,
  increase,
  loopWhile,
  set,
  v128,
  when,
} from './instructions.js';
export { F64, I32, I64, type Kernel, Machine, V128, kernel, layOut } from './machine.js';
