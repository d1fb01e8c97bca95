//! Turns the rows of `cases.tsv` into a program, and into what that must print.
//!
//! | Column | Holds |
//! |---|---|
//! | `code` | Forth in which `W` is the word. A number is hidden from the compiler unless it starts with `#`, and `$` hides a string |
//! | `stack` | What the code leaves |
//! | `printed` | What it prints |
//! | `definitions` | What it needs defined. Numbers are not hidden here |
//! | `keys` | What it reads |
//!
//! A word that acts while compiling is written by its name. In `printed` and `keys`, `\n` is a line
//! end, `\e` Escape, `\_` a space and `\B` a blank line of a block.

/// `seed` is 0, but only a key can tell that. The cell that each row starts with shows a wrong depth.
const PRELUDE: &str = r#"variable seed  variable token  create buf 300 allot
: hidden  seed @ + ;
: $  swap hidden swap hidden ;
: by-token  token hidden !  token hidden @ execute ;
: letters  s" abcde" buf swap move ;
: begun  77 hidden ;
: ended  . [char] ~ emit ;
"#;
const FILE_PRELUDE: &str =
    r#": new-file  s" f" r/w create-file throw  s" abcde" 2 pick write-file throw ;"#;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Call {
    ByName,
    ByToken,
}

pub struct Row {
    pub word: &'static str,
    pub code: &'static str,
    stack: &'static str,
    printed: &'static str,
    pub definitions: &'static str,
    keys: &'static str,
}

pub fn rows() -> Vec<Row> {
    let row = |line: &'static str| {
        let mut columns = line.split('\t');
        let mut next = || columns.next().unwrap_or_default();
        Row {
            word: next(),
            code: next(),
            stack: next(),
            printed: next(),
            definitions: next(),
            keys: next(),
        }
    };
    Vec::from_iter(include_str!("cases.tsv").lines().skip(1).map(row))
}

/// One cell, or the two of a double.
fn cells(name: &str) -> Option<Vec<i16>> {
    let number: i64 = name.strip_suffix('.').unwrap_or(name).parse().ok()?;
    let count = if name.ends_with('.') { 2 } else { 1 };
    Some([number as i16, (number >> 16) as i16][..count].into())
}

fn unescaped(text: &str) -> String {
    let text = text.replace("\\n", "\n").replace("\\e", "\x1b");
    text.replace("\\_", " ").replace("\\B", &" ".repeat(64))
}

impl Row {
    pub fn mentions(&self, name: &str) -> bool {
        let names = self.code.split(' ').chain(self.definitions.split(' '));
        names.into_iter().any(|it| it == name)
    }

    fn results(&self) -> Vec<i16> {
        let items = self.stack.split_whitespace();
        items.flat_map(|item| cells(item).unwrap()).collect()
    }

    pub fn expected(&self) -> String {
        let results = self.results().into_iter().rev();
        let results: String = results.map(|cell| format!("{cell} ")).collect();
        format!("{}|{results}77 ", unescaped(self.printed))
    }

    fn source(&self, index: usize, call: Call) -> String {
        let word = match call {
            Call::ByName => self.word.into(),
            Call::ByToken => format!("['] {} by-token", self.word),
        };
        let plain = |name: &str| if name == "W" { &word } else { name }.to_owned();
        let hidden = |name: &str| match cells(name) {
            Some(cells) => Vec::from_iter(cells.iter().map(|it| format!("{it} hidden"))).join(" "),
            None => plain(name),
        };
        let definitions = Vec::from_iter(self.definitions.split(' ').map(plain)).join(" ");
        // A line has room for 256 bytes, and a line end within a string would change it.
        let code = Vec::from_iter(self.code.split(' ').map(hidden)).join(" ");
        format!(
            "{}\n: row{index} begun {}\n[char] | emit {}ended ;\n",
            definitions.replace("\\n", "\n"),
            code.replace(" hidden ", " hidden\n"),
            ". ".repeat(self.results().len()),
        )
    }
}

/// `go` runs the rows, and then `ending`, which must not come back.
pub fn program(rows: &[&Row], call: Call, ending: &str) -> String {
    let has_files = rows.iter().any(|row| row.mentions("new-file"));
    let mut text = format!("{PRELUDE}{}\n", if has_files { FILE_PRELUDE } else { "" });
    let mut calls = String::new();
    for (index, row) in rows.iter().enumerate() {
        text += &row.source(index, call);
        calls += &format!("row{index}\n");
    }
    let ending = match call {
        Call::ByName => ending.into(),
        Call::ByToken => format!("['] {ending} by-token"),
    };
    text + &format!(
        ": go key [char] 0 - seed !\n{calls}1 hidden if {ending} then .\" went on\" ;\n"
    )
}

pub fn keys(rows: &[&Row]) -> String {
    let keys = rows.iter().map(|row| unescaped(row.keys));
    format!("0{}", String::from_iter(keys))
}
