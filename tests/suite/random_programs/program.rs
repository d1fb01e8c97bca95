//! A generated program: its definitions, its source, and the smaller programs within it.

use super::tree::{Node, append};

/// Source that defines `name`, and perhaps more words whose names start so.
#[derive(Clone)]
pub struct Definition {
    pub name: String,
    pub source: Node,
    /// Runs before the program, to give its data a value.
    pub setup: String,
    /// Runs after the program, to print its data.
    pub show: String,
    /// Whether a system has it in its image, if that has only the first part of the program.
    pub is_early: bool,
}

#[derive(Clone)]
pub struct Program {
    pub seed: u64,
    pub definitions: Vec<Definition>,
    /// The word that runs the program, and its statements.
    pub entry: String,
    pub body: Node,
    /// Whether it runs a word with `r> drop` by its token, for which `--main` may refuse it.
    pub leaves_by_token: bool,
}

/// The source of some programs and of a `main` that runs them all, in two parts.
pub struct Source {
    pub early: String,
    pub late: String,
}

impl Source {
    pub fn of(programs: &[Program]) -> Self {
        let (mut early, mut late) = (String::new(), String::new());
        for program in programs {
            program.write(&mut early, &mut late);
        }
        late += ": main";
        (programs.iter()).for_each(|program| append(&mut late, &program.entry));
        late += " ;\n";
        Self { early, late }
    }

    pub fn whole(&self) -> String {
        format!("{}{}", self.early, self.late)
    }
}

impl Program {
    fn write(&self, early: &mut String, late: &mut String) {
        for definition in &self.definitions {
            let out = match definition.is_early {
                true => &mut *early,
                false => &mut *late,
            };
            definition.source.write(out);
            out.push('\n');
        }
        *late += &format!(": {}", self.entry);
        (self.definitions.iter()).for_each(|it| append(late, &it.setup));
        self.body.write(late);
        (self.definitions.iter()).for_each(|it| append(late, &it.show));
        *late += " cr ;\n";
    }

    pub fn text(&self) -> String {
        Source::of(std::slice::from_ref(self)).whole()
    }

    fn changed(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut program = self.clone();
        change(&mut program);
        program
    }

    /// `None` if the rest of the program uses the definition.
    fn without(&self, index: usize) -> Option<Self> {
        let rest = self.changed(|it| drop(it.definitions.remove(index)));
        (!rest.text().contains(&self.definitions[index].name)).then_some(rest)
    }

    /// Without the definitions that are neither used nor shown.
    fn without_unused(&self) -> Self {
        let indexes = (0..self.definitions.len()).rev();
        let hidden = indexes.filter(|&index| self.definitions[index].show.is_empty());
        hidden.fold(self.clone(), |it, index| it.without(index).unwrap_or(it))
    }

    /// The programs that show no data at the end, or that of one definition.
    fn quieter(&self) -> impl Iterator<Item = Self> {
        let indexes = 0..self.definitions.len();
        let shown = Vec::from_iter(indexes.filter(|&it| !self.definitions[it].show.is_empty()));
        let kept = [None]
            .into_iter()
            .chain(shown.clone().into_iter().map(Some));
        let silenced =
            move |kept| Vec::from_iter(shown.iter().copied().filter(|&it| Some(it) != kept));
        kept.map(silenced)
            .filter(|it| !it.is_empty())
            .map(|silenced| {
                self.changed(|it| {
                    (silenced.iter()).for_each(|&index| it.definitions[index].show.clear())
                })
            })
    }

    /// Smaller programs that are valid too. Callers come before the words that they call.
    fn simplifications(&self) -> impl Iterator<Item = Self> {
        let bodies = self.body.simplifications().into_iter();
        let bodies = bodies.map(|body| self.changed(|it| it.body = body));
        let definitions = self.definitions.iter().enumerate().rev();
        let definitions = definitions.flat_map(move |(index, definition)| {
            let sources = definition.source.simplifications().into_iter();
            let simpler =
                sources.map(move |source| self.changed(|it| it.definitions[index].source = source));
            self.without(index).into_iter().chain(simpler)
        });
        self.quieter().chain(bodies).chain(definitions)
    }

    /// The least program that `fails`.
    pub fn shrink(mut self, fails: impl Fn(&Self) -> bool) -> Self {
        // Those before the last success have failed once, and wait for the next round.
        let mut tried = 0;
        loop {
            let candidates = self.simplifications().enumerate();
            let found = candidates.skip(tried).find(|(_, it)| fails(it));
            match found {
                Some((index, simpler)) => {
                    let pruned = simpler.without_unused();
                    let is_less = pruned.definitions.len() < simpler.definitions.len();
                    let best = match is_less && fails(&pruned) {
                        true => pruned,
                        false => simpler,
                    };
                    (tried, self) = (index, best);
                }
                None if tried == 0 => return self,
                None => tried = 0,
            }
        }
    }
}
