//! AArch64 Linux, by the procedure call standard AAPCS64.

use atomc_ir::{Aggregate, Type};
use cranelift_codegen::binemit::Reloc;
use object::elf;

use super::{
    Field, JUMP_STUB_SIZE, Machine, Stub, Wants, embedded_runtime, write_64, write_signed_32,
    write_unsigned_32,
};
use crate::abi::{Bank, Class, Part, Parts, VaList};
use crate::object::Relocation;

pub(super) static MACHINE: Machine = Machine {
    name: "aarch64-linux-gnu",
    triple: "aarch64-unknown-linux-gnu",
    macro_name: "__aarch64__",
    features: &[],
    has_unordered_conditions: false,
    immediate_bits: 12,
    registers: atomc_ir::Registers {
        all: 26,
        surviving: 10,
        keep_tags: false,
    },
    nameless_call: Some(("bl", Reloc::Arm64Call)),
    runtime: embedded_runtime!("aarch64.rs"),

    integer_registers: 8,
    float_registers: 8,
    classify,
    result_address_is_argument: false,
    overflow_closes_registers: true,
    pairs_registers: true,
    largest_argument_alignment: 16,
    va_list: VaList {
        stack_field: 0,
        integers: Bank {
            base_field: 8,
            offset_field: 24,
            end: 0,
        },
        floats: Bank {
            base_field: 16,
            offset_field: 28,
            end: 0,
        },
    },
    variadic_stub: None,

    architecture: object::Architecture::Aarch64,
    elf_machine: elf::EM_AARCH64,
    interpreter: "/lib/ld-linux-aarch64.so.1",
    page_size: 0x1_0000,
    padding: 0,
    absolute_32: elf::R_AARCH64_ABS32,
    absolute_64: elf::R_AARCH64_ABS64,
    relative_32: elf::R_AARCH64_PREL32,
    copy_relocation: elf::R_AARCH64_COPY,
    relocation_number,
    shorten_address: None,
    is_polished: false,
    frame_record: [29, 30],
    describe_relocation,
    patch,
    jump_stub,
    adapter_stub,
    // They follow two words of the C library's.
    thread_data_offset: |_, align| align.max(16).into(),
    thread_stub,
    raise_for_division,
    versions: &[],
};

/// Up to four floats of one type take a float register each. Anything else up to 16 bytes takes
/// integer registers, and what is larger is copied and passed by address.
fn classify(aggregate: &Aggregate) -> Class {
    if let Some(parts) = homogeneous_floats(aggregate) {
        return Class::Registers(parts);
    }
    if aggregate.size > 16 {
        return Class::Reference;
    }
    Class::Registers(Part::words(aggregate.size as u32).collect())
}

fn homogeneous_floats(aggregate: &Aggregate) -> Option<Parts> {
    let &(_, ty) = aggregate.scalars.first()?;
    let size = ty.bytes();
    let is_float = ty.is_float() || ty == Type::LongDouble;
    let is_homogeneous = is_float && aggregate.scalars.iter().all(|&(_, other)| other == ty);
    if !is_homogeneous || aggregate.size > u64::from(4 * size) {
        return None;
    }
    let part = |offset| {
        let is_padding = !aggregate.scalars.contains(&(offset, ty));
        (!is_padding).then_some(Part {
            offset,
            size,
            float: true,
        })
    };
    (0..aggregate.size as u32)
        .step_by(size as usize)
        .map(part)
        .collect()
}

fn thread_stub(symbol: u32) -> Stub {
    const READ_THREAD_POINTER: u32 = 0xd53b_d040;
    const ADD_HIGH_12: u32 = 0x9140_0000;
    const ADD_LOW_12: u32 = 0x9100_0000;
    const RETURN: u32 = 0xd65f_03c0;
    let words = [READ_THREAD_POINTER, ADD_HIGH_12, ADD_LOW_12, RETURN];
    let relocation = |offset, kind| Relocation {
        offset,
        kind,
        symbol,
        addend: 0,
    };
    Stub {
        code: words.map(u32::to_le_bytes).concat(),
        relocations: vec![
            relocation(4, elf::R_AARCH64_TLSLE_ADD_TPREL_HI12),
            relocation(8, elf::R_AARCH64_TLSLE_ADD_TPREL_LO12_NC),
        ],
    }
}

/// No instruction of this processor raises the signal.
fn raise_for_division(code: &mut [u8], offset: u32) -> Option<Reloc> {
    const CALL: u32 = 0x9400_0000;
    *code[offset as usize..].first_chunk_mut()? = CALL.to_le_bytes();
    Some(Reloc::Arm64Call)
}

fn relocation_number(relocation: Reloc, _is_call: bool) -> u32 {
    match relocation {
        Reloc::Abs8 => elf::R_AARCH64_ABS64,
        Reloc::Arm64Call => elf::R_AARCH64_CALL26,
        Reloc::Aarch64AdrPrelPgHi21 => elf::R_AARCH64_ADR_PREL_PG_HI21,
        Reloc::Aarch64AddAbsLo12Nc => elf::R_AARCH64_ADD_ABS_LO12_NC,
        other => unreachable!("our settings rule out {other}"),
    }
}

fn describe_relocation(number: u32) -> Option<Field> {
    let (width, wants) = match number {
        elf::R_AARCH64_ABS64 => (8, Wants::Address),
        elf::R_AARCH64_CALL26 | elf::R_AARCH64_JUMP26 => (4, Wants::Call),
        elf::R_AARCH64_ADR_GOT_PAGE | elf::R_AARCH64_LD64_GOT_LO12_NC => (4, Wants::Pointer),
        elf::R_AARCH64_ABS32 | elf::R_AARCH64_PREL32 | elf::R_AARCH64_ADR_PREL_PG_HI21 => {
            (4, Wants::Address)
        }
        elf::R_AARCH64_TLSLE_ADD_TPREL_HI12 | elf::R_AARCH64_TLSLE_ADD_TPREL_LO12_NC => {
            (4, Wants::ThreadOffset)
        }
        _ if low_12_scale(number).is_some() => (4, Wants::Address),
        _ => return None,
    };
    Some(Field { width, wants })
}

/// An address is made in two steps: `adrp` finds its page, and another instruction adds the low
/// 12 bits, counted in units of 2 to this power.
fn low_12_scale(number: u32) -> Option<u32> {
    match number {
        elf::R_AARCH64_ADD_ABS_LO12_NC | elf::R_AARCH64_LDST8_ABS_LO12_NC => Some(0),
        elf::R_AARCH64_LDST16_ABS_LO12_NC => Some(1),
        elf::R_AARCH64_LDST32_ABS_LO12_NC => Some(2),
        elf::R_AARCH64_LDST64_ABS_LO12_NC | elf::R_AARCH64_LD64_GOT_LO12_NC => Some(3),
        elf::R_AARCH64_LDST128_ABS_LO12_NC => Some(4),
        _ => None,
    }
}

fn patch(number: u32, bytes: &mut [u8], here: i64, value: i64) -> Option<()> {
    let distance = value.wrapping_sub(here);
    let field = match number {
        elf::R_AARCH64_ABS64 => return write_64(bytes, value),
        elf::R_AARCH64_ABS32 => return write_unsigned_32(bytes, value),
        elf::R_AARCH64_PREL32 => return write_signed_32(bytes, distance),
        elf::R_AARCH64_CALL26 | elf::R_AARCH64_JUMP26 => signed_field(distance >> 2, 26)?,
        elf::R_AARCH64_ADR_PREL_PG_HI21 | elf::R_AARCH64_ADR_GOT_PAGE => page_field(here, value)?,
        elf::R_AARCH64_TLSLE_ADD_TPREL_HI12 if value >> 24 == 0 => low_12_field(value >> 12, 0),
        elf::R_AARCH64_TLSLE_ADD_TPREL_LO12_NC => low_12_field(value, 0),
        _ => low_12_field(value, low_12_scale(number)?),
    };
    let instruction = u32::from_le_bytes(bytes.try_into().ok()?);
    bytes.copy_from_slice(&(instruction | field).to_le_bytes());
    Some(())
}

fn signed_field(value: i64, bits: u32) -> Option<u32> {
    let limit = 1 << (bits - 1);
    (-limit..limit)
        .contains(&value)
        .then_some(value as u32 & ((1 << bits) - 1))
}

fn page_field(here: i64, value: i64) -> Option<u32> {
    let pages = signed_field((value >> 12) - (here >> 12), 21)?;
    Some((pages & 3) << 29 | (pages >> 2) << 5)
}

fn low_12_field(value: i64, scale: u32) -> u32 {
    (value as u32 & 0xfff) >> scale << 10
}

fn jump_stub(here: i64, pointer: i64) -> [u8; JUMP_STUB_SIZE] {
    const BRANCH_TO_X17: u32 = 0xd61f_0220;
    load_and_jump(here, pointer, 17, BRANCH_TO_X17)
}

fn adapter_stub(here: i64, pointer: i64, next: i64) -> [u8; JUMP_STUB_SIZE] {
    const BRANCH: u32 = 0x1400_0000;
    // If it is too far, so are the calls that lead here, which is an error.
    let distance = signed_field((next - (here + 8)) >> 2, 26).unwrap_or(0);
    load_and_jump(here, pointer, 9, BRANCH | distance)
}

fn load_and_jump(here: i64, pointer: i64, register: u32, jump: u32) -> [u8; JUMP_STUB_SIZE] {
    const ADRP_X16: u32 = 0x9000_0010;
    const LOAD_FROM_X16: u32 = 0xf940_0200;
    let page = page_field(here, pointer).expect("an image is smaller than 4 GB");
    let words = [
        ADRP_X16 | page,
        LOAD_FROM_X16 | low_12_field(pointer, 3) | register,
        jump,
    ];
    let mut code = [0; JUMP_STUB_SIZE];
    code[..12].copy_from_slice(words.map(u32::to_le_bytes).as_flattened());
    code
}
