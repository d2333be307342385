//! How each type of option is spelt in a command, and in a module's default name.

/// An option that was asked for.
pub(crate) struct Flag {
    /// Without its leading dashes.
    pub name: String,
    /// What follows it, unless it is a switch.
    pub word: Option<String>,
    /// What it adds to the module's default name. Different hardware gets different names.
    pub name_part: Option<String>,
}

impl Flag {
    pub fn arguments(self) -> impl Iterator<Item = String> {
        [format!("--{}", self.name)].into_iter().chain(self.word)
    }
}

/// The type of an option. Its default means that the option was not asked for.
pub(crate) trait Value: Default + PartialEq {
    /// What the builder's method takes.
    type Given;

    fn of(given: Self::Given) -> Self;

    fn word(&self) -> Option<String>;

    fn name_part(&self, flag: &str) -> Option<String> {
        Some(format!("{flag}{}", self.word().unwrap_or_default()))
    }

    fn flag(&self, field: &str) -> Option<Flag> {
        let name = field.replace('_', "-");
        (*self != Self::default()).then(|| Flag {
            word: self.word(),
            name_part: self.name_part(&name),
            name,
        })
    }
}

impl Value for bool {
    type Given = Self;

    fn of(given: Self) -> Self {
        given
    }

    fn word(&self) -> Option<String> {
        None
    }
}

impl Value for Option<usize> {
    type Given = usize;

    fn of(given: usize) -> Self {
        Some(given)
    }

    fn word(&self) -> Option<String> {
        self.map(|number| number.to_string())
    }
}

/// Text shapes no hardware, so it stays out of the name.
impl Value for Option<String> {
    type Given = String;

    fn of(given: String) -> Self {
        Some(given)
    }

    fn word(&self) -> Option<String> {
        self.clone()
    }

    fn name_part(&self, _flag: &str) -> Option<String> {
        None
    }
}
