mod conditions;
mod refactorings;
mod variants;

use stepwright_kernel::Program;

/// Two contracts in one text: what is written `«a¦b»` is `a` in the first, and `b` in the second.
fn both(text: &str) -> [Program; 2] {
    [0, 1].map(|side| {
        let pieces = text.split(['«', '»']).enumerate();
        let chosen = pieces.map(|(at, it)| if at % 2 == 0 { it } else { it.split('¦').nth(side).unwrap() });
        Program::new(chosen.collect::<String>())
    })
}
