//! The 80-bit numbers of the x87 unit, whose registers form a stack.

/// Moves the top of that stack to the first argument. The last six bytes are only padding.
macro_rules! store {
    () => {
        "mov qword ptr [rdi + 8], 0; fstp tbyte ptr [rdi]"
    };
}

macro_rules! operate {
    ($instruction:literal) => {
        concat!(
            "fld tbyte ptr [rdx]; fld tbyte ptr [rsi];",
            $instruction,
            " st, st(1); fstp st(1)"
        )
    };
}

/// Compares the second number with the first. If one is a NaN, it counts as below and as equal.
macro_rules! compare {
    () => {
        "fld tbyte ptr [rdi]; fld tbyte ptr [rsi]; fucomip st, st(1); fstp st(0)"
    };
}

functions! {
    add: operate!("fadd"), store!();
    subtract: operate!("fsub"), store!();
    multiply: operate!("fmul"), store!();
    divide: operate!("fdiv"), store!();
    negate: "fld tbyte ptr [rsi]; fchs", store!();

    equal: compare!(), "sete al; setnp cl; and al, cl";
    less: compare!(), "seta al";
    at_most: compare!(), "setae al";

    from_double: "movsd [rsp - 8], xmm0; fld qword ptr [rsp - 8]", store!();
    from_signed: "mov [rsp - 8], rsi; fild qword ptr [rsp - 8]", store!();
    // If it was read as negative, add the `float` 2⁶⁴.
    from_unsigned: "mov [rsp - 8], rsi; fild qword ptr [rsp - 8]",
        "sar rsi, 63; and esi, 0x5f800000; mov [rsp - 8], esi; fadd dword ptr [rsp - 8]", store!();

    to_float: "fld tbyte ptr [rdi]; fstp dword ptr [rsp - 8]; movss xmm0, [rsp - 8]";
    to_double: "fld tbyte ptr [rdi]; fstp qword ptr [rsp - 8]; movsd xmm0, [rsp - 8]";
    to_signed: "fld tbyte ptr [rdi]; fisttp qword ptr [rsp - 8]; mov rax, [rsp - 8]";
    // From 2⁶³ on, the signed result is just the top bit. The others come from the number less 2⁶³.
    to_unsigned: "fld tbyte ptr [rdi]; fld st(0); fisttp qword ptr [rsp - 8]; mov rax, [rsp - 8]",
        "mov dword ptr [rsp - 8], 0x5f000000; fsub dword ptr [rsp - 8]; fisttp qword ptr [rsp - 8]",
        "cqo; and rdx, [rsp - 8]; or rax, rdx";

    // A function returns a `long double` on that stack: it calls `push`, and its caller `pop`.
    push: "fld tbyte ptr [rdi]";
    pop: store!();
}
