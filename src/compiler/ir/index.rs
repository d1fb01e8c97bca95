//! Numbers that index one kind of thing, and so cannot be mixed up.

/// Declares a number that a `TiVec` takes as its index, and that prints as `PREFIX` and its value.
macro_rules! index_type {
    ($(#[$attribute:meta])* $visibility:vis $name:ident, $prefix:literal) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $visibility struct $name(pub usize);

        impl From<usize> for $name {
            fn from(number: usize) -> Self {
                Self(number)
            }
        }

        impl From<$name> for usize {
            fn from(index: $name) -> Self {
                index.0
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(out, "{}{}", $prefix, self.0)
            }
        }
    };
}

pub(crate) use index_type;
