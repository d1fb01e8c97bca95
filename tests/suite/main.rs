//! The integration tests, as one executable so that they link once.
mod cpu;

mod command;
mod davex;
mod debugger;
mod encodings;
mod hosting;
mod manual;
mod prodos_volume;
mod profiler;
mod resident;
mod robustness;
mod run_command;
mod stack_comments;
mod support;
mod terminal;
mod test_command;
mod threaded;
mod layers;
