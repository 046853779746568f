//! 128-bit numbers. The processor has no arithmetic for them, so that comes from `libgcc_s`.

/// Calls a function of that library. Afterwards `x1` holds our own first argument.
macro_rules! call {
    ($function:literal) => {
        concat!(
            "stp x29, x30, [sp, -32]!; mov x29, sp; str x0, [sp, 16]; mov x0, x1; bl ",
            $function,
            "; ldr x1, [sp, 16]; ldp x29, x30, [sp], 32"
        )
    };
}

macro_rules! operate {
    ($function:literal) => {
        concat!(
            "ldr q0, [x1]; ldr q1, [x2];",
            call!($function),
            "; str q0, [x1]"
        )
    };
}

/// The result is like that of `strcmp`, and is above 0 if either number is a NaN.
macro_rules! compare {
    () => {
        concat!(
            "ldr q0, [x0]; ldr q1, [x1];",
            call!("__letf2"),
            "; cmp w0, 0"
        )
    };
}

functions! {
    add: operate!("__addtf3");
    subtract: operate!("__subtf3");
    multiply: operate!("__multf3");
    divide: operate!("__divtf3");
    negate: "ldp x2, x3, [x1]; eor x3, x3, 1 << 63; stp x2, x3, [x0]";

    equal: compare!(), "cset w0, eq";
    less: compare!(), "cset w0, lt";
    at_most: compare!(), "cset w0, le";

    from_double: call!("__extenddftf2"), "str q0, [x1]";
    from_signed: call!("__floatditf"), "str q0, [x1]";
    from_unsigned: call!("__floatunditf"), "str q0, [x1]";

    to_float: "ldr q0, [x0]", call!("__trunctfsf2");
    to_double: "ldr q0, [x0]", call!("__trunctfdf2");
    to_signed: "ldr q0, [x0]", call!("__fixtfdi");
    to_unsigned: "ldr q0, [x0]", call!("__fixunstfdi");
}
