//! The resident Forth: what every machine must do, and what the subroutine-threaded ones add.

mod built_in;
mod console;
mod dictionary;
mod loops;
mod optimizer;
mod parsing;
mod py65;
mod random_programs;
mod recovery;
mod w65c265sxb;
mod words;
