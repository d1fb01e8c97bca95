//! Test results as JUnit XML. Times are those of the board.

use crate::board::Board;
use crate::workbench::test::{Case, FileReport, Verdict};

pub fn write(reports: &[FileReport], board: &Board) -> String {
    let all: Vec<&Case> = reports.iter().flat_map(|report| &report.cases).collect();
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    xml += &format!(
        "<testsuites name=\"{}\" {}>\n",
        escape(&board.name),
        totals(&all, board)
    );
    for report in reports {
        let (name, cases) = (escape(&report.name), Vec::from_iter(&report.cases));
        xml += &format!("  <testsuite name=\"{name}\" {}>\n", totals(&cases, board));
        xml.extend(cases.iter().map(|case| test_case(case, &name, board)));
        if !report.output.is_empty() {
            let output = escape(&String::from_utf8_lossy(&report.output));
            xml += &format!("    <system-out>{output}</system-out>\n");
        }
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}

fn totals(cases: &[&Case], board: &Board) -> String {
    let count = |is: fn(&Verdict) -> bool| cases.iter().filter(|case| is(&case.verdict)).count();
    format!(
        "tests=\"{}\" failures=\"{}\" errors=\"{}\" time=\"{:.6}\"",
        cases.len(),
        count(|verdict| matches!(verdict, Verdict::Failed(_))),
        count(|verdict| matches!(verdict, Verdict::Broken(_))),
        board.seconds(cases.iter().map(|case| case.cycles).sum()),
    )
}

fn test_case(case: &Case, suite: &str, board: &Board) -> String {
    let mut xml = format!("    <testcase classname=\"{suite}\" ");
    xml += &match &case.position {
        Some(at) => {
            let text = at.file.line(at.line).unwrap_or_default().trim();
            let (text, file, line) = (escape(text), escape(at.file.name()), at.line);
            format!(
                "name=\"{line}:{}: {text}\" file=\"{file}\" line=\"{line}\"",
                at.column
            )
        }
        None => format!("name=\"{suite}\""),
    };
    xml += &format!(" time=\"{:.6}\"", board.seconds(case.cycles));
    let (tag, error) = match &case.verdict {
        Verdict::Passed => return xml + "/>\n",
        Verdict::Failed(error) => ("failure", error),
        Verdict::Broken(error) => ("error", error),
    };
    let (message, whole) = (escape(&error.message), escape(&error.to_string()));
    xml + &format!(">\n      <{tag} message=\"{message}\">{whole}</{tag}>\n    </testcase>\n")
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars().map(xml_character) {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            _ => escaped.push(character),
        }
    }
    escaped
}

/// XML has no way at all to hold most control characters.
pub fn xml_character(character: char) -> char {
    match character {
        '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'.. => character,
        _ => char::REPLACEMENT_CHARACTER,
    }
}
