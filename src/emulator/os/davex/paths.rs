//! Davex's routines for paths held as counted strings.

use super::memory_map::LOCAL_PATH;
use super::{Call, Outcome};

/// Where Davex itself is taken to live.
const HOME: &[u8] = b"/host/";

fn is_slash(byte: &u8) -> bool {
    byte & 0x7F == b'/'
}

impl Call<'_> {
    pub fn edit_path(&mut self) -> Outcome {
        let (operation, mut address) = (self.inline_byte()?, self.inline_word()?);
        let mut path = self.read_counted(address)?;
        match operation {
            0 => path.extend(self.read_counted(self.ay())?),
            1 => path.push(self.a()),
            2 => match path.split_last().map(|(_, rest)| rest) {
                Some([]) if is_slash(&path[0]) => path.clear(),
                Some(rest) if rest.iter().any(is_slash) => {
                    let last_slash = rest.iter().rposition(is_slash).unwrap_or(0);
                    path.truncate(last_slash + 1);
                }
                // Davex counts down past zero.
                _ => return self.write(address, &[255]),
            },
            3 if path.last().is_some_and(is_slash) => {}
            3 => path.push(b'/'),
            4 => address = self.inline_word()?,
            5 => path.make_ascii_lowercase(),
            _ => return Err(self.mistake("names an unknown operation")),
        }
        self.write_counted(address, &path)
    }

    pub fn build_local_path(&mut self) -> Outcome {
        let path = [HOME, &self.read_counted(self.ay())?].concat();
        if path.len() > 127 {
            return Err(self.mistake("overruns Davex's buffer for the path"));
        }
        self.put_counted(LOCAL_PATH, &path);
        self.set_ay(LOCAL_PATH);
        Ok(())
    }
}
