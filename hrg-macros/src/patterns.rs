//! The table of a grammar's patterns.

use crate::context::Context;
use hrg_runtime::text::patterns::{Attribute, Pattern, Pick, Test, Text};
use proc_macro2::TokenStream;

/// The item `PATTERNS` of the trait `Terminal`, if the grammar has any. It stands in the inner module.
pub fn table(context: &Context<'_>) -> Option<TokenStream> {
    let patterns = &context.grammar.header.patterns;
    let rows = patterns.iter().map(|Pattern { arity, test, pick }| {
        let test = self::test(test);
        let pick = match pick {
            Pick::Terminal(number) => code!(Terminal(#number)),
            Pick::Ignored => code!(Ignored),
            Pick::Nothing => code!(Nothing),
        };
        code!(rt::patterns::Pattern { arity: #arity, test: #test, pick: rt::patterns::Pick::#pick })
    });
    (!patterns.is_empty()).then(|| code! { const PATTERNS: &'static [rt::patterns::Pattern] = &[#(#rows),*]; })
}

fn test(test: &Test) -> TokenStream {
    match test {
        Test::Label(label) => {
            let label = text(label);
            code!(rt::patterns::Test::Label(#label))
        }
        Test::Attributes(all) => {
            let all = all.iter().map(|Attribute { name, values }| {
                let values = slice(&code!(Text), values.iter().map(text));
                code!(rt::patterns::Attribute { name: rt::Cow::Borrowed(#name), values: #values })
            });
            let all = slice(&code!(Attribute), all);
            code!(rt::patterns::Test::Attributes(#all))
        }
    }
}

fn text(text: &Text) -> TokenStream {
    match text {
        Text::Whole(text) => code!(rt::patterns::Text::Whole(rt::Cow::Borrowed(#text))),
        Text::Beginning(text) => code!(rt::patterns::Text::Beginning(rt::Cow::Borrowed(#text))),
        Text::Ending(text) => code!(rt::patterns::Text::Ending(rt::Cow::Borrowed(#text))),
        Text::Any => code!(rt::patterns::Text::Any),
    }
}

/// The items have destructors, so only a constant of their own lets them live for ever.
fn slice(item_type: &TokenStream, items: impl Iterator<Item = TokenStream>) -> TokenStream {
    code!(rt::Cow::Borrowed({
        const ITEMS: &[rt::patterns::#item_type] = &[#(#items),*];
        ITEMS
    }))
}
