//! The image on the simulator that Tali's users run.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, fs, thread};

use forth65::asm::Format;

use crate::support::Forth;

#[test]
#[ignore = "needs py65"]
fn outside_py65mon_boots_the_image() {
    let folder = tempfile::tempdir().unwrap();
    let (rom, screen) = (
        folder.path().join("forth.bin"),
        folder.path().join("screen"),
    );
    fs::write(&rom, Format::Raw.write(Forth::py65mon().target().image())).unwrap();
    let mut monitor = Command::new(env::var("FORTH65_PYTHON").unwrap_or("python3".into()))
        .args(["-u", "-m", "py65.monitor", "-m", "65c02", "-r"])
        .arg(&rom)
        .stdin(Stdio::piped())
        .stdout(fs::File::create(&screen).unwrap())
        .spawn()
        .unwrap();
    let keys = ": sum 0 swap 0 do i i * + loop ; 30 sum . frob\n";
    monitor
        .stdin
        .as_mut()
        .unwrap()
        .write_all(keys.as_bytes())
        .unwrap();
    let read = || String::from_utf8_lossy(&fs::read(&screen).unwrap()).into_owned();
    let answered = (0..600).any(|_| {
        thread::sleep(Duration::from_millis(100));
        read().contains("8555 >frob< Undefined word")
    });
    monitor.kill().unwrap();
    monitor.wait().unwrap();
    assert!(answered, "{}", read());
}
