//! The names that Davex has for file types and errors.

/// Davex's own error codes, which follow those of ProDOS.
pub mod code {
    pub const ILLEGAL_OPTION: u8 = 0x80;
    pub const TOO_MANY_PARAMETERS: u8 = 0x81;
    pub const BAD_PARAMETER_TYPE: u8 = 0x82;
    pub const UNKNOWN_FILE_TYPE: u8 = 0x83;
    pub const BAD_DEVICE: u8 = 0x85;
    pub const ABORTED: u8 = 0x86;
    pub const BAD_NUMBER: u8 = 0x8D;
    pub const NUMBER_TOO_BIG: u8 = 0x8E;
    pub const NOT_YES_OR_NO: u8 = 0x8F;
    pub const TOO_MANY_LEVELS: u8 = 0x98;
    pub const OUT_OF_MEMORY: u8 = 0x9B;
}

const FILE_TYPES: &str = "\
    01 bad|03 ptx|04 txt|06 bin|08 fot|0B wpf|0F dir|16 pfs|19 adb|1A awp|1B asp|20 tdm|\
    2A sc8|2B ob8|2C ic8|2D ld8|2E p8c|42 ftd|50 gwp|51 gss|52 gdb|53 drw|54 gdp|55 hmd|\
    56 edu|57 stn|58 hlp|59 com|5A cfg|5B anm|5C mum|5D ent|5E dvu|6B bio|6D tdr|6E pre|\
    6F hdv|A0 wp|AB gsb|AC tdf|AD bdf|B0 src|B1 obj|B2 lib|B3 s16|B4 rtl|B5 exe|B6 pif|\
    B7 tif|B8 nda|B9 cda|BA tol|BB dvr|BC ldf|BD fst|BF doc|C0 pnt|C1 pic|C2 ani|C3 pal|\
    C5 oog|C6 scr|C7 cdv|C8 fon|C9 fnd|CA icn|D5 mus|D6 ins|D7 mdi|D8 snd|DB dbm|E0 lbr|\
    E2 atk|EE r16|EF pas|F0 cmd|F9 os|FA int|FB ivr|FC bas|FD var|FE rel|FF sys";

const ERRORS: &str = "\
    01 bad ProDOS call|04 bad pcount|25 inttbl full|27 disk I/O|28 no device connected|\
    2B disk write-protected|2E disk switched|2F no disk|33 drive too slow|34 drive too fast|\
    40 bad pathname syntax|42 FCB full|43 bad refnum|44 directory not found|\
    45 volume not found|46 file not found|47 duplicate file|48 volume full|49 directory full|\
    4A file format error|4B bad storage type|4C end of file|4D bad file pos|4E file locked|\
    50 file open|51 dir count|52 volume is not ProDOS|53 invalid param|55 VCB full|\
    56 bad buff addr|57 duplicate volume|5A baked bit-map|80 illegal option|\
    81 too many parameters|82 bad parm type|83 unknown filetype|84 duplicate option|\
    85 devnum format is .61|86 aborted|87 wait for files to print or use spool -z|\
    88 illegal block read/write|89 filetype needs 3 chars|8A missing option|\
    8B missing hardware|8D bad number|8E number too big|8F 'y' or 'n' expected|\
    90 no startup buffer|91 startup buffer too small|92 not an external command|\
    93 cmd address too low|94 missing ';'|95 not found|96 not script file|97 not DIR|\
    98 too many dir levels|99 1 wildcard only|9A bad wildcard|9B out of memory|9C out of room";

fn rows(table: &'static str) -> impl Iterator<Item = (u8, &'static str)> {
    table.split('|').filter_map(|row| {
        let (code, text) = row.split_once(' ')?;
        Some((u8::from_str_radix(code, 16).ok()?, text))
    })
}

fn look_up(table: &'static str, wanted: u8) -> String {
    let row = rows(table).find(|&(code, _)| code == wanted);
    row.map_or_else(|| format!("${wanted:02X}"), |(_, text)| text.into())
}

pub fn file_types() -> impl Iterator<Item = (u8, &'static str)> {
    rows(FILE_TYPES)
}

pub fn file_type(code: u8) -> String {
    look_up(FILE_TYPES, code)
}

pub fn error(code: u8) -> String {
    look_up(ERRORS, code)
}
