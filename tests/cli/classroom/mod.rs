//! What a course uses beside the compiler: the test runner, the editor and the debugger.

mod causes;
mod debugger;
mod editor;
mod foreign;
mod limits;
mod marking;
mod runner;
