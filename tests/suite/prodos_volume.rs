//! ProDOS volumes, read by an independent reader.

use std::path::Path;
use std::process::Command;

use forth65::asm::format::prodos::command_volume;
use forth65::asm::{Image, Segment};

pub fn a2til(action: &str, volume: &Path, rest: &[&str]) -> Vec<u8> {
    python(&["-m", "a2til", action], volume, rest)
}

pub fn python(first: &[&str], volume: &Path, rest: &[&str]) -> Vec<u8> {
    let python = std::env::var("FORTH65_PYTHON").unwrap_or_else(|_| "python3".into());
    let mut command = Command::new(python);
    command.args(first).arg(volume).args(rest);
    let output = command.output().expect("Python is installed");
    assert!(output.status.success(), "{output:?}");
    output.stdout
}

#[test]
#[ignore = "needs a2til"]
fn outside_a2til_reads_files_of_every_storage_type() {
    let code: Vec<u8> = (0..=255).cycle().take(3000).collect();
    let image = Image::new(vec![Segment::new(0x8900, &code).unwrap()], None);
    let text = |size: usize| (0..size).map(|at| b'!' + (at % 89) as u8).collect();
    for (sizes, disk_size) in [
        (&[0, 1, 512, 513][..], 143_360),
        (&[131_072, 131_073, 300_000], 819_200),
        (&[9; 14], 143_360),
    ] {
        let named = |(index, &size)| (format!("F{index}"), text(size));
        let texts: Vec<(String, Vec<u8>)> = sizes.iter().enumerate().map(named).collect();
        let disk = command_volume("forth", "forth", &image, &texts).unwrap();
        assert_eq!(disk.len(), disk_size);
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("forth.po");
        std::fs::write(&path, disk).unwrap();
        a2til("check", &path, &[]);
        assert_eq!(a2til("cat", &path, &["FORTH", "-b"]), code);
        for (name, text) in &texts {
            assert!(a2til("cat", &path, &[name, "-b"]) == *text, "{name}");
        }
    }
}
