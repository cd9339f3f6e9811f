//! Which elements are the format's own: those in the namespace of the root, under whichever prefix.

use std::borrow::Cow;

use hashbrown::HashMap;

#[derive(Default)]
pub struct Namespaces<'t> {
    /// That of the root. It is empty if there is none.
    own: Option<String>,
    /// For each prefix, whether its bindings are to the own namespace, the innermost last. The default has no prefix.
    bindings: HashMap<&'t str, Vec<bool>>,
    /// The prefixes that the open elements bind, each with the depth of its element.
    bound: Vec<(usize, &'t str)>,
}

/// The prefix that an attribute of this name binds.
pub fn bound_prefix(name: &str) -> Option<&str> {
    name.strip_prefix("xmlns:").or((name == "xmlns").then_some(""))
}

impl<'t> Namespaces<'t> {
    /// Enters an element, and says whether it is the format's own. `None` if its prefix is not bound.
    pub fn enter(&mut self, depth: usize, prefix: &str, attributes: &[(&'t str, Cow<'t, str>)]) -> Option<bool> {
        let declared = || attributes.iter().filter_map(|(name, value)| Some((bound_prefix(name)?, &**value)));
        let of_root = || declared().find(|&(bound, _)| bound == prefix).map_or("", |(_, name)| name).to_owned();
        let own = self.own.get_or_insert_with(of_root);
        for (bound, name) in declared() {
            self.bindings.entry(bound).or_default().push(name == own);
            self.bound.push((depth, bound));
        }
        let binding = self.bindings.get(prefix).and_then(|bindings| bindings.last());
        binding.copied().or(prefix.is_empty().then_some(own.is_empty()))
    }

    pub fn leave(&mut self, depth: usize) {
        while let Some((_, prefix)) = self.bound.pop_if(|(at, _)| *at == depth) {
            self.bindings.entry(prefix).or_default().pop();
        }
    }
}
