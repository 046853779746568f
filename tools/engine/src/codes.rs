//! The stable codes of the engine's errors.

atomc_diagnostics::codes! {
    /// The interpreter has the library of ISO C and AtomC's built-in functions. It has no processes,
    /// threads, sockets or other libraries, and it cannot read object files. A program that needs
    /// these must be compiled natively, on Linux. On Windows, use WSL.
    NOT_INTERPRETED = "E0910" "not-for-the-interpreter";
}
