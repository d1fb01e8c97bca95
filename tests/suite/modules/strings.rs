use super::full_systems;
use crate::support::Forth;

#[test]
fn compare_and_search_agree_with_rust() {
    let mut random = fastrand::Rng::with_seed(6);
    let mut text = |longest| -> String {
        let length = random.usize(0..=longest);
        (0..length).map(|_| random.char('a'..='b')).collect()
    };
    let (mut source, mut expected) = (String::new(), String::new());
    for _ in 0..150 {
        let (hay, needle) = (text(7), text(3));
        let both = format!("s\" {hay}\" s\" {needle}\"");
        source += &format!("{both} compare . {both} search . nip .\n");
        let at = hay.find(&needle);
        let (found, rest) = (-i32::from(at.is_some()), hay.len() - at.unwrap_or(0));
        expected += &format!("{} {found} {rest} ", hay.cmp(&needle) as i32);
    }
    full_systems().for_each(|forth| forth.check(&source, &expected));
}

#[test]
fn the_last_two_interpreted_strings_are_whole_and_short_ones_last_longer() {
    let mut random = fastrand::Rng::with_seed(7);
    let lengths = (0..60).map(|_| random.choice([0, 1, 64, 127, 128, 200]).unwrap());
    let lengths: Vec<usize> = lengths.collect();
    for forth in Forth::machines() {
        forth.check(
            r#"s" a" s" bc" s" def" s" g" type type type type"#,
            "gdefbca",
        );
        let longest = if forth.board == "w65c265sxb" {
            128
        } else {
            200
        };
        let (mut source, mut expected) = (String::from("0 0\n"), String::new());
        for (letter, &length) in ('a'..='z').cycle().zip(&lengths) {
            let text = letter.to_string().repeat(length.min(longest));
            source += &format!("s\" {text}\" 2swap type\n");
            expected += &text;
        }
        forth.check(&(source + "type"), &expected);
    }
}

#[test]
fn compare_takes_bytes_as_unsigned_and_crosses_pages() {
    let source = "create a 600 allot  create b 600 allot  a 600 blank  b 600 blank
        a 600 b 600 compare .  255 a 599 + c!  a 600 b 600 compare .  b 600 a 600 compare .";
    full_systems().for_each(|forth| forth.check(source, "0 1 -1"));
}

#[test]
fn substitutions_are_replaced_in_place_and_forgotten_by_a_marker() {
    let source = r#": try s" <%who%> 5%% %x%" pad 40 substitute . type cr ;
        marker undo  s" world" s" WHO" replaces try
        here s" me" s" who" replaces here = . try
        s" everybody" s" who" replaces try  undo try
        s" abc" pad 2 substitute . 2drop  s" 5%" pad unescape type"#;
    let expected =
        "1 <world> 5% %x%\n-1 1 <me> 5% %x%\n1 <everybody> 5% %x%\n0 <%who%> 5% %x%\n-78 5%%";
    full_systems().for_each(|forth| forth.check(source, expected));
}
