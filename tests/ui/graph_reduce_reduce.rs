hrg::hr_grammar! {
    #[parser(psr)]
    grammar pets;

    Z() -> owner(x) Pet(x);
    Pet(x) -> Cat(x) | Dog(x);
    Cat(x) -> animal(x);
    Dog(x) -> animal(x);
}

fn main() {}
