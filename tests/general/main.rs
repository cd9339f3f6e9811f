//! The general parser.

mod agreement;
mod enumeration;
mod harness;
mod random;

#[test]
fn agrees_with_enumeration_on_random_grammars() {
    let (mut dice, mut tally) = (random::Seeded(5), agreement::Tally::default());
    while tally.grammars < 1_500 {
        agreement::compare_at_random(&mut dice, 4, 5, &mut tally);
    }
    println!("{tally:?}");
    assert!(tally.rejected > 1_000 && tally.ambiguous > 300 && tally.infinite > 100, "{tally:?}");
}
