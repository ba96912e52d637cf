//! Equivalent variants of a contract, for the fuzzer.

use super::check::Expressions;
use super::edits::{self, declarations, declared_locals, functions, imports, values};
use super::names::Words;
use super::{Draft, Proposal, add_update};
use crate::laws::Laws;
use crate::syntax::tree::{Declaration, Expr, ExprKind};
use stepwright_kernel::laws::{Varied, variants_of};
use stepwright_kernel::{Dice, Order, Program};

/// A walk ends once it has made this many moves, or has drawn this many.
const MOVES: usize = 4;
const DRAWS: usize = 16;
/// The names that are tried for one renaming. Most are refused, since few binders may hide another.
const NAMES: usize = 5;

/// Up to three: by moves, by patterns and then moves, and by patterns.
pub(crate) fn variants(program: &Program, seed: u64, may_add_files: bool) -> Vec<Varied> {
    let order = Order { seed, ..Order::default() };
    let mut walk = Walk { dice: Dice::new(&order), may_add_files };
    let mut by_patterns = variants_of(&Laws, program, seed, 2).into_iter();
    let start = Varied { program: program.clone(), laws: Vec::new() };
    let moved = [Some(start), by_patterns.next()].into_iter().flatten().map(|from| walk.on_from(from));
    let mut found = Vec::<Varied>::new();
    for variant in moved.chain(by_patterns) {
        if !variant.laws.is_empty() && found.iter().all(|earlier| earlier.program != variant.program) {
            found.push(variant);
        }
    }
    found
}

struct Walk<'w> {
    dice: Dice<'w>,
    may_add_files: bool,
}

type Draw = fn(&mut Walk, &Draft) -> Option<Vec<Proposal>>;

/// Each with its weight.
const DRAWN: [(usize, &str, Draw); 14] = [
    (5, "", |walk, draft| walk.rename_local(draft)),
    (4, "", |walk, draft| walk.rename_global(draft)),
    (4, "", |walk, draft| {
        let (host, value) = walk.part(draft, |part| draft.type_at(part.span).is_some())?;
        Some(vec![values::extract_local(draft, host, value, &fresh(draft, "named"))?])
    }),
    (2, "", |walk, draft| {
        let all = draft.tree.declarations.iter().enumerate();
        let all = all.flat_map(|(host, it)| declared_locals(it).into_iter().map(move |local| (host, local.name.span)));
        let (host, name) = *walk.dice.pick(&Vec::from_iter(all))?;
        Some(vec![values::inline_local(draft, host, name)?])
    }),
    (2, "", |walk, draft| {
        let is_free = |part: &Expr| part.parts().filter_map(Expr::as_name).all(|name| draft.local(name).is_none());
        let (_, value) = walk.part(draft, |part| draft.type_at(part.span).is_some() && is_free(part))?;
        Some(vec![values::extract_constant(draft, value, &fresh(draft, "fixed"))?])
    }),
    (1, "", |walk, draft| {
        let (_, name) = walk.part(draft, |part| values::constant_in(draft, part).is_some())?;
        Some(vec![values::inline_constant(draft, name)?])
    }),
    (3, "", |walk, draft| {
        let (host, value) = walk.part(draft, |part| draft.type_at(part.span).is_some() && !values::is_data(part))?;
        walk.extract_function(draft, host, std::slice::from_ref(value))
    }),
    (3, "", |walk, draft| {
        let (host, run) = walk.run(draft, 1)?;
        walk.extract_function(draft, host, run)
    }),
    (2, "", |walk, draft| {
        let (host, call) = walk.part(draft, |part| functions::callee(draft, part).is_some())?;
        Some(functions::inline(draft, host, call))
    }),
    (3, "", |walk, draft| {
        let (_, run) = walk.run(draft, 2)?;
        Some(vec![edits::swap(draft, run, walk.dice.between(1, run.len() - 1))])
    }),
    (2, "", |walk, draft| {
        let is_one = |part: &Expr| matches!(&part.kind, ExprKind::Method { name, .. } if name.text == "add_update");
        Some(vec![add_update::spell_out(draft, walk.part(draft, is_one)?.1)?])
    }),
    (3, "", |walk, draft| {
        let expressions = Expressions::of(draft);
        let is_braces = |part: &Expr| matches!(part.kind, ExprKind::Braces { .. });
        if walk.dice.chance(25) {
            return Some(vec![values::label(draft, walk.part(draft, is_braces)?.1)?]);
        }
        let (_, closed) = walk.part(draft, |part| !values::is_data(part) && expressions.value(part.span).is_some())?;
        Some(values::compute(draft, closed.span, values::spellings(&expressions, closed)))
    }),
    (1, "", |walk, draft| {
        let mut order = Vec::from_iter(0..draft.tree.declarations.len());
        let (from, to) = (walk.dice.below(order.len()), walk.dice.below(order.len()));
        (from != to).then(|| order.remove(from)).map(|moved| order.insert(to, moved))?;
        Some(vec![declarations::reorder(draft, &order)])
    }),
    (4, "", |walk, draft| walk.import(draft)),
];

fn fresh(draft: &Draft, stem: &str) -> String {
    Words::of_contract(&draft.tree).fresh(stem)
}

impl Walk<'_> {
    fn on_from(&mut self, Varied { program, mut laws }: Varied) -> Varied {
        let Some(mut draft) = Draft::read(program.clone()) else { return Varied { program, laws } };
        let (enough, mut moved) = (laws.len() + MOVES, None);
        for _ in 0..DRAWS {
            let proposals = self.dice.steer(&DRAWN).and_then(|draw| draw(self, &draft)).unwrap_or_default();
            let mut changes = proposals.into_iter().filter(|proposal| proposal.tree != draft.tree);
            if let Some((law, next)) = changes.find_map(|it| Some((it.law.id, draft.attempt(it).ok()?))) {
                laws.push(law);
                moved = Some(next.program.clone());
                draft = next;
            }
            if laws.len() == enough {
                break;
            }
        }
        Varied { program: moved.unwrap_or(program), laws }
    }

    /// An expression or an instruction, with the position of its declaration.
    fn part<'d>(&mut self, draft: &'d Draft, wanted: impl Fn(&Expr) -> bool) -> Option<(usize, &'d Expr)> {
        let all =
            draft.tree.declarations.iter().enumerate().flat_map(|(host, it)| it.parts().map(move |part| (host, part)));
        self.dice.pick(&Vec::from_iter(all.filter(|(_, part)| wanted(part)))).copied()
    }

    /// At least so many instructions in a row, and perhaps one more.
    fn run<'d>(&mut self, draft: &'d Draft, least: usize) -> Option<(usize, &'d [Expr])> {
        let (host, sequence) = self.part(draft, |part| matches!(part.kind, ExprKind::Sequence(_)))?;
        let ExprKind::Sequence(items) = &sequence.kind else { return None };
        let length = self.dice.between(least, least + 1).min(items.len());
        Some((host, &items[self.dice.below(items.len() - length + 1)..][..length]))
    }

    /// Half of these functions give an argument the name that the caller has for another.
    fn extract_function(&mut self, draft: &Draft, host: usize, code: &[Expr]) -> Option<Vec<Proposal>> {
        matches!(draft.tree.declarations[host], Declaration::Function(_) | Declaration::Entry(_)).then_some(())?;
        Some(vec![functions::extract(draft, host, code, &fresh(draft, "helper"), self.dice.below(2))?])
    }

    /// A few of the names that are taken, most of them from the first kind.
    fn taken_names(&mut self, kinds: [Vec<&String>; 2]) -> Vec<String> {
        (0..NAMES)
            .filter_map(|tried| self.dice.pick(&kinds[usize::from(tried >= NAMES - 2)]).map(|it| (*it).clone()))
            .collect()
    }

    /// A local takes the name of a declaration, or of another local.
    fn rename_local(&mut self, draft: &Draft) -> Option<Vec<Proposal>> {
        let hosts = draft.tree.declarations.iter().enumerate();
        let all = hosts.flat_map(|(host, it)| Words::of(it).bound.into_iter().map(move |name| (host, name)));
        let ((host, old), words) = (self.dice.pick(&Vec::from_iter(all))?.clone(), Words::of_contract(&draft.tree));
        let names = self.taken_names([&words.declared, &words.bound].map(Vec::from_iter));
        Some(names.iter().map(|new| declarations::rename_local(draft, host, &old, new)).collect())
    }

    /// A declaration takes the name of a local, or of another declaration.
    fn rename_global(&mut self, draft: &Draft) -> Option<Vec<Proposal>> {
        let (law, old) = *self.dice.pick(&declarations::globals(&draft.tree))?;
        let words = Words::of_contract(&draft.tree);
        let imported = words.imported.iter().map(|(_, name)| name).filter(|name| !name.is_empty());
        let names = self.taken_names([words.bound.iter().chain(imported).collect(), Vec::from_iter(&words.declared)]);
        Some(names.iter().map(|new| declarations::rename(draft, law, &old.text, new)).collect())
    }

    /// A declaration moves to a new file, or an import's move in.
    fn import(&mut self, draft: &Draft) -> Option<Vec<Proposal>> {
        let is_import = |it: &Declaration| matches!(it, Declaration::Import { .. });
        let all = draft.tree.declarations.iter().enumerate();
        let all = all.filter(|(_, it)| is_import(it) || (self.may_add_files && declarations::renaming(it).is_some()));
        match *self.dice.pick(&Vec::from_iter(all))? {
            (position, import) if is_import(import) => Some(imports::pull(draft, position)),
            (_, declaration) => Some(vec![imports::push(draft, declaration, &fresh(draft, "moved"))?]),
        }
    }
}
