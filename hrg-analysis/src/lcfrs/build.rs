//! Resolves the names of a written grammar, and checks the conditions of Definition 1.

use hashbrown::HashMap;

use super::NonterminalId;
use super::grammar::{Details, Grammar, invalid};
use super::notation::{Alternative, Atom, Call, Definition, Syntax};
use super::order::{pair, sort};
use super::system::{Child, Production, Symbol};
use crate::diagnostic::nearest;
use crate::grammar::check_usefulness;
use crate::syntax::Name;
use crate::{Diagnostic, Span, limits};

#[cfg(feature = "loading")]
impl Grammar {
    /// Reads and checks the text of a `.lcfrs` file. Gives the grammar with its warnings, or errors and warnings.
    pub fn read(text: &str) -> Result<(Self, Vec<Diagnostic>), Vec<Diagnostic>> {
        let (grammar, diagnostics) = build(super::notation::parse(text).map_err(|error| vec![*error])?);
        if diagnostics.iter().any(Diagnostic::is_error) { Err(diagnostics) } else { Ok((grammar, diagnostics)) }
    }
}

/// The grammar, and all that is wrong with it whatever the method. After an error only its outline can be relied on.
pub fn build(Syntax { header, definitions }: Syntax) -> (Grammar, Vec<Diagnostic>) {
    let mut builder = Builder { grammar: Grammar::new(header), errors: Vec::new() };
    let symbols: Vec<_> = definitions.iter().map(|definition| builder.define(definition)).collect();
    for (definition, lhs) in definitions.iter().zip(symbols) {
        for alternative in &definition.alternatives {
            builder.rule(lhs, definition, alternative);
        }
    }
    builder.check_start();
    let Builder { grammar, mut errors } = builder;
    if errors.is_empty() {
        errors = usefulness(&grammar);
    }
    sort(&mut errors, |error| pair(error.span.start, error.span.end));
    (grammar, errors)
}

/// The graph grammars' check, in words that suit strings.
fn usefulness(grammar: &Grammar) -> Vec<Diagnostic> {
    let reword = |diagnostic: Diagnostic| {
        let mut names = grammar.outline.nonterminals.iter().map(|nonterminal| &nonterminal.name);
        match diagnostic.is_error().then(|| names.find(|name| name.span == diagnostic.span)).flatten() {
            Some(Name { text, span }) => {
                invalid(*span, format!("`{text}` derives no words: each of its rules leads back to it or never ends"))
                    .help("add a rule that ends the recursion, with words on the left and `()` on the right")
            }
            None => diagnostic,
        }
    };
    check_usefulness(&grammar.outline).into_iter().map(reword).collect()
}

/// A variable of a right side.
struct Variable {
    symbol: Symbol,
    on_right: Span,
    on_left: Option<Span>,
}

struct Builder {
    grammar: Grammar,
    errors: Vec<Diagnostic>,
}

impl Builder {
    fn error(&mut self, error: Diagnostic) {
        if self.errors.len() < limits::ERRORS && !self.errors.contains(&error) {
            self.errors.push(error);
        }
    }

    fn nonterminal(&mut self, name: &Name, fan_out: usize) -> NonterminalId {
        let (id, mismatch) = self.grammar.add_nonterminal(&name.text, name.span, fan_out);
        let is_new = |error: &Diagnostic| self.errors.iter().all(|known| known.message != error.message);
        if let Some(error) = mismatch.filter(is_new) {
            self.error(error);
        }
        id
    }

    fn define(&mut self, Definition { name, components, value, .. }: &Definition) -> NonterminalId {
        if !name.text.starts_with(char::is_uppercase) && self.grammar.find_nonterminal(&name.text).is_none() {
            self.error(invalid(name.span, format!("`{}` has rules, so it must start with a capital", name.text)));
        }
        let id = self.nonterminal(name, components.len());
        let nonterminal = &mut self.grammar.outline.nonterminals[id];
        nonterminal.value = nonterminal.value.or(*value);
        nonterminal.stated.extend(*value);
        id
    }

    fn child(&mut self, place: usize, Call { name, variables, .. }: &Call) -> Child {
        if self.grammar.find_nonterminal(&name.text).is_none() && self.errors.len() < limits::ERRORS {
            let known = self.grammar.outline.nonterminals.iter().map(|known| known.name.text.as_str());
            let cure = match nearest(&name.text, known) {
                Some(near) => format!("did you mean `{near}`?"),
                None => "give it a rule; a word stands in quotes on the left side".to_string(),
            };
            self.error(invalid(name.span, format!("the nonterminal `{}` has no rule", name.text)).help(cure));
        }
        Child { nonterminal: self.nonterminal(name, variables.len()), place: Some(place) }
    }

    fn rule(&mut self, lhs: NonterminalId, definition: &Definition, alternative: &Alternative) {
        let Alternative { attributes, calls, action, span } = alternative;
        let children: Vec<_> = calls.iter().enumerate().map(|(place, call)| self.child(place, call)).collect();
        let fan_outs = &self.grammar.system.fan_outs;
        let fits = |(call, child): (&Call, &Child)| call.variables.len() == fan_outs[child.nonterminal.index()];
        let is_sound = calls.iter().zip(&children).all(fits) && definition.components.len() == fan_outs[lhs.index()];
        let components = self.components(definition, calls).unwrap_or_else(|error| {
            // A missing component also leaves a variable without its partner.
            if is_sound {
                self.error(*error);
            }
            Vec::new()
        });
        let details = Details {
            attributes: attributes.clone(),
            action: *action,
            bindings: calls.iter().map(|call| call.binding.clone()).collect(),
            variables: calls.iter().map(|call| call.variables.iter().map(|name| name.text.clone()).collect()).collect(),
            span: *span,
        };
        let log_weight = attributes.weight.map_or(0.0, f64::ln);
        self.grammar.add_rule(Production { lhs, components, children, origin: None, log_weight }, details);
    }

    /// The left side, if each variable stands once on each side.
    fn components(&mut self, definition: &Definition, calls: &[Call]) -> Result<Vec<Vec<Symbol>>, Box<Diagnostic>> {
        let mut variables: HashMap<&str, Variable> = HashMap::new();
        for (child, call) in calls.iter().enumerate() {
            for (component, name) in call.variables.iter().enumerate() {
                let symbol = Symbol::Variable { child, component };
                if let Some(first) =
                    variables.insert(&name.text, Variable { symbol, on_right: name.span, on_left: None })
                {
                    return Err(twice(name, first.on_right, "right"));
                }
            }
        }
        let mut components = Vec::new();
        for atoms in &definition.components {
            let mut symbols = Vec::new();
            for atom in atoms {
                symbols.push(match atom {
                    Atom::Word(word) => Symbol::Word(self.grammar.add_word(&word.text, word.span)),
                    Atom::Variable(name) => {
                        let variable = variables.get_mut(name.text.as_str()).ok_or_else(|| only_on_left(name))?;
                        if let Some(first) = variable.on_left.replace(name.span) {
                            return Err(twice(name, first, "left"));
                        }
                        variable.symbol
                    }
                });
            }
            components.push(symbols);
        }
        for call in calls {
            if let Some(name) = call.variables.iter().find(|name| variables[name.text.as_str()].on_left.is_none()) {
                return Err(only_on_right(name));
            }
        }
        Ok(components)
    }

    fn check_start(&mut self) {
        let outline = &self.grammar.outline;
        let error = match (&outline.header.file, outline.nonterminals.first()) {
            (Some(file), _) => invalid(file.span, "only the macro can take a grammar's rules from another file".into()),
            (_, None) => invalid(outline.header.name.span, "the grammar has no rules".into())
                .help("the first rule gives the start symbol, as in `S(\"a\") -> ();`"),
            (_, Some(start)) if self.grammar.system.fan_outs[0] != 1 => {
                let Name { text, span } = &start.name;
                let problem = "is the start symbol, because its rule is the first, so it must have one component";
                let variables: Vec<_> = (1..=self.grammar.system.fan_outs[0]).map(|n| format!("x{n}")).collect();
                let rule = format!("Start({}) -> {text}({});", variables.join(" "), variables.join(", "));
                invalid(*span, format!("`{text}` {problem}")).help(format!("put a rule such as `{rule}` first"))
            }
            _ => return,
        };
        self.error(error);
    }
}

const LINEAR: &str = "a rule neither copies words nor drops them";

fn twice(name: &Name, first: Span, side: &str) -> Box<Diagnostic> {
    let error = invalid(name.span, format!("the variable `{}` is used twice on the {side} side", name.text));
    Box::new(error.label(first, "the first use").note(LINEAR))
}

fn only_on_left(Name { text, span }: &Name) -> Box<Diagnostic> {
    let error = invalid(*span, format!("the variable `{text}` is not used on the right side"));
    Box::new(error.help(format!("give it to a nonterminal there, or write `\"{text}\"` if it is a word")))
}

fn only_on_right(Name { text, span }: &Name) -> Box<Diagnostic> {
    Box::new(invalid(*span, format!("the variable `{text}` is not used on the left side")).note(LINEAR))
}
