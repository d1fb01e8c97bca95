//! The resident Forth: what every machine must do, and what the native ones add.

mod console;
mod dictionary;
mod optimizer;
mod py65;
mod recovery;
mod words;
