//! The Forth source that ships inside the executable, and the choice of its modules.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock, OnceLock};

use rust_embed::RustEmbed;

use crate::source::{Diagnostic, SourceFile};

#[derive(RustEmbed)]
#[folder = "forth/"]
struct Files;

/// Each file by its path, read when it is first wanted.
static FILES: LazyLock<BTreeMap<String, OnceLock<Arc<SourceFile>>>> = LazyLock::new(|| {
    Files::iter()
        .map(|path| (path.into(), OnceLock::new()))
        .collect()
});

/// A file by its path under `forth/`.
pub fn file(path: &str) -> Result<Arc<SourceFile>, Diagnostic> {
    let missing = || Diagnostic::new(format!("the library has no file `{path}`"));
    let read = || {
        let bytes = Files::get(path).map(|file| file.data).unwrap_or_default();
        SourceFile::new(format!("forth/{path}"), &String::from_utf8_lossy(&bytes))
    };
    Ok(Arc::clone(
        FILES.get(path).ok_or_else(missing)?.get_or_init(read),
    ))
}

/// The path of every file.
pub fn paths() -> impl Iterator<Item = String> {
    FILES.keys().cloned()
}

/// Every module, in alphabetical order. A module is a file directly in `forth/modules/`.
pub fn module_names() -> Vec<String> {
    let name = |path: &str| {
        Some(
            path.strip_prefix("modules/")?
                .strip_suffix(".fs")?
                .to_owned(),
        )
    };
    let names = paths().filter_map(|path| name(&path));
    let mut names: Vec<String> = names.filter(|name| !name.contains('/')).collect();
    names.sort();
    names
}

#[derive(Clone, Debug)]
pub struct Module {
    pub name: String,
    pub source: Arc<SourceFile>,
}

impl Module {
    fn named(name: &str) -> Result<Self, Diagnostic> {
        let path = format!("modules/{name}.fs");
        if name.contains('/') || !FILES.contains_key(&path) {
            let error = Diagnostic::new(format!("no module is named `{name}`"));
            return Err(error.note(format!("the modules are: {}", module_names().join(" "))));
        }
        Ok(Self {
            name: name.into(),
            source: file(&path)?,
        })
    }

    /// The names on the lines that start with `keyword`.
    fn declared(&self, keyword: &'static str) -> impl Iterator<Item = &str> {
        let lines = self.source.text().lines();
        let lists = lines.filter_map(move |line| line.strip_prefix(keyword)?.strip_prefix(' '));
        lists.flat_map(str::split_whitespace)
    }

    /// Whether it is one of `names` or cannot do without one of them.
    fn depends_on(&self, names: &[String]) -> Result<Option<String>, Diagnostic> {
        if names.contains(&self.name) {
            return Ok(Some(self.name.clone()));
        }
        for needed in self.declared("needs") {
            if let Some(name) = Self::named(needed)?.depends_on(names)? {
                return Ok(Some(name));
            }
        }
        Ok(None)
    }
}

/// What the command line asks for.
#[derive(Clone, Debug, Default)]
pub struct Choice {
    pub with: Vec<String>,
    pub without: Vec<String>,
    pub minimal: bool,
}

/// Modules in the order of loading.
#[derive(Clone, Debug, Default)]
pub struct Selection(Vec<Module>);

impl Selection {
    /// `--without` also drops the default modules that need what it names.
    pub fn new(defaults: &[impl AsRef<str>], choice: &Choice) -> Result<Self, Diagnostic> {
        for name in &choice.without {
            Module::named(name)?;
        }
        let mut wanted = Vec::new();
        for name in defaults.iter().filter(|_| !choice.minimal) {
            let module = Module::named(name.as_ref())?;
            if module.depends_on(&choice.without)?.is_none() {
                wanted.push(module.name);
            }
        }
        for name in &choice.with {
            if let Some(dropped) = Module::named(name)?.depends_on(&choice.without)? {
                let message = format!("`--with {name}` cannot go with `--without {dropped}`");
                return Err(Diagnostic::new(message));
            }
            wanted.push(name.clone());
        }
        // The image must not depend on the order of the options.
        wanted.sort();
        let mut needed = Self::default();
        for name in &wanted {
            needed.add(name, &Self::default())?;
        }
        let mut ordered = Self::default();
        for name in &wanted {
            ordered.add(name, &needed)?;
        }
        Ok(ordered)
    }

    /// Adds a module after those that it needs, and those of `chosen` that it comes `after`.
    fn add(&mut self, name: &str, chosen: &Self) -> Result<(), Diagnostic> {
        if !self.contains(name) {
            let module = Module::named(name)?;
            let earlier = module
                .declared("after")
                .filter(|name| chosen.contains(name));
            for name in module.declared("needs").chain(earlier) {
                self.add(name, chosen)?;
            }
            self.0.push(module);
        }
        Ok(())
    }

    pub fn iter(&self) -> impl Iterator<Item = &Module> {
        self.0.iter()
    }

    pub fn contains(&self, name: &str) -> bool {
        self.iter().any(|module| module.name == name)
    }
}
