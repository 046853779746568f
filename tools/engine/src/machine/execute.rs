//! The loop that runs the instructions. It leaves all that is rare or slow to its caller.

use std::hint::cold_path;

use atomc_contract::report::Halt;
use atomc_ir::Access;

use super::Machine;
use super::number::{self, Number};
use super::stack::{Link, Window};
use crate::code::instruction::Instruction::*;
use crate::code::instruction::{
    Binary, Branch, Chain, Detail, Load, QuickLoad, QuickStore, Store, Target, Unary,
};
use crate::memory::{Origin, Planes, Pointer, Records};
use crate::program::{Function, layout};

/// Why the loop has stopped.
pub(super) enum Trap {
    Steps,
    /// The caller is to do the instruction.
    Slow,
    FailedCheck,
    StackOverflow,
    Halt(Halt),
}

impl Machine {
    #[inline(never)]
    pub(super) fn execute(&mut self) -> Trap {
        let (program, memory, stack) = (&*self.program, &mut self.memory, &mut self.stack);
        let (code, details) = (&program.code.instructions[..], &program.code.details[..]);
        let (planes, records) = (&mut memory.planes, &mut memory.records);
        let (mut next, mut steps) = (self.next as usize, self.steps);
        let mut r = stack.window();

        let trap = loop {
            macro_rules! jump {
                ($target:expr) => {{
                    next = $target as usize;
                    if steps == 0 {
                        cold_path();
                        break Trap::Steps;
                    }
                    steps -= 1;
                }};
            }
            macro_rules! branch {
                ($it:ident, $holds:expr) => {
                    if holds(&r, $it, $holds) {
                        jump!($it.target)
                    }
                };
            }
            macro_rules! check {
                ($holds:expr) => {
                    if !$holds {
                        cold_path();
                        break Trap::FailedCheck;
                    }
                };
            }
            macro_rules! access {
                ($done:expr) => {
                    if $done.is_none() {
                        cold_path();
                        break Trap::Halt(Halt::WildAddress);
                    }
                };
            }
            macro_rules! quick {
                ($access:ident, $it:ident, $convert:expr) => {
                    if $access(&mut r, planes, records, $it, $convert).is_none() {
                        cold_path();
                        next = $it.target as usize;
                    }
                };
            }
            macro_rules! call {
                ($id:expr, $body:ident, $arguments:ident, $result:expr) => {{
                    let (call, result) = (next as u32 - 1, $result);
                    let link = Link {
                        call,
                        next: call + 1,
                        result,
                    };
                    if !stack.call($id, $body, $arguments, link) {
                        next = $body.entry as usize;
                        break Trap::StackOverflow;
                    }
                    r = stack.window();
                    jump!($body.entry)
                }};
            }

            let instruction = &code[next];
            next += 1;
            match *instruction {
                Literal(it) => r[it.to] = it.bits,
                Move(it) => r[it.to] = r[it.from],
                Wrap8(it) => unary(&mut r, it, |a: i8| a),
                Wrap16(it) => unary(&mut r, it, |a: i16| a),
                Wrap32(it) => unary(&mut r, it, |a: i32| a),
                SignedToSingle(it) => unary(&mut r, it, |a: i64| a as f32),
                SignedToDouble(it) => unary(&mut r, it, |a: i64| a as f64),
                UnsignedToSingle(it) => unary(&mut r, it, |a: u64| a as f32),
                UnsignedToDouble(it) => unary(&mut r, it, |a: u64| a as f64),
                DoubleToSigned32(it) => unary(&mut r, it, |a: f64| a as i32),
                DoubleToSigned64(it) => unary(&mut r, it, |a: f64| a as i64),
                DoubleToUnsigned64(it) => unary(&mut r, it, |a: f64| a as u64),
                SingleToDouble(it) => unary(&mut r, it, |a: f32| f64::from(a)),
                DoubleToSingle(it) => unary(&mut r, it, |a: f64| a as f32),
                SquareRoot(it) => unary(&mut r, it, f64::sqrt),

                Add32(it) => binary(&mut r, it, i32::wrapping_add),
                Add64(it) => binary(&mut r, it, i64::wrapping_add),
                Subtract32(it) => binary(&mut r, it, i32::wrapping_sub),
                Subtract64(it) => binary(&mut r, it, i64::wrapping_sub),
                Multiply32(it) => binary(&mut r, it, i32::wrapping_mul),
                Multiply64(it) => binary(&mut r, it, i64::wrapping_mul),
                And(it) => binary(&mut r, it, |a: u64, b| a & b),
                Or(it) => binary(&mut r, it, |a: u64, b| a | b),
                Xor(it) => binary(&mut r, it, |a: u64, b| a ^ b),
                Divide32(it) => binary(&mut r, it, |a: i32, b| a.checked_div(b).unwrap_or(a)),
                Divide64(it) => binary(&mut r, it, |a: i64, b| a.checked_div(b).unwrap_or(a)),
                Remainder32(it) => binary(&mut r, it, |a: i32, b| a.checked_rem(b).unwrap_or(0)),
                Remainder64(it) => binary(&mut r, it, |a: i64, b| a.checked_rem(b).unwrap_or(0)),
                ShiftLeft32(it) => binary(&mut r, it, u32::wrapping_shl),
                ShiftLeft64(it) => binary(&mut r, it, |a: u64, b| a.wrapping_shl(b as u32)),
                SignedShift32(it) => binary(&mut r, it, |a: i32, b| a.wrapping_shr(b as u32)),
                SignedShift64(it) => binary(&mut r, it, |a: i64, b| a.wrapping_shr(b as u32)),
                UnsignedShift32(it) => binary(&mut r, it, u32::wrapping_shr),
                UnsignedShift64(it) => binary(&mut r, it, |a: u64, b| a.wrapping_shr(b as u32)),
                AddSingle(it) => binary(&mut r, it, |a: f32, b| a + b),
                AddDouble(it) => binary(&mut r, it, |a: f64, b| a + b),
                SubtractSingle(it) => binary(&mut r, it, |a: f32, b| a - b),
                SubtractDouble(it) => binary(&mut r, it, |a: f64, b| a - b),
                MultiplySingle(it) => binary(&mut r, it, |a: f32, b| a * b),
                MultiplyDouble(it) => binary(&mut r, it, |a: f64, b| a * b),
                DivideSingle(it) => binary(&mut r, it, |a: f32, b| a / b),
                DivideDouble(it) => binary(&mut r, it, |a: f64, b| a / b),
                AddSum(it) => chain(&mut r, it, |other, a, b| other + (a + b)),
                AddProduct(it) => chain(&mut r, it, |other, a, b| other + a * b),
                SubtractProduct(it) => chain(&mut r, it, |other, a, b| other - a * b),
                Equal(it) => binary(&mut r, it, |a: u64, b| a == b),
                NotEqual(it) => binary(&mut r, it, |a: u64, b| a != b),
                Less(it) => binary(&mut r, it, |a: i64, b| a < b),
                LessOrEqual(it) => binary(&mut r, it, |a: i64, b| a <= b),
                Below(it) => binary(&mut r, it, |a: u64, b| a < b),
                BelowOrEqual(it) => binary(&mut r, it, |a: u64, b| a <= b),
                DoubleEqual(it) => binary(&mut r, it, |a: f64, b| a == b),
                DoubleNotEqual(it) => binary(&mut r, it, |a: f64, b| a != b),
                DoubleLess(it) => binary(&mut r, it, |a: f64, b| a < b),
                DoubleLessOrEqual(it) => binary(&mut r, it, |a: f64, b| a <= b),
                Compute(it) => {
                    let (left, right) = (r[it.left] as i64, r[it.right] as i64);
                    r[it.to] = number::compute(it.op, it.ty, left, right) as u64;
                }
                Overflows(it) => {
                    let (left, right) = (r[it.left] as i64, r[it.right] as i64);
                    r[it.to] = number::overflows(it.op, it.ty, left, right).into();
                }
                Select(it) => {
                    r[it.to] = std::hint::select_unpredictable(r[it.test] != 0, r[it.yes], r[it.no])
                }

                Address(it) => r[it.to] = r.sum(it.at),
                Load8(it) => access!(load(&mut r, planes, it, i8::from_le_bytes)),
                Load16(it) => access!(load(&mut r, planes, it, i16::from_le_bytes)),
                Load32(it) => access!(load(&mut r, planes, it, i32::from_le_bytes)),
                Load64(it) => access!(load(&mut r, planes, it, i64::from_le_bytes)),
                Store8(it) => access!(store(&r, planes, it, i8::to_le_bytes)),
                Store16(it) => access!(store(&r, planes, it, i16::to_le_bytes)),
                Store32(it) => access!(store(&r, planes, it, i32::to_le_bytes)),
                Store64(it) => access!(store(&r, planes, it, i64::to_le_bytes)),
                QuickLoad8(it) => quick!(quick_load, it, i8::from_le_bytes),
                QuickLoad16(it) => quick!(quick_load, it, i16::from_le_bytes),
                QuickLoad32(it) => quick!(quick_load, it, i32::from_le_bytes),
                QuickLoad64(it) => quick!(quick_load, it, i64::from_le_bytes),
                QuickStore8(it) => quick!(quick_store, it, i8::to_le_bytes),
                QuickStore16(it) => quick!(quick_store, it, i16::to_le_bytes),
                QuickStore32(it) => quick!(quick_store, it, i32::to_le_bytes),
                QuickStore64(it) => quick!(quick_store, it, i64::to_le_bytes),
                Copy(it) => {
                    access!(planes.copy(r[it.to] as u32, r[it.from] as u32, r[it.size] as u32))
                }
                Fill(it) => {
                    let bytes = planes.get_mut(r[it.to] as u32, r[it.size] as u32);
                    access!(bytes.map(|bytes| bytes.fill(r[it.from] as u8)))
                }

                Jump(it) => jump!(it.target),
                IfEqual(it) => branch!(it, |a: u64, b| a == b),
                IfNotEqual(it) => branch!(it, |a: u64, b| a != b),
                IfLess(it) => branch!(it, |a: i64, b| a < b),
                IfLessOrEqual(it) => branch!(it, |a: i64, b| a <= b),
                IfBelow(it) => branch!(it, |a: u64, b| a < b),
                IfBelowOrEqual(it) => branch!(it, |a: u64, b| a <= b),
                IfDoubleLess(it) => branch!(it, |a: f64, b| a < b),
                IfDoubleLessOrEqual(it) => branch!(it, |a: f64, b| a <= b),
                UnlessDoubleLess(it) => branch!(it, |a: f64, b| !a.lt(&b)),
                UnlessDoubleLessOrEqual(it) => branch!(it, |a: f64, b| !a.le(&b)),
                Switch(it) => {
                    jump!(case(&details[next - 1], r[it.value] as i64).unwrap_or(it.target))
                }
                Call(it) => match (&program.functions[it.callee], &details[next - 1]) {
                    (Function::Own(body), Detail::Call(_, arguments)) => {
                        call!(it.callee, body, arguments, it.to)
                    }
                    _ => unreachable!("a call of a definition"),
                },
                CallAddress(it) => {
                    if let Some(id) = layout::function_at(r[it.callee])
                        && let Some(Function::Own(body)) = program.functions.get(id)
                        && let Detail::Call(signature, arguments) = &details[next - 1]
                        && *signature == body.signature
                    {
                        call!(id, body, arguments, it.to)
                    } else {
                        break Trap::Slow;
                    }
                }
                Return(it) => {
                    let value = r[it.value];
                    let link = stack.calls.pop().expect("a call").link;
                    r = stack.window();
                    (r[link.result], next) = (value, link.next as usize);
                }
                Unreachable(_) => break Trap::Halt(Halt::Unreachable),
                Resume(_) | Wrote(_) | Rounded(_) => break Trap::Slow,

                ExactAdd32(it) => check!(exact(&mut r, it, i32::checked_add)),
                ExactAdd64(it) => check!(exact(&mut r, it, i64::checked_add)),
                ExactSubtract32(it) => check!(exact(&mut r, it, i32::checked_sub)),
                ExactSubtract64(it) => check!(exact(&mut r, it, i64::checked_sub)),
                ExactMultiply32(it) => check!(exact(&mut r, it, i32::checked_mul)),
                ExactMultiply64(it) => check!(exact(&mut r, it, i64::checked_mul)),
                CheckEqual(it) => check!(r[it.left] == r[it.right]),
                CheckNotEqual(it) => check!(r[it.left] != r[it.right]),
                CheckBelow(it) => check!(r[it.left] < r[it.right]),
                CheckSet8(it) => check!(planes.is_zero::<1>(r.sum(it.at) as u32)),
                CheckSet16(it) => check!(planes.is_zero::<2>(r.sum(it.at) as u32)),
                CheckSet32(it) => check!(planes.is_zero::<4>(r.sum(it.at) as u32)),
                CheckSet64(it) => check!(planes.is_zero::<8>(r.sum(it.at) as u32)),
                CheckReadable(it) => {
                    check!(records.allow(r[it.at.base], r.sum(it.at), it.width, Access::Read))
                }
                CheckWritable(it) => {
                    check!(records.allow(r[it.at.base], r.sum(it.at), it.width, Access::Write))
                }
                Outside(it) => {
                    let allowed = records.allow(r[it.at.base], r.sum(it.at), it.width, it.access);
                    r[it.to] = (!allowed).into();
                }
                Open(it) => {
                    let origin = Origin::Declared(it.site);
                    let local = records.open(r[it.start] as u32, r[it.size] as u32, origin);
                    r[it.to] = local.0;
                    stack.add_local(local);
                    r = stack.window();
                }
                Close(it) => {
                    let local = Pointer(r[it.value]);
                    stack.close(local, records);
                    r = stack.window();
                }
                Narrow(it) => {
                    r[it.to] = (records.narrow(Pointer(r[it.start]), r[it.size] as u32, it.site)).0
                }
                Widen(it) if r[it.right] == 0 => r[it.to] = r[it.left],
                Widen(it) => r[it.to] = records.widen(Pointer(r[it.left])).0,
                Note(it) | Send(it) if r[it.value] == 0 => {}
                Note(_) | Send(_) => break Trap::Slow,
                Receive(it) => {
                    r[it.to] = (self.runtime.unset).receive(r[it.callee], it.passing, it.position)
                }
            }
        };
        // After a jump, it is the next instruction that the program is at.
        self.at = next as u32 - u32::from(!matches!(trap, Trap::Steps));
        (self.next, self.steps) = (next as u32, steps);
        trap
    }
}

#[inline(always)]
fn unary<A: Number, B: Number>(r: &mut Window, it: Unary, operation: impl Fn(A) -> B) {
    r[it.to] = operation(A::of(r[it.from])).bits();
}

#[inline(always)]
fn binary<A: Number, B: Number>(r: &mut Window, it: Binary, operation: impl Fn(A, A) -> B) {
    r[it.to] = operation(A::of(r[it.left]), A::of(r[it.right])).bits();
}

#[inline(always)]
fn chain(r: &mut Window, it: Chain, operation: impl Fn(f64, f64, f64) -> f64) {
    let (other, left, right) = (r[it.other], r[it.left], r[it.right]);
    r[it.to] = operation(f64::of(other), f64::of(left), f64::of(right)).bits();
}

/// If it fails, the operands are still there for the report.
#[inline(always)]
fn exact<A: Number>(r: &mut Window, it: Binary, operation: impl Fn(A, A) -> Option<A>) -> bool {
    let result = operation(A::of(r[it.left]), A::of(r[it.right]));
    result.map(|result| r[it.to] = result.bits()).is_some()
}

#[inline(always)]
fn holds<A: Number>(r: &Window, it: Branch, condition: impl Fn(A, A) -> bool) -> bool {
    condition(A::of(r[it.left]), A::of(r[it.right]))
}

#[inline(always)]
fn load<A: Number, const SIZE: usize>(
    r: &mut Window,
    planes: &Planes,
    it: Load,
    decode: impl Fn([u8; SIZE]) -> A,
) -> Option<()> {
    let bytes = planes.get(r.sum(it.at) as u32, SIZE as u32)?;
    r[it.to] = decode(*bytes.first_chunk()?).bits();
    Some(())
}

#[inline(always)]
fn store<A: Number, const SIZE: usize>(
    r: &Window,
    planes: &mut Planes,
    it: Store,
    encode: impl Fn(A) -> [u8; SIZE],
) -> Option<()> {
    let bytes = planes.get_mut(r.sum(it.at) as u32, SIZE as u32)?;
    *bytes.first_chunk_mut()? = encode(A::of(r[it.value]));
    Some(())
}

#[inline(always)]
fn quick_load<A: Number, const SIZE: usize>(
    r: &mut Window,
    planes: &mut Planes,
    records: &Records,
    it: QuickLoad,
    decode: impl Fn([u8; SIZE]) -> A,
) -> Option<()> {
    let pointer = r.sum(it.at);
    (records.allow(r[it.at.base], pointer, SIZE as u32, Access::Read)).then_some(())?;
    let [bytes, shadow] = planes.both(pointer as u32)?;
    (*shadow == [0; SIZE]).then(|| r[it.to] = decode(*bytes).bits())
}

#[inline(always)]
fn quick_store<A: Number, const SIZE: usize>(
    r: &mut Window,
    planes: &mut Planes,
    records: &Records,
    it: QuickStore,
    encode: impl Fn(A) -> [u8; SIZE],
) -> Option<()> {
    let pointer = r.sum(it.at);
    (records.allow(r[it.at.base], pointer, SIZE as u32, Access::Write)).then_some(())?;
    let [bytes, shadow] = planes.both(pointer as u32)?;
    *bytes = encode(A::of(r[it.value]));
    if it.has_mask {
        *shadow = encode(A::of(r[it.mask]));
    }
    Some(())
}

fn case(cases: &Detail, value: i64) -> Option<Target> {
    let Detail::Cases(cases) = cases else {
        return None;
    };
    // Most cases are numbers in a row.
    let guess = cases.get(value.wrapping_sub(cases.first()?.0) as usize);
    let search = || Some(&cases[cases.binary_search_by_key(&value, |it| it.0).ok()?]);
    Some(guess.filter(|it| it.0 == value).or_else(search)?.1)
}
