//! The flags of gcc and clang that atomc may ignore: with or without one, a correct program does
//! the same. A final `*` stands for any text. Every flag that is in no table is refused.

/// `-fNAME` and `-fno-NAME` are both harmless.
pub(super) const SWITCHES: &[&str] = &[
    // Which optimisations are tried.
    "aggressive-loop-optimizations align-* builtin* caller-saves code-hoisting crossjumping",
    "cse-* dce defer-pop delete-null-pointer-checks dse expensive-optimizations fat-lto-objects",
    "gcse* graphite* guess-branch-probability if-conversion* inline* ipa-* ivopts jump-tables",
    "loop-* lto* merge-constants modulo-sched* omit-frame-pointer optimize-* partial-inlining",
    "peel-loops peephole* predictive-commoning prefetch-loop-arrays rename-registers reorder-*",
    "sched* shrink-wrap* slp-vectorize split-loops split-paths strength-reduce strict-aliasing",
    "thread-jumps toplevel-reorder tracer tree-* unit-at-a-time unroll-* unswitch-loops",
    "use-linker-plugin vect-cost-model* vectorize web whole-program",
    // Permission for less exact floating point, which atomc does not use.
    "associative-math excess-precision=* fast-math finite-math-only float-store fp-contract=*",
    "math-errno reciprocal-math signed-zeros trapping-math unsafe-math-optimizations",
    // Where code and data lie, and what a shared library would export.
    "PIC PIE pic pie plt data-sections function-sections ident semantic-interposition",
    "visibility=* zero-initialized-in-bss",
    // Defences that act only in a program with a fault.
    "cf-protection* stack-check* stack-clash-protection stack-protector* sanitize-recover*",
    "sanitize-address-use-after-scope sanitize-undefined-trap-on-error",
    // Messages, and information for debuggers.
    "analyzer color-diagnostics diagnostics-* error-limit=* max-errors=* message-length=*",
    "permissive show-column asynchronous-unwind-tables unwind-tables",
    "eliminate-unused-debug-* standalone-debug var-tracking* verbose-asm",
    // For C++, but often in flags that are shared with it.
    "exceptions rtti",
];

/// Only this spelling is harmless.
pub(super) const FLAGS: &[&str] = &[
    // What atomc does anyway.
    "-fhosted -fsigned-char -fno-unsigned-char -fsigned-bitfields -fno-short-enums",
    "-fexec-charset=UTF-8 -finput-charset=UTF-8 -fno-openmp -fno-rounding-math",
    "-m64 -mfpmath=sse -mlittle-endian -Wa,--noexecstack -xc -P -Xpreprocessor",
    "-fno-sanitize=alignment -fno-sanitize=float-* -fno-sanitize=function -fno-sanitize=vptr",
    // Permission to use more of the processor, and advice on tuning.
    "-march=* -mcpu=* -mtune=* -mavx* -mno-avx* -mbmi* -mfma -mlzcnt -mmmx -mpopcnt",
    "-msse -msse2 -msse3 -mssse3 -msse4* -maes -mpclmul -mf16c -mcx16",
    "-mbranch-protection=* -mcmodel=* -mno-red-zone -mstackrealign",
    "-momit-leaf-frame-pointer -mno-omit-leaf-frame-pointer",
    // How the compiler does its work.
    "-fuse-ld=* -g0 -pedantic --pedantic -pipe -Qunused-arguments -v",
    "-no-pie -pie -static-lib*",
];
