//! Programs written against a release's documented Rust API must keep compiling and working.

#[path = "frozen/program_1.rs"]
mod program_1;
