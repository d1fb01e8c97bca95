//! Gives a run of pieces that occurs often a body of its own, where that makes the image smaller.
//!
//! ```text
//! : a base @ 1+ ;  : b base @ * ; ...      become      : p base @ ;  : a p 1+ ;  : b p * ; ...
//! ```

use foldhash::HashMap;

use super::tokens::{ENTRY_SIZE, Tokens};
use super::{Bodies, Body, Entry, Piece, Routines};
use crate::compiler::ir::{Known, Program};

const LONGEST_PHRASE: usize = 8;
/// Tokens are chosen anew after each round, as phrases change what is common.
const PHRASES_PER_ROUND: usize = 12;

pub fn extract(program: &Program, bodies: &mut Bodies, routines: Routines, token_count: usize) {
    let mut phrase_count = 0;
    loop {
        let tokens = Tokens::choose(bodies, routines, token_count);
        let judge = Judge {
            program,
            tokens: &tokens,
            routines,
        };
        let before = phrase_count;
        for (phrase, counted) in judge.best_phrases(bodies) {
            // An earlier phrase of this round may have taken some of its occurrences.
            let left = bodies.values().map(|body| occurrences(body, &phrase).len());
            if left.sum::<usize>() == counted {
                replace(bodies, phrase, Body::Phrase(phrase_count), routines);
                phrase_count += 1;
            }
        }
        if phrase_count == before {
            return;
        }
    }
}

struct Judge<'a> {
    program: &'a Program,
    tokens: &'a Tokens,
    routines: Routines,
}

impl Judge<'_> {
    /// Each with the number of its occurrences, the most profitable first.
    fn best_phrases(&self, bodies: &Bodies) -> Vec<(Vec<Piece>, usize)> {
        let mut counts: HashMap<&[Piece], usize> = HashMap::default();
        for body in bodies.values() {
            for run in body.split(|&piece| !self.can_move(piece)) {
                for start in 0..run.len() {
                    for end in start + 2..=run.len().min(start + LONGEST_PHRASE) {
                        let phrase = &run[start..end];
                        if !overlaps_itself(phrase) {
                            *counts.entry(phrase).or_default() += 1;
                        }
                    }
                }
            }
        }
        let repeated = counts.into_iter().filter(|&(_, count)| count > 1);
        let mut gains: Vec<_> = repeated
            .map(|(phrase, count)| (self.gain(phrase, count), phrase, count))
            .filter(|&(gain, ..)| gain > 0)
            .collect();
        gains.sort_by(|a, b| b.cmp(a));
        let best = gains.into_iter().take(PHRASES_PER_ROUND);
        best.map(|(_, phrase, count)| (phrase.into(), count))
            .collect()
    }

    /// A phrase has a return address of its own, so it cannot use its caller's return stack.
    fn can_move(&self, piece: Piece) -> bool {
        match piece {
            Piece::Branch(..) | Piece::Label(_) => false,
            Piece::Do(Entry::Machine(id)) => {
                !self.program[id].flags.compile_only && !self.program.is(id, Known::Do)
            }
            Piece::Do(_) | Piece::WithByte(..) => true,
        }
    }

    fn gain(&self, phrase: &[Piece], count: usize) -> usize {
        let size: usize = phrase.iter().map(|&piece| self.tokens.size(piece)).sum();
        let is_tail = ends_word(phrase, self.routines);
        let body = size + usize::from(!is_tail);
        let with_token = count + ENTRY_SIZE + self.tokens.marginal_saving;
        let without_token = count * (2 + usize::from(is_tail));
        (count * size).saturating_sub(body + with_token.min(without_token))
    }
}

/// Such a phrase would be counted more often than it can be replaced.
fn overlaps_itself(phrase: &[Piece]) -> bool {
    (1..phrase.len()).any(|shift| phrase.starts_with(&phrase[shift..]))
}

fn ends_word(phrase: &[Piece], routines: Routines) -> bool {
    let is_final =
        |&last: &Piece| matches!(last, Piece::Do(Entry::Jump(_))) || last == routines.exit();
    phrase.last().is_some_and(is_final)
}

fn occurrences(body: &[Piece], phrase: &[Piece]) -> Vec<usize> {
    let starts = body.windows(phrase.len()).enumerate();
    starts
        .filter(|&(_, run)| run == phrase)
        .map(|(start, _)| start)
        .collect()
}

fn replace(bodies: &mut Bodies, mut phrase: Vec<Piece>, name: Body, routines: Routines) {
    let is_tail = ends_word(&phrase, routines);
    for body in bodies.values_mut() {
        for start in occurrences(body, &phrase).into_iter().rev() {
            let end = start + phrase.len();
            let then_exits = body.get(end) == Some(&routines.exit());
            let entry = match is_tail || then_exits {
                true => Entry::Jump(name),
                false => Entry::Call(name),
            };
            body.splice(start..end + usize::from(then_exits), [Piece::Do(entry)]);
        }
    }
    match phrase.last_mut() {
        _ if is_tail => {}
        Some(Piece::Do(last @ Entry::Call(_))) => {
            if let Entry::Call(callee) = *last {
                *last = Entry::Jump(callee);
            }
        }
        _ => phrase.push(routines.exit()),
    }
    bodies.insert(name, phrase);
}
