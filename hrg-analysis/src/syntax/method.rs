//! The methods that `#[parser(…)]` can name.

/// A way to parse.
///
/// ```
/// # use hrg_analysis::Method;
/// assert_eq!(Method::from_name("psr"), Some(Method::Psr));
/// assert_eq!(Method::Psr.name(), "psr");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Predictive shift-reduce, for graphs.
    Psr,
    /// Predictive top-down, for graphs.
    Ptd,
    /// A chart, for any grammar of graphs or strings.
    General,
    /// Deterministic LR, for strings.
    Lr,
    /// LR that follows every conflicting entry, for strings.
    Glr,
}

impl Method {
    /// The name in `#[parser(…)]`.
    #[must_use]
    pub fn name(self) -> &'static str {
        match self {
            Self::Psr => "psr",
            Self::Ptd => "ptd",
            Self::General => "general",
            Self::Lr => "lr",
            Self::Glr => "glr",
        }
    }

    /// The method with this name.
    #[must_use]
    pub fn from_name(name: &str) -> Option<Self> {
        [Self::Psr, Self::Ptd, Self::General, Self::Lr, Self::Glr].into_iter().find(|method| method.name() == name)
    }
}

impl std::fmt::Display for Method {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.name())
    }
}
