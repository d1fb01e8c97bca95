//! The error codes that the stand-in gives.

pub const BAD_CALL: u8 = 0x01;
pub const BAD_COUNT: u8 = 0x04;
pub const IO_ERROR: u8 = 0x27;
pub const NO_DEVICE: u8 = 0x28;
pub const WRITE_PROTECTED: u8 = 0x2B;
pub const BAD_PATH: u8 = 0x40;
pub const TOO_MANY_FILES: u8 = 0x42;
pub const BAD_REFERENCE: u8 = 0x43;
pub const NO_DIRECTORY: u8 = 0x44;
pub const NO_VOLUME: u8 = 0x45;
pub const NO_FILE: u8 = 0x46;
pub const DUPLICATE: u8 = 0x47;
pub const VOLUME_FULL: u8 = 0x48;
pub const BAD_STORAGE: u8 = 0x4B;
pub const END_OF_FILE: u8 = 0x4C;
pub const BAD_POSITION: u8 = 0x4D;
pub const LOCKED: u8 = 0x4E;
pub const FILE_OPEN: u8 = 0x50;
pub const BAD_BUFFER: u8 = 0x56;
/// No call of ProDOS gives this. A shell that lists a plain file does.
pub const NOT_A_DIRECTORY: u8 = 0x97;
