//! Stack comments.

/// The text of `( a b -- c )` without its brackets.
#[derive(Clone, Debug)]
pub struct StackComment(String);

impl StackComment {
    /// `None` for a comment that is no stack comment.
    pub fn parse(text: &str) -> Option<Self> {
        let has_dashes = text.split_whitespace().any(|item| item == "--");
        has_dashes.then(|| Self(text.trim().into()))
    }

    pub fn text(&self) -> &str {
        &self.0
    }

    /// The cells that the word needs at the least.
    pub fn inputs(&self) -> usize {
        let items = self.0.split_whitespace().take_while(|&item| item != "--");
        items.map(cells).sum()
    }

    /// Whether it has an item of a control structure, whose number of cells it does not tell.
    pub fn names_structure(&self) -> bool {
        ["orig", "dest", "-sys"]
            .iter()
            .any(|item| self.0.contains(item))
    }
}

/// Parsed text is in quotes, `i*x` is any number of cells, and `d`, `ud1` or `d'` is a double.
fn cells(item: &str) -> usize {
    let stem = item.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'');
    if item.starts_with('"') || item.contains('*') || item.contains("..") {
        0
    } else if matches!(stem, "d" | "ud" | "+d" | "xd") {
        2
    } else {
        1
    }
}

#[cfg(test)]
mod tests {
    use super::StackComment;

    #[test]
    fn counts_the_cells_needed() {
        let inputs = |text| StackComment::parse(text).map(|comment| comment.inputs());
        assert_eq!(inputs("ud1 addr u -- ud2"), Some(4));
        assert_eq!(inputs("i*x xt \"name\" -- j*x"), Some(1));
        assert_eq!(inputs("-- d"), Some(0));
        assert_eq!(inputs("just a remark"), None);
    }
}
