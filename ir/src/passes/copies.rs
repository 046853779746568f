//! Writes out a checked `memcpy` or `memset` of a few bytes, as is done without checks.
//!
//! Programs use them to read a number at any address, or as another type. Once no call is given
//! their addresses, the locals on either side need no record, and go to registers.

use super::simplify;
use crate::analysis::Cfg;
use crate::emit::{Cursor, Emit};
use crate::site::SiteId;
use crate::{Access, Context, Function, Op, Type, UnaryOp, Value};

/// The back end would call the library for more.
const LARGEST: i64 = 128;

pub(crate) fn run(function: &mut Function, context: Context) {
    let mut changed = false;
    function.rewrite(&Cfg::of(function).order, |cursor, call| {
        let result = expand(cursor, context, call);
        changed |= result.is_some();
        result.into()
    });
    if changed {
        simplify::run(function, context);
    }
}

fn expand(cursor: &mut Cursor, context: Context, call: Value) -> Option<Value> {
    let (function, site) = (&*cursor.function, context.runtime.argument_site?);
    let (name, &[to, second, size]) = context.library_call(function, call)? else {
        return None;
    };
    // A program may declare these names in any way.
    let is_word = |value| function.type_of(value) == Type::I64;
    let width = (function.as_int(size)).filter(|width| {
        (1..=LARGEST).contains(width) && [call, to, size].into_iter().all(is_word)
    })?;
    if name == "memcpy" && is_word(second) {
        let targets = reach(cursor, site, to, width, Access::Write);
        let sources = reach(cursor, site, second, width, Access::Read);
        for (to, from) in targets.into_iter().zip(sources) {
            cursor.emit(Op::Copy { to, from, size }, Type::Void);
        }
    } else if name == "memset" && function.type_of(second) == Type::I32 {
        let targets = reach(cursor, site, to, width, Access::Write);
        let byte = cursor.unary(UnaryOp::Truncate, Type::I8, second);
        let set = cursor.int(Type::I8, 0);
        for (to, byte) in targets.into_iter().zip([byte, set]) {
            cursor.emit(Op::Fill { to, byte, size }, Type::Void);
        }
    } else {
        return None;
    }
    Some(to)
}

/// Checks one argument, and gives its plain address and that of its shadow.
fn reach(
    cursor: &mut Cursor,
    site: SiteId,
    pointer: Value,
    width: i64,
    access: Access,
) -> [Value; 2] {
    let is_read = i64::from(access == Access::Read);
    let [offset, size, position] = [0, width, is_read].map(|it| cursor.int(Type::I64, it));
    // A test sees only the last byte, and here the first may well lie before the object.
    for width in [width as u32, 1] {
        let outside = Op::Outside {
            pointer,
            offset,
            width,
            access,
        };
        let check = Op::Check {
            failed: cursor.emit(outside, Type::BOOL),
            site,
            values: cursor.function.new_list(&[pointer, size, position]),
        };
        cursor.emit(check, Type::Void);
    }
    let address = cursor.unary(UnaryOp::Untag, Type::POINTER, pointer);
    [
        address,
        cursor.unary(UnaryOp::Shadow, Type::POINTER, address),
    ]
}
