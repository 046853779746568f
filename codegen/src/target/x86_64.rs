//! x86-64 Linux, by the System V ABI.

use atomc_ir::{Aggregate, Type};
use cranelift_codegen::binemit::Reloc;
use object::elf;

use super::{
    Field, JUMP_STUB_SIZE, Machine, Stub, StubTarget, Wants, embedded_runtime, write_64,
    write_signed_32, write_unsigned_32,
};
use crate::abi::{Bank, Class, Part, VaList};
use crate::compile::CodeRelocation;
use crate::object::Relocation;

pub(super) static MACHINE: Machine = Machine {
    name: "x86_64-linux-gnu",
    triple: "x86_64-unknown-linux-gnu",
    macro_name: "__x86_64__",
    // Cheap laptops went without AVX and BMI until 2021.
    features: &[
        "has_sse3",
        "has_ssse3",
        "has_sse41",
        "has_sse42",
        "has_popcnt",
    ],
    has_unordered_conditions: true,
    immediate_bits: 31,
    registers: atomc_ir::Registers::FEWEST,
    nameless_call: None,
    runtime: embedded_runtime!("x86_64.rs"),

    integer_registers: 6,
    float_registers: 8,
    classify,
    result_address_is_argument: true,
    overflow_closes_registers: false,
    pairs_registers: false,
    // The ABI has no limit, but each word of padding is one more argument for Cranelift.
    largest_argument_alignment: 4096,
    va_list: VaList {
        stack_field: 8,
        integers: Bank {
            base_field: 16,
            offset_field: 0,
            end: 48,
        },
        floats: Bank {
            base_field: 16,
            offset_field: 4,
            end: 176,
        },
    },
    variadic_stub: Some(variadic_stub),

    architecture: object::Architecture::X86_64,
    elf_machine: elf::EM_X86_64,
    interpreter: "/lib64/ld-linux-x86-64.so.2",
    page_size: 0x1000,
    padding: INT3,
    absolute_32: elf::R_X86_64_32,
    absolute_64: elf::R_X86_64_64,
    relative_32: elf::R_X86_64_PC32,
    copy_relocation: elf::R_X86_64_COPY,
    relocation_number,
    shorten_address: Some(shorten_address),
    is_polished: true,
    frame_record: [6, 16],
    describe_relocation,
    patch,
    jump_stub,
    adapter_stub,
    thread_data_offset: |size, align| -i64::from(size.next_multiple_of(align)),
    thread_stub,
    raise_for_division,
    versions: &[
        ("GLIBC_2.3", &["realpath"]),
        (
            "GLIBC_2.3.2",
            &[
                "pthread_cond_broadcast",
                "pthread_cond_destroy",
                "pthread_cond_init",
                "pthread_cond_signal",
                "pthread_cond_timedwait",
                "pthread_cond_wait",
            ],
        ),
        (
            "GLIBC_2.3.3",
            &[
                "nftw",
                "nftw64",
                "timer_create",
                "timer_delete",
                "timer_getoverrun",
                "timer_gettime",
                "timer_settime",
            ],
        ),
        (
            "GLIBC_2.3.4",
            &[
                "regexec",
                "sched_getaffinity",
                "sched_setaffinity",
                "pthread_getaffinity_np",
                "pthread_setaffinity_np",
                "pthread_attr_getaffinity_np",
                "pthread_attr_setaffinity_np",
            ],
        ),
        ("GLIBC_2.4", &["lio_listio"]),
        ("GLIBC_2.14", &["memcpy"]),
        ("GLIBC_2.15", &["posix_spawn", "posix_spawnp"]),
    ],
};

const INT3: u8 = 0xcc;
/// `jmp [rip + …]`, before its 32-bit offset.
const JUMP_THROUGH_POINTER: [u8; 2] = [0xff, 0x25];
/// `jmp [rsp + …]`, before its 32-bit offset.
const JUMP_THROUGH_STACK: [u8; 3] = [0xff, 0xa4, 0x24];
const MOVE_8_TO_AL: [u8; 2] = [0xb0, 8];

/// Up to 16 bytes travel in registers, eight to each. A piece that holds only floating-point
/// numbers takes a float register (section 3.2.3).
fn classify(aggregate: &Aggregate) -> Class {
    let is_long = |&(_, ty): &(u32, Type)| ty == Type::LongDouble;
    let has_long = aggregate.scalars.iter().any(is_long);
    if has_long
        && aggregate.scalars.iter().all(is_long)
        && (aggregate.size == 16 || aggregate.is_complex)
    {
        return Class::X87(aggregate.size as u32 / 16);
    }
    // In a union, only integers in both words outweigh a `long double`.
    let has_integer =
        |word| (aggregate.scalars.iter()).any(|&(at, ty)| at / 8 == word && ty.is_integer());
    let is_packed = (aggregate.scalars.iter()).any(|&(at, ty)| at % ty.bytes() != 0);
    if aggregate.size > 16 || is_packed || has_long && !(has_integer(0) && has_integer(1)) {
        return Class::Stack;
    }
    let parts = Part::words(aggregate.size as u32).filter_map(|word| {
        let scalars = aggregate.scalars.iter();
        let inside = scalars.filter(|(at, _)| at / 8 == word.offset / 8);
        let float = inside.map(|(_, ty)| ty.is_float()).reduce(|a, b| a && b)?;
        Some(Part { float, ..word })
    });
    Class::Registers(parts.collect())
}

/// A variadic function expects in `al` a bound on the number of float registers in use, and
/// Cranelift cannot set that register.
fn variadic_stub(target: StubTarget) -> Stub {
    const RETURN_ADDRESS: u32 = 8;
    match target {
        StubTarget::Pointer(symbol) => Stub {
            code: [&MOVE_8_TO_AL[..], &JUMP_THROUGH_POINTER, &[0; 4]].concat(),
            relocations: vec![Relocation {
                offset: 4,
                kind: elf::R_X86_64_PC32,
                symbol,
                addend: -4,
            }],
        },
        StubTarget::Argument(offset) => {
            let offset = (RETURN_ADDRESS + offset).to_le_bytes();
            let code = [&MOVE_8_TO_AL[..], &JUMP_THROUGH_STACK, &offset].concat();
            Stub {
                code,
                relocations: Vec::new(),
            }
        }
    }
}

fn thread_stub(symbol: u32) -> Stub {
    const LOAD_THREAD_POINTER: [u8; 9] = [0x64, 0x48, 0x8b, 0x04, 0x25, 0, 0, 0, 0];
    const ADD_TO_RAX: [u8; 6] = [0x48, 0x05, 0, 0, 0, 0];
    const RETURN: [u8; 1] = [0xc3];
    Stub {
        code: [&LOAD_THREAD_POINTER[..], &ADD_TO_RAX, &RETURN].concat(),
        relocations: vec![Relocation {
            offset: 11,
            kind: elf::R_X86_64_TPOFF32,
            symbol,
            addend: 0,
        }],
    }
}

/// Dividing `edx:eax` by `edx` always fails: the divisor is 0, or else the quotient is too large.
fn raise_for_division(code: &mut [u8], offset: u32) -> Option<Reloc> {
    const UD2: [u8; 2] = [0x0f, 0x0b];
    const DIVIDE_BY_EDX: [u8; 2] = [0xf7, 0xf2];
    let trap = code[offset as usize..].first_chunk_mut()?;
    // Any other trap is the division itself.
    if *trap == UD2 {
        *trap = DIVIDE_BY_EDX;
    }
    None
}

fn relocation_number(relocation: Reloc, is_call: bool) -> u32 {
    match relocation {
        Reloc::X86CallPCRel4 if is_call => elf::R_X86_64_PLT32,
        Reloc::X86CallPCRel4 => elf::R_X86_64_PC32,
        other => unreachable!("our settings rule out {other}"),
    }
}

/// To copy a large argument, Cranelift loads the whole address of `memmove`. Code cannot hold
/// that, as the library's place is not known until the program starts; the linker's stub is.
/// So `movabs $address, %reg` becomes `nop` and `lea distance(%rip), %reg`.
fn shorten_address(code: &mut [u8], relocation: &mut CodeRelocation) {
    if relocation.kind != Reloc::Abs8 {
        return;
    }
    let code = &mut code[..relocation.offset as usize + 8];
    let instruction: &mut [u8; 10] = code.last_chunk_mut().expect("a whole instruction");
    let (upper, lower) = (instruction[0] & 1, instruction[1] & 7);
    let (prefix, operands) = (0x48 | upper << 2, lower << 3 | 5);
    *instruction = [0x0f, 0x1f, 0x00, prefix, 0x8d, operands, 0, 0, 0, 0];
    relocation.offset += 4;
    relocation.addend -= 4;
    relocation.kind = Reloc::X86CallPCRel4;
}

fn describe_relocation(number: u32) -> Option<Field> {
    let (width, wants) = match number {
        elf::R_X86_64_64 => (8, Wants::Address),
        elf::R_X86_64_32 | elf::R_X86_64_32S | elf::R_X86_64_PC32 => (4, Wants::Address),
        elf::R_X86_64_PLT32 => (4, Wants::Call),
        elf::R_X86_64_TPOFF32 => (4, Wants::ThreadOffset),
        elf::R_X86_64_GOTPCREL | elf::R_X86_64_GOTPCRELX | elf::R_X86_64_REX_GOTPCRELX => {
            (4, Wants::Pointer)
        }
        _ => return None,
    };
    Some(Field { width, wants })
}

fn patch(number: u32, bytes: &mut [u8], here: i64, value: i64) -> Option<()> {
    match number {
        elf::R_X86_64_64 => write_64(bytes, value),
        elf::R_X86_64_32 => write_unsigned_32(bytes, value),
        elf::R_X86_64_32S | elf::R_X86_64_TPOFF32 => write_signed_32(bytes, value),
        _ => write_signed_32(bytes, value.wrapping_sub(here)),
    }
}

fn jump_stub(here: i64, pointer: i64) -> [u8; JUMP_STUB_SIZE] {
    let mut code = [INT3; JUMP_STUB_SIZE];
    code[..2].copy_from_slice(&JUMP_THROUGH_POINTER);
    code[2..6].copy_from_slice(&((pointer - (here + 6)) as i32).to_le_bytes());
    code
}

fn adapter_stub(here: i64, pointer: i64, next: i64) -> [u8; JUMP_STUB_SIZE] {
    const LOAD_R11: [u8; 3] = [0x4c, 0x8b, 0x1d];
    const JUMP: [u8; 1] = [0xe9];
    let [pointer, next] =
        [pointer - (here + 7), next - (here + 12)].map(|it| (it as i32).to_le_bytes());
    let mut code = [INT3; JUMP_STUB_SIZE];
    code[..12].copy_from_slice(&[&LOAD_R11[..], &pointer, &JUMP, &next].concat());
    code
}
