//! The integration tests, as one executable so that they link once.
mod cpu;

mod encodings;
mod prodos_volume;
mod support;
