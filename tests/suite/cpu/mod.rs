//! The CPU cores against cores and test suites that others wrote, and the W65C265S.

mod against_w65c02s;
mod against_w65c816;
mod published_suites;
mod w65c265s;
