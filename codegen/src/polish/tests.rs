//! The bytes in these tests are those of the GNU assembler.

use super::decode::shape;
use super::polish;
use super::registers::{Effects, effects};

fn bytes(text: &str) -> Vec<u8> {
    let digits = text.split_whitespace().collect::<String>();
    let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap();
    (0..digits.len()).step_by(2).map(byte).collect()
}

fn polished(text: &str, block_starts: &[u32]) -> Option<Vec<u8>> {
    polish(&bytes(text), block_starts, &[], &[]).map(|it| it.code)
}

#[test]
fn each_form_of_instruction_has_its_length() {
    for (text, relative_at) in [
        ("4157", None),                    // push %r15
        ("48b88877665544332211", None),    // movabs $0x1122334455667788, %rax
        ("6681c13412", None),              // add $0x1234, %cx
        ("f6c101", None),                  // test $1, %cl
        ("f7d9", None),                    // neg %ecx
        ("8b048d00100000", None),          // mov 0x1000(,%rcx,4), %eax
        ("488b442408", None),              // mov 8(%rsp), %rax
        ("f0480fb10f", None),              // lock cmpxchg %rcx, (%rdi)
        ("c7051000000001000000", Some(2)), // movl $1, 16(%rip)
        ("660f3a16c001", None),            // pextrd $1, %xmm0, %eax
        ("c5fb580510000000", Some(4)),     // vaddsd 16(%rip), %xmm0, %xmm0
        ("c4e37bf0c103", None),            // rorx $3, %ecx, %eax
    ] {
        let found = shape(&bytes(&format!("{text} 90909090"))).unwrap();
        assert_eq!(
            (found.length, found.relative_at),
            (text.len() / 2, relative_at),
            "{text}"
        );
    }
}

#[test]
fn a_test_for_overflow_becomes_one_short_jump() {
    // add %esi, %edi; seto %al; test %al, %al; jne 1f; ret; 1: ud2
    let new = polished("01f7 0f90c0 84c0 0f8501000000 c3 0f0b", &[]).unwrap();
    assert_eq!(new[..7], bytes("01f7 7001 c3 0f0b"));
}

#[test]
fn a_copy_becomes_a_move_or_nothing() {
    // lea (%r12), %rdi; add $0, %rcx; ret
    let new = polished("498d3c24 4881c100000000 c3", &[]).unwrap();
    assert_eq!(new, bytes("498bfc c3"));
}

#[test]
fn an_arm_gets_its_own_jump_through_the_table() {
    // 1: lea 2f(%rip), %rdx; movslq (%rdx,%rcx,4), %rax; add %rax, %rdx; jmp *%rdx
    // 2: .long 3f - 2b; 3: push %rax; jmp 1b
    let dispatch = |distance: &str| format!("488d15{distance}000000 4863048a 4801c2 ffe2");
    let old = format!("{} 04000000 50 e9e6ffffff", dispatch("09"));
    let new = format!("{} 50 {} cccccc ecffffff", dispatch("1d"), dispatch("0c"));
    assert_eq!(polished(&old, &[0, 20]), Some(bytes(&new)));
}

#[test]
fn code_that_is_not_understood_is_left_alone() {
    // A jump into the middle of an instruction, and `cpuid`.
    assert_eq!(polished("eb01 4889c8 c3", &[]), None);
    assert_eq!(polished("0fa2 c3", &[]), None);
}

#[test]
fn an_access_through_a_tagged_pointer_gets_a_short_address() {
    // mov 8(%rdi), %rax; movsd (%rdi), %xmm0; ret
    let polished = polish(&bytes("488b4708 f20f1007 c3"), &[], &[], &[0, 4]).unwrap();
    assert!(
        polished
            .code
            .starts_with(&bytes("67488b4708 67f20f1007 c3"))
    );
    assert!(polish(&bytes("488b4708 c3"), &[], &[], &[1]).is_none());
}

#[test]
fn a_small_constant_takes_one_byte() {
    // add $1, %r14d; cmpl $-128, 8(%rsp); add $128, %ecx; ret
    let new = polished("4181c601000000 817c240880ffffff 81c180000000 c3", &[]).unwrap();
    assert_eq!(new, bytes("4183c601 837c240880 81c180000000 c3"));
}

#[test]
fn the_move_of_an_edge_goes_before_its_branch() {
    // cmp %esi, %edi; jl 1f; mov %rdi, %rax; jmp 2f; 1: SECOND; 2: pop %rbp; pop %rbp; … ret
    let rest = "5d5d5d5d5d5d5d5d5d c3";
    let with = |second| polished(&format!("39f7 7c05 4889f8 eb03 {second} {rest}"), &[]).unwrap();
    // `mov %rsi, %rax` overwrites the register, but `add %rsi, %rax` needs its old value.
    assert!(with("4889f0").starts_with(&bytes("4889f8 39f7 7d03 4889f0")));
    assert!(with("4801f0").starts_with(&bytes("39f7 7c05 4889f8 eb03")));
}

#[test]
fn each_form_of_instruction_has_its_registers() {
    for (text, reads, overwrites) in [
        ("4f8b1c88", 0x0300, 0x0800),   // mov (%r8,%r9,4), %r11
        ("4a8b0420", 0x1001, 0x0001),   // mov (%rax,%r12), %rax
        ("668b0e", 0x0042, 0),          // mov (%rsi), %cx
        ("8b048d00100000", 0x02, 0x01), // mov 0x1000(,%rcx,4), %eax
        ("41b801000000", 0, 0x0100),    // mov $1, %r8d
        ("31d2", 0, 0x0004),            // xor %edx, %edx
        ("d3e6", 0x0042, 0),            // shl %cl, %esi
        ("f7fe", 0x0045, 0),            // idiv %esi
        ("0f44c1", 0x0003, 0),          // cmove %ecx, %eax
        ("f0480fb10f", 0xffff, 0),      // lock cmpxchg %rcx, (%rdi)
    ] {
        let expected = Effects { reads, overwrites };
        assert_eq!(effects(&bytes(text)), expected, "{text}");
    }
}
