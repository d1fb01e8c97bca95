//! "Did you mean".

/// The known name that `name` is most likely a slip for. Of equally near ones, the first.
pub fn nearest_name<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = name.to_lowercase();
    // Any two names of a letter or two are near each other.
    let allowed = (name.chars().count() / 3).min(3);
    let distance = |other: &str| strsim::osa_distance(&name, &other.to_lowercase());
    let near_in_length = |other: &&str| other.len().abs_diff(name.len()) <= allowed;
    let known = known.into_iter().filter(near_in_length);
    let scored = known.map(|other| (distance(other), other));
    let near = scored.filter(|&(distance, _)| (1..=allowed).contains(&distance));
    near.min_by_key(|&(distance, _)| distance)
        .map(|(_, other)| other)
}

#[cfg(test)]
mod tests {
    use super::nearest_name;

    #[test]
    fn suggests_only_near_names() {
        let nearest = |name| nearest_name(name, ["dup", "square", "+", "variable"]);
        assert_eq!(nearest("dpu"), Some("dup"));
        assert_eq!(nearest("SQAURE"), Some("square"));
        assert_eq!(nearest("varible"), Some("variable"));
        assert_eq!(nearest("x"), None);
        assert_eq!(nearest("banana"), None);
    }
}
